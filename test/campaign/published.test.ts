import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test, vi } from "vitest";
import { CaseRun } from "../../src/campaign/running/case-run.ts";
import { downloadsOf } from "../../src/campaign/running/downloads.ts";
import { referencesOf } from "../../src/campaign/running/references.ts";
import { scoreRun } from "../../src/campaign/scoring/case-rows.ts";
import { reportOnCampaign } from "../../src/campaign/scoring/reporting.ts";
import { draftCampaign } from "../../src/campaign/spec/draft.ts";
import { loadStudy } from "../../src/campaign/spec/study.ts";
import { writeCampaign } from "../../src/campaign/store/manifest.ts";
import { storeRows } from "../../src/campaign/store/rows.ts";
import { NO_STORE } from "../../src/campaign/store/stage-store.ts";
import { gpsTime } from "../../src/detectors/gps-time.ts";
import { writeCampaignReport } from "../../src/report/campaign-report.ts";
import { eventsWithRealStrain } from "../support/catalogue.mjs";
import { scratchFolder } from "../support/command.ts";
import { startGwosc } from "../support/gwosc-server.mjs";
import { describeWithData, sharedPath } from "../support/shared-data.ts";

const HEADER = "name,version,catalog,gps,mass_1_source,mass_1_source_lower,mass_1_source_upper\n";

function fileOf(text, name = "catalogue.csv") {
  const path = join(scratchFolder(), name);
  writeFileSync(path, text);
  return path;
}

const lookUp = (name, reference, seconds = 1e9) => referencesOf({ name, reference }, gpsTime(seconds), ".");
const readJson = (...path) => JSON.parse(readFileSync(join(...path), "utf8"));

test("an event is found by its version, name or time, and the LVK's newest version with intervals is preferred", async () => {
  const rows = ["A,1,GWTC-1,100.5,30,-1,2", "A,2,GWTC-2,100.5,31,-1,2", "A,3,IAS,100.5,32,-1,2", "A,4,GWTC-3,100.5,,,"];
  const path = fileOf(`${HEADER}${rows.join("\n")}\nB,1,GWTC-3,200.5,,,\n`);
  expect((await lookUp("a", path)).published).toEqual({
    name: "A-v2 (GWTC-2)",
    intervals: { mass_1_source: { median: 31, low: 30, high: 33 } },
  });
  expect((await lookUp("mine", { path, label: "A@IAS" })).published.name).toBe("A-v3 (IAS)");
  expect((await lookUp("A-v1", path)).published.name).toBe("A-v1 (GWTC-1)");
  expect((await lookUp("mine", path, 101)).published.name).toBe("A-v2 (GWTC-2)");
  expect(await lookUp("mine", path, 110)).toEqual({ note: expect.stringMatching(/no event of this name or time/) });
  expect(await lookUp("B", path)).toEqual({ note: expect.stringMatching(/gives no intervals/) });
  await expect(lookUp("A", { path, label: "C" })).rejects.toThrow(/has no event "C"/);
});

test("the ends of an interval in place of its offsets are refused, and so are samples for a whole spec", async () => {
  await expect(lookUp("A", fileOf(`${HEADER}A,1,GWTC-1,100.5,30,28,33\n`))).rejects.toThrow(/signed offsets/);
  const spec = { reference: fileOf("mass_1,mass_2\n30,20\n"), events: [{ name: "a", gwosc: "GW150914" }] };
  await expect(draftCampaign(fileOf(JSON.stringify(spec), "spec.json"), "out", {})).rejects.toThrow(/is no catalogue/);
});

