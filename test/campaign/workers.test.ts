// Workers that are blind, of another release, killed or slow: each its own process, on one real server.
// The tests mostly wait for Temporal's timeouts, so they run side by side, each on a task queue of its own.
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { afterAll, test } from "vitest";
import { planOf } from "../../dist/src/campaign/running/plan.js";
import { ensureTemporalBinary } from "../../dist/src/durable/temporal/binary.js";
import { startLocalServer } from "../../dist/src/durable/temporal/local-server.js";
import { connectToLocal } from "../../dist/src/durable/temporal/server.js";
import manifest from "../../package.json" with { type: "json" };
import { scratchFolder } from "../support/command.ts";
import { lightCampaign } from "./light-campaign.mjs";
import { allRows, killLaunched, launch, launchLightWorker, rowShards, until } from "./processes.mjs";

const database = { path: join(scratchFolder(), "server.db"), isDisposable: true };
const server = await startLocalServer((await ensureTemporalBinary()).path, database);
const { client, close } = await connectToLocal(server.address);
afterAll(async () => {
  killLaunched();
  await close();
  await server.stop();
});

const onQueue = (name) => ({ TEMPORAL_ADDRESS: server.address, CHIRPSCAN_TASK_QUEUE: name });
const soundCases = (count) => Array.from({ length: count }, (_, index) => ({ id: `sound-${index}` }));
const faulty = (id, fault) => ({ id, fault: { stage: "iteration_2", ...fault } });
const drive = (folder, env, options) => launch(["campaign", "resume", folder, "--workers", 0], env, options);
const attempts = (folder, id) => readFileSync(join(folder, `attempts-${id}`)).length;
const release = (folder, id) => writeFileSync(join(folder, `release-${id}`), "");
const failedRows = (folder) => allRows(folder).filter((row) => row.status !== "ok");

async function laneOn(queue) {
  const query = `TaskQueue = "${queue}-campaigns" AND WorkflowType = "laneWorkflow"`;
  for await (const { workflowId } of client.workflow.list({ query })) return workflowId;
}

function installOtherRelease() {
  const root = scratchFolder();
  cpSync("dist", join(root, "dist"), { recursive: true });
  symlinkSync(resolve("node_modules"), join(root, "node_modules"));
  writeFileSync(join(root, "package.json"), JSON.stringify({ ...manifest, version: "99.0.0" }));
  return join(root, manifest.bin.chirpscan);
}

test.concurrent("a blind worker and one of another release hand their work back, and are named", async ({ expect }) => {
  // The same path to every process, and the campaign's folder only to those that start in `shared`.
  const [shared, elsewhere, path] = [scratchFolder(), scratchFolder(), "/proc/self/cwd/campaign"];
  const { folder } = await lightCampaign(join(shared, "campaign"), soundCases(6));
  const env = onQueue("unfit");
  const blind = launch(["worker", "--workers", 1], env, { cwd: elsewhere });
  const other = launch(["worker", "--workers", 1], env, { cwd: shared, script: installOtherRelease() });
  const driver = drive(path, env, { cwd: shared });
  const reasons = [
    [blind, `It cannot see ${path} (ENOENT).`],
    [other, `It runs chirpscan 99.0.0, and the campaign ${manifest.version}.`],
  ];
  for (const [worker, reason] of reasons) {
    await until(driver, () => worker.stderr.includes(`hands the work of ${path} back. ${reason}`));
    await until(driver, () => driver.stderr.includes(`does no work on this campaign. ${reason}`));
  }
  const { stdout } = await launch(["campaign", "status", folder], env).ended;
  expect(stdout).toMatch(/running, 0\/6 cases done, 0 failed\n2 worker\(s\) alive/);
  for (const [{ child }, reason] of reasons) {
    expect(stdout.split("\n").find((line) => line.includes(`process ${child.pid} on`))).toContain(reason);
  }

  launchLightWorker(env, { cwd: shared });
  expect(await driver.ended).toMatchObject({ status: 0 });
  expect(allRows(folder).map((row) => row.status)).toEqual(Array(6).fill("ok"));
  expect(readdirSync(elsewhere)).toEqual([]);
  expect([blind.hasEnded, other.hasEnded]).toEqual([false, false]);
});

test.concurrent("a worker that lacks the disk of an event's files does not fail the event", async ({ expect }) => {
  const [shared, scratch] = [scratchFolder(), scratchFolder()];
  mkdirSync(join(shared, "data"));
  writeFileSync(join(shared, "data", "strain.txt"), "");
  const strain = "/proc/self/cwd/data/strain.txt";
  const events = [{ name: "event", time: 1e9, trigger: { mass1: 30, mass2: 20 }, strain }];
  writeFileSync(join(scratch, "spec.json"), JSON.stringify({ events }));
  const [env, folder] = [onQueue("no-data"), join(scratch, "campaign")];
  const worker = launch(["worker", "--workers", 1], env, { cwd: scratch });
  const run = ["campaign", "run", join(scratch, "spec.json"), "--out", folder, "--workers", 0];
  const driver = launch(run, env, { cwd: shared });
  await until(driver, () => driver.stderr.includes(`It cannot load the spec's files. ${strain} is not there.`));
  expect(rowShards(folder)).toEqual([]);
  for (const { child } of [driver, worker]) child.kill("SIGTERM");
});

