import { cpSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import fc from "fast-check";
import { beforeAll, expect, test } from "vitest";
import { CaseRun } from "../../src/campaign/running/case-run.ts";
import { scoreRun } from "../../src/campaign/scoring/case-rows.ts";
import { draftCampaign } from "../../src/campaign/spec/draft.ts";
import { matchByTime } from "../../src/campaign/spec/search-output.ts";
import { loadStudy } from "../../src/campaign/spec/study.ts";
import { writeCampaign } from "../../src/campaign/store/manifest.ts";
import { NO_STORE } from "../../src/campaign/store/stage-store.ts";
import { gpsTime } from "../../src/detectors/gps-time.ts";
import { encodeCoinc } from "../../src/formats/ligolw/coinc-writer.ts";
import { readSearchTriggers } from "../../src/formats/search-triggers/read.ts";
import { writeSearchedStrain } from "../reference/search/strain.mjs";
import { binaryOf } from "../support/candidates.ts";
import { chirpscan, scratchFolder } from "../support/command.ts";
import { allRows } from "./processes.mjs";

const YEAR_SECONDS = 31_557_600;
const OUTPUT = { injections: "injections.csv", triggers: "triggers.csv", strain: { H1: "H1.hdf5", L1: "L1.hdf5" } };
const folder = scratchFolder();

function written(name, text) {
  const path = join(folder, name);
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, text);
  return path;
}

function specWith(changes, settings = {}) {
  return written(
    "spec.json",
    JSON.stringify({ presets: ["o4c"], search_output: { ...OUTPUT, ...changes }, ...settings }),
  );
}

beforeAll(async () => {
  cpSync("test/reference/search", folder, { recursive: true });
  await writeSearchedStrain(folder);
});

test("a campaign on PyCBC's triggers counts what it missed and left unmatched, and follows up the rest", async () => {
  const out = join(folder, "campaign");
  const { status, stderr } = await chirpscan([
    "campaign",
    "run",
    specWith({ far_max: 1000 }, { presets: ["coherent"] }),
    "--workers",
    1,
    "--out",
    out,
  ]);
  expect(status, stderr).toBe(0);
  const { kind, search, arms } = JSON.parse(readFileSync(join(out, "summary.json"), "utf8"));
  expect(kind).toBe("search_output");
  expect(search).toMatchObject({ injections: 3, found: 2, missed: 1, unmatched: 1, repeated: 0 });
  expect(search.missed_injections).toMatchObject([{ id: "row-0002", distance: 40_000 }]);
  expect(search.unmatched_triggers[0].time).toBeCloseTo(1380000112.4, 1);
  expect(arms[0].snr_gain.iteration_2.count).toBe(2);

  const rows = allRows(out);
  expect(rows).toMatchObject([
    { id: "row-0001", status: "ok", true_mass_1: 36, detectors: "H1,L1" },
    { id: "row-0003", status: "ok", true_mass_1: 62, detectors: "H1,L1" },
  ]);
  for (const row of rows) {
    // The two programs estimate the noise apart, which moves an SNR by a few percent.
    expect(Math.abs(row.trigger_snr / row.search_snr - 1)).toBeLessThan(0.05);
    expect(Math.abs(row.search_time_offset)).toBeLessThan(0.05);
    expect(Math.abs(row.quantile_chirp_mass - 0.5)).toBeLessThan(0.495);
    expect(row.searched_prob).toBeLessThan(0.99);
    expect(row.trigger_searched_prob).toBeLessThan(0.99);
  }
  const page = readFileSync(join(out, "report.html"), "utf8");
  expect(page).toMatch(/What the search found.*row-0002/s);
  expect(page).not.toContain("stand-in for a search");
});

