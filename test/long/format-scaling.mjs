// Reads each format at a usual size and at ten times that, and follows up a signal in 4,096 s of strain at 16 kHz.
// Each measurement is a process of its own. From the root, after building; it needs Linux and 1 GB of disk, and 3 GB of memory to write the files:
//   node test/long/format-scaling.mjs [growth] [long-file]
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { addSeconds, gpsSeconds, gpsTime } from "../../dist/src/detectors/gps-time.js";
import { writeStrain } from "../../dist/src/formats/strain/write.js";
import { writeParquet } from "../../dist/src/formats/table/parquet-writer.js";
import { tabulate } from "../../dist/src/numerics/arrays.js";
import { Random } from "../../dist/src/numerics/random.js";
import { simulateCandidate } from "../../dist/src/simulation/candidate.js";
import { injectionOf } from "../../dist/src/simulation/injection.js";
import { OLD_STYLE_COINC, oneColumnStrain, START, twoColumnStrain } from "../formats/examples.mjs";
import { encodeFrames } from "../formats/frames.mjs";

const MOST_MEGABYTES = 500;
const GROWTH = 10;

const scratch = mkdtempSync(join(tmpdir(), "chirpscan-scaling-"));
const path = join(scratch, "input");
const random = new Random("scaling");
const noise = (length) => tabulate(length, () => 1e-21 * random.uniform());
const masses = (length) => tabulate(length, () => random.between(10, 20));
const lines = (length, lineAt) => Array.from({ length }, (_, row) => lineAt(row)).join("\n");
const moduleUrl = (name) => JSON.stringify(pathToFileURL(`dist/src/${name}.js`).href);

const saveHdf5 = (samples, sampleRateHz) =>
  writeStrain(path, { detector: "H1", start: gpsTime(START), sampleRateHz, samples });
const frameOf = (detector, values, rate) =>
  encodeFrames([{ start: [START, 0], channels: [{ name: `${detector}:STRAIN`, rate, values, compression: "gzip" }] }]);

const STRAIN = ["formats/strain/read", 'readStrain([{ path, detector: "H1" }])'];
const POSTERIOR = ["formats/posterior/read", "readPosterior(path)"];

/** How to write `scale` times the usual size, and the module and call that read it. */
const FORMATS = {
  "HDF5 strain": [(scale) => saveHdf5(noise(scale * 2 ** 17), 4096), ...STRAIN],
  "GWF strain": [(scale) => writeFileSync(path, frameOf("H1", noise(scale * 2 ** 17), 4096)), ...STRAIN],
  "one column": [(scale) => writeFileSync(path, oneColumnStrain(noise(scale * 2 ** 17), 4096)), ...STRAIN],
  "two columns": [(scale) => writeFileSync(path, twoColumnStrain(noise(scale * 2 ** 17), 4096)), ...STRAIN],
  "text PSD": [
    (scale) =>
      writeFileSync(
        path,
        lines(scale * 2 ** 15, (row) => `${row / 16} ${1e-46 * random.uniform()}`),
      ),
    "formats/noise/read",
    'readNoiseCurve(path, "psd")',
  ],
  "CSV posterior": [
    (scale) => writeFileSync(path, `m1,m2,z\n${lines(scale * 20_000, () => masses(3).join())}`),
    ...POSTERIOR,
  ],
  "JSON posterior": [
    (scale) =>
      writeFileSync(
        path,
        `{"posterior":{"content":{"m1":[${masses(scale * 50_000)}],"m2":[${masses(scale * 50_000)}]}}}`,
      ),
    ...POSTERIOR,
  ],
  "Parquet posterior": [
    (scale) => writeParquet(path, { m1: masses(scale * 20_000), m2: masses(scale * 20_000) }),
    ...POSTERIOR,
  ],
  sim_inspiral: [
    (scale) =>
      writeFileSync(
        path,
        OLD_STYLE_COINC.replace("3,2,100", `${lines(scale * 20_000, () => `${masses(3)},0,1,${START},0,`)}$&`),
      ),
    "formats/injections/read",
    "readInjections(path)",
  ],
};

