import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { afterEach, beforeAll, describe, expect, test } from "vitest";
import { loadCandidate } from "../../src/candidate-files/load.ts";
import { gpsSeconds, gpsTime } from "../../src/detectors/gps-time.ts";
import { InputError } from "../../src/errors.ts";
import { followUp } from "../../src/follow-up/follow-up.ts";
import { writeStrain } from "../../src/formats/strain/write.ts";
import { describeDownloads, fetchEvent } from "../../src/services/remote-event.ts";
import { simulateCandidate } from "../../src/simulation/candidate.ts";
import { injectionOf } from "../../src/simulation/injection.ts";
import { chirpMass } from "../../src/waveforms/binary.ts";
import { scratchFolder } from "../support/command.ts";
import { startGwosc } from "../support/gwosc-server.mjs";
import { closedAddress, json } from "../support/loopback.mjs";

const GPS = 1_200_005_000.4;
const HEAVY = { mass_1_source: 36, mass_2_source: 27, chirp_mass_source: 28, luminosity_distance: 475.3, chi_eff: 0.1 };
const LIGHT = { mass1: 1.4, mass2: 1.3, spin1z: 0, spin2z: 0 };

let hdf5: Buffer;
let server: Awaited<ReturnType<typeof startGwosc>>;

beforeAll(async () => {
  const path = join(scratchFolder(), "any.hdf5");
  const samples = new Float64Array(4096).fill(1e-21);
  await writeStrain(path, { detector: "H1", start: gpsTime(0), sampleRateHz: 4096, samples, origin: "" });
  hdf5 = readFileSync(path);
});
afterEach(() => server?.close());

const bothDetectors = (...spans) =>
  ["H1", "L1"].flatMap((detector) => spans.map((span) => ({ detector, ...span, bytes: () => hdf5 })));

async function serve(changes = {}, bulk = []) {
  const files = bothDetectors({ start: 1_200_002_952, duration: 4096 }, { start: 1_200_004_985, duration: 32 });
  const event = {
    name: "GW180114_221622",
    catalog: "Made-up",
    run: "O9",
    gps: GPS,
    detectors: ["G1", "H1", "L1"],
    files,
  };
  const others = ["GW180114_010101", "GW180228", "GW200202_020202"].map((name) => ({
    ...event,
    name,
    version: 1,
    gps: 0,
  }));
  const versions = [
    { ...event, version: 1, medians: { ...HEAVY, chi_eff: 0.3 } },
    { ...event, version: 2, medians: { mass_1_source: null } },
    { ...event, version: 3, medians: HEAVY },
  ];
  server = await startGwosc({ events: [...others, ...versions.map((version) => ({ ...version, ...changes }))], bulk });
  return { gwoscUrl: server.url, cacheFolder: scratchFolder(), retrySeconds: 0.001 };
}

const EVENT = { gwosc: "GW180114_221622" };
const spansOf = ({ strain }) =>
  strain.map(({ detector, path }) => `${detector} ${/\d+-\d+(?=\.hdf5)/.exec(basename(path))}`);
