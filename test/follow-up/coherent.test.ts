import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { followUp } from "../../src/follow-up/follow-up.ts";
import { sum } from "../../src/numerics/arrays.ts";
import { simulateCandidate } from "../../src/simulation/candidate.ts";
import { injectionOf } from "../../src/simulation/injection.ts";
import { trueParameters } from "../../src/simulation/truth.ts";
import { crossmatch } from "../../src/sky/statistics.ts";
import { overlap1d } from "../../src/statistics/overlap.ts";
import { binaryOf, simulated } from "../support/candidates.ts";

const coherent = (candidate, settings = {}) => followUp(candidate, { preset: "coherent", ...settings });
const shareOf = (values, holds) => values.filter(holds).length / values.length;

describe("the coherent posterior", () => {
  // Without noise the truth is at the likelihood's peak, so no unlucky draw can put it in a tail.
  it.each([
    { binary: binaryOf(30, 20), snr: 8, detectors: 2 },
    { binary: binaryOf(35, 30), snr: 80, detectors: 5 },
    { binary: binaryOf(1.5, 1.3), snr: 80, detectors: 3 },
    { binary: binaryOf(20, 20), snr: 15, detectors: 1 },
    { binary: binaryOf(12, 1.4, 0.8, 0), snr: 25, detectors: 2 },
  ])("holds $binary.mass1 + $binary.mass2 at SNR $snr in $detectors detectors", ({ binary, snr, detectors }) => {
    const { candidate, injection } = simulated(binary, { snr, detectors, noise: "none" });
    const { summary, source, skyMap } = coherent(candidate, { waveform: "IMRPhenomD" });
    const truth = trueParameters(injection);
    for (const name of ["chirp_mass", "chi_eff", "luminosity_distance"]) {
      expect(Math.abs(shareOf(source.samples[name], (value) => value < truth[name]) - 0.5), name).toBeLessThan(0.495);
    }
    expect(crossmatch(skyMap, injection).searchedProb).toBeLessThan(0.99);
    expect(summary.effective_samples).toBeGreaterThan(1000);
    expect(summary.pareto_k).toBeLessThan(0.7);

    // The map and the samples are separate Monte Carlo sums of one posterior.
    const { ra, dec, luminosity_distance } = source.samples;
    const levels = Array.from(
      { length: 300 },
      (_, row) => crossmatch(skyMap, { ra: ra[row], dec: dec[row], distanceMpc: 1 }).searchedProb,
    );
    expect(Math.abs(shareOf(levels, (level) => level < 0.9) - 0.9)).toBeLessThan(0.06);
    expect(Math.abs(shareOf(levels, (level) => level < 0.5) - 0.5)).toBeLessThan(0.1);
    expect(Math.abs((skyMap.distanceMeanMpc * ra.length) / sum(luminosity_distance) - 1)).toBeLessThan(0.05);
  });

  it("has cogwheel's quantiles on a signal in Gaussian noise", () => {
    const peer = JSON.parse(readFileSync("test/reference/coherent/quantiles.json", "utf8"));
    const { candidate } = simulateCandidate(injectionOf(peer.injection), peer.options);
    const { summary, source } = coherent(candidate, { prior: peer.prior, fLowHz: 20, fHighHz: 1024 });
    for (const [name, quantiles] of Object.entries(peer.quantiles)) {
      for (const [index, level] of peer.levels.entries()) {
        // Four standard errors of the two samplers and of our 5,000 samples: a width 20% off would fail.
        const variance = level * (1 - level) * (1 / peer.effectiveSamples + 1 / summary.effective_samples + 1 / 5000);
        const share = shareOf(source.samples[name], (value) => value < quantiles[index]);
        expect(Math.abs(share - level), `${name} at ${level}`).toBeLessThan(4 * Math.sqrt(variance));
      }
    }
  });

  it("is the same from triggers 30% too light and 30% too heavy", () => {
    const { candidate } = simulated(binaryOf(120, 100), { snr: 14 });
    const [exact, ...others] = [1, 0.7, 1.3].map((factor) =>
      coherent({ ...candidate, triggers: [{ binary: binaryOf(120 * factor, 100 * factor) }] }),
    );
    for (const { source } of others) {
      for (const name of ["chirp_mass", "mass_ratio", "chi_eff", "luminosity_distance"]) {
        expect(overlap1d(source.samples[name], exact.source.samples[name]), name).toBeGreaterThan(0.99);
      }
    }
  });

  it("of pure noise has a low Bayes factor and a warning", () => {
    const { summary } = coherent(simulated(binaryOf(35, 30), { snr: 1e-3 }).candidate);
    expect(summary.log_bayes_factor).toBeLessThan(2);
    expect(summary.warnings.join()).toMatch(/Bayes factor against noise is only/);
  });

  it("is the same for the same seed, and another draw for another", () => {
    const { candidate } = simulated(binaryOf(60, 50));
    const [first, again, other] = [7, 7, 8].map((seed) => coherent(candidate, { seed }));
    expect(again.source).toEqual(first.source);
    expect(again.skyMap).toEqual(first.skyMap);
    expect(other.source.samples.mass_1[0]).not.toBe(first.source.samples.mass_1[0]);
    expect(Math.abs(other.summary.log_bayes_factor - first.summary.log_bayes_factor)).toBeLessThan(0.2);
  });
});

