// What release 0.1 left when it was killed (make-fixture.mjs) must go on where it was.
import { cpSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { Worker } from "@temporalio/worker";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { simulateTrigger, startWatch, watchFolders } from "../../bench/support/live-search.ts";
import { readShard } from "../../src/durable/shard.ts";
import { temporalRuntime } from "../../src/durable/temporal/runtime.ts";
import { WORKFLOW_BUNDLE } from "../../src/durable/temporal/worker.ts";
import { GraceDb } from "../../src/services/gracedb.ts";
import { scratchFolder } from "../support/command.ts";
import { startGraceDb } from "../support/gracedb-server.mjs";

const FIXTURE = "test/fixtures/watch";
/** The address that its workflows are bound for. */
const GRACEDB_PORT = 18433;

test("its folder goes on: nothing is repeated, no certainty is uploaded, and new triggers keep its preset", async () => {
  const parent = scratchFolder();
  const folders = watchFolders(parent);
  for (const name of ["inbox", "out"]) cpSync(join(FIXTURE, name), join(parent, name), { recursive: true });
  writeFileSync(join(folders.out, ".watch/temporal.db"), gunzipSync(readFileSync(join(FIXTURE, "temporal.db.gz"))));
  const work = join(FIXTURE, "out/.watch/work/uploading-7ab2753f");

  // GraceDB had taken this upload, and the kill came before its answer.
  const gracedb = await startGraceDb("token", { port: GRACEDB_PORT });
  vi.stubEnv("SCITOKEN", "token");
  const client = new GraceDb({ url: gracedb.apiUrl, group: "Test", pipeline: "pycbc", search: "AllSky" });
  const contents = readFileSync(join(work, "iteration_1.xml"));
  const taken = await client.createEvent({ name: "coinc.xml", contents }, ["SNR_OPTIMIZED"]);

  const fresh = simulateTrigger(4, 40, 30, 1e-8);
  writeFileSync(join(folders.inbox, "new.json"), fresh.json);
  for (const trigger of [simulateTrigger(2, 40, 30), fresh]) await trigger.deliverStrain(folders.strain);
  const flags = ["--workers", "1", "--p-astro-wait", "0.1", "--gracedb", gracedb.apiUrl];
  const service = startWatch(folders, flags, { TEMPORAL_ADDRESS: undefined });
  onTestFinished(() => service.stop("SIGKILL").then(gracedb.close));
  await service.until(() => service.outcomes.length === 3);

  const outcomes = Object.fromEntries(service.outcomes.map((outcome) => [outcome.name.split("-")[0], outcome]));
  const summaryOf = ({ name }) => JSON.parse(readFileSync(join(folders.out, name, "summary.json")));
  expect(Object.keys(outcomes).sort()).toEqual(["new", "uploading", "waiting"]);
  for (const outcome of service.outcomes) {
    expect([outcome.status, summaryOf(outcome).preset], outcome.reason).toEqual(["done", "paper"]);
  }
  expect(summaryOf(outcomes.uploading).seconds.iteration_1).toBe(readShard(join(work, "iteration_1.arrow")).seconds);
  expect(outcomes.uploading.graceids[0]).toBe(taken);
  expect(gracedb.events.map(({ graceid }) => graceid)).toEqual(service.outcomes.flatMap((one) => one.graceids).sort());
  const loudest = gracedb.events.find(({ graceid }) => graceid === outcomes.uploading.graceids.at(-1));
  expect(loudest.labels).toEqual(["SNR_OPTIMIZED", "SKYMAP_READY", "EMBRIGHT_READY"]);
  const finished = "done-43593290/watch.json";
  expect(readFileSync(join(folders.out, finished))).toEqual(readFileSync(join(FIXTURE, "out", finished)));
});

describe("its histories", () => {
  temporalRuntime();
  const textOf = (name) => readFileSync(join(FIXTURE, "histories", name), "utf8");
  const replay = (text) => Worker.runReplayHistory({ workflowBundle: WORKFLOW_BUNDLE }, JSON.parse(text), "trigger");

  test.each(readdirSync(join(FIXTURE, "histories")))("%s replays", async (name) => {
    await expect(replay(textOf(name))).resolves.toBeUndefined();
  });

  test("one with another activity in it does not", async () => {
    await expect(replay(textOf("done.json").replace('"uploadProducts"', '"other"'))).rejects.toThrow(/determinis/i);
  });
});
