import { stat } from "node:fs/promises";
import { join } from "node:path";
import { WorkflowExecutionAlreadyStartedError } from "@temporalio/client";
import { createWatchActivities, type WatchPool } from "../../../activities/watch.ts";
import { prepareOutputFolder } from "../../../src/candidate-files/folder.ts";
import { lockFolder } from "../../../src/durable/lock.ts";
import { withStopSignals } from "../../../src/durable/stop-signals.ts";
import { openTemporal, type TemporalServer } from "../../../src/durable/temporal/server.ts";
import { createWorker } from "../../../src/durable/temporal/worker.ts";
import { ThreadPool } from "../../../src/durable/thread-pool.ts";
import { InputError } from "../../../src/errors.ts";
import { analysisModel } from "../../../src/follow-up/input.ts";
import { readNoiseCurves } from "../../../src/formats/noise/read.ts";
import { compiledModule } from "../../../src/installation.ts";
import { ServiceError } from "../../../src/services/failures.ts";
import { GraceDb } from "../../../src/services/gracedb.ts";
import { Inbox } from "../../../src/watch/inbox.ts";
import { takeIn } from "../../../src/watch/intake.ts";
import type { TriggerJob } from "../../../src/watch/job.ts";
import { WatchLayout } from "../../../src/watch/layout.ts";
import type { WatchOptions } from "../../../src/watch/options.ts";

const START_CHECK_SECONDS = 10;

async function requireFolder(path: string, origin: string): Promise<void> {
  const status = await stat(path).catch(() => undefined);
  if (!status?.isDirectory())
    throw new InputError(`${origin}: ${path} is not a folder. Create it, or correct the path.`);
}

/** A wrong token or group is refused now, not at the first trigger. An outage is no reason not to start. */
async function checkGraceDb({ gracedb, onProgress }: WatchOptions): Promise<void> {
  if (!gracedb) return;
  try {
    await new GraceDb(gracedb, { timeoutSeconds: START_CHECK_SECONDS }).connect();
    onProgress(`Uploading to ${gracedb.url}, in the group ${gracedb.group}.`);
  } catch (error) {
    if (!(error instanceof ServiceError)) throw error;
    onProgress(`${error.message} Uploads will wait for it.`);
  }
}

async function warmUp(pool: WatchPool, { workers, out, settings }: WatchOptions): Promise<void> {
  // Each task finds the threads before it busy, so every thread gets one.
  await Promise.all(Array.from({ length: workers }, () => pool.tasks().warmUp(out, settings)));
}

async function serve(server: TemporalServer, pool: WatchPool, layout: WatchLayout, given: WatchOptions): Promise<void> {
  const { taskQueue, preset } = await layout.identity(given.settings.preset);
  const options = { ...given, settings: { ...given.settings, preset } };
  // The folder's own preset may not take the waveform.
  analysisModel(options.settings);
  const start = async (job: TriggerJob, digest: string): Promise<void> => {
    const workflowId = `${taskQueue}-${digest}`;
    await server.client.workflow
      .start("triggerWorkflow", { taskQueue, workflowId, workflowIdReusePolicy: "REJECT_DUPLICATE", args: [job] })
      .catch((error) => (error instanceof WorkflowExecutionAlreadyStartedError ? undefined : Promise.reject(error)));
  };
  const [worker] = await Promise.all([
    createWorker(server, {
      taskQueue,
      activities: createWatchActivities({ pool, layout, options }),
      // These two bound how long a restart waits for what the last process had in hand.
      stickyQueueScheduleToStartTimeout: "2 seconds",
      maxHeartbeatThrottleInterval: "2 seconds",
    }),
    warmUp(pool, options),
  ]);
  await withStopSignals((stopped) =>
    worker.runUntil(async () => {
      const closing = new AbortController();
      const inbox = new Inbox(options.inbox, options.settleSeconds);
      const serving = inbox.serve(
        (arrival) => takeIn(arrival, { layout, options, start }),
        closing.signal,
        options.onProgress,
      );
      options.onProgress(
        `Watching ${options.inbox} with the preset ${preset} and ${options.workers} worker(s). Temporal: ${server.description}.`,
      );
      await Promise.race([stopped, serving, server.lost]).finally(() => closing.abort());
      await serving;
      options.onProgress("Stopping. Triggers under way go on at the next start.");
    }),
  );
}

/** Runs until Ctrl-C or a kill. Started again on the same folder, it goes on where it was. */
export async function watch(options: WatchOptions): Promise<void> {
  await requireFolder(options.inbox, "INBOX");
  await requireFolder(options.strainFolder, "--strain-dir");
  await readNoiseCurves(options.noiseFiles);
  await checkGraceDb(options);
  const layout = new WatchLayout(options.out);
  await prepareOutputFolder(options.out);
  const lock = await lockFolder(
    layout.state,
    ({ pid, host }) =>
      new InputError(`--out: process ${pid} on ${host} is watching into ${options.out}. Stop it first.`),
  );
  const pool: WatchPool = new ThreadPool(compiledModule("src/watch/thread"), options.workers);
  try {
    const server = await openTemporal(join(layout.state, "temporal.db"));
    await serve(server, pool, layout, options).finally(() => server.close());
  } finally {
    await pool.close();
    await lock.release();
  }
}
