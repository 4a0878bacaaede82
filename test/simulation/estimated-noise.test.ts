import { expect, test } from "vitest";
import { checkedSpec } from "../../src/campaign/spec/spec.ts";
import { prepareAnalysis } from "../../src/follow-up/analysis.ts";
import { median, tabulate } from "../../src/numerics/arrays.ts";
import { psdAt } from "../../src/signal/noise-curve.ts";
import { simulateCandidate } from "../../src/simulation/candidate.ts";
import { listCases } from "../../src/simulation/cases.ts";
import { candidateOf, findInjection } from "../../src/simulation/finding.ts";
import { injectionOf } from "../../src/simulation/injection.ts";
import { defaultNoiseCurve } from "../../src/simulation/noise-curves.ts";

const prior = { chirp_mass: [30, 40], mass_ratio: [0.5, 1], spin_max: 0.5, distance_max: 1500 };
const population = { groups: [{ name: "box", count: 1, prior }], networks: [["H1"]], snr_threshold: 9 };
const curve = defaultNoiseCurve("H1");

/** Noise with four times the power of the curve that is given for it. */
function louderRecording() {
  const options = { detectors: ["H1"], seed: 3, networkSnr: 1e-3, leastSeconds: 64 };
  const [strain] = simulateCandidate(injectionOf({ mass1: 60, mass2: 60 }), options).candidate.strain;
  return { H1: { curve, recording: { ...strain, samples: strain.samples.map((sample) => 2 * sample) } } };
}

test.each([
  ["Gaussian", () => ({}), 1],
  ["recorded", louderRecording, 4],
])("a case in %s noise is weighed by the estimate from its own 32 s", (_, noiseOf, power) => {
  const spec = checkedSpec({ population, noise_estimate_seconds: 32 }, "spec");
  const context = { spec, seed: 1, noise: noiseOf() };
  const { cases, notes } = listCases(spec, 1);
  expect(notes.join()).toMatch(/estimates its noise curves from 32 s/);
  const { found, candidate } = findInjection(cases[0], context);
  const [{ samples, sampleRateHz }] = candidate.strain;
  expect(samples.length / sampleRateHz).toBe(32);

  const resumed = candidateOf(JSON.parse(JSON.stringify(found)), context);
  expect([candidate.noise, resumed.noise]).toEqual([{}, {}]);
  expect(resumed.strain[0].samples.every((sample, index) => sample === samples[index])).toBe(true);

  const hz = tabulate(400, (step) => 30 + step);
  const truth = psdAt(curve, hz);
  const ratios = psdAt(prepareAnalysis(candidate).curves.H1, hz).map((psd, step) => psd / truth[step]);
  // Over 400 Hz and 28 s, the level of a median estimate scatters by under 2%.
  expect(Math.abs(median(ratios) / power - 1)).toBeLessThan(0.07);
});

test("a length that cannot be simulated is refused, with those that can", () => {
  expect(() => checkedSpec({ population, noise_estimate_seconds: 30 }, "spec")).toThrow(/noise_estimate_seconds.*32/);
});
