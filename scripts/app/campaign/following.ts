// What the command does while its workflow runs: it waits for the end, and tells how things go.
import { existsSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { WorkflowFailedError, type WorkflowHandle } from "@temporalio/client";
import { CancelledFailure, rootCause, TerminatedFailure, WorkflowNotFoundError } from "@temporalio/common";
import type { CampaignRef } from "../../../src/campaign/running/payloads.ts";
import { ProgressDisplay, sayAboveProgress } from "../../../src/campaign/running/progress-bar.ts";
import { FILES } from "../../../src/campaign/store/layout.ts";
import type { Campaign } from "../../../src/campaign/store/manifest.ts";
import { caseCounter, type Progress, progressOf, type Start } from "../../../src/campaign/store/progress.ts";
import type { TemporalServer } from "../../../src/durable/temporal/server.ts";
import type { campaignWorkflow } from "../../../workflows/campaign.ts";
import { describeWorker, livingWorkers } from "./workers.ts";

const TICK_SECONDS = 1;
const ROLL_CALL_SECONDS = 5;

/** `reason` says why a campaign stopped before its end. */
export type Outcome = { finished: true; verdicts: string[] } | { finished: false; reason: string };

export async function outcomeOf(
  workflow: WorkflowHandle<typeof campaignWorkflow>,
  signal: AbortSignal,
): Promise<Outcome> {
  for (;;) {
    try {
      return { finished: true, verdicts: await workflow.result() };
    } catch (error) {
      if (error instanceof WorkflowNotFoundError)
        return { finished: false, reason: "the server has lost its workflow" };
      if (error instanceof WorkflowFailedError) {
        const wasCancelled = error.cause instanceof TerminatedFailure || error.cause instanceof CancelledFailure;
        return { finished: false, reason: wasCancelled ? "cancelled" : String(rootCause(error.cause)) };
      }
      // The server is away. The workers wait for it, and so do we.
      await sleep(1000, undefined, { signal });
    }
  }
}

/** Shows progress until `signal` aborts. Resolves sooner if `campaign cancel` asks us to stop. */
export async function showProgress(campaign: Campaign, start: Start, signal: AbortSignal): Promise<Outcome> {
  const count = caseCounter(campaign);
  const progress = async (): Promise<Progress> => progressOf(campaign.manifest.cases, await count(), start);
  const display = new ProgressDisplay();
  while (!signal.aborted && !existsSync(join(campaign.folder, FILES.stopRequest))) {
    display.show(await progress());
    await sleep(1000 * TICK_SECONDS, undefined, { signal }).catch(() => {});
  }
  display.finish(await progress());
  return { finished: false, reason: "cancelled" };
}

/** Names each once, until `signal` aborts. It never rejects. */
export async function tellOfUnfitWorkers(
  server: TemporalServer,
  campaign: CampaignRef,
  signal: AbortSignal,
): Promise<void> {
  const told = new Set<string>();
  while (!signal.aborted) {
    const workers = await livingWorkers(server, campaign).catch(() => []);
    for (const line of workers.filter(({ problem }) => problem).map(describeWorker)) {
      if (!told.has(line)) sayAboveProgress(`Warning: ${line}`);
      told.add(line);
    }
    await sleep(1000 * ROLL_CALL_SECONDS, undefined, { signal }).catch(() => {});
  }
}
