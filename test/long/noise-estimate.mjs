// What the error of a noise curve that is estimated from 32 s does to a posterior.
//   npm run build && node test/long/noise-estimate.mjs [NOISE DRAWS] [SIGNALS]
import { readFileSync } from "node:fs";
import { checkedSpec } from "../../dist/src/campaign/spec/spec.js";
import { followUp } from "../../dist/src/follow-up/follow-up.js";
import { sum, tabulate } from "../../dist/src/numerics/arrays.js";
import { psdAt } from "../../dist/src/signal/noise-curve.js";
import { estimateNoise } from "../../dist/src/signal/noise-estimate.js";
import { simulateCandidate } from "../../dist/src/simulation/candidate.js";
import { listCases } from "../../dist/src/simulation/cases.js";
import { findInjection } from "../../dist/src/simulation/finding.js";
import { injectionOf } from "../../dist/src/simulation/injection.js";
import { defaultNoiseCurve } from "../../dist/src/simulation/noise-curves.js";
import { frequencyGrid } from "../../dist/src/waveforms/frequency-grid.js";
import { waveformOn } from "../../dist/src/waveforms/model.js";
import { waveformModel } from "../../dist/src/waveforms/registry.js";

const [drawCount = 200, signalCount = 24] = process.argv.slice(2).map(Number);
const mean = (values) => sum(values) / values.length;
const rootMeanSquare = (values) => Math.sqrt(mean(values.map((value) => value ** 2)));

function meanAndError(values) {
  const centre = mean(values);
  const error = rootMeanSquare(values.map((value) => value - centre)) / Math.sqrt(values.length - 1);
  return `${centre.toFixed(3)} ± ${error.toFixed(3)}`;
}

// In fresh noise of the curve S, an SNR that is weighed by the estimate E has the variance Σ |h|² S / E² over Σ |h|² / E.
const hz = tabulate(4000, (bin) => 20 + bin / 8);
const truth = psdAt(defaultNoiseCurve("H1"), hz);
const estimates = Array.from({ length: drawCount }, (_, seed) => {
  const options = { detectors: ["H1"], seed, networkSnr: 1e-3, leastSeconds: 32 };
  const [{ samples, sampleRateHz }] = simulateCandidate(injectionOf({ mass1: 60, mass2: 60 }), options).candidate
    .strain;
  const { curve } = estimateNoise(
    [{ samples, sampleRateHz, startSeconds: -28.25 }],
    { lowHz: 20, highHz: 600 },
    "noise",
  );
  return psdAt(curve, hz);
});
for (const mass of [8, 30, 120]) {
  const binary = { mass1: mass, mass2: mass, spin1z: 0, spin2z: 0 };
  const powers = waveformOn(waveformModel("IMRPhenomD"), binary, frequencyGrid(hz)).amplitude.map((size) => size ** 2);
  const variances = estimates.map((estimate) => {
    const weighed = powers.map((power, bin) => power / estimate[bin]);
    return sum(weighed.map((power, bin) => (power * truth[bin]) / estimate[bin])) / sum(weighed);
  });
  console.log(`${mass} + ${mass} M☉: the SNR has ${meanAndError(variances)} times the variance that is assumed`);
}

// The first cases of the shipped campaign, each with its estimate and with the true curves, on the same strain.
const spec = checkedSpec(JSON.parse(readFileSync("campaigns/estimated-noise.json", "utf8")), "the spec");
const pairs = listCases(spec, spec.seed)
  .cases.slice(0, signalCount)
  .map((simulated) => {
    const { candidate, found } = findInjection(simulated, { spec, seed: spec.seed, noise: {} });
    const curves = Object.fromEntries(found.detectors.map((name) => [name, defaultNoiseCurve(name)]));
    const settings = { prior: simulated.prior, search: "never", waveform: "IMRPhenomD" };
    const [estimated, known] = [{}, curves].map((noise) => followUp({ ...candidate, noise }, settings).summary);
    const snrs = [estimated, known].map(({ iterations }) => iterations[1].network_snr.toFixed(2));
    console.log(`${simulated.id}: SNR ${snrs[0]}, and ${snrs[1]} with the true curves.`, ...estimated.warnings);
    return { estimated, known };
  });
for (const name of ["chirp_mass", "mass_ratio", "chi_eff", "luminosity_distance"]) {
  const intervals = pairs.map(({ estimated, known }) => [estimated.posterior[name], known.posterior[name]]);
  const shifts = intervals.map(([ours, { median, low, high }]) => (ours.median - median) / (high - low));
  const widths = intervals.map(([ours, { low, high }]) => (ours.high - ours.low) / (high - low));
  const scatter = rootMeanSquare(shifts).toFixed(3);
  console.log(`${name}: shift ${meanAndError(shifts)} widths, ${scatter} rms; width times ${meanAndError(widths)}`);
}
