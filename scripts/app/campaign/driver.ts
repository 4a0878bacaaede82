// Takes a campaign from wherever its folder stands to its report. The shards, not the server, say what is done:
// every start is a new workflow, so that a lost database or a moved folder changes nothing.
import { existsSync } from "node:fs";
import { rm } from "node:fs/promises";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { WorkflowNotFoundError } from "@temporalio/common";
import type { CampaignPool } from "../../../src/campaign/running/jobs.ts";
import {
  CASE_ATTRIBUTE,
  firstReleaseWorkflowIdOf,
  laneNames,
  workflowIdOf,
} from "../../../src/campaign/running/names.ts";
import type { Step } from "../../../src/campaign/running/payloads.ts";
import { planOf } from "../../../src/campaign/running/plan.ts";
import { FILES, rowsPath } from "../../../src/campaign/store/layout.ts";
import type { Campaign } from "../../../src/campaign/store/manifest.ts";
import { caseCounter, type Start } from "../../../src/campaign/store/progress.ts";
import { forgetDeaths } from "../../../src/campaign/store/task-claims.ts";
import { describeHolder } from "../../../src/durable/claim.ts";
import { lockFolder } from "../../../src/durable/lock.ts";
import { withStopSignals } from "../../../src/durable/stop-signals.ts";
import { campaignTaskQueue, remoteServerSettings } from "../../../src/durable/temporal/environment.ts";
import { hasKeywordList, openTemporal, type TemporalServer } from "../../../src/durable/temporal/server.ts";
import { InputError } from "../../../src/errors.ts";
import { writeJson } from "../../../src/formats/atomic-file.ts";
import { VERSION } from "../../../src/installation.ts";
import type { campaignWorkflow } from "../../../workflows/campaign.ts";
import { type Outcome, outcomeOf, showProgress, tellOfUnfitWorkers } from "./following.ts";
import { serveCampaigns } from "./serving.ts";

const STOP_SECONDS = 10;

export interface Job {
  campaign: Campaign;
  steps: Step[];
  /** The cases that need something from GWOSC or Zenodo. */
  downloads: number[];
  /** Lines for stderr, before the work starts. */
  announcement: string[];
  witnessFiles?: string[];
  /** Whether our own server serves its web page. */
  ui?: boolean;
  /** Called once the folder is ours, before anything in it changes. */
  check?(): void;
  /** Called once the server answers, so that a campaign that cannot start leaves no folder to resume. */
  create?(): Promise<void>;
}

/** Gives failed cases another try, and records this start. */
async function reopen({ campaign, witnessFiles }: Job, threads: number): Promise<Start> {
  const { folder } = campaign;
  const hadFinished = existsSync(join(folder, FILES.finished));
  await rm(join(folder, FILES.finished), { force: true });
  const { ok, failed } = await caseCounter(campaign)();
  for (const index of failed) {
    // Not before the end, or two cases that kill this very process would take turns for ever.
    if (hadFinished) await forgetDeaths(folder, index);
    await rm(rowsPath(folder, index, "failed"), { force: true });
  }
  const start: Start = {
    unix_seconds: Date.now() / 1000,
    cases_done: ok,
    remote_address: remoteServerSettings()?.address,
    chirpscan_version: VERSION,
    threads,
    witness_files: witnessFiles,
  };
  await writeJson(join(folder, FILES.latestStart), start);
  return start;
}

async function endFirstReleaseRun({ client }: TemporalServer, campaign: Campaign): Promise<void> {
  try {
    await client.workflow.getHandle(firstReleaseWorkflowIdOf(campaign)).terminate("resumed");
  } catch (error) {
    if (!(error instanceof WorkflowNotFoundError)) throw error;
  }
}

async function execute(
  server: TemporalServer,
  job: Job,
  threads: number,
  stopReason: Promise<string>,
): Promise<Outcome> {
  const { campaign } = job;
  const isShared = remoteServerSettings() !== undefined;
  if (isShared) await endFirstReleaseRun(server, campaign);
  const start = await reopen(job, threads);
  const plan = planOf(campaign, job.steps, campaign.manifest.cases - start.cases_done, isShared ? undefined : threads);
  plan.isSearchable = await hasKeywordList(server, CASE_ATTRIBUTE);
  const workflow = await server.client.workflow.start<typeof campaignWorkflow>("campaignWorkflow", {
    workflowId: workflowIdOf(campaign),
    taskQueue: campaignTaskQueue(),
    // On a remote server, the workflow of a process that was killed may be running still.
    workflowIdConflictPolicy: "TERMINATE_EXISTING",
    args: [plan, job.downloads, 1, await laneNames(campaign, plan)],
  });
  const interrupted = stopReason.then((reason): Outcome => ({ finished: false, reason }));
  const waiting = new AbortController();
  const shown = showProgress(campaign, start, waiting.signal);
  if (isShared) void tellOfUnfitWorkers(server, plan.campaign, waiting.signal);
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

/** Our own server has no other worker. If this one cannot go on, as when the folder has vanished, nobody will. */
function executeAndServe(
  server: TemporalServer,
  job: Job,
  pool: CampaignPool | undefined,
  stopped: Promise<void>,
): Promise<Outcome> {
  let stop = (_reason: string): void => {};
  const stopReason = new Promise<string>((resolve) => {
    stop = resolve;
  });
  void stopped.then(() => stop("interrupted"));
  const work = (): Promise<Outcome> => execute(server, job, pool?.size ?? 0, stopReason);
  if (!pool) return work();
  const onRefusal = (reason: string): void => stop(`this process cannot go on. ${reason}`);
  return serveCampaigns(server, pool, work, remoteServerSettings() ? {} : { onRefusal });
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
    const server = await openTemporal(database, {
      isDisposable: true,
      page: job.ui ? { searchAttributes: [CASE_ATTRIBUTE] } : undefined,
    });
    try {
      console.error(`Temporal: ${server.description}.`);
      if (server.pageUrl) console.error(`Its web page, for as long as this command runs: ${server.pageUrl}`);
      await job.create?.();
      return await executeAndServe(server, job, pool, stopped);
    } finally {
      await server.close();
    }
  }).finally(lock.release);
}
