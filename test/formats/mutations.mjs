// Damages small files at random, and requires of each reader a sound result or a refusal that names the file.
import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { resolve } from "node:path";
import { gzipSync } from "node:zlib";
import { InputError } from "../../dist/src/errors.js";
import { readInjections } from "../../dist/src/formats/injections/read.js";
import { readCoinc } from "../../dist/src/formats/ligolw/coinc-reader.js";
import { readNoiseCurve } from "../../dist/src/formats/noise/read.js";
import { readPosterior } from "../../dist/src/formats/posterior/read.js";
import { readStrain } from "../../dist/src/formats/strain/read.js";
import { readTrigger } from "../../dist/src/formats/trigger.js";
import { Random } from "../../dist/src/numerics/random.js";
import * as examples from "./examples.mjs";
import { encodeFrames } from "./frames.mjs";

const { START, STRAIN, fixture } = examples;

const TOKENS = [
  ...'0 -1 1e999 1e-999 NaN inf null 4294967295 99999999999999999999 , ; . " \\ # < > [ { &x; \n \r \t \0 é'.split(" "),
  ...["", " ", "</Stream>", "<LIGO_LW>", "__proto__"],
].map((token) => Buffer.from(token));
const WORDS = [[0, 0, 0, 0], [255, 255, 255, 255], [255, 255, 255, 127], [0, 0, 0, 8], [248, 127], [1]].map((word) =>
  Buffer.from(word),
);

function mutated(seed, random) {
  let bytes = Buffer.from(seed);
  const pick = (choices) => choices[random.index(choices.length)];
  for (let edits = 1 + random.index(3); edits > 0 && bytes.length > 0; edits--) {
    const at = random.index(bytes.length);
    const splice = (removed, inserted) =>
      Buffer.concat([bytes.subarray(0, at), inserted, bytes.subarray(at + removed)]);
    const word = pick(WORDS);
    const numberLength = /^[\d.e+-]*/.exec(bytes.toString("latin1", at, at + 30))[0].length;
    bytes = pick([
      () => splice(1, Buffer.of(bytes[at] ^ (1 << random.index(8)))),
      () => splice(1, Buffer.of(random.index(256))),
      () => splice(1, Buffer.of(48 + random.index(10))),
      () => splice(word.length, word),
      () => splice(numberLength, pick(TOKENS)),
      () => splice(0, pick(TOKENS)),
      () => splice(random.index(40), Buffer.alloc(0)),
      () => splice(0, bytes.subarray(at, at + random.index(200))),
      () =>
        random.index(4) === 0
          ? bytes.subarray(0, at)
          : splice(0, Buffer.alloc(random.index(300), pick(TOKENS)[0] ?? 32)),
    ])();
  }
  return bytes;
}

const allFinite = (...values) => assert(values.every(Number.isFinite), `not finite: ${values}`);

const strainOf = (detector, window, timing) => async (path) => {
  for (const series of await readStrain([{ path, detector }], { window, ...timing })) {
    allFinite(series.start.epoch, series.start.offsetSeconds, 1 / series.sampleRateHz, 1 / series.samples.length);
  }
};
const WINDOW = { start: { epoch: START, offsetSeconds: 0.005 }, end: { epoch: START, offsetSeconds: 0.02 } };

const TIMING = { startTime: WINDOW.start, sampleRateHz: 1024 };

const FRAME_FILE = resolve(fixture("lalframe.gwf"));
const arrayFile = (name) => readFileSync(`test/fixtures/arrays/${name}`);
const tableFile = (name) => readFileSync(`test/fixtures/tables/${name}`);

async function noise(path) {
  const { frequenciesHz, psd } = await readNoiseCurve(path, "either", "H1");
  assert(
    psd.every((value) => value > 0) && frequenciesHz.every((hz, index) => index === 0 || hz > frequenciesHz[index - 1]),
  );
}

async function posterior(path) {
  const samples = await readPosterior(path);
  allFinite(...samples.mass_1, ...samples.chirp_mass);
}

async function injections(path) {
  const table = await readInjections(path);
  allFinite(...table.mass1, ...table.distanceMpc, ...(table.spin1x ?? []), ...(table.inclination ?? []));
}

async function trigger(path) {
  const { time, binary } = await readTrigger(path);
  allFinite(time.epoch, time.offsetSeconds, ...Object.values(binary));
}

async function coinc(path) {
  for (const { snr, phase, time } of (await readCoinc(path)).triggers)
    allFinite(snr, phase, time.epoch, time.offsetSeconds);
}

function frames(compression, values, options) {
  const channels = [
    { name: "H1:STRAIN", rate: 1024, values, compression },
    { name: "H1:GWOSC-4KHZ_R1_DQMASK", rate: 1, values: Int32Array.of(3), compression },
  ];
  const starts = [0, 1].map((frame) => [START, (frame * values.length * 1e9) / 1024]);
  return encodeFrames(
    starts.map((start) => ({ start, channels })),
    { checksums: false, ...options },
  );
}

