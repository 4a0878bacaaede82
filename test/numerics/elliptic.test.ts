import fc from "fast-check";
import { expect, it } from "vitest";
import { quickCosine, quickSine } from "../../src/numerics/elementary.ts";
import { ellipticSineSquared, inverseEllipticSine } from "../../src/numerics/elliptic.ts";

const SEEDED = { seed: 1, numRuns: 200 };
const within = (low, high) => fc.integer({ min: 0, max: 1000 }).map((step) => low + ((high - low) * step) / 1000);
const parameter = fc.oneof(within(0, 0.95), within(0.95, 0.999));

/** ∫ dθ / √(1 − m sin²θ) from 0 to `angle`, by Simpson's rule. It is the argument whose sn is sin(angle). */
function integralTo(angle, m) {
  const steps = 20_000;
  let total = 0;
  for (let step = 0; step <= steps; step++) {
    const weight = step % steps === 0 ? 1 : 2 + 2 * (step % 2);
    total += weight / Math.sqrt(1 - m * Math.sin((angle * step) / steps) ** 2);
  }
  return (total * angle) / (3 * steps);
}

it("the elliptic sine undoes the elliptic integral, over several periods", () => {
  const property = fc.property(within(-20, 20), parameter, (angle, m) => {
    expect(ellipticSineSquared(integralTo(angle, m), m)).toBeCloseTo(Math.sin(angle) ** 2, 7);
  });
  fc.assert(property, SEEDED);
  expect(ellipticSineSquared(0.7, 1)).toBe(Math.tanh(0.7) ** 2);
});

it("its inverse is the elliptic integral", () => {
  const property = fc.property(within(-1.57, 1.57), parameter, (angle, m) => {
    expect(inverseEllipticSine(Math.sin(angle), m)).toBeCloseTo(integralTo(angle, m), 9);
  });
  fc.assert(property, SEEDED);
});

it("quickSine and quickCosine are Math's to 1e-13, plus the rounding of the angle", () => {
  const property = fc.property(fc.double({ min: -1e9, max: 1e9, noNaN: true }), within(-7, 7), (large, small) => {
    for (const angle of [large, small]) {
      const tolerance = 1e-13 + 2 * Number.EPSILON * Math.abs(angle);
      expect(Math.abs(quickSine(angle) - Math.sin(angle))).toBeLessThan(tolerance);
      expect(Math.abs(quickCosine(angle) - Math.cos(angle))).toBeLessThan(tolerance);
    }
  });
  fc.assert(property, SEEDED);
});
