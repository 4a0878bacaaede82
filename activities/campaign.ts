// The activities of a campaign. Each hands its work to a compute thread, so that this thread stays free for Temporal.
import { Context } from "@temporalio/activity";
import { ApplicationFailure } from "@temporalio/common";
import type {
  ArmErrors,
  Batch,
  CampaignRef,
  CaseRef,
  LanePosition,
  Step,
  WorkerStopping,
} from "../src/campaign/running/payloads.ts";
import type * as CampaignThread from "../src/campaign/running/thread.ts";
import type { ThreadPool } from "../src/durable/thread-pool.ts";
import type { StageName } from "../src/follow-up/results.ts";
import { whileHeartbeating, withoutRetryingRefusals } from "./attempts.ts";

const WORKER_STOPPING: WorkerStopping = "WorkerStopping";

type Work<Result> = (thread: typeof CampaignThread) => Promise<Result>;

export interface CampaignActivities extends Record<StageName, (theCase: CaseRef, step: Step) => Promise<void>> {
  /** Downloads an event's strain and reference into the cache. */
  fetchCase(theCase: CaseRef): Promise<void>;
  nextBatch(position: LanePosition): Promise<Batch>;
  /** Injects and searches, or reads an event's files. */
  prepareCase(theCase: CaseRef): Promise<void>;
  scoreCase(theCase: CaseRef, errors: ArmErrors): Promise<void>;
  recordFailure(theCase: CaseRef, message: string): Promise<void>;
  gatherResults(campaign: CampaignRef): Promise<{ missingCases: number }>;
  writeReport(campaign: CampaignRef): Promise<string[]>;
}

export type CampaignPool = ThreadPool<typeof CampaignThread>;

export interface CampaignDependencies {
  pool: CampaignPool;
  download(theCase: CaseRef, signal: AbortSignal): Promise<void>;
}

/** Only work that hangs is worth ending a thread for. After any other cancellation, its shard serves the next attempt. */
function timeoutSignal(): AbortSignal {
  const context = Context.current();
  const timeout = new AbortController();
  context.cancellationSignal.addEventListener("abort", () => {
    if (context.cancellationDetails?.timedOut) timeout.abort();
  });
  return timeout.signal;
}

export function createCampaignActivities({ pool, download }: CampaignDependencies): CampaignActivities {
  const keyOf = ({ campaign, index }: CaseRef): string => `${campaign.id}/${index}`;
  const inThread = async <Result>(work: Work<Result>, key?: string): Promise<Result> => {
    try {
      return await withoutRetryingRefusals(work(pool.tasks({ key, signal: timeoutSignal() })));
    } catch (error) {
      if (!pool.isClosed) throw error;
      // A local activity would be retried on this very worker.
      const nonRetryable = Context.current().info.isLocal;
      throw ApplicationFailure.create({ message: "The worker is stopping.", type: WORKER_STOPPING, nonRetryable });
    }
  };
  const stage = (theCase: CaseRef, step: Step): Promise<void> =>
    inThread((thread) => thread.runStep(theCase, step), keyOf(theCase));
  const closeCase = async (theCase: CaseRef, work: Work<void>): Promise<void> => {
    await inThread(work, keyOf(theCase));
    pool.release(keyOf(theCase));
  };

  return {
    fetchCase: (theCase) =>
      whileHeartbeating(withoutRetryingRefusals(download(theCase, Context.current().cancellationSignal))),
    nextBatch: (position) => inThread((thread) => thread.nextBatch(position)),
    prepareCase: (theCase) => inThread((thread) => thread.prepareCase(theCase), keyOf(theCase)),
    iteration_1: stage,
    posterior_1: stage,
    iteration_2: stage,
    posterior_2: stage,
    coherent: stage,
    trigger_sky_map: stage,
    sky_map: stage,
    source: stage,
    scoreCase: (theCase, errors) => closeCase(theCase, (thread) => thread.scoreCase(theCase, errors)),
    recordFailure: (theCase, message) => closeCase(theCase, (thread) => thread.recordFailure(theCase, message)),
    gatherResults: (campaign) => whileHeartbeating(inThread((thread) => thread.gatherResults(campaign))),
    writeReport: (campaign) => whileHeartbeating(inThread((thread) => thread.writeReport(campaign))),
  };
}
