import fc from "fast-check";
import { expect, it } from "vitest";
import { quantile, quantileOfSorted, sorted } from "../../src/numerics/arrays.ts";
import { quickAtan, quickExp } from "../../src/numerics/elementary.ts";
import {
  polynomial,
  polynomialSlope,
  polynomialThrough,
  polynomialTouching,
  solveInPlace,
} from "../../src/numerics/polynomial.ts";

const SEEDED = { seed: 1, numRuns: 200 };
const coefficients = fc.array(fc.integer({ min: -100, max: 100 }), { minLength: 1, maxLength: 6 });

it("quickExp is Math.exp to a relative 1e-12, inside its table and beyond", () => {
  let worst = 0;
  for (let x = -700; x < 700; x += 0.00731) worst = Math.max(worst, Math.abs(quickExp(x) / Math.exp(x) - 1));
  expect(worst).toBeLessThan(1e-12);
  expect([-Infinity, Infinity, Number.NaN].map(quickExp)).toEqual([0, Infinity, Number.NaN]);
  for (const edge of [40, -599.999]) expect(quickExp(edge) / Math.exp(edge)).toBeCloseTo(1, 11);
});

it("quickAtan is Math.atan to 1e-11 radians, inside its table and beyond", () => {
  let worst = 0;
  for (let x = -100; x < 100; x += 0.00131) worst = Math.max(worst, Math.abs(quickAtan(x) - Math.atan(x)));
  expect(worst).toBeLessThan(1e-11);
  expect([-Infinity, Infinity, Number.NaN].map(quickAtan)).toEqual([-Math.PI / 2, Math.PI / 2, Number.NaN]);
});

it("a polynomial's coefficients run from the constant up", () => {
  expect(polynomial([1, 2, 3], 10)).toBe(321);
  expect(polynomialSlope([1, 2, 3], 10)).toBe(62);
});

it("polynomialThrough and solveInPlace both recover a polynomial from its values", () => {
  const property = fc.property(coefficients, (wanted) => {
    const nodes = wanted.map((_, index) => 0.3 + 0.4 * index);
    const values = nodes.map((node) => polynomial(wanted, node));
    const powers = Float64Array.from(nodes.flatMap((node) => wanted.map((_, power) => node ** power)));
    const close = wanted.map((value) => expect.closeTo(value, 8));
    expect(polynomialThrough(nodes, [...values])).toEqual(close);
    expect(solveInPlace(powers, [...values])).toEqual(close);
  });
  fc.assert(property, SEEDED);
});

it("polynomialTouching recovers a polynomial from its values, and its slopes where a node stands twice", () => {
  const property = fc.property(coefficients, (wanted) => {
    const nodes = [0, 0, 0.3, 0.7, 1, 1].slice(-wanted.length);
    const values = nodes.map((node, index) => (node === nodes[index - 1] ? polynomialSlope : polynomial)(wanted, node));
    expect(polynomialTouching(nodes, values)).toEqual(wanted.map((value) => expect.closeTo(value, 8)));
  });
  fc.assert(property, SEEDED);
});

it("a quantile by selection is that of the sorted values, with ties, infinities and NaN", () => {
  const value = fc.oneof(fc.integer({ min: -3, max: 3 }), fc.double());
  const values = fc.array(value, { maxLength: 400, size: "max" });
  fc.assert(
    fc.property(values, fc.constantFrom(0, 0.05, 0.5, 0.95, 1), (given, probability) => {
      // Adding 0 makes −0 into 0.
      expect(quantile(given, probability) + 0).toBe(quantileOfSorted(sorted(given), probability) + 0);
    }),
    SEEDED,
  );
});
