// Takes a campaign from wherever its folder stands to its report. The shards, not the server, say what is done:
// every start is a new workflow, so that a lost database or a moved folder changes nothing.
import { existsSync } from "node:fs";
import { rm } from "node:fs/promises";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { WorkflowFailedError, type WorkflowHandle } from "@temporalio/client";
import { CancelledFailure, rootCause, TerminatedFailure, WorkflowNotFoundError } from "@temporalio/common";
import type { CampaignPool } from "../../activities/campaign.ts";
import type { Step } from "../../src/campaign/running/payloads.ts";
import { planOf, workflowIdOf } from "../../src/campaign/running/plan.ts";
import { ProgressDisplay } from "../../src/campaign/running/progress-bar.ts";
import { FILES, rowsPath } from "../../src/campaign/store/layout.ts";
import type { Campaign } from "../../src/campaign/store/manifest.ts";
import { caseCounter, type Progress, progressOf, type Start } from "../../src/campaign/store/progress.ts";
import { describeHolder, lockFolder } from "../../src/durable/lock.ts";
import { withStopSignals } from "../../src/durable/stop-signals.ts";
import { campaignTaskQueue, remoteServerSettings } from "../../src/durable/temporal/environment.ts";
import { openTemporal, type TemporalServer } from "../../src/durable/temporal/server.ts";
import { InputError } from "../../src/errors.ts";
import { writeJson } from "../../src/formats/atomic-file.ts";
import type { campaignWorkflow } from "../../workflows/campaign.ts";
import { serveCampaigns } from "./serving.ts";

const TICK_SECONDS = 1;
const STOP_SECONDS = 10;

export interface Job {
  campaign: Campaign;
  steps: Step[];
  /** The cases that need something from GWOSC or Zenodo. */
  downloads: number[];
  /** Lines for stderr, before the work starts. */
  announcement: string[];
  /** Called once the folder is ours, before anything in it changes. */
  check?(): void;
  /** Called once the server answers, so that a campaign that cannot start leaves no folder to resume. */
  create?(): Promise<void>;
}

/** `reason` says why a campaign stopped before its end. */
export type Outcome = { finished: true; verdicts: string[] } | { finished: false; reason: string };

/** Gives failed cases another try, and records this start. */
async function reopen(campaign: Campaign): Promise<Start> {
  const { folder } = campaign;
  await rm(join(folder, FILES.finished), { force: true });
  const { ok, failed } = await caseCounter(campaign)();
  for (const index of failed) await rm(rowsPath(folder, index, "failed"), { force: true });
  const start = { unix_seconds: Date.now() / 1000, cases_done: ok, remote_address: remoteServerSettings()?.address };
  await writeJson(join(folder, FILES.latestStart), start);
  return start;
}

async function outcomeOf(workflow: WorkflowHandle<typeof campaignWorkflow>, signal: AbortSignal): Promise<Outcome> {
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
async function showProgress(campaign: Campaign, start: Start, signal: AbortSignal): Promise<Outcome> {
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

async function execute(
  server: TemporalServer,
  job: Job,
  threads: number | undefined,
  stopped: Promise<void>,
): Promise<Outcome> {
  const { campaign } = job;
  const start = await reopen(campaign);
  const workflow = await server.client.workflow.start<typeof campaignWorkflow>("campaignWorkflow", {
    workflowId: workflowIdOf(campaign),
    taskQueue: campaignTaskQueue(),
    // On a remote server, the workflow of a process that was killed may be running still.
    workflowIdConflictPolicy: "TERMINATE_EXISTING",
    args: [planOf(campaign, job.steps, campaign.manifest.cases - start.cases_done, threads), job.downloads],
  });
  const interrupted = stopped.then((): Outcome => ({ finished: false, reason: "interrupted" }));
  const waiting = new AbortController();
  const shown = showProgress(campaign, start, waiting.signal);
  const ended = server.client.withAbortSignal(waiting.signal, () => outcomeOf(workflow, waiting.signal));
  const outcome = await Promise.race([ended, interrupted, shown, server.lost]).finally(() => waiting.abort());
  await shown;
  if (!outcome.finished) {
    // This stops the workers of other machines too. It fails only if the workflow has ended or the server is away.
    const terminated = workflow.terminate(outcome.reason).catch(() => {});
    await Promise.race([terminated, sleep(1000 * STOP_SECONDS, undefined, { ref: false })]);
  }
  return outcome;
}

/** With no `pool`, other processes do all the work. */
export async function driveCampaign(job: Job, pool: CampaignPool | undefined): Promise<Outcome> {
  const { folder } = job.campaign;
  const lock = await lockFolder(folder, (holder) => {
    const remedy = `See "campaign status", or stop it with "campaign cancel".`;
    return new InputError(`The campaign in ${folder} is already running, in ${describeHolder(holder)}. ${remedy}`);
  });
  return withStopSignals(async (stopped) => {
    job.check?.();
    for (const line of job.announcement) console.error(line);
    await rm(join(folder, FILES.stopRequest), { force: true });
    const database = join(folder, FILES.database);
    for (const suffix of ["", "-journal", "-wal", "-shm"]) await rm(database + suffix, { force: true });
    const server = await openTemporal(database, { isDisposable: true });
    try {
      console.error(`Temporal: ${server.description}.`);
      await job.create?.();
      const threads = remoteServerSettings() ? undefined : pool?.size;
      const work = (): Promise<Outcome> => execute(server, job, threads, stopped);
      return await (pool ? serveCampaigns(server, pool, work) : work());
    } finally {
      await server.close();
    }
  }).finally(lock.release);
}
