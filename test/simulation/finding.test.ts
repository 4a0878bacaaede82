import { describe, expect, test } from "vitest";
import { gpsTime, secondsBetween } from "../../src/detectors/gps-time.ts";
import { Random } from "../../src/numerics/random.ts";
import { inverseRealFft } from "../../src/signal/fft.ts";
import { simulateCandidate } from "../../src/simulation/candidate.ts";
import { listCases } from "../../src/simulation/cases.ts";
import { candidateOf, findInjection } from "../../src/simulation/finding.ts";
import { GaussianNoise } from "../../src/simulation/gaussian-noise.ts";
import { injectionOf } from "../../src/simulation/injection.ts";
import { defaultNoiseCurve, namedNoiseCurve } from "../../src/simulation/noise-curves.ts";
import { drawInjection } from "../../src/simulation/population.ts";
import { recordedStretch } from "../../src/simulation/recorded-noise.ts";
import { Screen } from "../../src/simulation/screen.ts";
import { waveformModel } from "../../src/waveforms/registry.ts";
import { simulationSpec } from "./measures.ts";

const prior = { chirp_mass: [20, 40], mass_ratio: [0.5, 1], spin_max: 0.5, distance_max: 9000 };
const population = { groups: [{ name: "BBH", count: 3, prior }], snr_threshold: 10 };

function contextOf(value, noise = {}, seed = 1) {
  const spec = simulationSpec(value);
  return { spec, seed, noise };
}

function firstCase(context) {
  return listCases(context.spec, context.seed).cases[0];
}

function recordingOf(detector, seconds) {
  const segment = { start: gpsTime(1e9), seconds, sampleRateHz: 2048 };
  const spectrum = new GaussianNoise(defaultNoiseCurve(detector), segment, 20).draw(new Random(detector));
  const samples = inverseRealFft(spectrum).map((value) => value * segment.sampleRateHz);
  return { detector, start: segment.start, sampleRateHz: segment.sampleRateHz, samples, origin: `${detector}.hdf5` };
}

describe("the screen", () => {
  const detectors = ["H1", "V1"] as const;
  const sources = detectors.map((detector) => [detector, { curve: defaultNoiseCurve(detector) }]);

  test.each([
    ["IMRPhenomD", [8, 166], 1.02],
    ["TaylorF2", [8, 20], 1.04],
    ["SEOBNRv4", [8, 100], 1.25],
  ])("never puts the SNR of %s too low, nor much too high", (waveform, chirpMasses, largestRatio) => {
    const screen = new Screen(waveformModel(waveform), sources, 20);
    const random = new Random("screen");
    for (let draw = 0; draw < 15; draw++) {
      const lowest = chirpMasses[0] * (chirpMasses[1] / chirpMasses[0]) ** (draw / 15);
      const box = { ...prior, chirp_mass: [lowest, 1.05 * lowest], mass_ratio: [0.25, 1], spin_max: 0.9 };
      const injection = drawInjection({ name: "any", prior: box }, random);
      const { optimalSnr } = simulateCandidate(injection, { detectors, seed: 0, noise: "none", waveform });
      const [generous] = screen.generousSnrs(injection, detectors);
      for (const detector of detectors) {
        expect(generous[detector] / optimalSnr[detector]).toBeGreaterThan(1);
        expect(generous[detector] / optimalSnr[detector]).toBeLessThan(largestRatio);
      }
    }
  });

  test("goes by the noisy SNR, so that noise can lift a faint signal over the threshold", () => {
    const screen = new Screen(waveformModel("IMRPhenomD"), sources, 20);
    const options = { detectors: ["H1"], seed: 0, noise: "none", networkSnr: 6 } as const;
    const { injection } = simulateCandidate(injectionOf({ mass1: 36, mass2: 29 }), options);
    expect(screen.rulesOut(injection, ["H1"], { H1: { real: 0, imag: 0 } }, 10)).toBe(true);
    expect(screen.rulesOut(injection, ["H1"], { H1: { real: 3, imag: 0 } }, 10)).toBe(false);
  });
});

