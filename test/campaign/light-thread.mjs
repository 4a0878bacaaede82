// Stands in for src/campaign/running/thread.ts: the real store, and no physics. A case's `fault` makes it misbehave.
import { appendFileSync, readFileSync, truncateSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { rowsPath } from "../../dist/src/campaign/store/layout.js";
import { listedCase, openCampaign } from "../../dist/src/campaign/store/manifest.js";
import { markFinished } from "../../dist/src/campaign/store/progress.js";
import { failedRow, storeRows } from "../../dist/src/campaign/store/rows.js";
import { InputError } from "../../dist/src/errors.js";

export { gatherResults, nextBatch, recordFailure } from "../../dist/src/campaign/running/thread.js";

const campaignAt = ({ folder }) => openCampaign(folder);

/** Counts in a file, as a thread may die between attempts. */
function countAttempt(folder, id) {
  const path = join(folder, `attempts-${id}`);
  appendFileSync(path, ".");
  return readFileSync(path).length;
}

export async function prepareCase() {}

export async function runStep(theCase, step) {
  const campaign = await campaignAt(theCase.campaign);
  const { id, fault } = await listedCase(campaign, theCase.index);
  if (fault?.stage !== step.stage) return;
  if (countAttempt(campaign.folder, id) > (fault.times ?? Number.POSITIVE_INFINITY)) return;
  if (fault.kind === "crash") process.exit(3);
  if (fault.kind === "hang") await sleep(1e9);
  if (fault.kind === "damage") return truncateSync(rowsPath(campaign.folder, 0, "ok"), 100);
  throw fault.kind === "refusal" ? new InputError(`${id} is refused.`) : new Error(`${id} broke.`);
}

export async function scoreCase(theCase, errors) {
  const campaign = await campaignAt(theCase.campaign);
  const listed = await listedCase(campaign, theCase.index);
  const rows = campaign.manifest.arms.map((arm, index) =>
    errors[index] === null
      ? { id: listed.id, ...arm, status: "ok", snr_2: theCase.index }
      : failedRow(listed, arm, errors[index]),
  );
  await storeRows(campaign.folder, theCase.index, { rows, references: [] });
}

export async function writeReport(ref) {
  await markFinished(await campaignAt(ref));
  return [];
}
