// The activities of one trigger. Computing happens in warm threads; waiting and uploading on this one.
import { existsSync } from "node:fs";
import { rm } from "node:fs/promises";
import { Context } from "@temporalio/activity";
import { ApplicationFailure } from "@temporalio/common";
import type { ThreadPool } from "../src/durable/thread-pool.ts";
import type { StageName } from "../src/follow-up/results.ts";
import { ServiceError, TokenError } from "../src/services/failures.ts";
import { GraceDb } from "../src/services/gracedb.ts";
import { Gate } from "../src/watch/gate.ts";
import type { TriggerJob, TriggerReport } from "../src/watch/job.ts";
import type { WatchLayout } from "../src/watch/layout.ts";
import type { WatchOptions } from "../src/watch/options.ts";
import { recordOutcome } from "../src/watch/outcome.ts";
import { StrainFolder } from "../src/watch/strain-folder.ts";
import { loadWhenComplete } from "../src/watch/strain-wait.ts";
import { TerrestrialFinder } from "../src/watch/terrestrial.ts";
import type * as WatchThread from "../src/watch/thread.ts";
import { type Uploader, uploadProducts, uploadTrigger } from "../src/watch/uploads.ts";
import { whileHeartbeating, withoutRetryingRefusals } from "./attempts.ts";

/** With a second task ready, a thread is not idle while its trigger's next stage comes through Temporal. */
const TASKS_PER_THREAD = 2;
/** Long, since giving up on a slow upload leaves its fate in doubt. */
const GRACEDB_TIMEOUT_SECONDS = 120;

export interface WatchActivities {
  loadStrain(job: TriggerJob): Promise<void>;
  /** `louder`: the stage found a template that is to be uploaded, and left its coinc.xml. */
  runStage(job: TriggerJob, stage: StageName): Promise<{ louder: boolean }>;
  runFullPosterior(job: TriggerJob): Promise<void>;
  writeProducts(job: TriggerJob): Promise<void>;
  uploadTrigger(job: TriggerJob, stage: StageName): Promise<string>;
  uploadProducts(job: TriggerJob, graceid: string): Promise<void>;
  closeTrigger(job: TriggerJob, report: TriggerReport): Promise<void>;
}

export type WatchPool = ThreadPool<typeof WatchThread>;

export interface WatchDependencies {
  pool: WatchPool;
  layout: WatchLayout;
  options: WatchOptions;
}

export function createWatchActivities({ pool, layout, options }: WatchDependencies): WatchActivities {
  const gate = new Gate(TASKS_PER_THREAD * options.workers);
  const folder = new StrainFolder(options.strainFolder, options.channels);
  const attended = <Result>(work: Promise<Result>): Promise<Result> => whileHeartbeating(withoutRetryingRefusals(work));

  function inThread<Result>(
    job: TriggerJob,
    work: (thread: typeof WatchThread, task: WatchThread.Task) => Promise<Result>,
    rank = job.arrivedMs,
  ): Promise<Result> {
    const task = { out: layout.out, job };
    const signal = Context.current().cancellationSignal;
    return gate.pass(job.name, rank, () => work(pool.tasks({ key: job.name, signal }), task));
  }

  async function writeProducts(job: TriggerJob): Promise<void> {
    const finder = new TerrestrialFinder(layout, job);
    await finder.lookBeside();
    if (finder.fault) options.onProgress(`${job.name}: its p_astro file cannot be read yet. ${finder.fault}`);
    await inThread(job, (thread, task) => thread.writeProducts(task));
  }

  async function uploading<Result>(job: TriggerJob, work: (uploader: Uploader) => Promise<Result>): Promise<Result> {
    const signal = Context.current().cancellationSignal;
    try {
      // A trigger from an earlier run must not take this run's token to another host.
      if (!job.gracedb || job.gracedb.url !== options.gracedb?.url) {
        throw new ServiceError(`It is bound for ${job.gracedb?.url}, which --gracedb does not name.`);
      }
      const gracedb = new GraceDb(job.gracedb, { signal, timeoutSeconds: GRACEDB_TIMEOUT_SECONDS });
      return await work({ layout, gracedb, signal, options, writeProducts });
    } catch (error) {
      if (!(error instanceof ServiceError || error instanceof TokenError)) throw error;
      options.onProgress(`${job.name}: the upload waits. ${error.message}`);
      const seconds = error instanceof ServiceError ? error.retryAfterSeconds : undefined;
      throw ApplicationFailure.create({ message: error.message, nextRetryDelay: seconds ? 1000 * seconds : undefined });
    }
  }

  return {
    async loadStrain(job) {
      if (existsSync(layout.work(job.name, "candidate.arrow"))) return;
      await attended(
        loadWhenComplete(job.strain, {
          folder,
          seconds: options.strainWaitSeconds,
          signal: Context.current().cancellationSignal,
          load: (delivery) => inThread(job, (thread, task) => thread.loadStrain(task, delivery)),
        }),
      );
    },
    runStage: (job, stage) => attended(inThread(job, (thread, task) => thread.runStage(task, stage))),
    runFullPosterior(job) {
      // Every quick answer that waits goes first.
      gate.leave(job.name);
      return attended(inThread(job, (thread, task) => thread.runFullPosterior(task), 2 * job.arrivedMs));
    },
    writeProducts: (job) => attended(writeProducts(job)),
    uploadTrigger: (job, stage) => attended(uploading(job, (uploader) => uploadTrigger(job, stage, uploader))),
    uploadProducts: (job, graceid) => attended(uploading(job, (uploader) => uploadProducts(job, graceid, uploader))),
    async closeTrigger(job, report) {
      gate.leave(job.name);
      const outcome = await recordOutcome(layout, job, report);
      await rm(layout.work(job.name), { recursive: true, force: true });
      pool.release(job.name);
      options.onOutcome(outcome);
    },
  };
}
