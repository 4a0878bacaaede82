// What a compute thread does with a campaign's folder, whatever its cases are.
import { hostname } from "node:os";
import type { CampaignRef, LanePosition } from "../src/campaign/running/payloads.ts";
import { type Campaign, openCampaign } from "../src/campaign/store/manifest.ts";
import { nextBatchOf } from "../src/campaign/store/rows.ts";
import { gatherTables } from "../src/campaign/store/tables.ts";
import { keepRecent } from "../src/durable/recent.ts";
import { markingRefusals } from "../src/durable/thread-pool.ts";
import { InputError, messageOf } from "../src/errors.ts";

const MOST_CAMPAIGNS_KEPT = 4;
const keptCampaigns = new Map<string, Campaign>();

/** The same object each time, so that what is loaded for a campaign can be kept with it. */
export async function campaignAt({ folder, id }: CampaignRef): Promise<Campaign> {
  const key = `${id} ${folder}`;
  const campaign =
    keptCampaigns.get(key) ??
    (await openCampaign(folder).catch((error) => {
      const remedy = "Every worker must see the folder under this path, and run the same chirpscan.";
      throw new InputError(`The worker on ${hostname()} cannot open the campaign. ${messageOf(error)} ${remedy}`);
    }));
  if (campaign.manifest.id !== id) throw new InputError(`${folder} holds another campaign by now.`);
  keepRecent(keptCampaigns, key, campaign, MOST_CAMPAIGNS_KEPT);
  return campaign;
}

export const nextBatch = markingRefusals(async (position: LanePosition) => {
  await campaignAt(position.plan.campaign);
  return nextBatchOf(position);
});

export const gatherResults = markingRefusals(async (ref: CampaignRef) => gatherTables(await campaignAt(ref)));
