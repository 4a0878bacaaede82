// Signals from neutron stars to heavy black holes, each followed up clean and with one fault in its strain: a filter,
// a notch, lines or a scale. Every fault must be refused or noted, and the intervals must hold the truth as often.
//   CHIRPSCAN_PYTHON=python3 node test/long/strain-faults.mjs FOLDER [SIGNALS=300] [SEED=1]
// FOLDER takes 3 MB a signal. A sweep that was stopped goes on from the results in it.
import { execFileSync } from "node:child_process";
import { appendFileSync, existsSync, mkdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { followUp, gpsTime, InputError } from "../../dist/src/index.js";

const [folder, count = "300", seed = "1"] = process.argv.slice(2);
const DETECTORS = ["H1", "L1"];
const PARAMETERS = ["chirp_mass", "luminosity_distance"];
/** What a note or a refusal must say of each kind of fault. */
const CAUSES = {
  highpass: /high-passed/,
  lowpass: /low-passed/,
  bandpass: /(high|low)-passed/,
  notch: /notched/,
  line: /lines or bands of noise/,
  scale: /2\^69|scaled|whitened/,
};

function numbersIn(name) {
  return new Float64Array(Uint8Array.from(readFileSync(join(folder, name))).buffer);
}

function outcomeOf(index, given, version) {
  const columns = numbersIn(`${index}-curve.f64`);
  const half = columns.length / 2;
  const curve = { frequenciesHz: columns.subarray(0, half), psd: columns.subarray(half), origin: "the curve" };
  const strain = DETECTORS.map((detector) => {
    const samples = numbersIn(`${index}-${detector}-${version}.f64`);
    return { detector, start: gpsTime(given.start), sampleRateHz: given.rate, samples, origin: "the strain" };
  });
  const noise = given.hasCurve ? { H1: curve, L1: curve } : {};
  const candidate = { time: gpsTime(given.time), triggers: [{ binary: given.binary }], strain, noise };
  try {
    const { summary } = followUp(candidate, { preset: "coherent", search: "never", fLowHz: given.lowHz });
    const holds = (name) =>
      summary.posterior[name].low <= given.truth[name] && given.truth[name] <= summary.posterior[name].high;
    return { messages: summary.warnings, holds: PARAMETERS.map(holds) };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { messages: [error.message] };
  }
}

function results() {
  const path = join(folder, "results.jsonl");
  const rows = existsSync(path) ? readFileSync(path, "utf8").trim().split("\n").map(JSON.parse) : [];
  for (let index = rows.length; index < Number(count); index++) {
    const given = JSON.parse(readFileSync(join(folder, `${index}.json`), "utf8"));
    rows.push({ index, ...given, clean: outcomeOf(index, given, "clean"), faulty: outcomeOf(index, given, "faulty") });
    appendFileSync(path, `${JSON.stringify(rows.at(-1))}\n`);
  }
  return rows;
}

const says = ({ messages }, pattern) => messages.some((message) => pattern.test(message));

function tally(rows) {
  const ran = rows.filter(({ clean, faulty }) => clean.holds && faulty.holds);
  const held = PARAMETERS.flatMap((name, column) =>
    ["clean", "faulty"].map((version) => [
      `${name}, ${version}`,
      ran.filter((row) => row[version].holds[column]).length,
    ]),
  );
  const named = rows.filter(({ kind, faulty }) => says(faulty, CAUSES[kind]));
  return { signals: rows.length, "cause named": named.length, ran: ran.length, ...Object.fromEntries(held) };
}

if (!existsSync(join(folder, `${count - 1}.json`))) {
  mkdirSync(folder, { recursive: true });
  const script = fileURLToPath(new URL("strain_faults.py", import.meta.url));
  execFileSync(process.env.CHIRPSCAN_PYTHON ?? "python3", [script, folder, count, seed], { stdio: "inherit" });
}
const rows = results();
const groups = Object.keys(CAUSES).map((kind) => [kind, rows.filter((row) => row.kind === kind)]);
groups.push(
  ["with a curve", rows.filter(({ hasCurve }) => hasCurve)],
  ["without", rows.filter(({ hasCurve }) => !hasCurve)],
);
const all = tally(rows);
console.table({ ...Object.fromEntries(groups.map(([name, group]) => [name, tally(group)])), all });

const failures = [];
for (const { index, kind, fault, hasCurve, clean, faulty } of rows) {
  const which = `${index} (${kind}, ${fault}, ${hasCurve ? "with a curve" : "no curve"})`;
  if (!says(faulty, CAUSES[kind])) failures.push(`${which} was not named: ${faulty.messages.join(" ")}`);
  const isAlarmed = !clean.holds || Object.values(CAUSES).some((cause) => says(clean, cause));
  if (isAlarmed) failures.push(`${which} gave a false alarm when clean: ${clean.messages.join(" ")}`);
}
const binomialError = Math.sqrt(0.9 * 0.1 * all.ran);
for (const name of PARAMETERS) {
  const lost = all[`${name}, clean`] - all[`${name}, faulty`];
  console.log(`${name}: ${lost} fewer intervals hold the truth; the binomial error is ${binomialError.toFixed(1)}.`);
  if (lost > 2 * binomialError) failures.push(`The intervals of ${name} hold the truth too seldom.`);
}
for (const failure of failures) console.log(failure);
process.exitCode = failures.length > 0 ? 1 : 0;