const cachedFiles = ({ cacheFolder }) =>
  readdirSync(cacheFolder, { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile());

describe("an event from GWOSC", () => {
  test("its name alone gives the time, detector-frame masses and the short files of the detectors we know", async () => {
    const files = await fetchEvent({ gwosc: " gw180114_221622" }, await serve());
    expect(gpsSeconds(files.trigger.time)).toBe(GPS);
    // Planck 2015 puts a redshift of 0.1 at 475.3 Mpc.
    expect(chirpMass(files.trigger.binary)).toBeCloseTo(28 * 1.1, 2);
    expect(files.trigger.binary.mass2 / files.trigger.binary.mass1).toBeCloseTo(0.75, 12);
    expect(spansOf(files)).toEqual(["H1 1200004985-32", "L1 1200004985-32"]);
    expect(readFileSync(files.strain[0].path).equals(hdf5)).toBe(true);
  });

  test("a version has its own masses and files, and one without masses borrows the newest", async () => {
    const options = await serve();
    const [first, second] = await Promise.all(
      [1, 2].map((v) => fetchEvent({ gwosc: `${EVENT.gwosc}-v${v}` }, options)),
    );
    expect([first.trigger.binary.spin1z, second.trigger.binary.spin1z]).toEqual([0.3, 0.1]);
    expect(first.strain[0].path).not.toBe(second.strain[0].path);
  });

  test("with no masses in any version, only the time is passed on, with strain for any binary", async () => {
    const options = await serve({ medians: {} });
    const files = await fetchEvent(EVENT, options);
    expect(files.trigger.binary).toBeUndefined();
    expect(spansOf(files)).toEqual(["H1 1200002952-4096", "L1 1200002952-4096"]);
    expect((await fetchEvent({ ...EVENT, binary: LIGHT }, options)).trigger.binary).toEqual(LIGHT);
  });

  test("a long signal gets the long file", async () => {
    const files = await fetchEvent({ ...EVENT, binary: LIGHT }, await serve());
    expect(spansOf(files)).toEqual(["H1 1200002952-4096", "L1 1200002952-4096"]);
  });

  test("a light binary's chirp mass, printed 0.85% off, is found in the strain", async () => {
    const injection = injectionOf({ mass1: 8.6, mass2: 1.52, time: gpsTime(GPS) });
    const simulation = { detectors: ["H1", "L1"], seed: 1, networkSnr: 13, sampleRateHz: 1024 };
    const files = [];
    for (const series of simulateCandidate(injection, simulation).candidate.strain) {
      const path = join(scratchFolder(), "strain.hdf5");
      await writeStrain(path, series);
      files.push({ detector: series.detector, start: 1_200_002_952, duration: 4096, bytes: () => readFileSync(path) });
    }
    const medians = { mass_1_source: 8.2, mass_2_source: 1.45, chirp_mass_source: 2.8, redshift: 0.06 };
    const candidate = await loadCandidate(await fetchEvent(EVENT, await serve({ files, medians })));
    const { posterior } = followUp(candidate, { preset: "paper" }).summary;
    expect(chirpMass(candidate.triggers[0].binary) / chirpMass(injection.binary)).toBeCloseTo(1.0085, 4);
    expect(posterior.chirp_mass.median / chirpMass(injection.binary)).toBeCloseTo(1, 2);
  });

  test("with no files of its own it gets the run's, two of them if the signal crosses a boundary", async () => {
    const starts = [1_200_000_854, 1_200_004_950, 1_200_009_046];
    const options = await serve({ files: [] }, bothDetectors(...starts.map((start) => ({ run: "O9", start }))));
    expect(spansOf(await fetchEvent(EVENT, options))).toEqual(["H1 1200004950-4096", "L1 1200004950-4096"]);
    const long = spansOf(await fetchEvent({ ...EVENT, binary: LIGHT }, options));
    expect(long).toEqual(["H1 1200000854-4096", "H1 1200004950-4096", "L1 1200000854-4096", "L1 1200004950-4096"]);
    await server.close();
    expect(spansOf(await fetchEvent({ ...EVENT, binary: LIGHT }, options))).toEqual(long);
  });

  test.each([
    ["GW180114", "GW180114_010101 or GW180114_221622"],
    ["GW180114_221623", "GW180114_221622 or GW180114_010101"],
    ["GW180288", "GW180228"],
    ["GW180228-v7", "GW180228"],
  ])("the unknown name %s suggests %s", async (gwosc, near) => {
    await expect(fetchEvent({ gwosc }, await serve())).rejects.toThrow(`no event ${gwosc}. Did you mean ${near}?`);
  });

  test("a name that would change the route is refused without a request", async () => {
    await expect(fetchEvent({ gwosc: "../runs" }, await serve())).rejects.toThrow(InputError);
    expect(server.requests).toEqual([]);
  });
});

describe("the cache", () => {
  test("an event fetched once needs no network, and is no longer announced", async () => {
    const options = await serve();
    expect(await describeDownloads([EVENT], options)).toMatch(/strain of 1 event.*268 MB/);
    const files = await fetchEvent(EVENT, options);
    await server.close();
    expect(await fetchEvent(EVENT, options)).toEqual(files);
    expect(await describeDownloads([EVENT], options)).toBeUndefined();
  });

  test("with no network and nothing cached, the error says how to use local files", async () => {
    const options = { gwoscUrl: await closedAddress(), cacheFolder: scratchFolder() };
    const error = await fetchEvent(EVENT, options).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(InputError);
    expect(error.message).toMatch(/cannot be reached \(ECONNREFUSED\).*--strain H1=FILE/);
  });

  test.each([
    ["a web page in place of strain", /hdf5$/, () => ({ body: "<html>Maintenance</html>" }), /is not an HDF5 file/],
    ["an empty strain file", /hdf5$/, () => ({ body: "" }), /is not an HDF5 file/],
    ["strain cut short at the source", /hdf5$/, () => ({ body: hdf5.subarray(0, 20_000) }), /is cut short/],
    ["an empty list of files", /strain-files/, () => json({ results: [], next: null }), /lists no strain/],
    ["an empty list of versions", /versions\?/, () => json({ results: [], next: null }), /lists no version/],
    ["an empty last page", /strain-files.*page=2/, () => json({ results: [], results_count: 4 }), /only part/],
    ["a page that links to itself", /strain-files/, ({ url }) => json({ results: [], next: url.href }), /only part/],
  ])("%s is reported and leaves nothing in it", async (_title, pattern, fault, message) => {
    const options = await serve();
    const mend = server.intercept(pattern, fault, Infinity);
    await expect(fetchEvent(EVENT, options)).rejects.toThrow(message);
    expect(cachedFiles(options)).toEqual([]);
    mend();
    expect((await fetchEvent(EVENT, options)).strain).toHaveLength(2);
  });

  test("a damaged entry is fetched again, and a newer one is refused", async () => {
    const options = await serve();
    const files = await fetchEvent(EVENT, options);
    const { parentPath, name } = cachedFiles(options).find((entry) => entry.name.endsWith(".json"));
    writeFileSync(join(parentPath, name), '{ "format_ver');
    expect(await fetchEvent(EVENT, options)).toEqual(files);
    writeFileSync(join(parentPath, name), '{ "format_version": 2, "value": {} }');
    await expect(fetchEvent(EVENT, options)).rejects.toThrow(/newer chirpscan/);
  });
});
