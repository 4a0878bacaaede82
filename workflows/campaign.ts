import { ApplicationFailure, continueAsNew, executeChild, proxyActivities, workflowInfo } from "@temporalio/workflow";
import type { CampaignActivities } from "../activities/campaign.ts";
import type { CampaignPlan } from "../src/campaign/running/payloads.ts";
import { downloadsWorkflow } from "./downloads.ts";
import { onFitWorker } from "./failure.ts";
import { laneWorkflow } from "./lane.ts";

/** Each fetch adds up to twelve events to a history. */
const DOWNLOADS_PER_CHILD = 500;
/** A shard that is damaged while the campaign runs shows when we gather, and another pass makes it again. */
const MOST_PASSES = 3;
/** A worker with a lane reports within this time, even in the middle of a stage. If it does not, the lane moves on. */
const LANE_TIMEOUT = "20 seconds";

const { gatherResults, writeReport } = proxyActivities<CampaignActivities>({
  startToCloseTimeout: "12 hours",
  heartbeatTimeout: "20 seconds",
  retry: { maximumAttempts: 4 },
  // Or the worker that holds this workflow would get every try, fit or not.
  allowEagerDispatch: false,
});

/** Runs every case that has no rows yet, then writes the tables and the report. Gives the report's verdicts. */
export async function campaignWorkflow(
  plan: CampaignPlan,
  downloads: number[],
  pass = 1,
  laneNames: string[] = [],
): Promise<string[]> {
  // The children of a run that was just stopped may still be closing: ours need ids of their own.
  const { workflowId, runId } = workflowInfo();
  // Replaying a history of the first release takes the ids that it gave.
  const run = plan.campaign.release ? runId.slice(-8) : runId;
  const childId = (name: string): string => `${workflowId}/${run}/${name}`;

  for (let first = 0; first < downloads.length; first += DOWNLOADS_PER_CHILD) {
    const cases = downloads.slice(first, first + DOWNLOADS_PER_CHILD);
    await executeChild(downloadsWorkflow, { workflowId: childId(`downloads-${first}`), args: [plan.campaign, cases] });
  }
  const lanes = Array.from({ length: plan.laneCount }, (_, lane) =>
    executeChild(laneWorkflow, {
      workflowId: childId(`lane-${lane} ${laneNames[lane] ?? ""}`.trim()),
      workflowTaskTimeout: LANE_TIMEOUT,
      args: [{ plan, next: lane }],
    }),
  );
  await Promise.all(lanes);

  const { missingCases } = await onFitWorker(() => gatherResults(plan.campaign));
  if (missingCases === 0) return onFitWorker(() => writeReport(plan.campaign));
  if (pass < MOST_PASSES) return continueAsNew<typeof campaignWorkflow>(plan, [], pass + 1, laneNames);
  throw ApplicationFailure.nonRetryable(`The rows of ${missingCases} cases keep vanishing. Check the folder's disk.`);
}
