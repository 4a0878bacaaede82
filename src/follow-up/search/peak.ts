// From a hit of the scan to the top of its peak, with the evidence that it is a signal.
import { latticeBank } from "../../bank/lattice.ts";
import { Projection } from "../../bank/projection.ts";
import { type GpsTime, secondsBetween } from "../../detectors/gps-time.ts";
import { chiSquared } from "../../filter/template-fit.ts";
import { Random } from "../../numerics/random.ts";
import type { Hit } from "../../search/scan.ts";
import { HEAVIEST_BODY, LIGHTEST_BODY } from "../../search/space.ts";
import type { Binary } from "../../waveforms/binary.ts";
import { type FilterContext, placementMetric } from "../analysis.ts";
import { measuredTemplate } from "../filtering.ts";
import type { SearchTrigger } from "../input.ts";
import type { MeasuredTemplate } from "../results.ts";
import { type Significance, significanceOf } from "../significance.ts";
import { templateFits } from "../template-fits.ts";
import { type PatchTriggers, triggersOfPatch } from "./patch.ts";

const LATTICE = { minimalMatch: 0.975, mostRounds: 2 };
/** A peak at the edge of the space may lean a little over it. */
const EDGE_SLACK = 1.15;
const MOST_STEPS = 5;
/** The scan's own coarseness costs up to this factor. A larger gain means that the top may lie further on. */
const SETTLED_GAINS = { first: 1.12, later: 1.01 };

export interface Peak extends Significance {
  time: GpsTime;
  /** The loudest first. */
  triggers: SearchTrigger[];
  loudest: MeasuredTemplate;
}

function patchAround(context: FilterContext, centre: Binary, seconds: number, random: Random): PatchTriggers {
  const metric = placementMetric(centre, context);
  const projection = new Projection(centre, metric, [1, 1, 1], context.model, 2 * EDGE_SLACK * HEAVIEST_BODY);
  const lattice = latticeBank(projection, LATTICE, random).filter(({ mass2 }) => EDGE_SLACK * mass2 > LIGHTEST_BODY);
  return triggersOfPatch(context, [centre, ...lattice], centre, seconds);
}

/** `searchedSeconds` is the length of all the time that the search looks at. */
export function peakNear(context: FilterContext, hit: Hit, searchedSeconds: number): Peak {
  const random = new Random("search patch");
  let patch = patchAround(context, hit.binary, hit.seconds, random);
  let settledSnr = SETTLED_GAINS.first * hit.networkSnr;
  for (let step = 1; step < MOST_STEPS && patch.networkSnr > settledSnr; step++) {
    settledSnr = SETTLED_GAINS.later * patch.networkSnr;
    patch = patchAround(context, patch.triggers[0].binary, secondsBetween(context.data.time, patch.time), random);
  }
  const { time, triggers, peaks, loudestRow } = patch;
  const loudest = measuredTemplate(context, triggers[0].binary, peaks, loudestRow);
  const chiSquareds = templateFits(context, loudest).map(chiSquared);
  return { time, triggers, loudest, ...significanceOf(context, loudest, chiSquareds, searchedSeconds) };
}
