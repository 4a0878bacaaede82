import type { Analysis } from "./analysis.ts";
import type { Candidate, Settings } from "./input.ts";
import type { FollowUp, StageResults } from "./results.ts";
import { findSignal, type SearchOptions } from "./search/find-signal.ts";
import { runStages, stagesOf } from "./stages.ts";
import { collectFollowUp } from "./summary.ts";

/** Runs the stages that `earlier` lacks. */
export function runAllStages(analysis: Analysis, earlier: StageResults = {}): FollowUp {
  return collectFollowUp(analysis, runStages(stagesOf(analysis.preset), analysis, earlier));
}

/** From strain in memory to results in memory. */
export function followUp(candidate: Candidate, settings: Settings = {}, options: SearchOptions = {}): FollowUp {
  const { analysis, results } = findSignal(candidate, settings, options);
  return runAllStages(analysis, results);
}
