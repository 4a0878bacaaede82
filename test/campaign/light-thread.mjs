// Stands in for src/campaign/running/thread.ts: the real store, and no physics. A case's `fault` makes it misbehave.
import { appendFileSync, existsSync, statSync, truncateSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { rowsPath } from "../../dist/src/campaign/store/layout.js";
import { listedCase, openCampaign } from "../../dist/src/campaign/store/manifest.js";
import { markFinished } from "../../dist/src/campaign/store/progress.js";
import { failedRow, storeRows } from "../../dist/src/campaign/store/rows.js";
import { InputError } from "../../dist/src/errors.js";

export { gatherResults, nextBatch, whyFilesAreMissing } from "../../dist/src/campaign/running/thread.js";

const campaigns = new Map();

function campaignAt({ folder }) {
  if (!campaigns.has(folder)) campaigns.set(folder, openCampaign(folder));
  return campaigns.get(folder);
}

/** Counted in a file, as a thread may die between attempts. */
const attemptsAt = (folder, id) => statSync(join(folder, `attempts-${id}`), { throwIfNoEntry: false })?.size ?? 0;

async function waitFor(condition) {
  while (!condition()) await sleep(20);
}

const FAULTS = {
  error({ id }) {
    throw new Error(`${id} broke.`);
  },
  refusal({ id }) {
    throw new InputError(`${id} is refused.`);
  },
  /** Of the thread alone. */
  crash: () => process.exit(3),
  hang: () => sleep(1e9),
  damage: ({ folder }) => truncateSync(rowsPath(folder, 0, "ok"), 100),
  /** Blocks its thread, as a real stage does. */
  slow: ({ seconds }) => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1000 * seconds),
  /** Lasts until the test makes a file, and then does as `ending` says. */
  async held({ ending, ...fault }) {
    await waitFor(() => existsSync(join(fault.folder, `release-${fault.id}`)));
    FAULTS[ending](fault);
  },
  /** Of the whole process. The first two times, it waits until the case `beside` is under way too. */
  async kill({ folder, attempt, beside }) {
    if (beside && attempt <= 2) await waitFor(() => attemptsAt(folder, beside) >= attempt);
    process.kill(process.pid, "SIGKILL");
  },
};

export async function prepareCase() {}

export async function runStep(theCase, step) {
  const campaign = await campaignAt(theCase.campaign);
  const { folder } = campaign;
  const { id, fault } = await listedCase(campaign, theCase.index);
  if (fault?.stage !== step.stage || existsSync(join(folder, `done-${id}`))) return;
  appendFileSync(join(folder, `attempts-${id}`), ".");
  const attempt = attemptsAt(folder, id);
  if (attempt <= (fault.times ?? Number.POSITIVE_INFINITY)) await FAULTS[fault.kind]({ ...fault, folder, id, attempt });
  // For the shard, with which a real stage returns at once when its lane comes by again.
  writeFileSync(join(folder, `done-${id}`), "");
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