describe("a population's case", () => {
  const context = contextOf({ population, noise: { H1: "O4a-L1" } });
  const { found, candidate } = findInjection(firstCase(context), context);

  test("passes the threshold with a template of the search, not with the truth", () => {
    expect(found.search.networkSnr).toBeGreaterThanOrEqual(10);
    expect(found.draws).toBeGreaterThan(found.searches);
    expect(candidate.triggers[0].binary).not.toEqual(found.injection.binary);
    expect(Math.abs(secondsBetween(found.injection.time, candidate.time))).toBeLessThan(0.1);
    expect(candidate.noise.H1).toBe(namedNoiseCurve("O4a-L1"));
  });

  test("comes back to the last bit from its record as JSON", () => {
    const again = candidateOf(JSON.parse(JSON.stringify(found)), context);
    expect(again.triggers).toEqual(candidate.triggers);
    for (const [index, { samples }] of again.strain.entries()) {
      expect(Buffer.from(samples.buffer).equals(Buffer.from(candidate.strain[index].samples.buffer))).toBe(true);
    }
  });

  test("depends on the seed and on its own name, but not on the other cases", () => {
    const groups = [
      { name: "other", count: 9, prior },
      { ...population.groups[0], count: 50 },
    ];
    const larger = contextOf({ population: { ...population, groups }, noise: { H1: "O4a-L1" } });
    expect(findInjection(firstCase(context), larger).found).toEqual(found);
    expect(findInjection(firstCase(context), { ...context, seed: 2 }).found.injection).not.toEqual(found.injection);
  });

  test("in one detector must pass that higher threshold", () => {
    const single = contextOf({ population: { ...population, networks: [["L1"]], single_detector_threshold: 25 } });
    expect(findInjection(firstCase(single), single).found.search.networkSnr).toBeGreaterThanOrEqual(25);
  });

  test("is refused when its waveform does not cover the population", () => {
    const groups = [{ name: "odd", count: 1, prior: { ...prior, mass_ratio: [1e-5, 2e-5] } }];
    const odd = contextOf({ population: { ...population, groups }, injection_waveform: "IMRPhenomD" });
    expect(() => findInjection(firstCase(odd), odd)).toThrow(/IMRPhenomD does not cover/);
  });
});

test("a table's injection is followed up as it is, however faint", () => {
  const context = contextOf({ injections: { file: "a.csv", detectors: ["V1", "H1"] } });
  const injection = injectionOf({ mass1: 36, mass2: 29, distanceMpc: 1e5 });
  const { found, candidate } = findInjection({ id: "row-0001", group: "BBH", rank: 0, injection }, context);
  expect(found.injection).toEqual(injection);
  expect(found.optimalSnr).toBeLessThan(1);
  expect(candidate.strain.map(({ detector }) => detector)).toEqual(["H1", "V1"]);
});

describe("recorded noise", () => {
  test("is taken from anywhere in the recording but its gaps", () => {
    const samples = Float64Array.from({ length: 64 * 16 }, (_, index) => index + 1);
    samples.fill(Number.NaN, 20 * 16, 21 * 16).fill(0, 30 * 16, 40 * 16);
    const recording = { samples, sampleRateHz: 16, origin: "gappy.hdf5" };
    const random = new Random("gaps");
    const stretches = Array.from({ length: 200 }, () => recordedStretch(recording, 16, random));
    expect(stretches.every((stretch) => stretch.length === 256 && stretch.every((value) => value > 0))).toBe(true);
    expect(new Set(stretches.map((stretch) => stretch[0] > 40 * 16))).toEqual(new Set([false, true]));
    expect(() => recordedStretch(recording, 32, random)).toThrow(/gappy.hdf5 has no 32 s of strain without a gap/);
  });

  test("carries a signal that the search finds, with a curve estimated from the recording", () => {
    const noise = { H1: { recording: recordingOf("H1", 128) }, L1: { recording: recordingOf("L1", 128) } };
    const context = contextOf({ population: { ...population, snr_threshold: 20 } }, noise);
    const { found, candidate } = findInjection(firstCase(context), context);
    const clean = simulateCandidate(found.injection, { detectors: ["H1", "L1"], seed: 0, noise: "none" });
    expect(candidate.noise.H1.origin).toMatch(/estimated from H1.hdf5/);
    expect(found.optimalSnr / clean.networkSnr).toBeCloseTo(1, 1);
    expect(Math.abs(found.search.networkSnr - found.optimalSnr)).toBeLessThan(4);
  });
});
