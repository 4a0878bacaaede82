import { ActivityFailure, ApplicationFailure, isCancellation, rootCause } from "@temporalio/workflow";
import type { WorkerStopping } from "../src/campaign/running/payloads.ts";

const WORKER_STOPPING: WorkerStopping = "WorkerStopping";

export function isWorkerStopping(error: unknown): boolean {
  const failure = error instanceof ActivityFailure ? error.cause : error;
  return failure instanceof ApplicationFailure && failure.type === WORKER_STOPPING;
}

/** What an activity said when it gave up, for a row's `error`. What is no fault of the case is thrown on. */
export function failureMessage(error: unknown): string {
  if (isCancellation(error) || isWorkerStopping(error)) throw error;
  return rootCause(error) || String(error);
}