test("the report measures shifts in widths of the published interval, and names the outliers as text", async () => {
  const folder = scratchFolder();
  const results = {
    id: ["near", "<b>far</b>", "unlisted"],
    status: ["ok", "ok", "ok"],
    preset: ["coherent", "coherent", "coherent"],
    published_as: ["A", "B", null],
    median_chi_eff: [0.15, -0.1, 0],
    low_chi_eff: [0, -0.2, -0.1],
    high_chi_eff: [0.2, 0, 0.1],
    published_median_chi_eff: [0.1, 0.1, null],
    published_low_chi_eff: [-0.2, -0.2, null],
    published_high_chi_eff: [0.3, 0.3, null],
  };
  const run = { name: "test", seed: 1, version: "0", kind: "events", plannedRows: 3 };
  const { verdicts } = await writeCampaignReport(folder, { run, results, references: [] });
  const { published } = readJson(folder, "summary.json").arms[0];
  expect(published).toMatchObject({ medians: 2, within: 1, outliers: ["<b>far</b>"] });
  expect(published.events.map(({ shifts }) => shifts.chi_eff)).toEqual([expect.closeTo(-0.4), expect.closeTo(0.1)]);
  expect(verdicts.join()).toContain("1 of 2. Outliers in <b>far</b>.");
  expect(readFileSync(join(folder, "figures/published.svg"), "utf8")).toMatch(/far.*−0.40/);
  expect(readFileSync(join(folder, "report.html"), "utf8")).not.toContain("<b>far");
});

describeWithData("GWOSC's own lists", () => {
  const catalogue = sharedPath("data/real/catalog/gwosc_GWTC-4.0_cumulative.csv");

  test("give the same intervals as CSV, as JSON and from the server, which is asked once", async () => {
    const { published } = await lookUp("GW190425_081805", catalogue);
    expect(published.name).toBe("GW190425-v3 (GWTC-2.1-confident)");
    expect(published.intervals.luminosity_distance).toEqual({ median: 150, low: 90, high: 230 });
    const saved = (name) => sharedPath("data/formats/gwosc", name);
    expect(await lookUp("GW190425", saved("gwosc_v2_event-versions_EXCERPT.json"))).toEqual({ published });
    const older = await lookUp("GW240109_050431", saved("v1_jsonfull_GWTC-4.0_EXCERPT.json"));
    expect(older.published.intervals.luminosity_distance).toEqual({ median: 1500, low: 730, high: 2520 });

    const server = await startGwosc({ events: eventsWithRealStrain(sharedPath()) });
    vi.stubEnv("GWOSC_SERVER_URL", server.url);
    vi.stubEnv("CHIRPSCAN_CACHE", scratchFolder());
    try {
      expect(await lookUp("GW190425", "gwosc")).toEqual({ published });
      await expect(lookUp("GW190426", "gwosc")).rejects.toThrow(/has no event GW190426/);
      const requestCount = server.requests.length;
      expect(await lookUp("mine", { gwosc: "GW190425" })).toEqual({ published });
      expect(server.requests).toHaveLength(requestCount);
      const spec = { reference: "gwosc", events: [{ name: "GW190425", time: 1240215503, strain: "l1.hdf5" }] };
      const { campaign } = await draftCampaign(fileOf(JSON.stringify(spec), "spec.json"), scratchFolder(), {});
      expect((await downloadsOf(campaign)).cases).toEqual([0]);
    } finally {
      vi.unstubAllEnvs();
      await server.close();
    }
  });

  test("reach an event's row and the report, where the spec's distance prior outlives the event's own limits", async () => {
    const folder = sharedPath("data/real/catalogue");
    const event = readJson(folder, "events.json").events.find(({ name }) => name === "GW190421_213856");
    for (const files of [event.strain, event.asd]) {
      for (const detector of Object.keys(files)) files[detector] = join(folder, files[detector]);
    }
    const events = [{ ...event, prior: { spin_max: 0.99 } }];
    const spec = { reference: catalogue, prior: { distance_prior: "comoving" }, presets: ["paper"], events };
    const { campaign, cases } = await draftCampaign(fileOf(JSON.stringify(spec), "spec.json"), scratchFolder(), {});
    await writeCampaign(campaign, cases);
    const run = await CaseRun.open(await loadStudy(campaign), 0, NO_STORE);
    expect(run.input.settings.prior).toEqual({ distance_prior: "comoving", spin_max: 0.99 });
    await storeRows(campaign.folder, 0, scoreRun(run, [null]));
    await reportOnCampaign(campaign);
    const { medians, events: compared } = readJson(campaign.folder, "summary.json").arms[0].published;
    expect(medians).toBe(5);
    expect(compared[0].published_as).toMatch(/^GW190421_213856-v\d \(GWTC/);
    for (const shift of Object.values(compared[0].shifts)) expect(Math.abs(shift)).toBeLessThan(0.5);
  });
});