test.concurrent("a case that kills three workers fails, and one that died beside it twice does not", async ({
  expect,
}) => {
  const deadly = faulty("deadly", { kind: "kill", beside: "bystander" });
  const bystander = faulty("bystander", { kind: "hang", times: 2 });
  // So many that the deadly case has another behind it in its batch.
  const { folder } = await lightCampaign(scratchFolder(), [deadly, bystander, ...soundCases(62)]);
  const env = onQueue("deadly");
  const driver = drive(folder, env);
  const dead = [];
  while (!driver.hasEnded && dead.length <= 3) {
    const worker = launchLightWorker(env, { threads: 2, limits: { lookSeconds: 2 } });
    await Promise.race([worker.ended.then(() => dead.push(worker.child.pid)), driver.ended]);
  }
  expect(dead).toHaveLength(3);
  expect(await driver.ended).toMatchObject({ status: 0, stdout: expect.stringMatching(/64\/64 cases done, 1 failed/) });
  const error = expect.stringMatching(new RegExp(`^3 workers died in its step iteration_2.*${dead.join(".*")}`));
  expect(failedRows(folder)).toMatchObject([{ id: "deadly", error }]);
  expect([attempts(folder, "deadly"), attempts(folder, "bystander")]).toEqual([3, 3]);
});

test.concurrent("a long stage runs once, though its worker's lanes time out; status lists who is alive", async ({
  expect,
}) => {
  const { folder } = await lightCampaign(scratchFolder(), [
    faulty("long", { kind: "held", ending: "slow", seconds: 0 }),
  ]);
  const env = onQueue("long");
  const [driver, first] = [drive(folder, env), launchLightWorker(env)];
  await until(driver, () => existsSync(join(folder, "attempts-long")));
  const second = launchLightWorker(env);
  await until(second, () => second.stderr.includes("Serving"));
  // To the server this is a worker that is cut off. Its lane goes to the second, which must wait for the stage.
  first.child.kill("SIGSTOP");
  await sleep(25_000);
  const { workers } = JSON.parse((await launch(["campaign", "status", folder, "--json"], env).ended).stdout);
  first.child.kill("SIGCONT");
  release(folder, "long");
  expect(workers).toContainEqual(expect.objectContaining({ pid: second.child.pid, threads: 1, problem: null }));
  expect(workers.map(({ pid }) => pid)).not.toContain(first.child.pid);
  expect(await driver.ended).toMatchObject({ status: 0 });
  expect([failedRows(folder), attempts(folder, "long")]).toEqual([[], 1]);
});

test.concurrent("a lane cuts its history after a long stage, and keeps the errors of its case", async ({ expect }) => {
  const cases = [faulty("long", { stage: "coherent", kind: "held", ending: "refusal" })];
  const { folder } = await lightCampaign(scratchFolder(), cases, ["coherent", "paper"]);
  const env = onQueue("bounded");
  const driver = drive(folder, env);
  // A look every 40 ms stands for one every 10 s, so that a history of an hour takes a quarter of a minute.
  launchLightWorker(env, { limits: { lookSeconds: 0.04 } });
  await until(driver, () => existsSync(join(folder, "attempts-long")));
  await until(driver, () => laneOn("bounded"));
  const workflowId = await laneOn("bounded");
  const { runId } = await client.workflow.getHandle(workflowId).describe();
  const run = client.workflow.getHandle(workflowId, runId);
  while ((await run.describe()).historyLength < 360) await sleep(1000);
  release(folder, "long");
  expect(await driver.ended).toMatchObject({ status: 0 });
  expect(allRows(folder).map((row) => row.error ?? row.status)).toEqual(["long is refused.", "ok"]);
  expect(attempts(folder, "long")).toBe(1);
  expect((await run.describe()).status.name).toBe("CONTINUED_AS_NEW");
});

test.concurrent("a campaign that the first release left on the server is found, and finished", async ({ expect }) => {
  const campaign = await lightCampaign(scratchFolder(), soundCases(2));
  const { folder } = campaign;
  const { id } = campaign.manifest;
  const plan = { ...planOf(campaign, [{ stage: "iteration_1", arms: [0] }], 2), campaign: { folder, id } };
  const options = { workflowId: `campaign-${id}`, taskQueue: "first", args: [plan, []] };
  const workflow = await client.workflow.start("campaignWorkflow", options);
  const env = onQueue("first");
  expect((await launch(["campaign", "status", folder], env).ended).stdout).toMatch(/running.*\nNo worker is alive/);
  launchLightWorker(env);
  await workflow.result();
  expect(allRows(folder).map((row) => row.status)).toEqual(["ok", "ok"]);
});
