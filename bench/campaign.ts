// pop-1 with `paper`, as a user runs it, on one worker thread and on two. Wall time: run it on an idle machine.
import { execFile, execFileSync } from "node:child_process";
import { join } from "node:path";
import { promisify } from "node:util";
import { readResults } from "../src/campaign/gathering.ts";
import { PACKAGE_ROOT } from "../src/installation.ts";
import { median, sum } from "../src/numerics/arrays.ts";
import { type BenchRow, withScratchFolder } from "./harness.ts";

/** Starting and reporting take some seconds whatever the size, so only all 1,000 cases give pop-1's true shares. */
const CASES = Number(process.env.CHIRPSCAN_BENCH_CASES ?? 200);

interface Timing {
  seconds: number;
  /** In searches and stages, summed over the threads. */
  busySeconds: number;
  /** The process's median resident memory in each quarter of its time. */
  megabytes: number[];
}

function residentMegabytes(pid: number | undefined): number {
  return Number(execFileSync("ps", ["-o", "rss=", "-p", String(pid)])) / 1024;
}

function timeCampaign(workers: number): Promise<Timing> {
  return withScratchFolder(async (folder) => {
    const flags = ["--preset", "paper", "--limit", String(CASES), "--workers", String(workers), "--out", folder];
    const command = [join(PACKAGE_ROOT, "dist/cli/main.js"), "campaign", "run", "pop-1", ...flags];
    const startedAt = performance.now();
    const run = promisify(execFile)(process.execPath, command);
    const memory: number[] = [];
    const sampling = setInterval(() => memory.push(residentMegabytes(run.child.pid)), 2000);
    run.child.on("exit", () => clearInterval(sampling));
    await run;
    const seconds = (performance.now() - startedAt) / 1000;
    const times = Object.entries(await readResults(folder)).filter(([name]) => name.startsWith("seconds_"));
    const quarter = memory.length / 4;
    return {
      seconds,
      busySeconds: sum(times.map(([, cells]) => sum(Array.from(cells, Number)))),
      megabytes: [0, 1, 2, 3].map((part) => Math.round(median(memory.slice(part * quarter, (part + 1) * quarter)))),
    };
  });
}

export async function measure(): Promise<BenchRow[]> {
  const one = await timeCampaign(1);
  const two = await timeCampaign(2);
  // On two cores, two threads' stages also wait for the server and the SDK. The single thread's time is free of that.
  const outside = (100 * (1 - one.busySeconds / (2 * two.seconds))).toFixed(0);
  const speedUp = (one.seconds / two.seconds).toFixed(2);
  const memory = ({ megabytes }: Timing): string => `MB by quarter: ${megabytes.join(", ")}`;
  return [
    { task: `pop-1, ${CASES} cases, one worker`, seconds: one.seconds, note: memory(one) },
    {
      task: `pop-1, ${CASES} cases, two workers`,
      seconds: two.seconds,
      note: `${speedUp} times as fast; ${outside}% outside the analysis; ${memory(two)}`,
    },
  ];
}
