// Which stages a case runs, and which of them its arms share.

import type { StageName } from "../../follow-up/results.ts";
import { stagesOf } from "../../follow-up/stages.ts";
import type { Arm } from "../store/manifest.ts";
import type { Step } from "./payloads.ts";

/** The search for the signal is stored as a stage is, but runs within the first one. */
type StoredName = StageName | "signal_search";

/** `coherent` starts from the two iterations of `paper`. */
const STAGES_OF_PAPER: StoredName[] = [
  "signal_search",
  "iteration_1",
  "posterior_1",
  "iteration_2",
  "posterior_2",
  "trigger_sky_map",
];

/** Equal for arms that share the stage. It names the stage's shard. */
export function sharedStageName({ preset, waveform }: Arm, stage: StoredName): string {
  const isPapers = preset === "coherent" && STAGES_OF_PAPER.includes(stage);
  return `${isPapers ? "paper" : preset}-${waveform}-${stage}`;
}

/** In an order in which each step comes after those that it reads. */
export function stepsOf(arms: Arm[]): Step[] {
  const steps = new Map<string, Step>();
  for (const [index, arm] of arms.entries()) {
    for (const stage of [...stagesOf(arm.preset), "trigger_sky_map" as const]) {
      const key = sharedStageName(arm, stage);
      steps.set(key, { stage, arms: [...(steps.get(key)?.arms ?? []), index] });
    }
  }
  return [...steps.values()];
}
