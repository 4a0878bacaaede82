// GWOSC's own rows, served by the stand-in: the newest version is not always the LVK's, nor its detectors right.
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterEach, expect, test, vi } from "vitest";
import { writeStrain } from "../../src/formats/strain/write.ts";
import { fetchEvent } from "../../src/services/remote-event.ts";
import { binaryOf, simulated } from "../support/candidates.ts";
import { eventsWithRealStrain } from "../support/catalogue.mjs";
import { chirpscan, scratchFolder } from "../support/command.ts";
import { startGwosc } from "../support/gwosc-server.mjs";
import { describeWithData, sharedPath } from "../support/shared-data.ts";

let server: Awaited<ReturnType<typeof startGwosc>>;
afterEach(() => server?.close());

/** `files` go to the versions of `name`, which the test data have no strain of. */
async function serve({ name, files, bulk } = {}) {
  const events = eventsWithRealStrain(sharedPath()).map((event) =>
    event.name === name ? { ...event, run: "O3a", files } : event,
  );
  server = await startGwosc({ events, bulk });
  return { gwoscUrl: server.url, cacheFolder: scratchFolder(), retrySeconds: 0.001, onProgress: vi.fn() };
}

async function followUp(flags, { gwoscUrl, cacheFolder }) {
  const out = scratchFolder();
  const command = ["follow-up", "--preset", "paper", "--gwosc-url", gwoscUrl, "--out", out, ...flags];
  const { status, stderr } = await chirpscan(command, { CHIRPSCAN_CACHE: cacheFolder });
  expect(status, stderr).toBe(0);
  const summary = JSON.parse(readFileSync(join(out, "summary.json")));
  return { stderr, ...summary, snr: summary.iterations.at(-1).network_snr, warnings: summary.warnings.join("\n") };
}

/** A simulated heavy binary at this time, in files that claim to hold 4,096 s. Those of `dead` hold NaN. */
async function simulatedFiles(gps, dead) {
  const { candidate } = simulated(binaryOf(40, 30), { detectors: 3, snr: 20, sampleRateHz: 1024 });
  const files = {};
  for (const series of candidate.strain) {
    const { detector } = series;
    const path = join(scratchFolder(), "strain.hdf5");
    const start = { ...series.start, epoch: series.start.epoch - candidate.time.epoch + gps };
    const samples = detector === dead ? series.samples.map(() => Number.NaN) : series.samples;
    await writeStrain(path, { ...series, start, samples });
    files[detector] = { run: "O3a", detector, start: gps - 2048, duration: 4096, bytes: () => readFileSync(path) };
  }
  return files;
}

const detectorsOf = ({ strain }) => strain.map(({ detector }) => detector);

describeWithData("the versions of an event", () => {
  test("GW170608 gets Hanford from an older version, says so, and is not well under the catalogue's SNR", async () => {
    const { stderr, detectors, snr, warnings } = await followUp(["--event", "GW170608"], await serve());
    expect(stderr).toMatch(/GW170608-v4 \(GWTC-2.1-confident\).* H1 from GW170608-v3 \(GWTC-1-confident\) and of L1\./);
    expect(detectors).toEqual(["H1", "L1"]);
    // What the reference sampler finds in this copy of the strain, which was filtered and ends at 512 Hz.
    expect(snr).toBeGreaterThan(13.3);
    expect(warnings).not.toMatch(/catalogue/);
  });

  test("a version that is named keeps to its detectors, with warnings of what that loses", async () => {
    const options = await serve();
    const { detectors, warnings } = await followUp(["--event", "GW170608-v4"], options);
    expect(detectors).toEqual(["L1"]);
    expect(warnings).toMatch(/H1 is left out: GW170608-v4 .* lacks it, though GW170608-v3 .* has it/);
    expect(warnings).toMatch(/SNR, 9\.\d, is well under the catalogue's 15.3/);
    const both = await fetchEvent({ gwosc: "GW170608-v4", detectors: ["H1", "L1"] }, options);
    expect([detectorsOf(both), both.notes]).toEqual([["H1", "L1"], []]);
  });

  test("a bare name gets the LVK's version, not another group's newer one, unless that is named", async () => {
    const name = "GW190421_213856";
    const { H1, L1 } = await simulatedFiles(1239917954);
    const options = await serve({ name, files: [H1, L1] });
    const bare = await fetchEvent({ gwosc: name }, options);
    expect(options.onProgress).toHaveBeenCalledWith(expect.stringContaining(`${name}-v2 (GWTC-2.1-confident)`));
    expect(bare.strain.map(({ path }) => path).join()).not.toContain("IAS");
    expect(bare.trigger).toEqual((await fetchEvent({ gwosc: `${name}-v2` }, options)).trigger);
    const named = await fetchEvent({ gwosc: `${name}@IAS-O3a` }, options);
    expect([bare.publishedSnr, named.publishedSnr]).toEqual([10.7, 10.5]);
  });

  test("what release 0.1 cached of a bare name is renewed, and serves without a network", async () => {
    const options = await serve();
    await fetchEvent({ gwosc: "GW170608" }, options);
    const entry = readdirSync(options.cacheFolder, { recursive: true }).find((path) => path.endsWith("GW170608.json"));
    const path = join(options.cacheFolder, entry);
    const { others, catalog, ...value } = JSON.parse(readFileSync(path)).value;
    const makeOld = () => writeFileSync(path, JSON.stringify({ format_version: 1, value }));
    makeOld();
    expect(detectorsOf(await fetchEvent({ gwosc: "GW170608" }, options))).toEqual(["H1", "L1"]);
    makeOld();
    await server.close();
    expect(detectorsOf(await fetchEvent({ gwosc: "GW170608" }, options))).toEqual(["L1"]);
    expect(options.onProgress).toHaveBeenCalledWith(expect.stringContaining("may lack a detector"));
  });
});

describeWithData("GW190425's row lists H1, which was off (the strain here is SIMULATED)", () => {
  const GPS = 1240215503;
  const HEAVY = ["--event", "GW190425", "--mass1", 40, "--mass2", 30];

  test("with no file of it, it is left out with a note, and asking for it is refused", async () => {
    const { L1, V1 } = await simulatedFiles(GPS);
    const options = await serve({ name: "GW190425", files: [L1, V1] });
    const request = { gwosc: "GW190425", binary: binaryOf(40, 30) };
    const files = await fetchEvent(request, options);
    expect([detectorsOf(files), files.notes]).toEqual([["L1", "V1"], [expect.stringMatching(/^H1 is left out/)]]);
    await expect(fetchEvent({ ...request, detectors: ["H1", "L1"] }, options)).rejects.toThrow(/lists no H1 strain/);
  });

  test("with a file of the run that is NaN there, it is left out too, and --detectors spares the download", async () => {
    const { H1, L1, V1 } = await simulatedFiles(GPS, "H1");
    const options = await serve({ name: "GW190425", files: [L1, V1], bulk: [H1] });
    expect((await followUp([...HEAVY, "--detectors", "L1"], options)).detectors).toEqual(["L1"]);
    expect(server.requests.filter(({ url }) => url.pathname.endsWith(".hdf5"))).toHaveLength(1);
    const { detectors, warnings } = await followUp(HEAVY, options);
    expect(detectors).toEqual(["L1", "V1"]);
    expect(warnings).toMatch(/H1 is left out: .* has a gap/);
  });
});
