import { proxyLocalActivities } from "@temporalio/workflow";
import type { CampaignActivities } from "../activities/campaign.ts";
import type { ArmErrors, CampaignPlan, CaseRef } from "../src/campaign/running/payloads.ts";
import { failureMessage } from "./failure.ts";

// Local activities run on the worker that holds the workflow, so all stages of a case find its strain in one thread's
// memory, and none costs a round trip to the server. If that worker dies, the lane's task times out and moves on.
const compute = proxyLocalActivities<CampaignActivities>({
  startToCloseTimeout: "30 minutes",
  retry: { maximumAttempts: 3, initialInterval: "1 second", backoffCoefficient: 4 },
});

/** These only read and write the folder. They outlast a minute's trouble with it; a longer one stops the campaign. */
export const bookkeeping = proxyLocalActivities<CampaignActivities>({
  startToCloseTimeout: "30 minutes",
  retry: { maximumAttempts: 7, initialInterval: "1 second", backoffCoefficient: 2 },
});

/** A stage that fails takes down the arms that need it, and no others. */
async function runSteps(plan: CampaignPlan, theCase: CaseRef): Promise<ArmErrors> {
  const errors: ArmErrors = Array(plan.armCount).fill(null);
  for (const step of plan.steps) {
    if (step.arms.every((arm) => errors[arm] !== null)) continue;
    try {
      await compute[step.stage](theCase, step);
    } catch (error) {
      for (const arm of step.arms) errors[arm] ??= failureMessage(error);
    }
  }
  return errors;
}

/** Ends with the case's rows in the folder, `ok` or `failed`. */
export async function runCase(plan: CampaignPlan, index: number): Promise<void> {
  const theCase: CaseRef = { campaign: plan.campaign, index };
  try {
    await compute.prepareCase(theCase);
    await compute.scoreCase(theCase, await runSteps(plan, theCase));
  } catch (error) {
    await bookkeeping.recordFailure(theCase, failureMessage(error));
  }
}
