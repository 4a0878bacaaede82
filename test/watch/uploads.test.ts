// What a running service tells GraceDB, which the LVK's alert system may publish.
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { simulateTrigger, startWatch, watchFolders } from "../../bench/support/live-search.ts";
import { gpsTime } from "../../src/detectors/gps-time.ts";
import { readDocument } from "../../src/formats/ligolw/document.ts";
import { rowsOf } from "../../src/formats/ligolw/table.ts";
import { simulateCandidate } from "../../src/simulation/candidate.ts";
import { injectionOf } from "../../src/simulation/injection.ts";
import { chirpscan, scratchFolder } from "../support/command.ts";
import { startGraceDb } from "../support/gracedb-server.mjs";
import { liveFrames } from "../support/live-frames.mjs";

const TOKEN = "token";
const classes = (Terrestrial) => JSON.stringify({ BNS: 1 - Terrestrial, NSBH: 0, BBH: 0, Terrestrial });
const gpsOf = (number) => 1.4e9 + 1000 * number;

let gracedb: Awaited<ReturnType<typeof startGraceDb>>;
let folders: ReturnType<typeof watchFolders>;
let service: ReturnType<typeof startWatch>;

function serve(...flags) {
  beforeAll(async () => {
    gracedb = await startGraceDb(TOKEN);
    folders = watchFolders(scratchFolder());
    const always = ["--preset", "paper", "--workers", "1", "--settle", "0.5", "--gracedb", gracedb.apiUrl];
    service = startWatch(folders, [...always, ...flags], { SCITOKEN: TOKEN });
    await service.until(() => service.log().includes("Watching"));
  });
  afterAll(() => service.stop("SIGKILL").then(gracedb.close));
}

const drop = (name, contents) => writeFileSync(join(folders.inbox, name), contents);
const product = ({ name }, file) => JSON.parse(readFileSync(join(folders.out, name, file)));
const loudestOf = ({ graceids }) => gracedb.events.find(({ graceid }) => graceid === graceids.at(-1));
const uploadedClasses = (outcome) => JSON.parse(loudestOf(outcome).files["pycbc.p_astro.json"].at(-1));

async function outcomeOf(name) {
  const find = () => service.outcomes.find(({ file }) => file === join(folders.inbox, name));
  await service.until(() => find() !== undefined);
  return find();
}

/** Delivers a signal's frames, and returns its trigger. `change` alters a detector's series, or gives its vectors. */
function deliver(number, { detectors = ["H1", "L1"], networkSnr = 15, change = {} } = {}) {
  const injection = injectionOf({ mass1: 40, mass2: 30, time: gpsTime(gpsOf(number)) });
  const { candidate } = simulateCandidate(injection, { detectors, networkSnr, seed: number, sampleRateHz: 1024 });
  for (const series of candidate.strain) {
    const { sample, ...vectors } = change[series.detector] ?? {};
    const samples = sample ? series.samples.map(sample) : series.samples;
    const frames = liveFrames({ ...series, samples }, gpsOf(number), vectors);
    for (const { name, bytes } of frames) writeFileSync(join(folders.strain, name), bytes);
  }
  return simulateTrigger(number, 40, 30, 1e-8).json;
}

function follow(number, options) {
  drop(`G${number}.json`, deliver(number, options));
  return outcomeOf(`G${number}.json`);
}

/** The search's own event, as GraceDB holds it. */
function addSearchEvent(number, gpstime, pTerrestrial) {
  const files = { "mbta.p_astro.json": [Buffer.from(classes(pTerrestrial))] };
  gracedb.events.push({ graceid: `G${number}`, group: "CBC", pipeline: "MBTA", gpstime, labels: [], log: [], files });
}

