// The search from a time rounded to the second and no masses. From the root, after `npm run build`:
//   node test/long/search-sweep.mjs events            real events, against their good triggers
//   node test/long/search-sweep.mjs real-noise        real strain away from its events
//   node test/long/search-sweep.mjs signal FOLDER     what search_signals.py wrote there; or `noise FOLDER`
// Each case is one line of JSON, and the last line is the tally. A last argument keeps the names that match it.
import { readFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { readNoiseCurve } from "../../dist/src/formats/noise/read.js";
import { followUp, gpsSeconds, gpsTime, loadCandidate } from "../../dist/src/index.js";

const [mode, ...rest] = process.argv.slice(2);
const folder = mode === "signal" || mode === "noise" ? rest.shift() : undefined;
const wanted = new RegExp(rest[0] ?? "");
const shared = resolve(process.env.CHIRPSCAN_TEST_DATA ?? "../shared");
/** Tides change nothing in the search, and would slow both sides down. */
const BASE = { waveform: "IMRPhenomD" };
const rounded = (value, digits = 3) => Number(value.toFixed(digits));
const snrOf = ({ iterations }) => iterations.at(-1).network_snr;

function fromTimeAlone(candidate, settings) {
  const time = gpsTime(Math.round(gpsSeconds(candidate.time)));
  return followUp({ ...candidate, time, triggers: [] }, settings).summary;
}

function compared(candidate, settings) {
  const good = followUp(candidate, { ...settings, search: "never" }).summary;
  const found = fromTimeAlone(candidate, settings);
  const { low, high } = good.posterior.chirp_mass;
  const { median } = found.posterior.chirp_mass;
  const right = snrOf(found) >= 0.98 * snrOf(good) && low <= median && median <= high;
  return {
    right,
    silent: !right && found.signal_found && found.warnings.length === 0,
    found: found.signal_found,
    snr: [snrOf(good), snrOf(found)].map((snr) => rounded(snr, 2)),
    chirp_mass: [low, median, high].map((mass) => rounded(mass, 4)),
    ln_b: rounded(found.log_bayes_factor, 1),
    cpu: rounded(found.cpu_seconds, 1),
    warnings: found.warnings.map((warning) => warning.slice(0, 70)),
  };
}

function ofNoise(candidate, settings) {
  // The verdict does not depend on the preset.
  const summary = fromTimeAlone(candidate, { ...settings, preset: "paper" });
  const { signal_found: found, reduced_chi_squared, cpu_seconds, iterations } = summary;
  const details = found && { best: iterations.at(-1), reduced_chi_squared, warnings: summary.warnings };
  return { found, snr: rounded(snrOf(summary), 2), cpu: rounded(cpu_seconds, 1), ...details };
}

async function* simulated() {
  for (const each of JSON.parse(readFileSync(join(folder, "cases.json"), "utf8"))) {
    const { name, detectors, start, rate, merger, binary, kind } = each;
    if (!name.startsWith(mode) || !wanted.test(name)) continue;
    const noise = {};
    for (const detector of detectors) noise[detector] = await readNoiseCurve(join(folder, `${detector}.txt`), "psd");
    const strain = detectors.map((detector) => {
      const samples = new Float64Array(Uint8Array.from(readFileSync(join(folder, `${name}-${detector}.f64`))).buffer);
      return { detector, start: gpsTime(start), sampleRateHz: rate, samples, origin: name };
    });
    const candidate = { time: gpsTime(start, merger), triggers: binary ? [{ binary }] : [], strain, noise };
    yield { about: { name, kind, detectors: detectors.length, binary }, candidate, settings: BASE };
  }
}

async function* events() {
  const gw230529 = {
    name: "GW230529",
    time: 1369419318.748,
    trigger: { mass1: 3.9, mass2: 1.47, spin1z: -0.07, spin2z: -0.07 },
    strain: { L1: "../data/real/strain/GW230529/L-L1_GWOSC_4KHZ_R1-1369419303-32.hdf5" },
  };
  for (const spec of ["reference/events.json", "data/real/catalogue/events.json"]) {
    const path = join(shared, spec);
    const listed = JSON.parse(readFileSync(path, "utf8")).events;
    const files = (paths = {}) =>
      Object.entries(paths).map(([detector, name]) => ({ detector, path: join(dirname(path), name) }));
    for (const event of spec.startsWith("reference") ? [...listed, gw230529] : listed) {
      if (!wanted.test(event.name)) continue;
      const trigger = { time: gpsTime(event.time), binary: { spin1z: 0, spin2z: 0, ...event.trigger } };
      const given = { strain: files(event.strain), psd: files(event.psd), asd: files(event.asd), trigger };
      const settings = { ...BASE, fLowHz: event.f_low, fHighHz: event.f_high };
      yield { about: { name: event.name }, candidate: await loadCandidate(given), settings };
    }
  }
}

/** Stretches of 2 s that do not overlap: all along the O2 recording, and after each event that has the room. */
async function* realNoise() {
  const path = join(shared, "data/real/strain/noise-O2/L1-1187008882-128.hdf5");
  const recording = await loadCandidate({ strain: [{ path }], trigger: { time: gpsTime(1187008882 + 90) } });
  const [{ start, samples, sampleRateHz }] = recording.strain;
  for (let seconds = 12; seconds < samples.length / sampleRateHz - 3; seconds += 2) {
    const time = gpsTime(start.epoch + seconds);
    yield { about: { name: `O2 ${time.epoch}` }, candidate: { ...recording, time }, settings: BASE };
  }
  for await (const { about, candidate, settings } of events()) {
    const [first] = candidate.strain;
    const end = gpsSeconds(first.start) + first.samples.length / first.sampleRateHz;
    const time = Math.round(gpsSeconds(candidate.time)) + 3;
    if (time + 2.5 <= end) yield { about, candidate: { ...candidate, time: gpsTime(time) }, settings };
  }
}

const isNoise = mode.endsWith("noise");
const rows = [];
for await (const { about, candidate, settings } of { events, "real-noise": realNoise }[mode]?.() ?? simulated()) {
  if (!wanted.test(about.name)) continue;
  rows.push({ ...about, ...(isNoise ? ofNoise : compared)(candidate, settings) });
  console.log(JSON.stringify(rows.at(-1)));
}
const count = (key) => rows.filter((row) => row[key]).length;
const tally = { cases: rows.length, signal_found: count("found") };
console.log(JSON.stringify(isNoise ? tally : { ...tally, right: count("right"), wrong_in_silence: count("silent") }));
