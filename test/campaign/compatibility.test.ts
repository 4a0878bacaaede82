// Folders and histories that an earlier run wrote (make-fixtures.mjs) must stay usable.
import { cpSync, existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { Worker } from "@temporalio/worker";
import { describe, expect, test } from "vitest";
import { readShard } from "../../src/durable/shard.ts";
import { temporalRuntime } from "../../src/durable/temporal/runtime.ts";
import { WORKFLOW_BUNDLE } from "../../src/durable/temporal/worker.ts";
import { chirpscan, scratchFolder } from "../support/command.ts";
import { allRows, rowShards, stageShards } from "./processes.mjs";

const FIXTURES = "test/fixtures/campaign";

function copyOf(name) {
  const folder = join(scratchFolder(), name);
  cpSync(join(FIXTURES, name), folder, { recursive: true });
  return folder;
}

test("a finished folder opens, and gives a report", async () => {
  const folder = copyOf("finished");
  const { stdout } = await chirpscan(["campaign", "status", folder, "--json"]);
  expect(JSON.parse(stdout)).toMatchObject({ state: "finished", cases: 2, ok: 2, failed: 0 });
  expect(await chirpscan(["campaign", "report", folder])).toMatchObject({ status: 0 });
  expect(existsSync(join(folder, "report.html"))).toBe(true);
});

test("an interrupted folder resumes, and keeps the rows and the stages that it had", async () => {
  const folder = copyOf("interrupted");
  const [keptRow] = readShard(rowShards(folder)[0]).rows;
  const keptStage = readShard(stageShards(folder).find((path) => path.endsWith("iteration_1.arrow")));
  expect(await chirpscan(["campaign", "resume", folder, "--workers", 1])).toMatchObject({ status: 0 });
  const rows = allRows(folder);
  expect(rows.map((row) => row.status)).toEqual(["ok", "ok", "ok", "ok"]);
  expect(rows).toContainEqual(expect.objectContaining(keptRow));
  expect(rows.map((row) => row.seconds_iteration_1)).toContain(keptStage.seconds);
});

test.each(["status", "resume", "report"])("%s refuses a folder of a newer format", async (command) => {
  const folder = copyOf("finished");
  writeFileSync(join(folder, "campaign.json"), JSON.stringify({ format_version: 2, anything: "else" }));
  const { status, stderr } = await chirpscan(["campaign", command, folder]);
  expect(status).toBe(2);
  expect(stderr).toMatch(/newer chirpscan: its format is 2.*Upgrade/);
});

describe("replay", () => {
  temporalRuntime();
  const textOf = (name) => readFileSync(join(FIXTURES, "histories", name), "utf8");
  const replay = (text) => Worker.runReplayHistory({ workflowBundle: WORKFLOW_BUNDLE }, JSON.parse(text), "campaign");

  test.each(readdirSync(join(FIXTURES, "histories")))("the workflows reproduce the history %s", async (name) => {
    await expect(replay(textOf(name))).resolves.toBeUndefined();
  });

  test("a history with another activity in it does not replay", async () => {
    const altered = textOf("campaign.json").replace('"gatherResults"', '"somethingElse"');
    await expect(replay(altered)).rejects.toThrow(/determinis/i);
  });
});
