// The full posteriors of the recorded events, and their overlaps with any independent reference.
// With a folder, it also leaves each event's conditioned data and 100 samples there, for full_likelihood.py.
//   node test/long/full-posterior.mjs EVENTS.json [FOLDER] [NAME...]
import { readFileSync, writeFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { loadCandidate } from "../../dist/src/candidate-files/load.js";
import { gpsTime } from "../../dist/src/detectors/gps-time.js";
import { runAllStages } from "../../dist/src/follow-up/follow-up.js";
import { findSignal } from "../../dist/src/follow-up/search/find-signal.js";
import { readPosterior } from "../../dist/src/formats/posterior/read.js";
import { overlap1d } from "../../dist/src/statistics/overlap.js";

const COMPARED = ["chirp_mass", "mass_ratio", "chi_eff", "chi_p", "luminosity_distance", "theta_jn"];
const [specPath, folder, ...names] = process.argv.slice(2);
const { events, waveform = "IMRPhenomXPHM", seed } = JSON.parse(readFileSync(specPath, "utf8"));
const beside = (path) => resolve(dirname(specPath), path);
const files = (paths) => paths && Object.entries(paths).map(([detector, path]) => ({ detector, path: beside(path) }));

for (const event of events.filter(({ name }) => names.length === 0 || names.includes(name))) {
  const trigger = { time: gpsTime(event.time), binary: { spin1z: 0, spin2z: 0, ...event.trigger } };
  const candidate = await loadCandidate({
    strain: files(event.strain),
    psd: files(event.psd),
    asd: files(event.asd),
    trigger,
  });
  const settings = { waveform, seed, prior: event.prior, fLowHz: event.f_low, fHighHz: event.f_high };
  const { analysis, results } = findSignal(candidate, settings, { onProgress: console.error });
  const { summary, source } = runAllStages(analysis, results);
  const reference = event.reference && (await readPosterior(beside(event.reference)));
  const overlaps = (reference ? COMPARED : []).map(
    (name) => `${name} ${overlap1d(source.samples[name], reference[name]).toFixed(3)}`,
  );
  const { effective_samples, pareto_k, cpu_seconds, log_bayes_factor_higher_modes, log_bayes_factor_precession } =
    summary;
  const { templates, network_snr } = summary.iterations.at(-1);
  const figures = { templates, network_snr, effective_samples, pareto_k, cpu_seconds, area90: summary.sky.area90 };
  const all = { ...figures, log_bayes_factor_higher_modes, log_bayes_factor_precession };
  console.log(`${event.name}: overlaps ${overlaps.join(", ")}`);
  console.log(
    Object.entries(all)
      .map(([name, value]) => `${name} ${value?.toPrecision(5)}`)
      .join(", "),
  );
  for (const warning of summary.warnings) console.log(`  warning: ${warning}`);
  if (!folder) continue;
  const samples = Object.fromEntries(
    Object.entries(source.samples).map(([name, values]) => [name, values.slice(0, 100)]),
  );
  const contents = { waveform, referenceHz: summary.f_ref, data: analysis.data, samples };
  const text = JSON.stringify(contents, (_, value) => (ArrayBuffer.isView(value) ? Array.from(value) : value));
  writeFileSync(join(folder, `${event.name}.json`), text);
}
