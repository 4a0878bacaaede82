// Signals of the campaign estimated-noise, injected into recorded noise, each with curves from its own strain.
//   node test/long/real-noise.mjs COUNT
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { DATA_FOLDER } from "../../dist/bench/harness.js";
import { realCases } from "../../dist/bench/support/events.js";
import { checkedSpec } from "../../dist/src/campaign/spec/spec.js";
import { secondsBetween } from "../../dist/src/detectors/gps-time.js";
import { followUp, gpsTime, InputError, loadCandidate } from "../../dist/src/index.js";
import { Random } from "../../dist/src/numerics/random.js";
import { listCases } from "../../dist/src/simulation/cases.js";
import { findInjection } from "../../dist/src/simulation/finding.js";
import { recordedStretch } from "../../dist/src/simulation/recorded-noise.js";
import { trueParameters } from "../../dist/src/simulation/truth.js";
import { crossmatch } from "../../dist/src/sky/statistics.js";
import { uniformityTest } from "../../dist/src/statistics/kolmogorov-smirnov.js";

const PARAMETERS = ["chirp_mass", "mass_ratio", "chi_eff", "luminosity_distance"];
/** The files fade in at their start. The lightest of their events has nearly all its SNR in its last seconds. */
const FADE_SECONDS = 2;
const EVENT_SECONDS = 5;
const shipped = checkedSpec(JSON.parse(readFileSync("campaigns/estimated-noise.json", "utf8")), "the spec");
const cases = listCases(shipped, shipped.seed).cases.slice(0, Number(process.argv[2]));

async function secondRun() {
  const path = join(DATA_FOLDER, "data/real/strain/noise-O2/L1-1187008882-128.hdf5");
  return [(await loadCandidate({ strain: [{ path }], trigger: { time: gpsTime(1187008882 + 90) } })).strain];
}

/** Each event's strain, up to where its own signal begins. */
async function beforeEvents() {
  return (await realCases("data/real/catalogue/events.json")).map(({ candidate: { strain, time } }) =>
    strain.map((series) => {
      const end = Math.floor((secondsBetween(series.start, time) - EVENT_SECONDS) * series.sampleRateHz);
      return { ...series, samples: series.samples.subarray(FADE_SECONDS * series.sampleRateHz, end) };
    }),
  );
}

/** Some files begin with a gap, or with less strain than that. */
function hasRoom(recording) {
  try {
    return recordedStretch(recording, 16, new Random(1)).length > 0;
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}

function outcomeOf(simulated, recordings, seconds) {
  const population = { ...shipped.population, networks: [recordings.map(({ detector }) => detector)] };
  const spec = { ...shipped, population, noise_estimate_seconds: seconds };
  const noise = Object.fromEntries(recordings.map((recording) => [recording.detector, { recording }]));
  const { found, candidate } = findInjection(simulated, { spec, seed: spec.seed, noise });
  const { summary, samples, skyMap } = followUp(candidate, {
    prior: simulated.prior,
    search: "never",
    waveform: "IMRPhenomD",
  });
  const truth = trueParameters(found.injection);
  const quantiles = PARAMETERS.map(
    (name) => samples[name].filter((value) => value < truth[name]).length / samples[name].length,
  );
  // Nearly every signal that is drawn from a narrow prior leans on one of its limits.
  const warnings = summary.warnings.filter((text) => !/leans on|rests on only/.test(text));
  const isFarOff = quantiles.some((quantile) => Math.abs(quantile - 0.5) > 0.499);
  console.error(simulated.id, recordings[0].origin, found.optimalSnr.toFixed(1), quantiles.join(" "), ...warnings);
  return {
    quantiles,
    searchedProb: crossmatch(skyMap, found.injection).searchedProb,
    isFarOff,
    warns: warnings.length > 0,
  };
}

function cellOf(values, isInside) {
  const { pValue } = uniformityTest(Float64Array.from(values));
  return `${pValue.toPrecision(2)}; ${((100 * values.filter(isInside).length) / values.length).toFixed(0)}%`;
}

console.log(`| Noise | Signals | ${PARAMETERS.join(" | ")} | Sky | Far off | Of those, warned | Others warned |`);
for (const [name, stretches, seconds] of [
  ["O2", await secondRun(), 32],
  ["Before the events", (await beforeEvents()).filter((recordings) => recordings.every(hasRoom)), 16],
]) {
  // The light signals need 32 s.
  const fitting = cases.filter(({ group }) => seconds >= 32 || group !== "light");
  const outcomes = fitting.map((simulated, index) =>
    outcomeOf(simulated, stretches[index % stretches.length], seconds),
  );
  const cells = PARAMETERS.map((_, column) =>
    cellOf(
      outcomes.map(({ quantiles }) => quantiles[column]),
      (quantile) => Math.abs(quantile - 0.5) <= 0.45,
    ),
  );
  const sky = cellOf(
    outcomes.map(({ searchedProb }) => searchedProb),
    (probability) => probability <= 0.9,
  );
  const [farOff, others] = [true, false].map((isFar) => outcomes.filter(({ isFarOff }) => isFarOff === isFar));
  const warned = [farOff, others].map((some) => some.filter(({ warns }) => warns).length);
  console.log(`| ${[name, outcomes.length, ...cells, sky, farOff.length, ...warned].join(" | ")} |`);
}
