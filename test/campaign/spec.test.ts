import { existsSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { draftCampaign } from "../../src/campaign/spec/draft.ts";
import { chirpscan, scratchFolder } from "../support/command.ts";

const EVENT = { name: "a", time: 1e9, strain: { H1: "h1.hdf5" }, trigger: { mass1: 30, mass2: 20 } };

const GROUP = {
  name: "a",
  count: 1,
  prior: { chirp_mass: [5, 9], mass_ratio: [0.5, 1], spin_max: 1, distance_max: 900 },
};

function specFile(spec) {
  const path = join(scratchFolder(), "spec.json");
  writeFileSync(path, JSON.stringify(spec));
  return path;
}

test.each([
  [{}, /exactly one of "events", "population" and "injections"/],
  [{ events: [EVENT], injections: "table.csv" }, /exactly one of/],
  [{ events: [] }, /events: /],
  [{ events: [EVENT], preset: "paper" }, /"preset"/],
  [{ events: [EVENT], presets: ["fast"] }, /presets\[0\]/],
  [{ events: [EVENT], waveform: "IMRPhenomZ" }, /waveform.*IMRPhenomD/],
  [{ events: [EVENT], format_version: 2 }, /newer chirpscan/],
  [{ events: [EVENT], noise: {} }, /noise: this is for simulated signals/],
  [{ events: [EVENT, EVENT] }, /events\[1\]\.name: an earlier event/],
  [{ events: [{ ...EVENT, time: undefined }] }, /events\[0\]\.time: missing/],
  [{ events: [{ ...EVENT, trigger: "coinc.xml" }] }, /events\[0\]\.time: the trigger file gives/],
  [{ events: [{ ...EVENT, trigger: { mass1: "30", mass2: 20 } }] }, /events\[0\]\.trigger\.mass1/],
  [{ events: [{ ...EVENT, strain: { X9: "x" } }] }, /events\[0\]\.strain.*X9/],
  [{ events: [{ ...EVENT, f_low: "reference" }] }, /events\[0\]\.f_low/],
  [{ injections: "absent.csv" }, /absent\.csv/],
  [{ injections: "absent.csv", injection_waveform: "IMRPhenomZ" }, /injection_waveform.*IMRPhenomD/],
  [
    { population: { groups: [{ ...GROUP, injection_waveform: "Z" }], snr_threshold: 9 } },
    /groups\[0\]\.injection_wave/,
  ],
])("a wrong spec is refused by its key: %j", async (spec, message) => {
  const refusal = { name: "InputError", message: expect.stringMatching(message) };
  await expect(draftCampaign(specFile(spec), "out", {})).rejects.toMatchObject(refusal);
});

test("flags override the spec, and the manifest records the outcome", async () => {
  const spec = specFile({ events: [EVENT, { ...EVENT, name: "b" }], seed: 4, waveform: ["imrphenomd", "TaylorF2"] });
  const { campaign, cases } = await draftCampaign(spec, "out", { limit: 1, seed: 0, presets: ["o4c", "o4c"] });
  expect(cases).toEqual([{ id: "a" }]);
  expect(campaign.manifest).toMatchObject({ name: "spec", seed: 0, cases: 1, spec: { seed: 0 } });
  expect(campaign.manifest.arms).toEqual([
    { preset: "o4c", waveform: "IMRPhenomD" },
    { preset: "o4c", waveform: "TaylorF2" },
  ]);
});

test.each(readdirSync("campaigns").filter((file) => file.endsWith(".json")))(
  "the shipped %s is found by its name, and valid",
  async (file) => {
    const name = file.replace(".json", "");
    expect((await draftCampaign(name, "out", {})).campaign.manifest.name).toBe(name);
  },
);

test("an unknown spec exits 2 with the shipped names, and makes no folder", async () => {
  const out = join(scratchFolder(), "out");
  const { status, stderr } = await chirpscan(["campaign", "run", "pop-9", "--out", out]);
  expect([status, existsSync(out)]).toEqual([2, false]);
  expect(stderr).toMatch(/pop-9 is neither a file nor a shipped campaign.*pop-1/);
});

test("run refuses a folder whose files it would overwrite", async () => {
  const out = scratchFolder();
  writeFileSync(join(out, "report.html"), "mine");
  const { status, stderr } = await chirpscan(["campaign", "run", "demo", "--out", out]);
  expect(status).toBe(2);
  expect(stderr).toMatch(/holds report\.html/);
});

test("a worker with no server to serve exits 2", async () => {
  const { status, stderr } = await chirpscan(["worker"], { TEMPORAL_ADDRESS: undefined });
  expect(status).toBe(2);
  expect(stderr).toMatch(/TEMPORAL_ADDRESS is not set/);
});
