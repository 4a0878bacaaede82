// What a compute thread does for a campaign: one function for each activity. It keeps a few cases open between them.
import { existsSync } from "node:fs";
import { keepRecent } from "../../durable/recent.ts";
import { InputError } from "../../errors.ts";
import { scoreRun } from "../scoring/case-rows.ts";
import { studyOf } from "../spec/study.ts";
import { type Campaign, openCampaign } from "../store/manifest.ts";
import { latestStart, markFinished } from "../store/progress.ts";
import { nextBatchOf, readRows, storeRows } from "../store/rows.ts";
import { gatherTables } from "../store/tables.ts";
import { CaseRun } from "./case-run.ts";
import { caseLabel } from "./names.ts";
import type { ArmErrors, Batch, CampaignRef, CaseRef, LanePosition, Step } from "./payloads.ts";

const MOST_CAMPAIGNS_KEPT = 4;
const keptCampaigns = new Map<string, Campaign>();

/** A neutron star binary holds about 60 MB. One that is dropped is made again from its seed and shards. */
const MOST_OPEN_CASES = 3;
const openCases = new Map<string, CaseRun>();

/** The same object each time, so that what is loaded for a campaign can be kept with it. */
async function campaignAt({ folder, id }: CampaignRef): Promise<Campaign> {
  const key = `${id} ${folder}`;
  const campaign = keptCampaigns.get(key) ?? (await openCampaign(folder));
  keepRecent(keptCampaigns, key, campaign, MOST_CAMPAIGNS_KEPT);
  return campaign;
}

function keyOf({ campaign, index }: CaseRef): string {
  return `${campaign.id} ${campaign.folder} ${index}`;
}

/** Undefined if another worker has finished the case, as when a lane's history is replayed after a crash. */
async function unfinishedCase(theCase: CaseRef): Promise<CaseRun | undefined> {
  const campaign = await campaignAt(theCase.campaign);
  if (readRows(campaign.folder, theCase.index)) return void openCases.delete(keyOf(theCase));
  const run = openCases.get(keyOf(theCase)) ?? (await CaseRun.open(await studyOf(campaign), theCase.index));
  keepRecent(openCases, keyOf(theCase), run, MOST_OPEN_CASES);
  return run;
}

export async function nextBatch(position: LanePosition): Promise<Batch> {
  const campaign = await campaignAt(position.plan.campaign);
  const batch = nextBatchOf(position);
  const labels: string[] = [];
  for (const index of batch.cases) labels.push(await caseLabel(campaign, index));
  return { ...batch, labels };
}

/** Which of the spec's files this machine lacks, though the one that started the campaign had them. */
export async function whyFilesAreMissing(ref: CampaignRef): Promise<string | undefined> {
  const unseen = (await latestStart(ref.folder))?.witness_files?.find((path) => !existsSync(path));
  if (unseen) return `${unseen} is not there.`;
  try {
    await studyOf(await campaignAt(ref));
    return undefined;
  } catch (error) {
    if (error instanceof InputError) return error.message;
    throw error;
  }
}

export async function prepareCase(theCase: CaseRef): Promise<void> {
  await unfinishedCase(theCase);
}

export async function runStep(theCase: CaseRef, { stage, arms }: Step): Promise<void> {
  const run = await unfinishedCase(theCase);
  run?.resultOf(stage, arms[0]);
}

export async function scoreCase(theCase: CaseRef, errors: ArmErrors): Promise<void> {
  const run = await unfinishedCase(theCase);
  if (run) await storeRows(theCase.campaign.folder, theCase.index, scoreRun(run, errors));
  openCases.delete(keyOf(theCase));
}

export async function gatherResults(ref: CampaignRef): Promise<{ missingCases: number }> {
  return gatherTables(await campaignAt(ref));
}

export async function writeReport(ref: CampaignRef): Promise<string[]> {
  const campaign = await campaignAt(ref);
  const { reportOnTables } = await import("../scoring/reporting.ts");
  const { verdicts } = await reportOnTables(campaign);
  await markFinished(campaign);
  return verdicts;
}
