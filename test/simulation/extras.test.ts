// Simulated signals with tides, higher modes and precession.
import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { gpsTime } from "../../src/detectors/gps-time.ts";
import { Random } from "../../src/numerics/random.ts";
import { simulateCandidate } from "../../src/simulation/candidate.ts";
import { listCases } from "../../src/simulation/cases.ts";
import { candidateOf, findInjection } from "../../src/simulation/finding.ts";
import { injectionOf } from "../../src/simulation/injection.ts";
import { injectorOf } from "../../src/simulation/injector.ts";
import { defaultNoiseCurve } from "../../src/simulation/noise-curves.ts";
import { drawInjection } from "../../src/simulation/population.ts";
import { Screen } from "../../src/simulation/screen.ts";
import { followsPrior } from "../../src/simulation/spec.ts";
import { trueParameters } from "../../src/simulation/truth.ts";
import { cartesianSpins } from "../../src/waveforms/spin-angles.ts";
import { expectDistribution, simulationSpec, spectrumOf } from "./measures.ts";

const [TIDAL, PRECESSING] = ["IMRPhenomXAS_NRTidalv3", "IMRPhenomXPHM"];
const readReference = (name) => JSON.parse(readFileSync(`test/reference/simulation/${name}.json`, "utf8"));
const bilby = readReference("bilby-signals");
const heavy = { chirp_mass: [20, 60], mass_ratio: [0.1, 1], spin_max: 0.99, distance_max: 3000 };
const light = { chirp_mass: [1.2, 3], mass_ratio: [0.3, 1], spin_max: 0.9, distance_max: 300 };

function truthsOf(group, spec) {
  const [random, injector] = [new Random("extras"), injectorOf(spec)];
  return Array.from({ length: 4000 }, () => trueParameters(drawInjection({ name: "any", ...group }, random, injector)));
}

test.each(bilby.cases)("$waveform is projected as by Bilby, with no shift in time or phase: case %#", (peer) => {
  const { parameters: given, waveform, referenceHz } = peer;
  const angles = {
    a1: given.a_1,
    a2: given.a_2,
    tilt1: given.tilt_1,
    tilt2: given.tilt_2,
    phi12: given.phi_12,
    phiJl: given.phi_jl,
    thetaJn: given.theta_jn,
  };
  const masses = { mass1: given.mass_1, mass2: given.mass_2 };
  const { binary, inPlaneSpins, inclination } = cartesianSpins(masses, angles, given.phase, referenceHz);
  const place = {
    ra: given.ra,
    dec: given.dec,
    distanceMpc: given.luminosity_distance,
    time: gpsTime(given.geocent_time),
  };
  const view = { inclination, polarization: given.psi, phase: given.phase };
  const injection = injectionOf({
    ...binary,
    ...inPlaneSpins,
    lambda1: given.lambda_1,
    lambda2: given.lambda_2,
    ...place,
    ...view,
  });
  const { candidate } = simulateCandidate(injection, {
    detectors: ["H1", "L1", "V1"],
    seed: 0,
    noise: "none",
    waveform,
  });
  for (const strain of candidate.strain) {
    const { real, imag, seconds } = spectrumOf(strain);
    const theirs = peer.spectra[strain.detector];
    for (const [index, [peerReal, peerImag]] of theirs.entries()) {
      const bin = bilby.frequenciesHz[index] * seconds;
      const size = Math.max(Math.hypot(peerReal, peerImag), 1e-3 * Math.hypot(...theirs[0]));
      expect(Math.hypot(real[bin] - peerReal, imag[bin] - peerImag) / size).toBeLessThan(1e-3);
    }
  }
  const truth = trueParameters(injection);
  const names = Object.keys(given).filter((name) => waveform === PRECESSING || !name.startsWith("phi_"));
  for (const name of names) expect(truth[name], name).toBeCloseTo(given[name], 8);
});

test.each(readReference("released-signals"))("a seed gives the signal that 0.1.0 gave: $group.name", (released) => {
  const random = new Random("released", released.options.seed);
  const injection = Array.from({ length: 50 }, () => drawInjection(released.group, random)).at(-1);
  expect(injection).toMatchObject(released.injection);
  const [{ samples, sampleRateHz }] = simulateCandidate(injection, released.options).candidate.strain;
  const eachSecond = samples.filter((_, index) => index % sampleRateHz === 0).slice(-8);
  for (const [index, value] of eachSecond.entries()) expect(value / released.samples[index]).toBeCloseTo(1, 9);
});

test.each([
  [40, 8, 32],
  [10, 1.4, 256],
])("no harmonic of %d + %d wraps around its %d s", (mass1, mass2, seconds) => {
  const injection = injectionOf({ mass1, mass2, spin1x: 0.7, inclination: 1.5 });
  const options = { detectors: ["L1"], seed: 0, noise: "none", waveform: PRECESSING } as const;
  const [{ samples, sampleRateHz }] = simulateCandidate(injection, options).candidate.strain;
  const peak = (part) => part.reduce((largest, value) => Math.max(largest, Math.abs(value)), 0);
  expect(samples.length / sampleRateHz).toBe(seconds);
  expect(peak(samples.subarray(0, sampleRateHz / 4)) / peak(samples)).toBeLessThan(1e-3);
  expect(peak(samples.subarray(-2 * sampleRateHz)) / peak(samples)).toBeLessThan(1e-3);
});

