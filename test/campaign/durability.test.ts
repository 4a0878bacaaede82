// Real cases on a real server. Whatever happens to a campaign, it must end with the rows of an undisturbed one.
import { cpSync, mkdirSync, readFileSync, renameSync, rmSync, statSync, truncateSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { ensureTemporalBinary } from "../../src/durable/temporal/binary.ts";
import { type LocalServer, startLocalServer } from "../../src/durable/temporal/local-server.ts";
import { connectToLocal } from "../../src/durable/temporal/server.ts";
import { scratchFolder } from "../support/command.ts";
import { killLaunched, launch, rowShards, rowsWithoutTimes, serverOf, stageShards, until } from "./processes.mjs";

const CASES = 4;
const RUN = ["campaign", "run", "test/campaign/small-spec.json", "--limit", CASES];

const newFolder = () => join(scratchFolder(), "campaign");
const run = (folder, workers = 1, env = {}) => launch([...RUN, "--out", folder, "--workers", workers], env);
const resume = (folder) => launch(["campaign", "resume", folder, "--workers", 1]);
const status = async (folder, env) =>
  JSON.parse((await launch(["campaign", "status", folder, "--json"], env).ended).stdout);
const isMidway = (folder) => rowShards(folder).length >= 1 && stageShards(folder).length >= 3;

const finished = newFolder();
let undisturbed: object[];

async function expectUndisturbed(job, folder) {
  expect(await job.ended).toMatchObject({ status: 0 });
  expect(rowsWithoutTimes(folder)).toEqual(undisturbed);
}

beforeAll(async () => {
  expect(await run(finished).ended).toMatchObject({ status: 0 });
  undisturbed = rowsWithoutTimes(finished);
  expect(undisturbed.map((row) => row.status)).toEqual(Array(CASES).fill("ok"));
});
afterAll(killLaunched);

test("run never overwrites another campaign", async () => {
  const { status, stderr } = await run(finished).ended;
  expect(status).toBe(2);
  expect(stderr).toMatch(/holds a campaign already.*resume/);
  expect(rowsWithoutTimes(finished)).toEqual(undisturbed);
});

describe("after SIGKILL of everything, the server included", () => {
  const killed = newFolder();
  const copyOfKilled = () => {
    const folder = newFolder();
    cpSync(killed, folder, { recursive: true });
    return folder;
  };

  beforeAll(async () => {
    const job = run(killed);
    await until(job, () => isMidway(killed));
    process.kill(serverOf(job), "SIGKILL");
    job.child.kill("SIGKILL");
    await job.ended;
  });

  test("the status is stopped, and a report can be made of the cases so far", async () => {
    const folder = copyOfKilled();
    const done = rowShards(folder).length;
    expect(await status(folder)).toMatchObject({ state: "stopped", cases: CASES, done, seconds_left: null });
    expect(await launch(["campaign", "report", folder]).ended).toMatchObject({ status: 0 });
    expect(undisturbed).toEqual(expect.arrayContaining(rowsWithoutTimes(folder)));
    expect(rowsWithoutTimes(folder)).toHaveLength(done);
  });

  test("resume ends it without doing a case twice, in a moved folder whose database is ruined", async () => {
    const folder = `${copyOfKilled()}-moved`;
    renameSync(folder.replace(/-moved$/, ""), folder);
    writeFileSync(join(folder, "temporal.db"), "no database");
    const kept = rowShards(folder);
    const versions = () => kept.map((path) => statSync(path).mtimeMs);
    const before = versions();
    await expectUndisturbed(resume(folder), folder);
    expect(versions()).toEqual(before);
    expect(stageShards(folder)).toEqual([]);
  });

  test("truncated shards of rows and of stages are made again", async () => {
    const folder = copyOfKilled();
    for (const path of [rowShards(folder)[0], ...stageShards(folder)]) truncateSync(path, statSync(path).size >> 1);
    await expectUndisturbed(resume(folder), folder);
  });

  test("a write that keeps failing makes a counted failed row, which resume makes good", async () => {
    const folder = copyOfKilled();
    const unfinished = [...Array(CASES).keys()].findLast((index) => !rowShards(folder).join().includes(`/${index}.ok`));
    const obstacle = join(folder, "shards", "stages", String(unfinished), "paper-IMRPhenomD-source.arrow");
    rmSync(obstacle, { force: true });
    mkdirSync(obstacle, { recursive: true });
    const { status: exitStatus, stdout } = await resume(folder).ended;
    expect(exitStatus).toBe(0);
    expect(stdout).toMatch(/4\/4 cases done, 1 failed\n.* failed: EISDIR/);
    expect(JSON.parse(readFileSync(join(folder, "summary.json"), "utf8")).counts).toMatchObject({ failed: 1 });
    rmSync(obstacle, { recursive: true });
    await expectUndisturbed(resume(folder), folder);
  });
});

test("Ctrl-C and cancel stop it, a second process is refused, and the server's death costs nothing", async () => {
  const folder = newFolder();
  const first = run(folder, 2);
  await until(first, () => stageShards(folder).length > 0);
  first.child.kill("SIGINT");
  const hint = expect.stringContaining(`To go on: chirpscan campaign resume ${folder}`);
  expect(await first.ended).toMatchObject({ status: 1, stderr: hint });
  expect(await status(folder)).toMatchObject({ state: "stopped", failed: 0 });

  // Frozen, so that it is still running however long the other commands take.
  const second = resume(folder);
  await until(second, () => second.stderr.includes("cases done"));
  second.child.kill("SIGSTOP");
  expect(await status(folder)).toMatchObject({ state: "running" });
  const refusal = expect.stringContaining(`already running, in process ${second.child.pid}`);
  expect(await resume(folder).ended).toMatchObject({ status: 2, stderr: refusal });
  const cancel = launch(["campaign", "cancel", folder]);
  await until(cancel, () => statSync(join(folder, "lock", "stop"), { throwIfNoEntry: false }));
  second.child.kill("SIGCONT");
  expect(await cancel.ended).toMatchObject({ status: 0, stdout: expect.stringContaining("Cancelled") });
  expect(await second.ended).toMatchObject({ status: 1, stderr: expect.stringContaining("Stopped: cancelled") });

  const third = resume(folder);
  await until(third, () => third.stderr.includes("cases done"));
  process.kill(serverOf(third), "SIGKILL");
  await expectUndisturbed(third, folder);
  expect(third.stderr).toContain("server died");
});

describe("with TEMPORAL_ADDRESS and worker processes", () => {
  let server: LocalServer;
  let env: Record<string, string>;
  const worker = () => launch(["worker", "--workers", 1], env);

  beforeAll(async () => {
    const database = { path: join(scratchFolder(), "server.db"), isDisposable: true };
    server = await startLocalServer((await ensureTemporalBinary()).path, database);
    await (await connectToLocal(server.address)).close();
    env = { TEMPORAL_ADDRESS: server.address };
  });
  afterAll(() => server.stop());

  test("two workers give the rows of one, and stop cleanly", async () => {
    const workers = [worker(), worker()];
    for (const job of workers) await until(job, () => job.stderr.includes("Serving"));
    const folder = newFolder();
    await expectUndisturbed(run(folder, 0, env), folder);
    for (const { child } of workers) child.kill("SIGTERM");
    for (const { ended } of workers) expect(await ended).toMatchObject({ status: 0 });
  });

  test("SIGKILL of a worker loses nothing", async () => {
    const folder = newFolder();
    const [job, doomed] = [run(folder, 0, env), worker()];
    await until(job, () => isMidway(folder));
    doomed.child.kill("SIGKILL");
    const heir = worker();
    await expectUndisturbed(job, folder);
    heir.child.kill("SIGKILL");
  });

  test("a campaign outlives the process that started it, until it is cancelled", async () => {
    const folder = newFolder();
    const job = run(folder, 0, { ...env, CHIRPSCAN_TASK_QUEUE: "unserved" });
    await until(job, () => job.stderr.includes("cases done"));
    job.child.kill("SIGKILL");
    await job.ended;
    expect(await status(folder, env)).toMatchObject({ state: "running", done: 0 });
    expect((await launch(["campaign", "cancel", folder], env).ended).stdout).toMatch(/^Cancelled/);
    expect(await status(folder, env)).toMatchObject({ state: "stopped" });
  });
});
