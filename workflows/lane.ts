import { continueAsNew, upsertSearchAttributes } from "@temporalio/workflow";
import type { CaseAttribute, LanePosition } from "../src/campaign/running/payloads.ts";
import { bookkeeping, runCase, Waiter } from "./case.ts";
import { isFailureOf, isHandedBack, pauseAfterRefusals } from "./failure.ts";

const CASE_ATTRIBUTE: CaseAttribute = "CaseId";

/** Runs one batch of its cases, then joins the back of the queue, where the next free worker finds it. */
export async function laneWorkflow({ plan, refusals = 0, ...start }: LanePosition): Promise<void> {
  let position: LanePosition = { plan, ...start };
  const waiter = new Waiter();
  try {
    const { cases, labels, next } = await waiter.until(() => bookkeeping.nextBatch(position));
    if (plan.isSearchable && labels?.length) upsertSearchAttributes({ [CASE_ATTRIBUTE]: labels });
    for (const [place, index] of cases.entries()) {
      const errors = (index === start.next && start.errors) || Array(plan.armCount).fill(null);
      position = { plan, next: index, errors };
      await runCase(plan, { campaign: plan.campaign, index, label: labels?.[place] }, errors, waiter);
    }
    position = { plan, next };
  } catch (error) {
    // The next run takes the case over, from its shards.
    if (!isHandedBack(error)) throw error;
    if (isFailureOf("WorkerUnfit", error)) {
      position.refusals = refusals + 1;
      await pauseAfterRefusals(position.refusals);
    }
  }
  if (position.next < plan.caseCount) await continueAsNew<typeof laneWorkflow>(position);
}
