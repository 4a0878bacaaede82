// The module that each compute thread runs. It keeps a few cases open between their activities.
import { CaseRun } from "../src/campaign/running/case-run.ts";
import type { ArmErrors, CampaignRef, CaseRef, Step } from "../src/campaign/running/payloads.ts";
import { scoreRun } from "../src/campaign/scoring/case-rows.ts";
import { studyOf } from "../src/campaign/spec/study.ts";
import { markFinished } from "../src/campaign/store/finishing.ts";
import { readRows, storeFailure, storeRows } from "../src/campaign/store/rows.ts";
import { keepRecent } from "../src/durable/recent.ts";
import { markingRefusals } from "../src/durable/thread-pool.ts";
import { campaignAt } from "./folder-tasks.ts";

export { gatherResults, nextBatch } from "./folder-tasks.ts";

/** A neutron star binary holds about 60 MB. One that is dropped is made again from its seed and shards. */
const MOST_OPEN_CASES = 3;
const openCases = new Map<string, CaseRun>();

function keyOf({ campaign, index }: CaseRef): string {
  return `${campaign.id} ${campaign.folder} ${index}`;
}

/** Skips `work` if another worker has finished the case, as when a lane's history is replayed after a crash. */
async function withCase(theCase: CaseRef, work: (run: CaseRun) => Promise<unknown>): Promise<void> {
  const campaign = await campaignAt(theCase.campaign);
  if (readRows(campaign.folder, theCase.index)) return void openCases.delete(keyOf(theCase));
  const run = openCases.get(keyOf(theCase)) ?? (await CaseRun.open(await studyOf(campaign), theCase.index));
  keepRecent(openCases, keyOf(theCase), run, MOST_OPEN_CASES);
  await work(run);
}

export const prepareCase = markingRefusals((theCase: CaseRef) => withCase(theCase, async () => {}));

export const runStep = markingRefusals(({ theCase, step }: { theCase: CaseRef; step: Step }) =>
  withCase(theCase, async (run) => run.resultOf(step.stage, step.arms[0])),
);

export const scoreCase = markingRefusals(({ theCase, errors }: { theCase: CaseRef; errors: ArmErrors }) =>
  withCase(theCase, async (run) => {
    await storeRows(theCase.campaign.folder, theCase.index, scoreRun(run, errors));
    openCases.delete(keyOf(theCase));
  }),
);

export const recordFailure = markingRefusals(async ({ theCase, message }: { theCase: CaseRef; message: string }) => {
  openCases.delete(keyOf(theCase));
  await storeFailure(await campaignAt(theCase.campaign), theCase.index, message);
});

export const writeReport = markingRefusals(async (ref: CampaignRef) => {
  const campaign = await campaignAt(ref);
  const { reportOnTables } = await import("../src/campaign/scoring/reporting.ts");
  const { verdicts } = await reportOnTables(campaign);
  await markFinished(campaign);
  return verdicts;
});