test.each([
  [TIDAL, { ...light, chirp_mass: [2.5, 3.5] }, 1.02],
  ["IMRPhenomXHM", heavy, 1.15],
  [PRECESSING, heavy, 1.15],
])("the screen never puts the SNR of %s too low", (waveform, prior, largestRatio) => {
  const injector = injectorOf({ injection_waveform: waveform });
  const screen = new Screen(injector.model, [["H1", { curve: defaultNoiseCurve("H1") }]], 20);
  const random = new Random("screen");
  for (let draw = 0; draw < 6; draw++) {
    const injection = drawInjection({ name: "any", prior }, random, injector);
    const { networkSnr } = simulateCandidate(injection, { detectors: ["H1"], seed: 0, noise: "none", waveform });
    const ratios = Array.from(screen.generousSnrs(injection, ["H1"]), ({ H1 }) => H1 / networkSnr);
    expect(Math.min(...ratios)).toBeGreaterThan(1);
    expect(ratios.at(-1)).toBeLessThan(largestRatio);
  }
});

describe("a population", () => {
  const fixed = (value) => ({ shape: "uniform", range: [value, value] });
  const sources = { mass_1_source: fixed(1.4), mass_2_source: fixed(8), redshift: { max: 0.5, rate_index: 0 } };

  test("from a prior has isotropic spins of uniform magnitude, if the model precesses", () => {
    const truths = truthsOf({ prior: heavy }, { injection_waveform: PRECESSING });
    const expectOf = (name, shareBelow) =>
      expectDistribution(
        truths.map((truth) => truth[name]),
        shareBelow,
      );
    for (const name of ["a_1", "a_2"]) expectOf(name, (spin) => spin / 0.99);
    for (const name of ["tilt_1", "tilt_2", "theta_jn"]) expectOf(name, (angle) => (1 - Math.cos(angle)) / 2);
    for (const name of ["phi_12", "phi_jl"]) expectOf(name, (angle) => angle / (2 * Math.PI));
    expect(truthsOf({ prior: heavy }, { injection_waveform: "IMRPhenomXHM" }).every(({ chi_p }) => chi_p === 0)).toBe(
      true,
    );
  });

  test("keeps each spin with its body when the second is the heavier", () => {
    const spins = { chi_1: fixed(0.1), chi_2: { shape: "isotropic", max: 0.9 } };
    const truths = truthsOf({ sources: { ...sources, ...spins } }, { injection_waveform: PRECESSING });
    expect(truths.every(({ a_2, tilt_2 }) => a_2 === 0.1 && tilt_2 === 0)).toBe(true);
    expectDistribution(
      truths.map(({ a_1 }) => a_1),
      (spin) => spin / 0.9,
    );
  });

  test("from a prior has its tides and its limit on a neutron star's spin", () => {
    const truths = truthsOf({ prior: { ...light, lambda_max: 2000 } }, { injection_waveform: TIDAL });
    const [stars, holes] = [truths.filter(({ mass_1 }) => mass_1 <= 3), truths.filter(({ mass_1 }) => mass_1 > 3)];
    const largestSpin = (some) => Math.max(...some.map(({ chi_1 }) => Math.abs(chi_1)));
    expectDistribution(
      stars.map(({ lambda_1 }) => lambda_1),
      (lambda) => lambda / 2000,
    );
    expect(holes.every(({ lambda_1 }) => lambda_1 === 0)).toBe(true);
    expect(largestSpin(stars)).toBeLessThan(0.4);
    expect(largestSpin(holes)).toBeGreaterThan(0.8);
  });

  test("takes tides from an equation of state at the source-frame mass", () => {
    const [mass, lalLambda] = JSON.parse(readFileSync("test/reference/source/love-numbers.json", "utf8")).SLy[5];
    const group = { sources: { ...sources, mass_1_source: fixed(mass) } };
    for (const truth of truthsOf(group, { injection_waveform: TIDAL, injection_tides: "SLy" }).slice(0, 20)) {
      expect(truth.lambda_1).toBe(0);
      expect(truth.lambda_2 / lalLambda).toBeCloseTo(1, 2);
    }
  });

  test("is refused tides that its model lacks, and is told when it has none", () => {
    const population = { groups: [{ name: "stars", count: 1, sources }], snr_threshold: 9 };
    const casesOf = (keys) => listCases(simulationSpec({ population, ...keys }), 1);
    expect(() => casesOf({ injection_tides: "sly" })).toThrow(/Tides from SLy.*IMRPhenomD has none/);
    expect(() => casesOf({ injection_tides: "jelly" })).toThrow(/give one of prior, SLy/);
    expect(casesOf({ injection_waveform: TIDAL }).notes).toEqual([expect.stringMatching(/stars has no tides/)]);
  });

  test("does not follow its prior with the tides of an equation of state", () => {
    const population = { groups: [{ name: "stars", count: 1, prior: light }], snr_threshold: 9 };
    expect(followsPrior(simulationSpec({ population }))).toBe(true);
    expect(followsPrior(simulationSpec({ population, injection_tides: "H4" }))).toBe(false);
  });

  test("gives a group its own threshold", () => {
    const groups = [{ name: "loud", count: 1, prior: heavy, snr_threshold: 30 }];
    const spec = simulationSpec({ population: { groups, snr_threshold: 9 }, injection_waveform: PRECESSING });
    const { found } = findInjection(listCases(spec, 1).cases[0], { spec, seed: 1, noise: {} });
    expect(found.search.networkSnr).toBeGreaterThanOrEqual(30);
    expect(trueParameters(found.injection).chi_p).toBeGreaterThan(0);
  });

  test("gives a group its own model and tides, also when its strain is made again", () => {
    const stars = { mass_1_source: fixed(1.9), mass_2_source: fixed(1.8), redshift: { max: 0.02 } };
    const groups = [{ name: "stars", count: 1, sources: stars, injection_waveform: TIDAL, injection_tides: "SLy" }];
    const spec = simulationSpec({
      population: { groups, networks: [["L1"]], snr_threshold: 0 },
      injection_waveform: PRECESSING,
    });
    const { found, candidate } = findInjection(listCases(spec, 1).cases[0], { spec, seed: 1, noise: {} });
    expect(trueParameters(found.injection).lambda_2).toBeGreaterThan(20);
    const stored = JSON.parse(JSON.stringify(found));
    const samplesOf = ({ strain }) => strain[0].samples.slice(-20_000, -10_000);
    expect(samplesOf(candidateOf(stored, { spec, seed: 1, noise: {} }))).toEqual(samplesOf(candidate));
    const tidalSpec = { ...spec, injection_waveform: TIDAL };
    const bySpec = candidateOf({ ...stored, waveform: undefined }, { spec: tidalSpec, seed: 1, noise: {} });
    expect(samplesOf(bySpec)).toEqual(samplesOf(candidate));
  });
});

