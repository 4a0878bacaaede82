// A campaign as a user runs it, on one worker thread and on two. Wall time: run it on an idle machine.
// `calibration` with `paper` has the quickest cases of the shipped campaigns, so orchestration weighs most there.
import { execFile, execFileSync } from "node:child_process";
import { join } from "node:path";
import { promisify } from "node:util";
import { PACKAGE_ROOT } from "../src/installation.ts";
import { median } from "../src/numerics/arrays.ts";
import { type BenchRow, withScratchFolder } from "./harness.ts";
import { ThreadTimes } from "./support/thread-times.ts";

/** Starting and reporting take some seconds whatever the size, so a small run overstates their share. */
const CASES = Number(process.env.CHIRPSCAN_BENCH_CASES ?? 300);

interface Timing {
  seconds: number;
  threads: ThreadTimes;
  /** The process's median resident memory in each quarter of its time. */
  megabytes: number[];
}

function residentMegabytes(pid: number): number {
  return Number(execFileSync("ps", ["-o", "rss=", "-p", String(pid)])) / 1024;
}

function timeCampaign(workers: number): Promise<Timing> {
  return withScratchFolder(async (folder) => {
    const flags = ["--preset", "paper", "--limit", String(CASES), "--workers", String(workers), "--out", folder];
    const command = [join(PACKAGE_ROOT, "dist/cli/main.js"), "campaign", "run", "calibration", ...flags];
    const startedAt = performance.now();
    const run = promisify(execFile)(process.execPath, command);
    const memory: number[] = [];
    const threads = new ThreadTimes();
    const pid = run.child.pid ?? 0;
    const timers = [
      setInterval(() => memory.push(residentMegabytes(pid)), 5000),
      setInterval(() => threads.sample(pid), 500),
    ];
    run.child.on("exit", () => timers.forEach(clearInterval));
    await run;
    const seconds = (performance.now() - startedAt) / 1000;
    const quarter = memory.length / 4;
    return {
      seconds,
      threads,
      megabytes: [0, 1, 2, 3].map((part) => Math.round(median(memory.slice(part * quarter, (part + 1) * quarter)))),
    };
  });
}

/** Shares of one core for each worker. Orchestration is all the rest: the server, the SDK, starting, and waiting. */
function sharesOf({ seconds, threads }: Timing, workers: number): string {
  const compute = (100 * threads.computeSeconds(workers)) / (workers * seconds);
  const v8 = (100 * threads.v8Seconds()) / (workers * seconds);
  if (compute === 0) return "shares need Linux";
  if (workers === 1) return `cases ${compute.toFixed(1)}%`;
  return `cases ${compute.toFixed(1)}%, V8's threads ${v8.toFixed(1)}%, orchestration ${(100 - compute - v8).toFixed(1)}%`;
}

function noteOn(timing: Timing, workers: number): string {
  const perCase = (timing.threads.computeSeconds(workers) / CASES).toFixed(3);
  return `${sharesOf(timing, workers)}; ${perCase} s a case; MB by quarter: ${timing.megabytes.join(", ")}`;
}

export async function measure(): Promise<BenchRow[]> {
  const one = await timeCampaign(1);
  const two = await timeCampaign(2);
  const speedUp = `${(one.seconds / two.seconds).toFixed(2)} times as fast`;
  return [
    { task: `${CASES} cases, one worker`, seconds: one.seconds, note: noteOn(one, 1) },
    { task: `${CASES} cases, two workers`, seconds: two.seconds, note: `${speedUp}; ${noteOn(two, 2)}` },
  ];
}
