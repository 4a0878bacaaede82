// One candidate on all cores against one, warm. Wall time: run it on an idle machine.
import { availableParallelism } from "node:os";
import { prepareAnalysis } from "../src/follow-up/analysis.ts";
import { runAllStages } from "../src/follow-up/follow-up.ts";
import type { Settings } from "../src/follow-up/input.ts";
import { median } from "../src/numerics/arrays.ts";
import { Helpers } from "../src/threads/helpers.ts";
import type { BenchRow } from "./harness.ts";
import { BINARIES, benchCandidate } from "./signals.ts";

const TASKS: { name: string; settings: Settings; warmUps: number; runs: number }[] = [
  { name: "paper", settings: { preset: "paper" }, warmUps: 3, runs: 5 },
  { name: "coherent", settings: { preset: "coherent" }, warmUps: 3, runs: 5 },
  { name: "o4c, direct filter", settings: { preset: "o4c", filter: "direct", fHighHz: 512 }, warmUps: 0, runs: 1 },
];

async function wallSeconds(threads: number, { settings, warmUps, runs }: (typeof TASKS)[number]): Promise<number> {
  const candidate = benchCandidate(BINARIES[2]);
  const helpers = new Helpers(threads - 1);
  const times = Array.from({ length: warmUps + runs }, () => {
    const before = performance.now();
    helpers.begin({ candidate, settings });
    runAllStages(prepareAnalysis(candidate, settings, helpers.team));
    return (performance.now() - before) / 1000;
  });
  await helpers.dismiss();
  return median(times.slice(warmUps));
}

export async function measure(): Promise<BenchRow[]> {
  const threads = availableParallelism();
  const rows: BenchRow[] = [];
  for (const task of TASKS) {
    rows.push({
      task: `${task.name}, ${BINARIES[2].join(" + ")}, ${threads} threads`,
      seconds: await wallSeconds(threads, task),
      peer: { name: "one thread", seconds: await wallSeconds(1, task) },
      note: "wall time",
    });
  }
  return rows;
}
