// A worker of campaigns: Temporal's workflows and activities, joined to a pool of compute threads.
import { type CampaignActivities, createCampaignActivities } from "../../../activities/campaign.ts";
import type { CampaignPool, JobLimits } from "../../../src/campaign/running/jobs.ts";
import type { CampaignRef } from "../../../src/campaign/running/payloads.ts";
import { withStopSignals } from "../../../src/durable/stop-signals.ts";
import {
  campaignTaskQueue,
  firstReleaseTaskQueue,
  remoteServerSettings,
} from "../../../src/durable/temporal/environment.ts";
import { answerRollCall } from "../../../src/durable/temporal/roll-call.ts";
import { connectToRemote, type TemporalServer } from "../../../src/durable/temporal/server.ts";
import { createWorker } from "../../../src/durable/temporal/worker.ts";
import { ThreadPool } from "../../../src/durable/thread-pool.ts";
import { InputError } from "../../../src/errors.ts";
import { compiledModule } from "../../../src/installation.ts";
import { OwnStatements } from "./workers.ts";

const THREAD_MODULE = compiledModule("src/campaign/running/thread");

/** While one case of a thread is between two stages, the other computes. */
const CASES_PER_THREAD = 2;

export interface ServingOptions {
  taskQueues?: string[];
  limits?: Partial<JobLimits>;
  onRefusal?(reason: string): void;
}

/** Threads load their code while the server starts. `module` stands in for the real work in tests. */
export function startThreads(count: number, module: URL = THREAD_MODULE): CampaignPool {
  return new ThreadPool(module, count);
}

function workerOn(
  server: TemporalServer,
  taskQueue: string,
  activities: CampaignActivities,
  threads: number,
): ReturnType<typeof createWorker> {
  // A lane holds its slot while its cases compute, so this is also what keeps one worker from hoarding lanes.
  // One slot more waits for tasks of the workflows that this worker has cached.
  const slots = CASES_PER_THREAD * threads + 1;
  return createWorker(server, {
    taskQueue,
    activities,
    maxConcurrentWorkflowTaskExecutions: slots,
    maxConcurrentWorkflowTaskPolls: 2,
    maxConcurrentLocalActivityExecutions: slots,
    maxConcurrentActivityTaskExecutions: 4,
    maxConcurrentActivityTaskPolls: 1,
    shutdownForceTime: "15 seconds",
  });
}

/** Runs campaigns' workflows and activities until `until` settles. Work in progress is then dropped, not awaited. */
export async function serveCampaigns<Result>(
  server: TemporalServer,
  pool: CampaignPool,
  until: () => Promise<Result>,
  { taskQueues = [campaignTaskQueue()], limits, onRefusal }: ServingOptions = {},
): Promise<Result> {
  const statements = new OwnStatements(pool.size);
  const activities = createCampaignActivities({
    pool,
    limits,
    onRefusal(campaign: CampaignRef, reason: string) {
      statements.noteRefusal(campaign, reason);
      onRefusal?.(reason);
    },
    onServed: (campaign) => statements.noteServed(campaign),
  });
  const workers = await Promise.all(taskQueues.map((queue) => workerOn(server, queue, activities, pool.size)));
  const shared = remoteServerSettings();
  const leaving = new AbortController();
  const answering = shared && answerRollCall(shared, campaignTaskQueue(), () => statements.all(), leaving.signal);
  const work = until();
  try {
    const served = Promise.all(workers.map((worker) => worker.runUntil(work)));
    // Not awaited, and after theirs: the workers must stop polling before their lanes are handed back. Our caller
    // closes the pool again.
    void Promise.allSettled([work]).then(() => pool.close());
    await served;
    return await work;
  } finally {
    leaving.abort();
    await answering;
  }
}

/** `chirpscan worker`. It also finishes the campaigns that the first release left running on the server. */
export async function serveRemoteCampaigns(
  threads: number,
  { module, limits }: { module?: URL; limits?: Partial<JobLimits> } = {},
): Promise<void> {
  const settings = remoteServerSettings();
  if (!settings) {
    throw new InputError("TEMPORAL_ADDRESS is not set. Set it to HOST:PORT of the server on which the campaign runs.");
  }
  const server = await connectToRemote(settings);
  const pool = startThreads(threads, module);
  const taskQueues = [campaignTaskQueue(), firstReleaseTaskQueue()];
  await withStopSignals((stopped) => {
    const announce = (): Promise<void> => {
      console.error(`Serving the queue ${campaignTaskQueue()} of ${server.description}, with ${threads} thread(s).`);
      return stopped;
    };
    return serveCampaigns(server, pool, announce, { taskQueues, limits });
  });
  await Promise.all([pool.close(), server.close()]);
  console.error("Stopped. Other workers take over the cases that were under way.");
}
