import { continueAsNew, proxyActivities } from "@temporalio/workflow";
import type { CampaignActivities } from "../activities/campaign.ts";
import type { CampaignRef } from "../src/campaign/running/payloads.ts";
import { failureMessage, onFitWorker } from "./failure.ts";

/** Over the whole campaign, however many workers serve it: the archives are a shared resource. */
const DOWNLOADS_AT_ONCE = 3;
/** By unfit workers, in one history. */
const MOST_REFUSALS = 100;

const { fetchCase, recordFailure } = proxyActivities<CampaignActivities>({
  startToCloseTimeout: "6 hours",
  heartbeatTimeout: "1 minute",
  retry: { maximumAttempts: 10, initialInterval: "2 seconds", backoffCoefficient: 3, maximumInterval: "5 minutes" },
  allowEagerDispatch: false,
});

/** Fills the cache with these cases' strain and references. A case that cannot be fetched gets its `failed` rows. */
export async function downloadsWorkflow(campaign: CampaignRef, cases: number[]): Promise<void> {
  const waiting = [...cases];
  let refusals = 0;
  const countRefusal = (): number => refusals++;
  const fetchInTurn = async (): Promise<void> => {
    while (refusals < MOST_REFUSALS) {
      const index = waiting.shift();
      if (index === undefined) return;
      try {
        await onFitWorker(() => fetchCase({ campaign, index }), countRefusal);
      } catch (error) {
        const message = failureMessage(error);
        await onFitWorker(() => recordFailure({ campaign, index }, message), countRefusal);
      }
    }
  };
  await Promise.all(Array.from({ length: DOWNLOADS_AT_ONCE }, fetchInTurn));
  if (waiting.length > 0) await continueAsNew<typeof downloadsWorkflow>(campaign, waiting);
}
