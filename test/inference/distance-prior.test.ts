import { readFileSync } from "node:fs";
import { beforeAll, describe, expect, it } from "vitest";
import { followUp } from "../../src/follow-up/follow-up.ts";
import type { FollowUp } from "../../src/follow-up/results.ts";
import { DistanceIntegral, distanceAtQuantile } from "../../src/inference/coherent/distance-integral.ts";
import { distanceWeightOf } from "../../src/inference/spaces/distance-prior.ts";
import { sum, tabulate } from "../../src/numerics/arrays.ts";
import { Random } from "../../src/numerics/random.ts";
import { drawInjection } from "../../src/simulation/population.ts";
import { crossmatch } from "../../src/sky/statistics.ts";
import { binaryOf, simulated } from "../support/candidates.ts";

const astropy = JSON.parse(readFileSync("test/reference/source/comoving-prior.json", "utf8"));
const comoving = (distance_max) => ({ distance_max, distance_prior: "comoving" });
const meanOf = (values, weights = values.map(() => 1)) =>
  sum(values.map((value, row) => value * weights[row])) / sum(weights);

it("the integral over the comoving prior, its moments and its quantiles are those of Astropy and SciPy", () => {
  const weights = new Map();
  for (const { limitMpc, snr, amplitudeMpc, logIntegral, meanMpc, meanSquare, quantiles } of astropy.integrals) {
    if (!weights.has(limitMpc)) weights.set(limitMpc, distanceWeightOf(comoving(limitMpc)));
    const weight = weights.get(limitMpc);
    const integral = new DistanceIntegral(limitMpc, weight);
    integral.evaluate(snr, amplitudeMpc);
    const where = `SNR ${snr} at ${amplitudeMpc / snr} of ${limitMpc} Mpc`;
    // The table for distance² sets the tolerance. At SNR 4 it feels the floor on the SNR, and alone errs by 1.2%.
    const tolerance = snr > 4 ? 0.005 : 0.025;
    expect(Math.abs(integral.exponent + Math.log(integral.factor) - logIntegral), where).toBeLessThan(tolerance);
    expect(Math.abs(integral.meanDistanceMpc / meanMpc - 1), where).toBeLessThan(tolerance);
    expect(Math.abs(Math.sqrt(integral.meanSquaredDistance / meanSquare) - 1), where).toBeLessThan(tolerance);
    for (const [share, distanceMpc] of quantiles) {
      expect(distanceAtQuantile(snr, amplitudeMpc, limitMpc, share, weight) / distanceMpc, where).toBeCloseTo(1, 2);
    }
  }
});

it("a population drawn from the comoving prior has Astropy's quantiles", () => {
  const prior = { chirp_mass: [7, 33], mass_ratio: [0.2, 1], spin_max: 0.8, ...comoving(astropy.prior.limitMpc) };
  const random = new Random("comoving");
  const distances = tabulate(20_000, () => drawInjection({ name: "box", prior }, random).distanceMpc);
  for (const [share, distanceMpc] of astropy.prior.quantiles) {
    const error = Math.sqrt((share * (1 - share)) / distances.length);
    expect(Math.abs(meanOf(distances.map((each) => Number(each < distanceMpc))) - share)).toBeLessThan(4 * error);
  }
});

describe("a distant signal with the comoving prior, against its Euclidean posterior reweighted,", () => {
  const prior = comoving(30_000);
  const { candidate } = simulated(binaryOf(90, 70), { snr: 10, noise: "none" });
  let plain: FollowUp;
  let direct: FollowUp;
  let weights: Float64Array;
  beforeAll(() => {
    plain = followUp(candidate, { search: "never", prior: { distance_max: prior.distance_max } });
    direct = followUp(candidate, { search: "never", prior });
    weights = plain.source.samples.luminosity_distance.map(distanceWeightOf(prior));
  });

  // The reweighted run has some 1,500 effective samples, so a mean errs by 0.03 of a standard deviation.
  it.each(["luminosity_distance", "chirp_mass", "chi_eff", "mass_1_source"])("has the same %s", (name) => {
    const [ours, theirs] = [direct, plain].map(({ source }) => source.samples[name]);
    const mean = meanOf(ours);
    const deviation = Math.sqrt(meanOf(ours.map((value) => (value - mean) ** 2)));
    expect(Math.abs(meanOf(theirs, weights) - mean) / deviation).toBeLessThan(0.1);
    if (name === "luminosity_distance") expect((meanOf(theirs) - mean) / deviation).toBeGreaterThan(0.5);
  });

  it("has the same evidence, and records its prior", () => {
    const change = direct.summary.log_bayes_factor - plain.summary.log_bayes_factor;
    expect(change).toBeGreaterThan(1);
    expect(Math.abs(change - Math.log(meanOf(weights)))).toBeLessThan(0.1);
    expect(direct.summary.prior.distance_prior).toBe("comoving");
    expect(plain.summary.prior).not.toHaveProperty("distance_prior");
  });

  it("has the same sky map", () => {
    const { ra, dec, luminosity_distance } = plain.source.samples;
    expect(Math.abs(direct.skyMap.distanceMeanMpc / meanOf(luminosity_distance, weights) - 1)).toBeLessThan(0.05);
    const inside = tabulate(600, (row) => {
      const { searchedProb } = crossmatch(direct.skyMap, { ra: ra[row], dec: dec[row], distanceMpc: 1 });
      return Number(searchedProb < 0.5);
    });
    expect(Math.abs(meanOf(inside, weights.subarray(0, inside.length)) - 0.5)).toBeLessThan(0.1);
  });

  it("is not to be had from the preset paper, which says so", () => {
    const { summary } = followUp(candidate, { search: "never", preset: "paper", prior });
    expect(summary.warnings.join()).toMatch(/paper keeps its prior of distance²/);
  });
});
