// The activities of a campaign. Each hands its work to a compute thread, so that this thread stays free for Temporal.
import { Context } from "@temporalio/activity";
import { ApplicationFailure } from "@temporalio/common";
import { checkingSpecFiles, SpecFilesMissing, whyUnfit } from "../src/campaign/running/fitness.ts";
import {
  type CampaignPool,
  JobFailed,
  type JobLimits,
  Jobs,
  type Work,
  WorkersDied,
} from "../src/campaign/running/jobs.ts";
import type {
  ArmErrors,
  Batch,
  CampaignRef,
  CaseRef,
  FailureType,
  LanePosition,
  NotYet,
  Step,
} from "../src/campaign/running/payloads.ts";
import { openCampaign } from "../src/campaign/store/manifest.ts";
import { TaskClaims } from "../src/campaign/store/task-claims.ts";
import type { StageName } from "../src/follow-up/results.ts";
import { finalIfRefused, whileHeartbeating } from "./attempts.ts";

/** Of a task that gives no result: nothing, once it is done. */
type Done = Promise<NotYet | undefined>;

/** Those that may answer `NotYet` are local activities, which a lane calls again until they do not. */
export interface CampaignActivities extends Record<StageName, (theCase: CaseRef, step: Step) => Done> {
  /** Downloads an event's strain and reference into the cache. */
  fetchCase(theCase: CaseRef): Promise<void>;
  nextBatch(position: LanePosition): Promise<Batch | NotYet>;
  /** Injects and searches, or reads an event's files. */
  prepareCase(theCase: CaseRef): Done;
  scoreCase(theCase: CaseRef, errors: ArmErrors): Done;
  recordFailure(theCase: CaseRef, message: string): Promise<void>;
  gatherResults(campaign: CampaignRef): Promise<{ missingCases: number }>;
  writeReport(campaign: CampaignRef): Promise<string[]>;
}

export interface CampaignDependencies {
  pool: CampaignPool;
  limits?: Partial<JobLimits>;
  /** This worker has handed work back. */
  onRefusal(campaign: CampaignRef, reason: string): void;
  /** This worker has done some of its work. */
  onServed(campaign: CampaignRef): void;
}

function failure(type: FailureType, message: string, nonRetryable = true): ApplicationFailure {
  return ApplicationFailure.create({ type, message, nonRetryable });
}

/** Only work that hangs is worth ending a thread for. After any other cancellation, its files serve the next attempt. */
function timeoutSignal(): AbortSignal {
  const context = Context.current();
  const timeout = new AbortController();
  context.cancellationSignal.addEventListener("abort", () => {
    if (context.cancellationDetails?.timedOut) timeout.abort();
  });
  return timeout.signal;
}

export function createCampaignActivities(dependencies: CampaignDependencies): CampaignActivities {
  const { pool, limits, onRefusal, onServed } = dependencies;
  const jobs = new Jobs(pool, limits);
  const keyOf = ({ campaign, index }: CaseRef): string => `${campaign.id}/${index}`;

  function handBackIfUnfit(campaign: CampaignRef, reason: string | undefined): void {
    if (reason === undefined) return;
    onRefusal(campaign, reason);
    throw failure("WorkerUnfit", reason);
  }

  /** Every activity runs in this, which tells a fault of the worker from one of the case. */
  async function serving<Result>(campaign: CampaignRef, work: () => Promise<Result>): Promise<Result> {
    handBackIfUnfit(campaign, await whyUnfit(campaign));
    try {
      return await work();
    } catch (error) {
      // A local activity would be retried on this very worker.
      if (pool.isClosed) throw failure("WorkerStopping", "The worker is stopping.", Context.current().info.isLocal);
      handBackIfUnfit(campaign, error instanceof SpecFilesMissing ? error.message : await whyUnfit(campaign));
      if (error instanceof WorkersDied) throw failure("WorkersDied", error.message);
      throw error instanceof JobFailed ? ApplicationFailure.nonRetryable(error.message) : finalIfRefused(error);
    }
  }

  async function caseTask(theCase: CaseRef, name: string, work: Work<void>): Done {
    const { campaign, index } = theCase;
    const task = {
      key: keyOf(theCase),
      name,
      claims: new TaskClaims(campaign.folder, index, name),
      work: checkingSpecFiles(campaign, work),
    };
    const notYet = await serving(campaign, () => jobs.look(task));
    if (!notYet) onServed(campaign);
    return notYet;
  }

  function campaignTask<Result>(campaign: CampaignRef, work: Work<Result>): Promise<Result> {
    return whileHeartbeating(serving(campaign, () => work(pool.tasks({ signal: timeoutSignal() }))));
  }

  const stage = (theCase: CaseRef, step: Step): Done =>
    caseTask(theCase, `${step.stage}-${step.arms[0]}`, (thread) => thread.runStep(theCase, step));

  return {
    fetchCase(theCase) {
      const download = async (): Promise<void> => {
        const { downloadCase } = await import("../src/campaign/running/downloads.ts");
        await downloadCase(theCase, Context.current().cancellationSignal);
      };
      return whileHeartbeating(serving(theCase.campaign, download));
    },
    async nextBatch(position) {
      const { campaign } = position.plan;
      const key = `${campaign.id}/from-${position.next}`;
      const look = (): Promise<Batch | NotYet> =>
        jobs.look({ key, name: "nextBatch", work: (thread) => thread.nextBatch(position) });
      return serving(campaign, look).finally(() => pool.release(key));
    },
    prepareCase: (theCase) => caseTask(theCase, "prepare", (thread) => thread.prepareCase(theCase)),
    iteration_1: stage,
    posterior_1: stage,
    iteration_2: stage,
    posterior_2: stage,
    coherent: stage,
    trigger_sky_map: stage,
    sky_map: stage,
    source: stage,
    async scoreCase(theCase, errors) {
      const notYet = await caseTask(theCase, "score", (thread) => thread.scoreCase(theCase, errors));
      if (!notYet) pool.release(keyOf(theCase));
      return notYet;
    },
    // Here, as every thread may be in a long stage.
    recordFailure: (theCase, message) =>
      serving(theCase.campaign, async () => {
        const { storeFailure } = await import("../src/campaign/store/rows.ts");
        await storeFailure(await openCampaign(theCase.campaign.folder), theCase.index, message);
        pool.release(keyOf(theCase));
      }),
    gatherResults: (campaign) => campaignTask(campaign, (thread) => thread.gatherResults(campaign)),
    writeReport: (campaign) => campaignTask(campaign, (thread) => thread.writeReport(campaign)),
  };
}
