import { type LocalActivityOptions, proxyLocalActivities } from "@temporalio/workflow";
import type { CampaignActivities } from "../activities/campaign.ts";
import type { ArmErrors, CampaignPlan, CaseRef, NotYet } from "../src/campaign/running/payloads.ts";
import { failureMessage, isFailureOf, LaneMovesOn } from "./failure.ts";

// Local activities run on the worker that holds the workflow, so all stages of a case find its strain in one thread's
// memory, and none costs a round trip to the server. If that worker dies, the lane's task times out and moves on.
// Each answers within seconds, and its job has made its own retries. These outlast a minute's trouble with the folder.
const LOCAL: LocalActivityOptions = {
  startToCloseTimeout: "30 minutes",
  retry: { maximumAttempts: 7, initialInterval: "1 second", backoffCoefficient: 2 },
};

export const bookkeeping = proxyLocalActivities<CampaignActivities>(LOCAL);

/** A look and the workflow task's heartbeats add three events to the history. So many take 50 minutes. */
const MOST_LOOKS = 300;

function isNotYet(answer: unknown): answer is NotYet {
  return typeof answer === "object" && answer !== null && "notYet" in answer;
}

/** Sees the tasks of one run of a lane to their ends, and says when the lane had better move on. */
export class Waiter {
  private looks = 0;
  private hasWorkInvested = false;

  /** Never leaves a task that runs: the history is cut only between two tasks. */
  async until<Result>(look: () => Promise<Result | NotYet>): Promise<Result> {
    if (this.looks >= MOST_LOOKS) throw new LaneMovesOn();
    for (;;) {
      const answer = await look();
      if (!isNotYet(answer)) return answer;
      this.looks++;
      if (answer.notYet === "running") this.hasWorkInvested = true;
      // Its thread is in another case's long stage, while other workers may be idle. A case near its end stays.
      else if (!this.hasWorkInvested || this.looks >= MOST_LOOKS) throw new LaneMovesOn();
    }
  }

  beginCase(): void {
    this.hasWorkInvested = false;
  }
}

/** Ends with the case's rows in the folder, `ok` or `failed`. It fills `errors` in as it goes. */
export async function runCase(plan: CampaignPlan, theCase: CaseRef, errors: ArmErrors, waiter: Waiter): Promise<void> {
  const compute = proxyLocalActivities<CampaignActivities>({ ...LOCAL, summary: theCase.label });
  waiter.beginCase();
  try {
    await waiter.until(() => compute.prepareCase(theCase));
    for (const [place, step] of plan.steps.entries()) {
      if (step.arms.every((arm) => errors[arm] !== null)) continue;
      try {
        await waiter.until(() => compute[step.stage](theCase, step));
      } catch (error) {
        // A stage that fails takes down the arms that need it. A case that kills workers gets no further stage.
        const lost = isFailureOf("WorkersDied", error) ? plan.steps.slice(place) : [step];
        for (const arm of lost.flatMap(({ arms }) => arms)) errors[arm] ??= failureMessage(error);
      }
    }
    await waiter.until(() => compute.scoreCase(theCase, errors));
  } catch (error) {
    await compute.recordFailure(theCase, failureMessage(error));
  }
}
