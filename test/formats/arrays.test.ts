// The files are NumPy's, h5py's, LAL's and PyCBC's own: see test/reference/formats/arrays_and_tables.py.
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { Command } from "commander";
import { describe, expect, test } from "vitest";
import { addTimingFlags, timingFrom } from "../../scripts/app/cli/timing-flags.ts";
import { eventSchema, timingOf } from "../../src/campaign/spec/event-spec.ts";
import { gpsTime } from "../../src/detectors/gps-time.ts";
import { writeHdf5 } from "../../src/formats/hdf5/library.ts";
import { readNoiseCurve } from "../../src/formats/noise/read.ts";
import { readStrain } from "../../src/formats/strain/read.ts";
import { START, STRAIN } from "./examples.mjs";
import { encodeFrames } from "./frames.mjs";
import { expectRefusal, freshPath, saved } from "./support.ts";

const array = (name) => `test/fixtures/arrays/${name}`;
const TIMING = { startTime: gpsTime(START, 0.5), sampleRateHz: 1024 };
const WHOLE = { detector: "L1", start: TIMING.startTime, sampleRateHz: 1024, samples: STRAIN };
const readL1 = async (path, request = {}) => (await readStrain([{ path, detector: "L1" }], request))[0];

describe("strain in arrays", () => {
  test.each(["bare.npy", "one-row.npy", "bare.hdf5"])("%s takes its start and rate from the user", async (name) => {
    expect(await readL1(array(name), TIMING)).toMatchObject(WHOLE);
    await expectRefusal(readL1(array(name)), /neither its start nor its rate. Give --start-time/);
    await expectRefusal(readL1(array(name), { startTime: TIMING.startTime }), /its rate. Give --sample-rate/);
    await expectRefusal(readL1(array(name), { ...TIMING, startTime: { H1: gpsTime(START) } }), /when it starts/);
  });

  const TIMED = ["two-rows.npy", "fields.npy", "pycbc.npy", "noted.npz", "network.npz", "groups.hdf5"];
  test.each(TIMED)("%s says them itself", async (name) => expect(await readL1(array(name))).toMatchObject(WHOLE));

  test.each([...TIMED, "bare.npy", "one-row.npy", "bare.hdf5"])("%s is cut to a window", async (name) => {
    const window = { start: gpsTime(START, 0.5625), end: gpsTime(START, 0.625) };
    const expected = { start: window.start, samples: STRAIN.slice(64, 128) };
    expect(await readL1(array(name), { ...TIMING, window })).toMatchObject(expected);
  });

  test("big-endian float32 is widened", async () => {
    expect((await readL1(array("big-endian-float32.npy"), TIMING)).samples).toEqual(STRAIN.map(Math.fround));
  });

  test.each([
    ["noted.npz", ["L1"]],
    ["network.npz", ["H1", "L1"]],
    ["groups.hdf5", ["H1", "L1"]],
  ])("%s names its detectors", async (name, detectors) => {
    const strain = await readStrain([{ path: array(name) }]);
    expect(strain.map(({ detector }) => detector)).toEqual(detectors);
    expect(strain.at(-1)).toMatchObject(WHOLE);
  });

  test("a name that ends in a start and a duration serves", async () => {
    const path = saved(readFileSync(array("bare.npy")), `H-H1_TEST-${START}-2.npy`);
    expect((await readStrain([{ path }]))[0]).toMatchObject({ start: gpsTime(START), sampleRateHz: 128 });
  });

  test("text with no times, or with times from zero, takes the user's", async () => {
    expect(await readL1(saved(STRAIN.join("\n")), TIMING)).toMatchObject(WHOLE);
    const fromZero = Array.from(STRAIN, (value, index) => `${index / 1024},${value}\n`).join("");
    expect(await readL1(saved(fromZero), { startTime: TIMING.startTime })).toMatchObject(WHOLE);
  });

  test("the user's values never overrule a file's, unless they are meant for another file", async () => {
    await expectRefusal(readL1(array("pycbc.npy"), { startTime: gpsTime(START) }), /starts at 1380000000.5/);
    await expectRefusal(readL1(array("pycbc.npy"), { sampleRateHz: { L1: 4096 } }), /1024 Hz.*does not resample/);
    const files = [{ detector: "H1", path: array("bare.npy") }, { path: array("noted.npz") }];
    const [h1, l1] = await readStrain(files, { startTime: gpsTime(START), sampleRateHz: 4096 });
    expect([h1.start, h1.sampleRateHz]).toEqual([gpsTime(START), 4096]);
    expect(l1).toMatchObject(WHOLE);
  });

  test("one start cannot place two files", async () => {
    const files = ["bare.npy", "bare.hdf5"].map((name) => ({ detector: "H1", path: array(name) }));
    await expectRefusal(readStrain(files, TIMING), /would both start H1's strain/);
  });

  test.each([
    ["pickled.npy", /pickled Python objects, which chirpscan never loads/],
    ["pickle.pkl", /a Python pickle, which chirpscan never loads/],
    ["complex.npy", /complex numbers/],
    ["pycbc-psds.hdf", /no time series/],
  ])("%s is refused", (name, cause) => expectRefusal(readL1(array(name), TIMING), cause));

  test("a file that is cut short, or has one bit changed, is refused", async () => {
    await expectRefusal(readL1(saved(readFileSync(array("bare.npy")).subarray(0, -8)), TIMING), /cut short/);
    const bytes = readFileSync(array("noted.npz"));
    await expectRefusal(readL1(saved(bytes.subarray(0, 2000))), /cut short/);
    bytes[1000] ^= 1;
    await expectRefusal(readL1(saved(bytes)), /fails its checksum/);
  });
});

describe("frame caches", () => {
  // The cache lists three files of 4 s at each site. The last ones are never made.
  const folder = freshPath("frames");
  mkdirSync(folder);
  const values = (start) => Float64Array.from({ length: 4096 }, (_, index) => 1e-21 * (start - START + index / 1024));
  for (const site of ["H", "L"]) {
    for (const start of [START, START + 4]) {
      const channels = [{ name: `${site}1:STRAIN`, rate: 1024, values: values(start), compression: "raw" }];
      writeFileSync(
        join(folder, `${site}-${site}1_TEST-${start}-4.gwf`),
        encodeFrames([{ start: [start, 0], channels }]),
      );
    }
  }
  const text = readFileSync(array("frames.lcf"), "utf8").replaceAll("/frames", folder);
  const window = { start: gpsTime(START + 3), end: gpsTime(START + 5) };
  const expected = Float64Array.of(...values(START).slice(3072), ...values(START + 4).slice(0, 1024));

  test("only the files in the window are opened, and they are joined", async () => {
    const strain = await readStrain([{ path: saved(text) }], { window });
    expect(strain).toMatchObject(
      ["H1", "L1"].map((detector) => ({ detector, start: window.start, samples: expected })),
    );
  });

  test("a detector takes its own site's files, and a local copy before a remote one", async () => {
    const remote = text.replaceAll("file://localhost", "osdf://");
    expect((await readL1(saved(remote + text), { window })).samples).toEqual(expected);
    await expectRefusal(readL1(saved(remote), { window }), /line 4 lists osdf.*on another machine/);
  });

  test("Virgo's lists are read, with paths from the list's folder", async () => {
    const path = join(folder, "frames.ffl");
    writeFileSync(path, [START, START + 4].map((start) => `L-L1_TEST-${start}-4.gwf ${start} 4 0 0\r\n`).join(""));
    expect((await readL1(path, { window })).samples).toEqual(expected);
  });

  test("a missing file, a time outside the list and a broken line are named", async () => {
    await expectRefusal(readL1(saved(text)), /line 6: .*1380000008-4.gwf: there is no such file/);
    const later = { start: gpsTime(START + 50), end: gpsTime(START + 60) };
    await expectRefusal(readL1(saved(text), { window: later }), /of L cover GPS 1380000000 to 1380000012/);
    await expectRefusal(readL1(saved(`${text}L L1_TEST 13800`)), /line 7 .* is no entry/);
  });
});

describe("PyCBC's scaled files", () => {
  const segments = JSON.parse(readFileSync(array("pycbc-psds.json"), "utf8"));

  test.each(segments)("the PSD from $start on is chosen by the time, and unscaled", async ({ start, at_100_hz }) => {
    const time = gpsTime(start + 4);
    const { frequenciesHz, psd } = await readNoiseCurve(array("pycbc-psds.hdf"), "psd", "H1", time);
    expect(psd[frequenciesHz.indexOf(100)] / at_100_hz).toBeCloseTo(1, 12);
    expect(psd[frequenciesHz.indexOf(19)]).toBe(Infinity);
  });

  test("strain that states the factor is unscaled", async () => {
    const path = freshPath();
    await writeHdf5(path, (root) => {
      root.create_attribute("dynamic_range_factor", 2 ** 69, [], "<d");
      root.create_dataset({ name: "data", data: STRAIN.map((value) => value * 2 ** 69) });
    });
    expect(await readL1(path, TIMING)).toMatchObject(WHOLE);
  });

  test("a scaled curve that states no factor is refused as scaled, not as an ASD", async () => {
    const rows = Array.from({ length: 50 }, (_, row) => `${20 + row} ${row < 45 ? 3e-5 + 1e-7 * row : 1e-20}\n`);
    await expectRefusal(readNoiseCurve(saved(rows.join("")), "psd"), /about 3e-5.*DYN_RANGE_FAC/);
  });
});

test("the flags and a spec give the same start and rate", () => {
  const command = addTimingFlags(new Command());
  command.parse(["--start-time", `H1=${START}.000000001`, "--sample-rate", "1024"], { from: "user" });
  const event = {
    name: "e",
    time: START,
    strain: "h1.npy",
    start_time: { H1: `${START}.000000001` },
    sample_rate: 1024,
  };
  const expected = { startTime: { H1: gpsTime(START, 1e-9) }, sampleRateHz: 1024 };
  expect(timingFrom(command.opts())).toEqual(expected);
  expect(timingOf(eventSchema.parse(event))).toEqual(expected);
});
