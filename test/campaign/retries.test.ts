// The real workflows on a real server, with light activities that fail as each case tells them to.
import { readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { statusOf } from "../../dist/scripts/app/campaign/status.js";
import { readTable } from "../../src/formats/table/read.ts";
import { scratchFolder } from "../support/command.ts";
import { driveLightly, leaveClaims, lightCampaign } from "./light-campaign.mjs";
import { allRows } from "./processes.mjs";

const STEPS = [
  { stage: "iteration_1", arms: [0, 1] },
  { stage: "coherent", arms: [1] },
];
const CASES = [
  { id: "sound" },
  { id: "always", fault: { stage: "iteration_1", kind: "error" } },
  { id: "refused", fault: { stage: "iteration_1", kind: "refusal" } },
  { id: "twice", fault: { stage: "iteration_1", kind: "error", times: 2 } },
  { id: "crash", fault: { stage: "iteration_1", kind: "crash", times: 1 } },
  { id: "half", fault: { stage: "coherent", kind: "refusal", times: 1 } },
  { id: "deadly" },
];

const folder = scratchFolder();
const campaign = await lightCampaign(folder, CASES, ["paper", "coherent"]);
const attempts = (id) => readFileSync(join(folder, `attempts-${id}`)).length;
const outcomes = (id) =>
  allRows(folder)
    .filter((row) => row.id === id)
    .map((row) => row.error ?? row.status);

beforeAll(async () => {
  leaveClaims(folder, CASES.length - 1, "coherent-1", [61, 61, 61]);
  expect(await driveLightly(campaign, STEPS, 2)).toMatchObject({ finished: true });
});

test("a case that always fails is tried three times, and has a failed row with its error for each preset", () => {
  expect(outcomes("always")).toEqual(["always broke.", "always broke."]);
  expect(attempts("always")).toBe(3);
});

test("bad input is not tried again", () => {
  expect(outcomes("refused")).toEqual(["refused is refused.", "refused is refused."]);
  expect(attempts("refused")).toBe(1);
});

test("a passing fault, and the death of a compute thread, cost only a retry", () => {
  expect([...outcomes("twice"), ...outcomes("crash")]).toEqual(["ok", "ok", "ok", "ok"]);
  expect([attempts("twice"), attempts("crash")]).toEqual([3, 2]);
});

test("a stage that fails takes down only the presets that need it", () => {
  expect(outcomes("half")).toEqual(["ok", "half is refused."]);
});

test("deaths from before this start count, and cost no preset that was finished", () => {
  expect(outcomes("deadly")).toEqual(["ok", expect.stringMatching(/^3 workers died/)]);
});

test("both tables hold every case in order, and the status counts the failed ones", async () => {
  const ids = CASES.flatMap(({ id }) => [id, id]);
  expect(allRows(folder).map((row) => row.id)).toEqual(ids);
  expect((await readTable(join(folder, "results.parquet"))).cells("id")).toEqual(ids);
  expect(await statusOf(campaign)).toMatchObject({ state: "finished", cases: 7, done: 7, ok: 3, failed: 4 });
});

test("resuming tries the failed cases again, and no others", async () => {
  await driveLightly(campaign, STEPS);
  expect([...outcomes("half"), ...outcomes("deadly")]).toEqual(["ok", "ok", "ok", "ok"]);
  expect(["refused", "half", "twice"].map(attempts)).toEqual([2, 2, 3]);
});

test("a campaign on its own server stops, and does not wait for other workers, when it loses its folder", async () => {
  const lost = await lightCampaign(scratchFolder(), [{ id: "a" }]);
  rmSync(join(lost.folder, "campaign.json"));
  expect(await driveLightly(lost, STEPS)).toEqual({ finished: false, reason: expect.stringContaining("cannot see") });
});
