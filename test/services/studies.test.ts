import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterEach, describe, expect, test } from "vitest";
import { addSeconds } from "../../src/detectors/gps-time.ts";
import { ensureTemporalBinary } from "../../src/durable/temporal/binary.ts";
import { writeStrain } from "../../src/formats/strain/write.ts";
import { readTable } from "../../src/formats/table/read.ts";
import { simulateCandidate } from "../../src/simulation/candidate.ts";
import { injectionOf } from "../../src/simulation/injection.ts";
import { earlyReferences, eventsWithRealStrain, readCatalogue } from "../support/catalogue.mjs";
import { chirpscan, scratchFolder } from "../support/command.ts";
import { startGwosc } from "../support/gwosc-server.mjs";
import { closedAddress, md5 } from "../support/loopback.mjs";
import { madeUpSamples, releaseFile } from "../support/release-file.ts";
import { describeWithData, sharedPath } from "../support/shared-data.ts";
import { startZenodo } from "../support/zenodo-server.mjs";

const FOLLOW_UP = ["follow-up", "--preset", "paper"];
const readJson = (...path) => JSON.parse(readFileSync(join(...path), "utf8"));
const servers = [];
afterEach(() => Promise.all(servers.splice(0).map((server) => server.close())));

async function serve(catalogue, records = {}) {
  const [gwosc, zenodo] = await Promise.all([startGwosc(catalogue), startZenodo(records)]);
  servers.push(gwosc, zenodo);
  const env = { GWOSC_SERVER_URL: gwosc.url, CHIRPSCAN_ZENODO_URL: zenodo.url, CHIRPSCAN_CACHE: scratchFolder() };
  // The empty cache is for the downloads, and should not make us fetch Temporal again.
  if (!process.env.TEMPORAL_ADDRESS) env.TEMPORAL_CLI_PATH = (await ensureTemporalBinary()).path;
  return { gwosc, zenodo, env };
}

async function runCampaign(spec, env) {
  const out = join(scratchFolder(), "out");
  const { status, stderr } = await chirpscan(["campaign", "run", spec, "--preset", "paper", "--out", out], env);
  expect(status, stderr).toBe(0);
  const table = await readTable(join(out, "results.parquet"));
  expect(table.cells("error").filter(Boolean)).toEqual([]);
  return { out, stderr, table };
}

test("with no network, follow-up --event exits 2 and says how to use local files", async () => {
  const env = { GWOSC_SERVER_URL: await closedAddress(), CHIRPSCAN_CACHE: scratchFolder() };
  const { status, stderr } = await chirpscan(["follow-up", "--event", "GW150914", "--out", scratchFolder()], env);
  expect(status).toBe(2);
  expect(stderr).toMatch(/^chirpscan: .*cannot be reached.*--strain H1=FILE.*\n$/);
});

describeWithData("real strain on a loopback GWOSC", () => {
  const events = () => eventsWithRealStrain(sharedPath());

  test("--event gives the numbers that the same files and template give", async () => {
    const { env } = await serve({ events: events() });
    const [remote, local] = [scratchFolder(), scratchFolder()];
    const run = await chirpscan([...FOLLOW_UP, "--event", "GW150914", "--out", remote], env);
    expect(run.status, run.stderr).toBe(0);
    const { seconds, cpu_seconds, ...numbers } = readJson(remote, "summary.json");
    const { network_snr, ...template } = numbers.trigger;
    const flags = Object.entries(template).map(([name, value]) => `--${name}=${value}`);
    const { files, gps } = events().find(({ name }) => name === "GW150914");
    await chirpscan(
      [...FOLLOW_UP, "--strain", ...files.map(({ path }) => path), "--time", gps, ...flags, "--out", local],
      env,
    );
    expect(readJson(local, "summary.json")).toMatchObject(numbers);
    expect(numbers.iterations[1].network_snr).toBeGreaterThan(23);
  });

  test("gwtc-early gives overlaps and the mosaic through faults, with GW170608 against the LVK's samples", async () => {
    const spec = readJson("campaigns/gwtc-early.json");
    const { gwosc, zenodo, env } = await serve({ events: events() }, earlyReferences(sharedPath()));
    // More in a row than one attempt of the activity sits out.
    gwosc.intercept(/GW151226-v3$/, () => ({ status: 429, headers: { "retry-after": "0" } }), 7);
    gwosc.intercept(/hdf5$/, async (request, usual) => ({ ...(await usual(request)), cutAfter: 300_000 }));
    zenodo.intercept(/content$/, () => ({ body: "damaged" }));
    const { out, table } = await runCampaign("gwtc-early", env);
    expect(table.cells("id")).toEqual(spec.events.map(({ name }) => name));
    // The wrong event's samples would give 0.
    for (const overlap of [...table.numbers("overlap_masses"), ...table.numbers("overlap_chi_eff")]) {
      expect(overlap).toBeGreaterThan(0.5);
    }
    expect(readdirSync(join(out, "figures")).join()).toMatch(/mosaic/);
  });

  test("o4a-events has every O4a event with parameter estimates, with the md5 that Zenodo lists", () => {
    const { events } = readJson("campaigns/o4a-events.json");
    const estimated = readCatalogue(sharedPath()).filter((e) => e.catalog === "GWTC-4.0" && e.medians.mass_1_source);
    expect(new Set(events.map(({ gwosc }) => gwosc))).toEqual(new Set(estimated.map((e) => `${e.name}-v${e.version}`)));
    const { files } = readJson(sharedPath("data/real/catalog/zenodo_16053484_GWTC-4.0_PE_listing.json"));
    for (const { name, reference } of events) {
      expect(reference.file).toContain(name.slice(0, 15));
      expect(files.find(({ key }) => key === reference.file).checksum).toBe(`md5:${reference.md5}`);
    }
  });
});

