// Campaign commands as processes that a test can watch and kill.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { tableFromIPC } from "apache-arrow";

const CLI = fileURLToPath(new URL("../../dist/cli/main.js", import.meta.url));
export const LIGHT_THREAD = new URL("light-thread.mjs", import.meta.url);
const running = new Set();

/** `prefix` is a command that runs Node in its turn. */
export function launch(args, env = {}, { script = CLI, cwd, prefix = [] } = {}) {
  const [command, ...words] = [...prefix, process.execPath, script, ...args.map(String)];
  const child = spawn(command, words, { cwd, env: { ...process.env, TEMPORAL_ADDRESS: undefined, ...env } });
  const job = { child, stdout: "", stderr: "", hasEnded: false };
  for (const stream of ["stdout", "stderr"]) {
    child[stream].on("data", (text) => {
      job[stream] += text;
    });
  }
  running.add(child);
  job.ended = once(child, "close").then(([status]) => {
    running.delete(child);
    job.hasEnded = true;
    return { status, stdout: job.stdout, stderr: job.stderr };
  });
  return job;
}

/** A worker whose stages do no physics, unless `module` does. `limits` are those of src/campaign/running/jobs.ts. */
export function launchLightWorker(env, { threads = 1, limits = {}, module = LIGHT_THREAD, ...options } = {}) {
  const script = fileURLToPath(new URL("light-worker.mjs", import.meta.url));
  return launch([threads, JSON.stringify(limits), module], env, { ...options, script });
}

export function killLaunched() {
  for (const child of running) child.kill("SIGKILL");
}

/** Waits for `condition`, and fails if the job that should bring it about ends first. */
export async function until(job, condition) {
  while (!(await condition())) {
    if (job.hasEnded) throw new Error(`The process ended too soon:\n${job.stderr}`);
    await sleep(10);
  }
}

/** The pid of the server that a job has started, on Linux. */
export function serverOf({ child }) {
  return Number.parseInt(readFileSync(`/proc/${child.pid}/task/${child.pid}/children`, "utf8"), 10);
}

function shardsUnder(folder) {
  try {
    const names = readdirSync(folder, { recursive: true }).filter((name) => name.endsWith(".arrow"));
    return names.sort().map((name) => join(folder, name));
  } catch (error) {
    if (error.code === "ENOENT") return [];
    throw error;
  }
}

export const rowShards = (folder) => shardsUnder(join(folder, "shards", "rows"));
export const stageShards = (folder) => shardsUnder(join(folder, "shards", "stages"));

export function allRows(folder) {
  return tableFromIPC(readFileSync(join(folder, "results.arrow")))
    .toArray()
    .map((row) => row.toJSON());
}

export function rowsWithoutTimes(folder) {
  return allRows(folder).map((row) =>
    Object.fromEntries(Object.entries(row).filter(([name]) => !name.includes("seconds"))),
  );
}
