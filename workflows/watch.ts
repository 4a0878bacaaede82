import { proxyActivities } from "@temporalio/workflow";
import type { WatchActivities } from "../activities/watch.ts";
import type { TriggerJob, TriggerReport } from "../src/watch/job.ts";
import { failureMessage } from "./failure.ts";

/** A missed heartbeat is how a restart learns of a kill. The time limit only ends a hang, and covers a long queue. */
const LIMITS = { heartbeatTimeout: "10 seconds", startToCloseTimeout: "1 day" } as const;

const { loadStrain, runStage, runFullPosterior, writeProducts } = proxyActivities<WatchActivities>({
  ...LIMITS,
  retry: { maximumAttempts: 12, initialInterval: "200 ms", maximumInterval: "30 seconds" },
});

/** These outlast any outage. */
const { uploadTrigger, uploadProducts, closeTrigger } = proxyActivities<WatchActivities>({
  ...LIMITS,
  retry: { initialInterval: "1 second", maximumInterval: "1 minute" },
});

export async function triggerWorkflow(job: TriggerJob): Promise<void> {
  const report: TriggerReport = { endedMs: { accepted: Date.now() }, graceids: [] };
  async function timed<Result>(step: string, work: Promise<Result>): Promise<Result> {
    const result = await work;
    report.endedMs[step] = Date.now();
    return result;
  }

  // Uploads go in order, beside the analysis: it never waits for GraceDB.
  let uploads = Promise.resolve();
  function upload(work: () => Promise<unknown>): void {
    uploads = uploads.then(work).then(
      () => undefined,
      (error) => {
        report.uploadError = failureMessage(error);
      },
    );
  }

  async function publish(step: string): Promise<void> {
    await timed(step, writeProducts(job));
    upload(async () => {
      const loudest = report.graceids.at(-1);
      if (loudest) await timed(`upload_${step}`, uploadProducts(job, loudest));
    });
  }

  try {
    await timed("strain", loadStrain(job));
    for (const stage of job.stages) {
      const { louder } = await timed(stage, runStage(job, stage));
      if (louder && job.gracedb) {
        upload(async () => report.graceids.push(await timed(`upload_${stage}`, uploadTrigger(job, stage))));
      }
    }
    await publish("products");
    if (job.hasFullPosterior) {
      await timed("full_posterior", runFullPosterior(job));
      await publish("full_products");
    }
  } catch (error) {
    report.error = failureMessage(error);
  }
  await uploads;
  await closeTrigger(job, report);
}