test("a folder of coinc.xml files gives each case its best trigger, that trigger's detectors and its probabilities", async () => {
  const coinc = (name, seconds, falseAlarmRateHz) => {
    const triggers = [{ detector: "L1", snr: 9, phase: 0, time: gpsTime(seconds) }];
    written(`coincs/${name}`, encodeCoinc({ binary: binaryOf(60, 42), triggers, noise: {}, falseAlarmRateHz }));
  };
  coinc("G1_coinc.xml", 1380000085.6, 1e-6);
  coinc("G2/coinc.xml", 1380000085.09, 1e-9);
  coinc("G3.xml", 1380000025.3, 1e-2);
  written("coincs/G2/pycbc.p_astro.json", JSON.stringify({ BNS: 0, NSBH: 0.6, BBH: 0.2, Terrestrial: 0.2 }));
  written("coincs/G2/em_bright.json", JSON.stringify({ HasNS: 0.7 }));
  written("coincs/psd.xml", "<LIGO_LW></LIGO_LW>");
  const spec = specWith({ triggers: "coincs", far_max: 100 });
  const { campaign, cases } = await draftCampaign(spec, scratchFolder(), {});
  const counts = { found: 1, missed: 2, triggers: 3, above_far_max: 1, repeated: 1, unmatched: 0, with_classes: 1 };
  expect(campaign.manifest.search).toMatchObject(counts);
  expect(campaign.manifest.notes.join()).toContain("passed over: psd.xml");

  await writeCampaign(campaign, cases);
  const [row] = scoreRun(await CaseRun.open(await loadStudy(campaign), 0, NO_STORE), [null]).rows;
  expect(row).toMatchObject({
    search_trigger: "G2/coinc.xml",
    search_far: expect.closeTo(1e-9 * YEAR_SECONDS, 6),
    detectors: "L1",
    trigger_p_nsbh: expect.closeTo(0.75),
    trigger_has_ns: 0.7,
    trigger_has_remnant: 0,
    p_bbh: expect.closeTo(1),
  });

  written("coincs/G4.xml", "<LIGO_LW><Table");
  await expect(draftCampaign(spec, scratchFolder(), {})).rejects.toThrow(/G4.xml: the XML is cut short/);
});

test.each([
  ["far", 1e-7, 1e-7 * YEAR_SECONDS],
  ["FAR (Hz)", 1e-7, 1e-7 * YEAR_SECONDS],
  ["far (1/yr)", 4, 4],
  ["far_per_year", 4, 4],
  ["ifar", 4, 0.25],
])("a table's rate under %s is read in its unit", async (name, value, perYear) => {
  const text = `end_time,end_time_ns,mchirp,eta,chi_eff,ifos,BBH,HasNS,${name}\n1380000025,5,20,0.25,0.2,H1V1,0.5,,${value}\n`;
  const { triggers } = await readSearchTriggers(written("table.csv", text));
  expect(triggers).toMatchObject([
    {
      time: { epoch: 1380000025, offsetSeconds: expect.closeTo(5e-9, 12) },
      binary: { spin2z: 0.2 },
      detectors: ["H1", "V1"],
    },
  ]);
  expect(triggers[0].farPerYear).toBeCloseTo(perYear);
  expect(triggers[0].probabilities).toEqual({ p_bns: 0, p_nsbh: 0, p_bbh: 1 });
});

test.each([
  [{ triggers: "time,mass1,mass2\n1000.5,30,20\n" }, {}, /none of the 1 triggers is within 1 s.*GPS 1000.5/],
  [{ triggers: "mass1,mass2\n30,20\n" }, {}, /no column for the time/],
  [{ triggers: "time,mass1,mass2,p_bbh\n1380000025.3,30,20,80\n" }, {}, /p_bbh is 80/],
  [{ triggers: "time,mass1,mass2\n1380000025.3,30,20\n" }, { far_max: 1 }, /row 1 has no false alarm rate/],
  [{ injections: "mass1,mass2,distance\n30,20,500\n" }, {}, /no times to match/],
  [{ injections: "tc,mass1,mass2,distance\n1380000025.3,30,20,500\n" }, {}, /no column for ra, dec/],
  [{}, { strain: "absent.hdf5" }, /absent.hdf5 does not exist/],
])("faulty output is refused: %j %j", async (tables, changes, message) => {
  const files = Object.fromEntries(Object.entries(tables).map(([key, text]) => [key, written("faulty.csv", text)]));
  await expect(draftCampaign(specWith({ ...files, ...changes }), scratchFolder(), {})).rejects.toThrow(message);
});

test("a search of our own, which would replace the baseline, is refused", async () => {
  await expect(draftCampaign(specWith({}, { search: "auto" }), scratchFolder(), {})).rejects.toThrow(/is the baseline/);
});

test("matching gives what a look at every pair gives", () => {
  const times = fc.uniqueArray(fc.integer({ min: 0, max: 60 }), { minLength: 1 });
  const check = (injectionTimes, triggerTimes) => {
    const triggers = triggerTimes.map((seconds, index) => ({ time: gpsTime(seconds + 0.25), networkSnr: index }));
    const { found, unmatched } = matchByTime(Float64Array.from(injectionTimes), triggers, 3);
    const nearestRows = triggerTimes.map((seconds) => {
      const gaps = injectionTimes.map((time) => Math.abs(seconds + 0.25 - time));
      return Math.min(...gaps) <= 3 ? gaps.indexOf(Math.min(...gaps)) : -1;
    });
    expect(unmatched).toHaveLength(nearestRows.filter((row) => row < 0).length);
    for (const row of injectionTimes.keys()) expect(found.get(row)).toBe(triggers[nearestRows.lastIndexOf(row)]);
  };
  fc.assert(fc.property(times, times, check), { seed: 1 });
});