describe("the prior's limits", () => {
  it("widen by themselves for a mass ratio under 0.05", () => {
    const { summary } = coherent(simulated(binaryOf(50, 2), { snr: 40 }).candidate);
    expect(summary.prior.mass_ratio[0]).toBeLessThan(0.04);
    expect(summary.posterior.mass_ratio.low).toBeLessThan(0.045);
    expect(summary.warnings.join()).not.toMatch(/leans/);
  });

  it("are kept when given, with a warning if the posterior leans on one", () => {
    const { candidate, injection } = simulated(binaryOf(35, 30));
    const prior = { chirp_mass: [10, 27], spin_max: 0.5, distance_max: Math.round(injection.distanceMpc / 2) };
    const { summary, source } = coherent(candidate, { prior });
    expect(Math.max(...source.samples.chirp_mass)).toBeLessThanOrEqual(27);
    expect(Math.max(...source.samples.chi_1.map(Math.abs))).toBeLessThanOrEqual(0.5);
    expect(Math.max(...source.samples.luminosity_distance)).toBeLessThanOrEqual(prior.distance_max);
    expect(summary.warnings.join()).toMatch(/upper limit of the prior's chirp_mass, 27/);
    expect(summary.warnings.join()).toMatch(/upper limit of the prior's distance_max/);
  });

  it("are refused when they lie far from the candidate", () => {
    const { candidate } = simulated(binaryOf(10, 1.4));
    expect(() => coherent(candidate, { prior: { chirp_mass: [30, 40] } })).toThrow(
      /lies far from the loudest template/,
    );
  });
});

describe.each(["paper", "coherent"])("the source, with %s,", (preset) => {
  it("of a 1.4 + 1.3 signal at SNR 20 has a neutron star and a remnant", () => {
    const { em_bright } = followUp(simulated(binaryOf(1.4, 1.3), { snr: 20 }).candidate, { preset }).summary;
    expect(em_bright.HasNS).toBeGreaterThan(0.9);
    expect(em_bright.HasRemnant).toBeGreaterThan(0.9);
  });

  it("of a 35 + 30 signal is a BBH, but for the terrestrial probability", () => {
    const { p_astro } = followUp(simulated(binaryOf(35, 30), { snr: 20 }).candidate, {
      preset,
      pTerrestrial: 0.2,
    }).summary;
    expect(p_astro.Terrestrial).toBe(0.2);
    expect(p_astro.BBH / 0.8).toBeGreaterThan(0.99);
  });
});