describe("SIMULATED strain and made-up references: no figure from this is a result", () => {
  const [mass1, mass2] = [72, 48];

  /** Every event is the same short signal, alone in a file of the bulk release. */
  async function simulatedCatalogue(ids) {
    const injection = injectionOf({ mass1, mass2 });
    const { candidate } = simulateCandidate(injection, {
      detectors: ["H1", "L1"],
      seed: 1,
      networkSnr: 14,
      sampleRateHz: 1024,
    });
    const medians = { mass_1_source: mass1 / 1.2, mass_2_source: mass2 / 1.2, redshift: 0.2 };
    const folder = scratchFolder();
    const events = [];
    const bulk = [];
    for (const [index, id] of ids.entries()) {
      const [name, version] = id.split("-v");
      const gps = injection.time.epoch + 10_000 * index;
      events.push({
        name,
        version: Number(version),
        catalog: "Simulated",
        run: "O4a",
        gps,
        detectors: ["H1", "L1"],
        medians,
      });
      for (const series of candidate.strain) {
        const path = join(folder, `${series.detector}-${id}`);
        await writeStrain(path, { ...series, start: addSeconds(series.start, 10_000 * index) });
        bulk.push({ run: "O4a", detector: series.detector, start: gps - 2000, bytes: () => readFileSync(path) });
      }
    }
    return { events, bulk };
  }

  test("all of o4a-events runs to its report, fetching each file once and three at a time", async () => {
    const spec = readJson("campaigns/o4a-events.json");
    const release = await releaseFile(madeUpSamples(mass1, mass2), "{H1: 40, L1: 40}");
    for (const { reference } of spec.events) reference.md5 = md5(release);
    const path = join(scratchFolder(), "simulated.json");
    writeFileSync(path, JSON.stringify({ ...spec, name: "simulated-o4a-events" }));
    const catalogue = await simulatedCatalogue([...new Set(spec.events.map(({ gwosc }) => gwosc))]);
    const files = Object.fromEntries(spec.events.map(({ reference }) => [reference.file, release]));
    const { zenodo, env } = await serve(catalogue, { 16053484: files });
    const open = { now: 0, most: 0 };
    const counted = async (request, usual) => {
      open.most = Math.max(open.most, ++open.now);
      await new Promise((resolve) => setTimeout(resolve, 100));
      open.now--;
      return usual(request);
    };
    zenodo.intercept(/./, counted, Infinity);

    const { out, stderr, table } = await runCampaign(path, env);
    expect(stderr).toMatch(/86 posterior file.*14.3 GB/);
    expect(zenodo.requests).toHaveLength(86);
    expect(open.most).toBeLessThanOrEqual(3);
    expect(table.numbers("overlap_masses").filter((overlap) => overlap > 0)).toHaveLength(89);
    const snrOf = (id) => table.numbers("trigger_snr")[table.cells("id").indexOf(id)];
    expect(snrOf("GW231001_140220-raised-f-low")).toBeLessThan(snrOf("GW231001_140220"));
    expect(readFileSync(join(out, "report.html"), "utf8")).toContain("GW240109_050431");
  }, 1_800_000);
});
