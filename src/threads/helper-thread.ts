// A helper runs the whole follow-up, and drops the result: only the parts that it sends to its team count.
import { parentPort, workerData } from "node:worker_threads";
import { runAllStages } from "../follow-up/follow-up.ts";
import { findSignal } from "../follow-up/search/find-signal.ts";
import { withStability } from "../follow-up/stability.ts";
import type { HelperTask } from "./helpers.ts";
import { ThreadTeam } from "./thread-team.ts";

const team = new ThreadTeam(workerData);

parentPort?.on("message", ({ candidate, settings, checkStability }: HelperTask) => {
  const { analysis, results } = findSignal(candidate, settings, { team });
  const result = runAllStages(analysis, results);
  if (checkStability) withStability(candidate, analysis, result);
});