describe("a table", () => {
  const row = {
    mass1: 1.3,
    mass2: 1.5,
    distanceMpc: 40,
    spin1x: 0.1,
    spin2y: 0.2,
    lambda1: 700,
    lambda2: 300,
    fRefHz: 50,
  };
  const table = {
    origin: "a.csv",
    ...Object.fromEntries(Object.entries(row).map(([name, value]) => [name, Float64Array.of(value)])),
  };
  function listed(keys) {
    const { cases, notes } = listCases(simulationSpec({ injections: "a.csv", ...keys }), 1, table);
    return { ...cases[0].injection, notes: notes.slice(1).join("\n") };
  }

  test("keeps in-plane spins and their frequency with their bodies, and says that tides are dropped", () => {
    const { inPlaneSpins, tides, notes } = listed({ injection_waveform: PRECESSING });
    expect(inPlaneSpins).toEqual({ spin1x: 0, spin1y: 0.2, spin2x: 0.1, spin2y: 0, referenceHz: 50 });
    expect(tides).toEqual({ lambda1: 0, lambda2: 0 });
    expect(notes).toMatch(/^1 of the 1 injections have tides. These are dropped: IMRPhenomXPHM has none/);
  });

  test("keeps tides with their bodies, unless the spec names others, and says that in-plane spins are dropped", () => {
    const { tides, notes } = listed({ injection_waveform: TIDAL });
    expect(tides).toEqual({ lambda1: 300, lambda2: 700 });
    expect(notes).toMatch(/^1 of the 1 injections have in-plane spins[^\n]*$/);
    const stiff = listed({ injection_waveform: TIDAL, injection_tides: "MS1" });
    expect(stiff.tides.lambda2).toBeGreaterThan(2000);
    expect(stiff.notes).toMatch(/Those of the equation of state MS1 take their place/);
  });

  test("fails a row that is too loud to follow up, naming its distance and its SNR", () => {
    const spec = simulationSpec({ injections: "a.csv" });
    const loud = { id: "row-0001", injection: injectionOf({ mass1: 15, mass2: 6, distanceMpc: 1 }) };
    expect(() => findInjection(loud, { spec, seed: 1, noise: {} })).toThrow(
      /distance of 1 Mpc.*an SNR of \d{4,5} in L1/,
    );
  });
});

test("a model is refused a signal that it cannot make", () => {
  const simulate = (values) => () =>
    simulateCandidate(injectionOf({ mass1: 9, mass2: 2, ...values }), { detectors: ["H1"], seed: 0 });
  expect(simulate({ lambda2: 10 })).toThrow(/IMRPhenomD has no tides.*IMRPhenomXAS_NRTidalv3/);
  expect(simulate({ spin1y: 0.1 })).toThrow(/IMRPhenomD has no spins in the orbital plane.*IMRPhenomXPHM/);
});
