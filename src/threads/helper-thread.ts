// A helper runs the whole follow-up, and drops the result: only the parts that it sends to its team count.
import { parentPort, workerData } from "node:worker_threads";
import { prepareAnalysis } from "../follow-up/analysis.ts";
import { runAllStages } from "../follow-up/follow-up.ts";
import { withStability } from "../follow-up/stability.ts";
import type { HelperTask } from "./helpers.ts";
import { ThreadTeam } from "./thread-team.ts";

const team = new ThreadTeam(workerData);

parentPort?.on("message", ({ candidate, settings, checkStability }: HelperTask) => {
  const analysis = prepareAnalysis(candidate, settings, team);
  const result = runAllStages(analysis);
  if (checkStability) withStability(candidate, analysis, result);
});
