import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { InputError } from "../../src/errors.ts";
import { interpolate } from "../../src/numerics/arrays.ts";
import { deformabilityOf } from "../../src/source/deformability.ts";
import { DEFAULT_EQUATIONS_OF_STATE, maximumMass, stableBranch } from "../../src/source/equations-of-state.ts";
import { matterOf, POLYTROPE_FITS } from "../../src/source/piecewise-polytrope.ts";
import { solveStar, stableStars } from "../../src/source/tov.ts";

const { stars: lal } = JSON.parse(readFileSync("test/reference/source/peers.json", "utf8"));
const lalTides = JSON.parse(readFileSync("test/reference/source/love-numbers.json", "utf8"));

test("the TOV solver gives Schwarzschild's star of uniform density", () => {
  // With constant ε, dh = dp / (ε + p) gives p = ε (eʰ − 1), and 1 − 2M/R = ((ε + p) / (ε + 3p))² at the centre.
  const energyDensity = 1e15;
  const pressureAt = (logEnthalpy) => energyDensity * Math.expm1(logEnthalpy);
  const star = solveStar((logEnthalpy) => ({ energyDensity, pressure: pressureAt(logEnthalpy) }), 0.3);
  const lapse = (energyDensity + pressureAt(0.3)) / (energyDensity + 3 * pressureAt(0.3));
  expect((2 * 1.476625 * star.massSolar) / star.radiusKm).toBeCloseTo(1 - lapse ** 2, 5);
  expect(((4 / 3) * Math.PI * (1e5 * star.radiusKm) ** 3 * energyDensity) / 1.98841e33).toBeCloseTo(star.massSolar, 4);
});

test("a light star of uniform density has Newton's Love number of 3/4", () => {
  const star = solveStar((logEnthalpy) => ({ energyDensity: 1e15, pressure: 1e15 * Math.expm1(logEnthalpy) }), 0.002);
  // Relativity lowers it by 5.5 times the compactness, which is 0.004 here.
  expect(star.loveNumber / 0.75).toBeGreaterThan(0.97);
  expect(star.loveNumber / 0.75).toBeLessThan(0.985);
});

describe.each(POLYTROPE_FITS.map((fit, index) => ({ name: fit.name, fit, index })))("$name", ({ name, fit, index }) => {
  const shipped = DEFAULT_EQUATIONS_OF_STATE[index];

  test("is shipped as the solver makes it", () => {
    const stars = stableStars(matterOf(fit));
    expect(shipped.name).toBe(name);
    expect([...shipped.massesSolar]).toEqual(stars.map((star) => Number(star.massSolar.toFixed(3))));
    expect([...shipped.radiiKm]).toEqual(stars.map((star) => Number(star.radiusKm.toFixed(2))));
    for (const star of stars.slice(1, -3)) {
      expect(Math.abs(deformabilityOf(shipped, star.massSolar) / star.deformability - 1)).toBeLessThan(0.005);
    }
  });

  test("has LALSuite's deformabilities to 1%, and none above the heaviest star", () => {
    for (const [mass, lambda] of lalTides[name]) {
      expect(Math.abs(deformabilityOf(shipped, mass) / lambda - 1)).toBeLessThan(0.01);
    }
    expect(deformabilityOf(shipped, maximumMass(shipped) + 0.001)).toBe(0);
  });

  test("gives a deformability within 40% from its radii alone", () => {
    const { deformabilities: _, ...radiiAlone } = shipped;
    expect(Math.abs(deformabilityOf(radiiAlone, 1.4) / deformabilityOf(shipped, 1.4) - 1)).toBeLessThan(0.4);
  });

  test("reaches 2 solar masses, with LALSuite's maximum mass and radii to 1%", () => {
    expect(maximumMass(shipped)).toBeGreaterThanOrEqual(2);
    expect(Math.abs(maximumMass(shipped) / lal[name].maximumMass - 1)).toBeLessThan(0.01);
    expect(Math.abs(shipped.radiiKm.at(-1) / lal[name].radiusAtMaximumKm - 1)).toBeLessThan(0.01);
    for (const [mass, radiusKm] of lal[name].radiiKm) {
      expect(Math.abs(interpolate(shipped.massesSolar, shipped.radiiKm, mass) / radiusKm - 1)).toBeLessThan(0.01);
    }
  });
});

describe("the stable branch", () => {
  test("leaves out white dwarfs, stars past the heaviest, and the less dense of twins", () => {
    const masses = [1.2, 0.5, 0.1, 0.8, 1.5, 1.45, 1.4, 1.9, 2.1, 2.0, Number.NaN];
    const radii = [4000, 300, 45, 13, 13, 12, 11.5, 11, 10.5, 10, 9];
    const branch = stableBranch("twins", masses, radii);
    expect([...branch.massesSolar]).toEqual([0.1, 0.8, 1.4, 1.9, 2.1]);
    expect([...branch.radiiKm]).toEqual([45, 13, 11.5, 11, 10.5]);
  });

  test("is refused for radii in metres, and for no stars", () => {
    expect(() => stableBranch("metres", [1, 2], [12000, 11000])).toThrow(/metres has no stable.*radii in km/);
    expect(() => stableBranch("empty", [], [])).toThrow(InputError);
  });
});
