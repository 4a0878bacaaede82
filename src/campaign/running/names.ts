// What a campaign's workflows are called on the server and its web page.
import { type Campaign, listedCase } from "../store/manifest.ts";
import type { CampaignPlan, CaseAttribute } from "./payloads.ts";

export const CASE_ATTRIBUTE: CaseAttribute = "CaseId";

const LONGEST_LABEL = 60;
/** Keeps a lane's id, with its campaign's, within the 255 characters that a server's database may allow. */
const LONGEST_LIST = 150;

/** A user's text, made safe for the page's Markdown and queries. */
function plain(text: string): string {
  return text.slice(0, LONGEST_LABEL).replace(/[^\w.+-]/g, "_");
}

export async function caseLabel(campaign: Campaign, index: number): Promise<string> {
  return plain((await listedCase(campaign, index)).id);
}

export function workflowIdOf({ manifest }: Campaign): string {
  return `${plain(manifest.name)}-${manifest.id.slice(0, 8)}`;
}

/** The first release's name for it, under which it may still be running on a shared server. */
export function firstReleaseWorkflowIdOf({ manifest }: Campaign): string {
  return `campaign-${manifest.id}`;
}

/** For each lane, its cases, as far as they fit. */
export async function laneNames(campaign: Campaign, { laneCount, caseCount }: CampaignPlan): Promise<string[]> {
  const names: string[] = [];
  for (let lane = 0; lane < laneCount; lane++) {
    const labels: string[] = [];
    for (let index = lane; index < caseCount; index += laneCount) {
      const label = await caseLabel(campaign, index);
      const fits = [...labels, label].join(" ").length <= LONGEST_LIST;
      labels.push(fits ? label : "...");
      if (!fits) break;
    }
    names.push(labels.join(" "));
  }
  return names;
}
