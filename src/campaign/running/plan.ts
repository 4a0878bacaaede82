import { VERSION } from "../../installation.ts";
import { clamp } from "../../numerics/arrays.ts";
import { CASES_PER_BUCKET } from "../store/layout.ts";
import type { Campaign } from "../store/manifest.ts";
import type { CampaignPlan, Step } from "./payloads.ts";

/** Temporal wants under 500 pending children. It is also how many cases can run at once. */
const MOST_LANES = 400;
const LONGEST_BATCH = 25;
/** For a remote server, whose workers we cannot count. */
const USUAL_THREADS = 16;
/** A local activity adds one event to its lane's history, which Temporal wants under 10,240. */
const MOST_ACTIVITIES_PER_BATCH = 2000;
/** Preparing and scoring. */
const ACTIVITIES_BESIDE_STEPS = 2;

/** Divides the cases that are still to do among lanes. The results do not depend on how. */
export function planOf(
  { folder, manifest }: Campaign,
  steps: Step[],
  casesLeft: number,
  threads = USUAL_THREADS,
): CampaignPlan {
  const longest = Math.min(LONGEST_BATCH, MOST_ACTIVITIES_PER_BATCH / (steps.length + ACTIVITIES_BESIDE_STEPS));
  // Each batch costs the server a third of a case, and each thread idles for part of one at the end. The sum of the two
  // losses is least for a length near the root of the number of cases per thread.
  const batchSize = Math.floor(clamp(Math.sqrt(casesLeft / threads), 1, longest));
  // Finished cases are work too: their shards are checked.
  const lanes = Math.max(casesLeft / batchSize, manifest.cases / CASES_PER_BUCKET);
  return {
    campaign: { folder, id: manifest.id, release: VERSION },
    caseCount: manifest.cases,
    armCount: manifest.arms.length,
    steps,
    laneCount: Math.min(MOST_LANES, Math.ceil(lanes)),
    batchSize,
  };
}
