import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { cumulativeSum, sum } from "../../src/numerics/arrays.ts";
import { thresholdHolding } from "../../src/numerics/weights.ts";
import { adaptiveSkyMap } from "../../src/sky/adaptive-grid.ts";
import { pixelAreaSteradians, pixelDirection } from "../../src/sky/healpix.ts";
import { ansatzFromMoments, momentsFromAnsatz } from "../../src/sky/sky-map.ts";
import { credibleArea, crossmatch, marginalDistance } from "../../src/sky/statistics.ts";
import reference from "../reference/sky/statistics.json";
import { describeWithData, sharedPath } from "../support/shared-data.ts";
import { readSkyMap } from "./fits-reader.ts";

const SQUARE_DEGREES = (180 / Math.PI) ** 2;

/** exp(concentration · sin dec), whose integrals are known, at a distance of 100 ± 20 Mpc. */
function polarCap(concentration, refinement = {}) {
  const estimate = (uniq) => ({
    logDensity: uniq.map((pixel) => concentration * (Math.sin(pixelDirection(pixel).dec) - 1)),
    distanceMeanMpc: uniq.map(() => 100),
    distanceStdMpc: uniq.map(() => 20),
  });
  return adaptiveSkyMap(estimate, refinement);
}

describe("the distance ansatz", () => {
  test("has ligo.skymap's parameters to 1e-4", () => {
    for (const { mean, std, mu, sigma, norm } of reference.ansatzes) {
      const ours = ansatzFromMoments([mean], [std]);
      expect(Math.abs(ours.mu[0] - mu) / sigma).toBeLessThan(1e-4);
      expect(Math.abs(ours.sigma[0] / sigma - 1)).toBeLessThan(1e-4);
      expect(Math.abs(ours.norm[0] / norm - 1)).toBeLessThan(1e-4);
    }
  });

  test("gives back its moments", () => {
    const property = fc.property(fc.double({ min: 1.7421, max: 1000, noNaN: true }), (ratio) => {
      const { mu, sigma } = ansatzFromMoments([7 * ratio], [7]);
      const { mean, std } = momentsFromAnsatz(mu, sigma);
      expect(mean[0] / ratio).toBeCloseTo(7, 4);
      expect(std[0]).toBeCloseTo(7, 4);
    });
    fc.assert(property, { seed: 1, numRuns: 500 });
  });

  test("is (∞, 1, 0) where no ansatz has the moments", () => {
    for (const std of [0.6, 0, Number.NaN]) {
      const { mu, sigma, norm } = ansatzFromMoments([1], [std]);
      expect([...mu, ...sigma, ...norm]).toEqual([Number.POSITIVE_INFINITY, 1, 0]);
    }
  });
});

test("the threshold that holds a weight is the one that a sort finds", () => {
  const entries = fc.array(fc.tuple(fc.integer({ min: -9, max: 9 }), fc.nat(4)), { minLength: 1, maxLength: 60 });
  const property = fc.property(entries, fc.integer({ min: 1, max: 90 }), (entries, target) => {
    const descending = entries.toSorted((a, b) => b[0] - a[0]);
    const held = cumulativeSum(descending.map(([, weight]) => weight));
    const [expected] = descending.at(held.findIndex((weight) => weight >= target));
    const [values, weights] = [0, 1].map((part) => Float64Array.from(entries, (entry) => entry[part]));
    expect(thresholdHolding(values, target, weights)).toBe(expected);
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});

describe("the adaptive grid", () => {
  test("tiles the sky with 19,200 pixels in ascending order, even when all of them tie", () => {
    for (const concentration of [0, 3000]) {
      const { uniq } = polarCap(concentration).map;
      expect(uniq.length).toBe(19200);
      expect(uniq.every((pixel, row) => row === 0 || pixel > uniq[row - 1])).toBe(true);
      expect(sum(uniq.map(pixelAreaSteradians))).toBeCloseTo(4 * Math.PI, 9);
    }
  });

  test("adds three pixels for each that it is told to split", () => {
    expect(polarCap(10, { firstOrder: 2, rounds: 3, splitPerRound: 10 }).map.uniq.length).toBe(192 + 90);
  });

  test("gives the integral, areas and searched probability of a narrow cap", () => {
    const { map, logIntegral } = polarCap(3000);
    expect(logIntegral).toBeCloseTo(Math.log((2 * Math.PI) / 3000), 2);
    expect(credibleArea(map, 0.9) / ((2 * Math.PI * Math.LN10 * SQUARE_DEGREES) / 3000)).toBeCloseTo(1, 2);
    const found = crossmatch(map, { ra: 1, dec: Math.asin(1 - 1 / 3000), distanceMpc: 1e4 });
    expect(found.searchedProb).toBeCloseTo(1 - 1 / Math.E, 1);
    expect(found.searchedProbDist).toBe(1);
  });

  test("keeps the distance moments of its pixels in the marginal distribution", () => {
    const { map } = polarCap(5);
    const { distancesMpc, density } = marginalDistance(map);
    const moment = (power) => sum(density.map((value, node) => value * distancesMpc[node] ** power)) * distancesMpc[1];
    expect([map.distanceMeanMpc, map.distanceStdMpc]).toEqual([expect.closeTo(100, 6), expect.closeTo(20, 6)]);
    expect([moment(0), moment(1)]).toEqual([expect.closeTo(1, 6), expect.closeTo(100, 2)]);
    expect(Math.sqrt(moment(2) - moment(1) ** 2)).toBeCloseTo(20, 2);
  });
});

describeWithData("on BAYESTAR's maps, against ligo.skymap's crossmatch", () => {
  test.each(reference.maps)("$file: areas agree to rounding, the distance probability to 2e-4", (expected) => {
    const map = readSkyMap(sharedPath("data/formats/skymap", expected.file));
    for (const [probability, area] of expected.areas) expect(credibleArea(map, probability) / area).toBeCloseTo(1, 8);
    for (const source of expected.sources) {
      const ours = crossmatch(map, source);
      expect(ours.searchedArea / source.searchedArea).toBeCloseTo(1, 8);
      expect(ours.searchedProb).toBeCloseTo(source.searchedProb, 8);
      expect(Math.abs(ours.searchedProbDist - source.searchedProbDist)).toBeLessThan(2e-4);
    }
  });
});