/** The CPU time and the peak memory of a script in a new process: in all, and beyond what `imports` took. */
function measured(imports, script) {
  const program = `
    const usage = () => [(process.cpuUsage().user + process.cpuUsage().system) / 1e6, process.memoryUsage.rss() / 2 ** 20];
    // Linux lets a child inherit getrusage's peak, so that would count the memory of this script.
    const { readFileSync } = await import("node:fs");
    const peak = () => Number(/VmHWM:\\s*(\\d+)/.exec(readFileSync("/proc/self/status", "utf8"))[1]) / 1024;
    const path = ${JSON.stringify(path)};
    ${imports};
    const before = usage();
    ${script};
    console.log(JSON.stringify({ seconds: usage()[0] - before[0], addedMb: peak() - before[1], peakMb: peak() }));`;
  const programPath = join(scratch, "program.mjs");
  writeFileSync(programPath, program);
  const output = execFileSync(process.execPath, [programPath], { encoding: "utf8" });
  return JSON.parse(output.trim().split("\n").at(-1));
}

function report(line, met) {
  console.log(`${met ? "ok    " : "MISSED"} ${line}`);
  if (!met) process.exitCode = 1;
}

async function growth() {
  for (const [name, [write, module, call]] of Object.entries(FORMATS)) {
    const results = [];
    for (const scale of [1, GROWTH]) {
      await write(scale);
      results.push({
        fileMb: statSync(path).size / 2 ** 20,
        ...measured(`const reader = await import(${moduleUrl(module)})`, `await reader.${call}`),
      });
    }
    const [usual, large] = results;
    const both = (key, digits) => `${usual[key].toFixed(digits)} → ${large[key].toFixed(digits)}`;
    const met = ["seconds", "addedMb"].every((key) => large[key] <= GROWTH * usual[key]);
    report(`${name}: file ${both("fileMb", 1)} MB, CPU ${both("seconds", 2)} s, memory ${both("addedMb", 0)} MB`, met);
  }
}

/** Two neutron stars, which need the longest stretch, near the end of one file in HDF5 and one in gzipped frames. */
async function longFile() {
  const rate = 16384;
  const options = { detectors: ["H1", "L1"], seed: 1, networkSnr: 20, sampleRateHz: rate };
  const { candidate } = simulateCandidate(injectionOf({ mass1: 1.4, mass2: 1.3 }), options);
  const [{ start, samples }] = candidate.strain;
  const length = 4096 * rate;
  const offset = length - 2 * samples.length;
  // The simulated stretch is repeated to fill the file.
  const [h1, l1] = candidate.strain.map((strain) =>
    tabulate(length, (index) => strain.samples[(index - offset + samples.length * 4096) % samples.length]),
  );
  await saveHdf5(h1, rate);
  const [framePath, out] = [join(scratch, "frames"), join(scratch, "out")];
  writeFileSync(framePath, frameOf("L1", l1, rate));

  const time = gpsSeconds(addSeconds(candidate.time, START + offset / rate - gpsSeconds(start)));
  const flags = ["--strain", path, framePath, "--time", `${time}`, "--mass1", "1.4", "--mass2", "1.3", "--out", out];
  const argv = `process.argv = ${JSON.stringify(["node", "chirpscan", "follow-up", ...flags])}`;
  const { seconds, peakMb } = measured("", `${argv}; await import(${moduleUrl("../cli/main")})`);
  const snr = JSON.parse(readFileSync(join(out, "summary.json"), "utf8")).trigger.network_snr;
  const costs = `CPU ${seconds.toFixed(1)} s, peak ${peakMb.toFixed(0)} MB`;
  report(`follow-up from two long files: SNR ${snr.toFixed(2)}, ${costs}`, peakMb < MOST_MEGABYTES);
}

const parts = { growth, "long-file": longFile };
try {
  for (const name of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(parts)) await parts[name]();
} finally {
  rmSync(scratch, { recursive: true });
}