describe("with no --p-terrestrial", () => {
  serve("--p-astro-wait", "0.1");

  test("a trigger with no p_astro gets none, and no label for it; its events have χ² as PyCBC Live gives it", async () => {
    const outcome = await follow(1);
    const { labels, files } = loudestOf(outcome);
    expect(outcome).toMatchObject({ status: "done", signal_found: true, p_terrestrial: null });
    expect(labels).toEqual(["SNR_OPTIMIZED", "SKYMAP_READY", "EMBRIGHT_READY"]);
    expect(Object.keys(files).join()).not.toContain("p_astro");

    const uploaded = join(scratchFolder(), "coinc.xml");
    writeFileSync(uploaded, files["coinc.xml"][0]);
    const { H1, L1 } = product(outcome, "summary.json").reduced_chi_squared;
    for (const path of [uploaded, join(folders.out, outcome.name, "coinc.xml")]) {
      const rows = rowsOf(await readDocument(path), "sngl_inspiral");
      expect(rows.map((row) => row.number("chisq"))).toEqual([expect.closeTo(H1, 4), expect.closeTo(L1, 4)]);
      expect(rows.map((row) => row.number("chisq_dof"))).toEqual([30, 30]);
    }
  });

  test("the file beside a trigger gives its probability of noise, and our classes share the rest", async () => {
    drop("G2.p_astro.json", classes(0.75));
    const outcome = await follow(2);
    expect(uploadedClasses(outcome)).toEqual({ BNS: 0, NSBH: 0, BBH: 0.25, Terrestrial: 0.75 });
    expect(loudestOf(outcome).labels).toContain("PASTRO_READY");
    expect(service.outcomes.map(({ file }) => file).join()).not.toContain("p_astro");
  });

  test("so does its event on GraceDB, for the products too", async () => {
    addSearchEvent(3, gpsOf(3), 0.5);
    const outcome = await follow(3);
    expect(uploadedClasses(outcome)).toMatchObject({ BBH: 0.5, Terrestrial: 0.5 });
    expect(product(outcome, "summary.json")).toMatchObject({ p_terrestrial: 0.5, p_astro: uploadedClasses(outcome) });
  });

  test("a stranger's event under the same id does not, nor a file that is no probability", async () => {
    addSearchEvent(4, gpsOf(400), 0);
    drop("G4.p_astro.json", classes(12));
    expect(loudestOf(await follow(4)).labels).not.toContain("PASTRO_READY");
    expect(service.log()).toMatch(/its own p_astro is not used.*G4\.p_astro\.json.*Terrestrial/);
  });

  test("a detector in state 0 is neither analysed nor uploaded", async () => {
    const outcome = await follow(5, { networkSnr: 20, change: { L1: { state: () => 0 } } });
    const { detectors, warnings } = product(outcome, "summary.json");
    expect([detectors, warnings]).toEqual([["H1"], expect.arrayContaining([expect.stringMatching(/^L1 is left out/)])]);
    expect(loudestOf(outcome).files["coinc.xml"][0].toString()).not.toContain('"L1"');
  });

  test.each([
    [6, "zeros", () => 0],
    [7, "values that no detector gives", (sample) => (sample > 0 ? 1e300 : -1e300)],
  ])("trigger %d is followed up without a V1 that sends %s", async (number, _title, sample) => {
    const outcome = await follow(number, { detectors: ["H1", "L1", "V1"], change: { V1: { sample } } });
    expect(outcome.status, outcome.reason).toBe("done");
    const { detectors, warnings } = product(outcome, "summary.json");
    expect(detectors).toEqual(["H1", "L1"]);
    expect(warnings.join("\n")).toMatch(/^V1 is left out/m);
  });

  test("noise gets its files and no upload, though some template is always louder than the search's", async () => {
    drop("G8.p_astro.json", classes(0.01));
    const outcome = await follow(8, { networkSnr: 0.01 });
    const { trigger, iterations, search } = product(outcome, "summary.json");
    expect(iterations[0].network_snr).toBeGreaterThan(trigger.network_snr);
    expect(outcome).toMatchObject({ status: "done", signal_found: false, graceids: [] });
    expect(search).toBeUndefined();
  });

  test("of igwn-alert's packets, an event's first is followed up, and neither its later ones nor our own", async () => {
    const object = JSON.parse(deliver(9));
    const packet = (alert_type, event) => JSON.stringify({ uid: event.graceid, alert_type, data: {}, object: event });
    drop("new.json", packet("new", object));
    const first = await outcomeOf("new.json");
    drop("label.json", packet("label_added", { ...object, labels: ["EM_READY"] }));
    drop("superevent.json", packet("new", { superevent_id: "S1", preferred_event_data: object }));
    drop("ours.json", packet("new", { ...object, graceid: first.graceids[0], labels: ["SNR_OPTIMIZED"] }));
    expect(first.status).toBe("done");
    for (const name of ["label.json", "superevent.json"]) {
      expect(await outcomeOf(name)).toMatchObject({ status: "skipped", reason: expect.stringContaining(first.name) });
    }
    expect(await outcomeOf("ours.json")).toMatchObject({ status: "skipped", reason: expect.stringMatching(/itself/) });
  });
});

