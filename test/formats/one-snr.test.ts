// One noisy signal, saved in each format of strain and of noise.
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { loadCandidate } from "../../src/candidate-files/load.ts";
import { gpsTime } from "../../src/detectors/gps-time.ts";
import { prepareAnalysis } from "../../src/follow-up/analysis.ts";
import { runStage } from "../../src/follow-up/stages.ts";
import { encodeCoinc } from "../../src/formats/ligolw/coinc-writer.ts";
import { writeNoiseCurve } from "../../src/formats/noise/write.ts";
import { writePesummary } from "../../src/formats/posterior/pesummary-writer.ts";
import { writeStrain } from "../../src/formats/strain/write.ts";
import { logSpaced } from "../../src/numerics/arrays.ts";
import { psdAt } from "../../src/signal/noise-curve.ts";
import { simulateCandidate } from "../../src/simulation/candidate.ts";
import { injectionOf } from "../../src/simulation/injection.ts";
import { exampleCoinc, oneColumnStrain, START, twoColumnStrain } from "./examples.mjs";
import { encodeFrames } from "./frames.mjs";
import { freshPath, saved } from "./support.ts";

const RATE = 1024;
const options = { detectors: ["H1"], seed: 1, networkSnr: 20, sampleRateHz: RATE };
const simulated = simulateCandidate(injectionOf({ mass1: 35, mass2: 30 }), options).candidate;
const [{ samples, start }] = simulated.strain;
const curve = simulated.noise.H1;
const { binary } = simulated.triggers[0];

// Moved to START, where the examples' text files begin.
const strain = { ...simulated.strain[0], start: gpsTime(START) };
const time = gpsTime(START + simulated.time.epoch - start.epoch, simulated.time.offsetSeconds - start.offsetSeconds);

async function written(write) {
  const path = freshPath();
  await write(path);
  return path;
}

function frames(values, compression) {
  const seconds = Array.from({ length: values.length / RATE }, (_, second) => second);
  return seconds.map((second) => ({
    start: [START + second, 0],
    channels: [
      { name: "H1:STRAIN", rate: RATE, values: values.slice(second * RATE, (second + 1) * RATE), compression },
    ],
  }));
}

const STRAIN_FILES = {
  HDF5: async () => [await written((path) => writeStrain(path, strain))],
  "raw frames, a file each second": () => frames(samples, "raw").map((frame) => saved(encodeFrames([frame]))),
  "gzipped frames": () => [saved(encodeFrames(frames(samples, "gzip")))],
  "zero-suppressed float32 frames": () => [saved(encodeFrames(frames(Float32Array.from(samples), "zeros")))],
  "one gzipped column": () => [saved(gzipSync(oneColumnStrain(samples, RATE)))],
  "two columns": () => [saved(twoColumnStrain(samples, RATE))],
};

function asdAsCsv() {
  const hz = logSpaced(10, 600, 3000);
  const rows = Array.from(psdAt(curve, hz), (psd, row) => `${hz[row].toFixed(4)};${Math.sqrt(psd).toExponential(5)}`);
  return saved(["frequency;asd", ...rows].join("\r\n").replaceAll(".", ","));
}

const details = { waveform: "IMRPhenomD", fLowHz: 20, noise: simulated.noise };
const NOISE_FILES = {
  "a text PSD": async () => ["psd", await written((path) => writeNoiseCurve(path, curve))],
  "an ASD in CSV on logarithmic steps": () => ["asd", asdAsCsv()],
  "a coinc.xml": () => ["psd", saved(encodeCoinc({ ...exampleCoinc(), noise: simulated.noise }))],
  PESummary: async () => [
    "psd",
    await written((path) => writePesummary(path, { mass_1: Float64Array.of(1) }, details)),
  ],
};

function triggerSnr(candidate) {
  return runStage("iteration_1", prepareAnalysis(candidate, { preset: "paper" }), {}).value.trigger.networkSnr;
}

const inMemory = triggerSnr(simulated);

test.each([
  ...Object.keys(STRAIN_FILES).map((name) => [name, "a text PSD"]),
  ...Object.keys(NOISE_FILES)
    .slice(1)
    .map((name) => ["HDF5", name]),
])("%s with %s gives the SNR of the data in memory, to 1%", async (strainFormat, noiseFormat) => {
  const [kind, path] = await NOISE_FILES[noiseFormat]();
  const files = (await STRAIN_FILES[strainFormat]()).map((file) => ({ path: file, detector: "H1" }));
  const candidate = await loadCandidate({
    strain: files,
    [kind]: [{ detector: "H1", path }],
    trigger: { time, binary },
  });
  expect(inMemory).toBeGreaterThan(15);
  expect(Math.abs(triggerSnr(candidate) / inMemory - 1)).toBeLessThan(0.01);
});
