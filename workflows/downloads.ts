import { proxyActivities } from "@temporalio/workflow";
import type { CampaignActivities } from "../activities/campaign.ts";
import type { CampaignRef } from "../src/campaign/running/payloads.ts";
import { failureMessage } from "./failure.ts";

/** Over the whole campaign, however many workers serve it: the archives are a shared resource. */
const DOWNLOADS_AT_ONCE = 3;

const { fetchCase, recordFailure } = proxyActivities<CampaignActivities>({
  startToCloseTimeout: "6 hours",
  heartbeatTimeout: "1 minute",
  retry: { maximumAttempts: 10, initialInterval: "2 seconds", backoffCoefficient: 3, maximumInterval: "5 minutes" },
});

/** Fills the cache with these cases' strain and references. A case that cannot be fetched gets its `failed` rows. */
export async function downloadsWorkflow(campaign: CampaignRef, cases: number[]): Promise<void> {
  const waiting = [...cases];
  const fetchInTurn = async (): Promise<void> => {
    for (let index = waiting.shift(); index !== undefined; index = waiting.shift()) {
      try {
        await fetchCase({ campaign, index });
      } catch (error) {
        await recordFailure({ campaign, index }, failureMessage(error));
      }
    }
  };
  await Promise.all(Array.from({ length: DOWNLOADS_AT_ONCE }, fetchInTurn));
}
