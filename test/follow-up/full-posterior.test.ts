import { expect, test } from "vitest";
import { delayFromGeocentreSeconds } from "../../src/detectors/antenna.ts";
import { gpsTime, secondsBetween } from "../../src/detectors/gps-time.ts";
import { greenwichSiderealRadians } from "../../src/detectors/sidereal-time.ts";
import { followUp, runAllStages } from "../../src/follow-up/follow-up.ts";
import { findSignal } from "../../src/follow-up/search/find-signal.ts";
import { directFits, logLikelihoodOf } from "../../src/inference/harmonics/direct.ts";
import { sum } from "../../src/numerics/arrays.ts";
import { thresholdHolding } from "../../src/numerics/weights.ts";
import { orientationSection } from "../../src/report/candidate/orientation.ts";
import { rowsHolding } from "../../src/sky/healpix.ts";
import { pixelProbabilities } from "../../src/sky/statistics.ts";
import { NO_TIDES } from "../../src/waveforms/full-binary.ts";
import { cartesianSpins } from "../../src/waveforms/spin-angles.ts";
import { binaryOf, simulated } from "../support/candidates.ts";

const waveform = "IMRPhenomXPHM";
const { candidate } = simulated(binaryOf(45, 40), { snr: 11 });
const messages = [];
const settings = { waveform, referenceHz: 25, fHighHz: 256, search: "never" };
const { analysis } = findSignal(candidate, settings, { onProgress: (message) => messages.push(message) });
const result = runAllStages(analysis);

test("the summary is that of the full posterior", () => {
  const { summary } = result;
  expect(summary).toMatchObject({ waveform, f_ref: 25, signal_found: true, warnings: [] });
  expect(summary.effective_samples).toBeGreaterThan(2000);
  expect(summary.iterations).toHaveLength(3);
  expect(summary.iterations[2].network_snr).toBeCloseTo(summary.iterations[1].network_snr, 0);
  expect(messages.join()).toMatch(/Sampling IMRPhenomXPHM.*effective samples/);
  expect(orientationSection(result).title).toBe("Precession and inclination");
});

test("where neither effect can be heard, the evidence is that of the aligned sampler, which shares no weight with it", () => {
  expect(Math.abs(result.summary.log_bayes_factor_higher_modes)).toBeLessThan(0.7);
  expect(Math.abs(result.summary.log_bayes_factor_precession)).toBeLessThan(0.7);
});

test("a sample's columns give its log-likelihood back", () => {
  for (let row = 0; row < 10; row++) {
    const sample = Object.fromEntries(
      Object.entries(result.source.samples).map(([name, column]) => [name, column[row]]),
    );
    const { a_1: a1, a_2: a2, tilt_1: tilt1, tilt_2: tilt2, phi_12: phi12, phi_jl: phiJl, theta_jn: thetaJn } = sample;
    const masses = { mass1: sample.mass_1, mass2: sample.mass_2 };
    const source = {
      ...cartesianSpins(masses, { a1, a2, tilt1, tilt2, phi12, phiJl, thetaJn }, 0, 25),
      tides: NO_TIDES,
    };
    const time = gpsTime(sample.geocent_time);
    const network = { detectors: ["H1"], siderealRadians: greenwichSiderealRadians(time) };
    const delay = delayFromGeocentreSeconds("H1", sample.ra, sample.dec, network.siderealRadians);
    const seconds = secondsBetween(analysis.data.time, time) + delay;
    const fits = directFits({ ...analysis, network }, source, {
      ...sample,
      distanceMpc: sample.luminosity_distance,
      seconds,
    });
    expect(Math.abs(logLikelihoodOf(fits) - sample.log_likelihood)).toBeLessThan(0.2);
  }
});

test("the sky map agrees with the samples, which are drawn in another way", () => {
  const { skyMap, source } = result;
  const { ra, dec, luminosity_distance } = source.samples;
  const level = thresholdHolding(skyMap.probabilityPerSteradian, 0.9, pixelProbabilities(skyMap));
  const inside = rowsHolding(skyMap.uniq, { ra, dec }).filter((row) => skyMap.probabilityPerSteradian[row] >= level);
  // 2,000 effective samples give 0.007, and the map's few hundred sources about as much.
  expect(Math.abs(inside.length / ra.length - 0.9)).toBeLessThan(0.03);
  expect(skyMap.distanceMeanMpc / (sum(luminosity_distance) / ra.length)).toBeCloseTo(1, 1);
});

test("settings that cannot give a full posterior are refused", () => {
  expect(() => followUp(candidate, { waveform, preset: "paper" })).toThrow(/no higher modes.*preset coherent/);
  expect(() => followUp(candidate, { waveform, referenceHz: 1000 })).toThrow(/has ended by.*--f-ref/);
  expect(() => followUp(candidate, { waveform, referenceHz: Number.NaN })).toThrow(/--f-ref/);
});

test("a posterior that may describe noise says so, and compares no models", () => {
  const noise = simulated(binaryOf(45, 40), { snr: 0.1 }).candidate;
  const prior = { chirp_mass: [30, 45], mass_ratio: [0.5, 1], distance_max: 5000 };
  const { summary } = followUp(noise, { ...settings, waveform: "IMRPhenomXHM", prior });
  expect(summary.warnings.join()).toContain("may describe noise");
  expect(summary).not.toHaveProperty("log_bayes_factor_higher_modes");
});
