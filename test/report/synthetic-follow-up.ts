// A follow-up made of simple shapes, so that a test knows what its page must show.
import { gpsTime } from "../../src/detectors/gps-time.ts";
import { evenlySpaced, quantileOfSorted, sorted, tabulate } from "../../src/numerics/arrays.ts";
import { Random } from "../../src/numerics/random.ts";
import { normalisedWeights } from "../../src/numerics/weights.ts";
import { degreesBetween } from "../../src/report/candidate/projections.ts";
import { adaptiveSkyMap } from "../../src/sky/adaptive-grid.ts";
import { pixelDirection } from "../../src/sky/healpix.ts";
import { chirpMassHistogram } from "../../src/source/chirp-mass-histogram.ts";
import { componentMasses } from "../../src/waveforms/binary.ts";

const TRIGGER = { mass1: 40, mass2: 30, spin1z: 0, spin2z: 0 };

/** A round Gaussian patch of sky. */
export function blobMap(centre, sigmaDegrees) {
  return adaptiveSkyMap((uniq) => ({
    logDensity: uniq.map((pixel) => -0.5 * (degreesBetween(pixelDirection(pixel), centre) / sigmaDegrees) ** 2),
    distanceMeanMpc: uniq.map(() => 450),
    distanceStdMpc: uniq.map(() => 100),
  })).map;
}

function samplesOf(random, spread) {
  const draws = Array.from({ length: 5000 }, () => {
    const chirp = 30 + spread * random.normal();
    const ratio = 0.9 - 0.15 * spread * Math.abs(random.normal());
    const { mass1, mass2 } = componentMasses(chirp, ratio);
    const distance = 450 + 90 * spread * random.normal();
    const stretch = 1 + distance / 4700;
    const masses = { mass_1: mass1, mass_2: mass2, chirp_mass: chirp, total_mass: mass1 + mass2 };
    return {
      ...masses,
      ...Object.fromEntries(Object.entries(masses).map(([name, mass]) => [`${name}_source`, mass / stretch])),
      mass_ratio: ratio,
      symmetric_mass_ratio: ratio / (1 + ratio) ** 2,
      chi_eff: 0.08 * (chirp - 30) + 0.03 * spread * random.normal(),
      luminosity_distance: distance,
      redshift: stretch - 1,
    };
  });
  return Object.fromEntries(
    Object.keys(draws[0]).map((name) => [name, Float64Array.from(draws, (draw) => draw[name])]),
  );
}

function iterationOf(random, count, radius) {
  const universal = [0, 1, 2].map(() => tabulate(count, () => radius * random.normal()));
  const networkSnr = tabulate(
    count,
    (index) => 24 / (1 + universal.reduce((total, axis) => total + axis[index] ** 2, 0)),
  );
  const spins = universal[1].map((position) => Math.tanh(position));
  const logLikelihood = networkSnr.map((snr) => snr ** 2 / 2);
  const bank = {
    mass1: universal[2].map((position) => 45 + 5 * position),
    mass2: universal[0].map((position) => 25 + 3 * position),
    spin1z: spins,
    spin2z: spins,
    universal,
    chirpTimes: universal.map((axis) => axis.map((position) => 50 + 8 * position)),
    logDensity: new Float64Array(count),
    networkSnr,
  };
  return {
    bank,
    posterior: { logPrior: spins.map((spin) => -4 * Math.abs(spin)), weights: normalisedWeights(logLikelihood) },
  };
}

/** With a `spread` of 0, every sample is the same. */
export function syntheticFollowUp({ detectors = ["H1", "L1"], spread = 1, warnings = [] } = {}) {
  const random = new Random("follow-up");
  const samples = samplesOf(random, spread);
  const intervalOf = (values) => {
    const [low, median, high] = [0.05, 0.5, 0.95].map((level) => quantileOfSorted(sorted(values), level));
    return { low, median, high };
  };
  const triggers = detectors.map((detector, index) => {
    const [snr, offset] = [20 - 4 * index, 0.42 - 0.007 * index];
    const real = tabulate(201, (sample) => snr * Math.exp(-(((sample - 100) / 12) ** 2)));
    const series = {
      real,
      imag: new Float64Array(201),
      sampleRateHz: 2048,
      start: gpsTime(1126259462, offset - 100 / 2048),
    };
    return { detector, snr, phase: 1, time: gpsTime(1126259462, offset), series };
  });
  const classes = { BNS: 0, NSBH: 0.1, BBH: 0.4, Terrestrial: 0.5 };
  const properties = { HasNS: 0.2, HasRemnant: 0, HasMassGap: 0.03, HasSSM: 0 };
  const summary = {
    preset: "paper",
    waveform: "IMRPhenomD",
    detectors,
    f_low: 20,
    f_high: 1024,
    signal_found: true,
    p_terrestrial: 0,
    trigger: { ...TRIGGER, network_snr: 23 },
    iterations: [4000, 7000].map((templates) => ({ templates, network_snr: 24, best: TRIGGER })),
    effective_samples: 40,
    pareto_k: null,
    reduced_chi_squared: { H1: 1.1 },
    posterior: Object.fromEntries(Object.entries(samples).map(([name, values]) => [name, intervalOf(values)])),
    sky: { area50: 157, area90: 521, distmean: 450, diststd: 100 },
    p_astro: classes,
    em_bright: properties,
    warnings,
    seconds: { iteration_1: 0.1, sky_map: 0.2 },
    cpu_seconds: 0.5,
  };
  const seconds = evenlySpaced(-0.3, 0.1, 820);
  const template = seconds.map((time) => 4 * Math.exp(-((time / 0.05) ** 2)) * Math.cos(400 * time));
  const whitened = detectors.map((detector) => ({
    detector,
    seconds,
    template,
    strain: template.map((value) => value + random.normal()),
  }));
  const followUp = {
    summary,
    iterations: [iterationOf(random, 4000, 0.5), iterationOf(random, 7000, 0.1)],
    coinc: { binary: TRIGGER, triggers, noise: {} },
    skyMap: blobMap({ ra: 2, dec: -1 }, 6),
    source: { samples, classes, properties, chirpMassHistogram: chirpMassHistogram(samples.chirp_mass_source) },
  };
  return { followUp, whitened };
}
