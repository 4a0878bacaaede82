import { ActivityFailure, ApplicationFailure, isCancellation, rootCause, sleep } from "@temporalio/workflow";
import type { FailureType } from "../src/campaign/running/payloads.ts";

const LONGEST_PAUSE_SECONDS = 60;
/** Each adds eleven events to a history. So many in a row take nearly three hours. */
const MOST_REFUSALS = 200;

/** The lane ends its run in the middle of a case, and goes on wherever a worker is free. */
export class LaneMovesOn extends Error {}

export function isFailureOf(type: FailureType, error: unknown): boolean {
  const failure = error instanceof ActivityFailure ? error.cause : error;
  return failure instanceof ApplicationFailure && failure.type === type;
}

/** The work is for another worker, and nothing is wrong with it. */
export function isHandedBack(error: unknown): boolean {
  return error instanceof LaneMovesOn || isFailureOf("WorkerStopping", error) || isFailureOf("WorkerUnfit", error);
}

/** What an activity said when it gave up, for a row's `error`. What is no fault of the case is thrown on. */
export function failureMessage(error: unknown): string {
  if (isCancellation(error) || isHandedBack(error)) throw error;
  return rootCause(error) || String(error);
}

/**
 * An unfit worker is idle, and so the first to take the work again. The pause grows to a tenth of the time waited so
 * far, and is scattered, so that a fit worker which comes free soon finds something.
 */
export function pauseAfterRefusals(count: number): Promise<void> {
  const seconds = Math.min(LONGEST_PAUSE_SECONDS, 0.5 * 1.1 ** count);
  return sleep(Math.round(1000 * seconds * (0.5 + Math.random())));
}

/** Calls an ordinary activity until a worker that can serve the campaign takes it. A refusal uses up no attempt. */
export async function onFitWorker<Result>(activity: () => Promise<Result>, onRefusal?: () => void): Promise<Result> {
  for (let refusals = 1; ; refusals++) {
    try {
      return await activity();
    } catch (error) {
      if (!isFailureOf("WorkerUnfit", error) || refusals === MOST_REFUSALS) throw error;
      onRefusal?.();
      await pauseAfterRefusals(refusals);
    }
  }
}