const SHORT = STRAIN.slice(0, 32);
const CURVE = `# frequency psd\n${Array.from({ length: 12 }, (_, row) => `${20 + row} ${1 + row}.5e-46\n`).join("")}`;
const SAMPLES = 'Run 1;;\r\n"mass_1";mass_2;distance;weight;note\r\n30,5;20;400;1;"a\nb"\r\n31;19,5;410;2;c\r\n';
const BILBY =
  '{"log_evidence": -Infinity, "a": NaN, "posterior": {"content": {"mass_1": [30, 31], "mass_2": [2e1, 19]}}}';

/** Pairs of a seed and its reader. Most frames have no checksums, or these would stop nearly every mutation at once. */
export const OUR_PARSERS = {
  "text tables": [
    [CURVE, noise],
    [gzipSync(CURVE), noise],
    [Buffer.from(`\ufeff${CURVE}`, "utf16le"), noise],
    [SAMPLES, posterior],
    ["mass1_source,mass2_source,z,a_1,tilt_1,dec\n10,5,0.1,0.5,1,0.2\n12,6,0.2,0.1,2,-0.3\n", injections],
    ["# distance in Gpc\nm1 (source),m2_src,distance,cos(iota),ra\nMsun,Msun,,,deg\n10,5,1.5,0.5,90\n", injections],
    [tableFile("precessing-bilby.csv"), injections],
    [tableFile("precessing-cogwheel.csv"), posterior],
    [tableFile("astropy.ecsv"), posterior],
  ],
  "text strain": [
    [examples.oneColumnStrain(SHORT, 1024), strainOf("H1")],
    [examples.oneColumnStrain(SHORT, 1024), strainOf("H1", WINDOW)],
    [examples.twoColumnStrain(SHORT, 1024), strainOf("H1")],
    [examples.twoColumnStrain(SHORT, 1024), strainOf("H1", WINDOW)],
  ],
  LIGO_LW: [
    [examples.OLD_STYLE_COINC, coinc],
    [examples.OLD_STYLE_COINC, trigger],
    [examples.OLD_STYLE_COINC, injections],
    [examples.NEW_STYLE_COINC, coinc],
  ],
  GWF: [
    [frames("raw", SHORT), strainOf("H1")],
    [frames("gzip", SHORT), strainOf("H1", WINDOW)],
    [frames("zeros", SHORT), strainOf("H1")],
    [frames("zeros", Float32Array.from(SHORT), { littleEndian: false }), strainOf("H1", WINDOW)],
    [readFileSync(fixture("lalframe.gwf")), strainOf("L1")],
  ],
  NumPy: [
    [arrayFile("bare.npy"), strainOf("H1", WINDOW, TIMING)],
    [arrayFile("pycbc.npy"), strainOf("H1")],
    [arrayFile("noted.npz"), strainOf("L1")],
    [arrayFile("network.npz"), strainOf("L1")],
    [tableFile("records.npy"), posterior],
    [tableFile("columns.npz"), injections],
    [tableFile("matrix.npz"), posterior],
  ],
  "frame caches": [
    [
      `# frames\nL L1_TEST ${START} 1 file://localhost${FRAME_FILE}\nH H1_TEST ${START} 1 /absent.gwf\n`,
      strainOf("L1"),
    ],
    [`${FRAME_FILE} ${START} 1 0 0\n/absent.gwf ${START + 1} 1 0 0\n`, strainOf("L1", WINDOW)],
  ],
  JSON: [
    [examples.GRACEDB_EVENT, trigger],
    [BILBY, posterior],
  ],
};

/** Here other libraries parse, and we only interpret. */
export const LIBRARY_PARSERS = {
  HDF5: [
    [readFileSync(fixture("pycbc-float32.hdf")), strainOf("H1")],
    [readFileSync(fixture("lalinference.hdf5")), posterior],
    [arrayFile("groups.hdf5"), strainOf("L1")],
    [tableFile("pycbc-posterior.hdf"), posterior],
  ],
  Parquet: [[readFileSync(fixture("pyarrow.parquet")), posterior]],
  zstd: [
    [readFileSync(fixture("pyarrow-zstd.parquet")), posterior],
    [tableFile("polars.parquet"), posterior],
  ],
};

/** Reads mutation number `index` of a parser's seeds from `path`. Gives "read" or "refused"; throws on anything else. */
export async function tryMutation(parser, index, path) {
  const seeds = OUR_PARSERS[parser] ?? LIBRARY_PARSERS[parser];
  const [seed, read] = seeds[index % seeds.length];
  writeFileSync(path, mutated(seed, new Random("mutation", parser, index)));
  try {
    await read(path);
    return "read";
  } catch (error) {
    const isClear = error.message.includes(path) && !error.message.includes("\n") && error.message.length < 2000;
    if (error instanceof InputError && isClear) return "refused";
    throw new Error(`${parser}, mutation ${index}: ${error.stack}`);
  }
}
