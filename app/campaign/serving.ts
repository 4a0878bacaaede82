import { type CampaignPool, createCampaignActivities } from "../../activities/campaign.ts";
import type { CaseRef } from "../../src/campaign/running/payloads.ts";
import { withStopSignals } from "../../src/durable/stop-signals.ts";
import { campaignTaskQueue, remoteServerSettings } from "../../src/durable/temporal/environment.ts";
import { connectToRemote, type TemporalServer } from "../../src/durable/temporal/server.ts";
import { createWorker } from "../../src/durable/temporal/worker.ts";
import { ThreadPool } from "../../src/durable/thread-pool.ts";
import { InputError } from "../../src/errors.ts";
import { compiledModule } from "../../src/installation.ts";

const THREAD_MODULE = compiledModule("src/campaign/running/thread");

/** While one case of a thread is between two stages, the other computes. */
const CASES_PER_THREAD = 2;

/** Threads load their code while the server starts. `module` stands in for the real work in tests. */
export function startThreads(count: number, module: URL = THREAD_MODULE): CampaignPool {
  return new ThreadPool(module, count);
}

async function download(theCase: CaseRef, signal: AbortSignal): Promise<void> {
  const { downloadCase } = await import("../../src/campaign/running/downloads.ts");
  await downloadCase(theCase, signal);
}

/** Runs campaigns' workflows and activities until `until` settles. Work in progress is then dropped, not awaited. */
export async function serveCampaigns<Result>(
  server: TemporalServer,
  pool: CampaignPool,
  until: () => Promise<Result>,
): Promise<Result> {
  const worker = await createWorker(server, {
    taskQueue: campaignTaskQueue(),
    activities: createCampaignActivities({ pool, download }),
    // A lane holds its slot while its cases compute, so this is also what keeps one worker from hoarding lanes.
    // One slot more waits for tasks of the workflows that this worker has cached.
    maxConcurrentWorkflowTaskExecutions: CASES_PER_THREAD * pool.size + 1,
    maxConcurrentWorkflowTaskPolls: 2,
    maxConcurrentLocalActivityExecutions: CASES_PER_THREAD * pool.size + 1,
    maxConcurrentActivityTaskExecutions: 4,
    maxConcurrentActivityTaskPolls: 1,
    shutdownForceTime: "15 seconds",
  });
  return worker.runUntil(async () => {
    try {
      return await until();
    } finally {
      // Not awaited: the worker must stop polling before its lanes are handed back. Our caller closes it again.
      void pool.close();
    }
  });
}

/** `chirpscan worker`. */
export async function serveRemoteCampaigns(threads: number): Promise<void> {
  const settings = remoteServerSettings();
  if (!settings) {
    throw new InputError("TEMPORAL_ADDRESS is not set. Set it to HOST:PORT of the server on which the campaign runs.");
  }
  const server = await connectToRemote(settings);
  const pool = startThreads(threads);
  await withStopSignals((stopped) =>
    serveCampaigns(server, pool, () => {
      console.error(`Serving the queue ${campaignTaskQueue()} of ${server.description}, with ${threads} thread(s).`);
      return stopped;
    }),
  );
  await Promise.all([pool.close(), server.close()]);
  console.error("Stopped. Other workers take over the cases that were under way.");
}