describe("with --p-terrestrial, in the search MDC of the group CBC", () => {
  /** So that a search ends early. */
  const LOUD = { networkSnr: 30 };
  const target = ["--gracedb-group", "CBC", "--gracedb-pipeline", "pycbc", "--gracedb-search", "MDC"];
  // The simulated strain ends before the end of the search's window and margin.
  serve("--p-terrestrial", "0.25", "--p-astro-wait", "1000", "--search", "--strain-wait", "0.1", ...target);

  test("a lost answer makes no second event, and a p_astro file that comes late goes before the flag", async () => {
    gracedb.intercept(/^POST \/api\/events\/$/, async (request, usual) => {
      await usual(request);
      return { status: 504 };
    });
    const following = follow(1, LOUD);
    await service.until(() => gracedb.events.some(({ labels }) => labels.includes("SKYMAP_READY")));
    drop("G1.mbta.p_astro.json", classes(0.5));
    const outcome = await following;
    expect(gracedb.events.map(({ graceid }) => graceid)).toEqual(outcome.graceids);
    expect(new Set(gracedb.events.map(({ snr }) => snr)).size).toBe(outcome.graceids.length);
    expect(uploadedClasses(outcome)).toEqual({ BNS: 0, NSBH: 0, BBH: 0.5, Terrestrial: 0.5 });
  });

  test("a signal that --search finds away from the trigger gets neither its false alarm rate nor an upload", async () => {
    drop("G2.p_astro.json", classes(0.5));
    const event = JSON.parse(deliver(2, LOUD));
    for (const single of event.extra_attributes.SingleInspiral) single.end_time_ns = 7e8;
    drop("G2.json", JSON.stringify(event));
    const outcome = await outcomeOf("G2.json");
    expect(outcome).toMatchObject({ status: "done", signal_found: true, p_terrestrial: null, graceids: [] });
    expect(product(outcome, "summary.json").search.time_offset).toBeCloseTo(-0.7, 1);
    const [coinc] = rowsOf(await readDocument(join(folders.out, outcome.name, "coinc.xml")), "coinc_inspiral");
    expect(coinc.number("combined_far")).toBe(1);
  });
});

describe("in a pipeline that the token may not fill", () => {
  serve("--gracedb-group", "CBC", "--gracedb-pipeline", "MBTA");

  test("the upload fails for good, with the remedy, and the products stay", async () => {
    const outcome = await follow(1);
    expect(outcome).toMatchObject({ status: "upload-failed", graceids: [] });
    expect(outcome.reason).toMatch(/403.*the right to fill the pipeline MBTA/);
    expect(gracedb.requests.filter(({ method }) => method === "POST").length).toBeLessThanOrEqual(2);
    expect(existsSync(join(folders.out, outcome.name, "report.html"))).toBe(true);
  });

  test("outside the group Test, a pipeline must be named", async () => {
    const command = ["watch", folders.inbox, "--strain-dir", folders.strain, "--out", scratchFolder()];
    const { status, stderr } = await chirpscan([...command, "--gracedb", gracedb.apiUrl, "--gracedb-group", "CBC"]);
    expect([status, stderr]).toEqual([2, expect.stringMatching(/outside the group Test.*--gracedb-pipeline/)]);
  });
});
