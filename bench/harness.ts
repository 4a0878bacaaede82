import { execFileSync, spawnSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { PACKAGE_ROOT } from "../src/installation.ts";
import { median } from "../src/numerics/arrays.ts";

/** One line of the table. The ratio of the two times is added when it is printed. */
export interface BenchRow {
  task: string;
  seconds: number;
  peer?: { name: string; seconds: number };
  note?: string;
}

const PYTHON = process.env.CHIRPSCAN_PYTHON ?? "python3";
const ONE_THREAD = { OMP_NUM_THREADS: "1", OPENBLAS_NUM_THREADS: "1", MKL_NUM_THREADS: "1", NUMBA_NUM_THREADS: "1" };

/** The folder of real strain and reference posteriors. */
export const DATA_FOLDER: string = process.env.CHIRPSCAN_TEST_DATA ?? join(PACKAGE_ROOT, "../shared");

export function cpuSecondsOf(work: () => unknown): number {
  const before = process.cpuUsage();
  work();
  const { user, system } = process.cpuUsage(before);
  return (user + system) / 1e6;
}

/** The median CPU time of some runs, after one that warms the compiler up. */
export function warmCpuSeconds(work: () => unknown, runs = 5): number {
  work();
  return median(Array.from({ length: runs }, () => cpuSecondsOf(work)));
}

/** Whether the Python of CHIRPSCAN_PYTHON has this module. Says so when it has not. */
export function hasPeer(module: string): boolean {
  const found = spawnSync(PYTHON, ["-c", `import ${module}`]).status === 0;
  if (!found) console.error(`${module} is not installed for ${PYTHON}: measuring without it.`);
  return found;
}

/** Runs bench/peers/SCRIPT on one thread, with `input` as JSON on stdin. Its last line of output is JSON too. */
export function runPeer<Answer>(script: string, input: unknown): Answer {
  const output = execFileSync(PYTHON, [join(PACKAGE_ROOT, "bench/peers", script)], {
    input: JSON.stringify(input),
    env: { ...process.env, ...ONE_THREAD },
    encoding: "utf8",
    maxBuffer: 1 << 28,
    // Their warnings would break up the table. If a peer fails, its error holds them.
    stdio: "pipe",
  });
  return JSON.parse(output.trimEnd().split("\n").at(-1) ?? "");
}

export async function withScratchFolder<Result>(work: (folder: string) => Promise<Result>): Promise<Result> {
  const folder = mkdtempSync(join(tmpdir(), "chirpscan-bench-"));
  try {
    return await work(folder);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
