// The parts of the full posterior, each against a plainer way to the same number.
import { expect, test } from "vitest";
import { delayFromGeocentreSeconds } from "../../src/detectors/antenna.ts";
import { secondsBetween } from "../../src/detectors/gps-time.ts";
import { greenwichSiderealRadians } from "../../src/detectors/sidereal-time.ts";
import { prepareAnalysis } from "../../src/follow-up/analysis.ts";
import { warnOfMissingPhysics } from "../../src/follow-up/doubt.ts";
import { locate } from "../../src/follow-up/filtering.ts";
import { directFits, logLikelihoodOf } from "../../src/inference/harmonics/direct.ts";
import { HarmonicLikelihood } from "../../src/inference/harmonics/likelihood.ts";
import { drawAlignedSpin } from "../../src/inference/spaces/prior.ts";
import { viewedSpace } from "../../src/inference/spaces/viewed.ts";
import { Random } from "../../src/numerics/random.ts";
import { ALONE } from "../../src/numerics/team.ts";
import { simulateCandidate } from "../../src/simulation/candidate.ts";
import { injectionOf } from "../../src/simulation/injection.ts";
import { uniformityTest } from "../../src/statistics/kolmogorov-smirnov.ts";
import { imrPhenomXphm as model } from "../../src/waveforms/imrphenomxphm/model.ts";
import { spinAngles } from "../../src/waveforms/spin-angles.ts";

const TILTED = { mass1: 36, mass2: 10, spin1z: 0.3, spin1x: 0.5, spin1y: 0.3, spin2x: 0.2, inclination: 1 };
const detectors = ["H1", "L1", "V1"];

function analysisOf(values, options, waveform) {
  const { candidate, injection } = simulateCandidate(injectionOf(values), { detectors, seed: 1, ...options });
  return { injection, analysis: prepareAnalysis(candidate, { waveform, fHighHz: 512 }) };
}

test("the filter gives whole points the likelihood of the direct sum, whoever evaluates which", () => {
  const { analysis, injection } = analysisOf(TILTED, { networkSnr: 20, waveform: model.name }, model.name);
  const { data, noise } = analysis;
  const siderealRadians = greenwichSiderealRadians(injection.time);
  const delay = delayFromGeocentreSeconds("H1", injection.ra, injection.dec, siderealRadians);
  const observation = {
    ...{ model, data, noise, snrs: [12, 14, 5], halfWidthSeconds: 0.012 },
    network: { detectors, siderealRadians, networkSnr: 20, distanceMaxMpc: 5000 },
    reference: { model, source: injection, seconds: secondsBetween(data.time, injection.time) + delay },
    skyMap: {
      uniq: Float64Array.from({ length: 12 }, (_, index) => 4 + index),
      probabilityPerSteradian: new Float64Array(12).fill(1),
    },
  };
  const random = new Random(1);
  const sources = Array.from({ length: 100 }, () => ({
    ...injection,
    binary: { ...injection.binary, mass1: 36 + 0.2 * random.normal() },
    inPlaneSpins: { ...injection.inPlaneSpins, spin1x: 0.5 + 0.1 * random.normal() },
    inclination: 1 + 0.1 * random.normal(),
  }));
  const backwards = {
    share: (count, length, work) =>
      ALONE.share(count, length, (...part) => part)
        .reverse()
        .map((part) => work(...part))
        .reverse(),
  };
  const [alone, shared] = [ALONE, backwards].map((team) =>
    new HarmonicLikelihood({ ...observation, team }, { sources, power: 1 }, new Random(2)).evaluate(sources),
  );
  expect(shared).toEqual(alone);
  for (const [row, evaluation] of alone.slice(0, 10).entries()) {
    const direct = logLikelihoodOf(directFits(observation, sources[row], evaluation));
    expect(direct).toBeGreaterThan(100);
    // Nodes and aliases are each planned for 0.04.
    expect(Math.abs(evaluation.pointLogLikelihood - direct)).toBeLessThan(0.2);
  }
});

test("standard normal coordinates give spins of uniform size and isotropic direction, and can be found again", () => {
  const prior = { chirp_mass: [5, 40], mass_ratio: [0.1, 1], spin_max: 0.9, distance_max: 1000 };
  const space = viewedSpace({ model, prior, nearChirpMass: 15, referenceHz: 20, heardHz: Float64Array.of(40, 90) });
  const random = new Random(3);
  const drawn = Array.from({ length: 1000 }, () => {
    const [first, second] = [0, 1].map(() => drawAlignedSpin(0.9, random));
    const aligned = [Math.log(15), Math.log(0.5), (first + 0.5 * second) / 1.5, first - second];
    const point = [...aligned, Math.atanh(random.between(-1, 1)), ...[0, 1, 2, 3].map(() => random.normal())];
    const source = space.sourceAt(point);
    return { point, source, ...spinAngles(source, { inclination: source.inclination, phase: 0 }) };
  });
  const uniforms = [
    ({ a1 }) => a1 / 0.9,
    ({ a2 }) => a2 / 0.9,
    ({ tilt1 }) => (1 + Math.cos(tilt1)) / 2,
    ({ phiJl }) => phiJl / (2 * Math.PI),
    ({ source }) => (1 + Math.cos(source.inclination)) / 2,
  ];
  for (const pick of uniforms) expect(uniformityTest(Float64Array.from(drawn, pick)).pValue).toBeGreaterThan(1e-3);
  for (const { point, source } of drawn.slice(0, 50)) {
    for (const [axis, value] of space.pointOf(source, random).entries()) expect(value).toBeCloseTo(point[axis], 4);
  }
});

test.each([
  ["precession", { mass1: 20, mass2: 8, spin1x: 0.3, inclination: 0.9 }, "IMRPhenomXPHM", /signs of precession/],
  ["higher modes", { mass1: 40, mass2: 10, inclination: 1.2 }, "IMRPhenomXHM", /signs of .*higher modes/],
  ["neither", { mass1: 40, mass2: 10, inclination: 1.2 }, "IMRPhenomXAS", /^$/],
])("the quick answer's test, on a signal with %s", (_, values, waveform, expected) => {
  const { analysis, injection } = analysisOf(values, { networkSnr: 30, noise: "none", waveform }, "IMRPhenomXAS");
  const warnings = [];
  warnOfMissingPhysics(analysis, { loudest: locate(analysis, injection.binary) }, (warning) => warnings.push(warning));
  expect(warnings.join()).toMatch(expected);
});

test.each([
  [12, /^$/],
  [40, /^The data leave room for .*--waveform IMRPhenomXPHM/],
])("a short signal, which cannot rule out precession, is doubted only if loud: SNR %i", (networkSnr, expected) => {
  const { analysis, injection } = analysisOf({ mass1: 130, mass2: 120 }, { networkSnr, noise: "none" }, "IMRPhenomD");
  const warnings = [];
  warnOfMissingPhysics(analysis, { loudest: locate(analysis, injection.binary) }, (warning) => warnings.push(warning));
  expect(warnings.join()).toMatch(expected);
});
