// A stand-in for an online search, in campaigns. It filters the noisy data with the patch of a coarse bank that lies
// around the signal, placed at random, since the rest of a real bank would hear nothing.

import { latticeBank } from "../bank/lattice.ts";
import { Projection } from "../bank/projection.ts";
import type { GpsTime } from "../detectors/gps-time.ts";
import { InputError } from "../errors.ts";
import { placementMetric } from "../follow-up/analysis.ts";
import { networkData } from "../follow-up/buffer.ts";
import type { Candidate, SearchTrigger, Settings } from "../follow-up/input.ts";
import { networkOf } from "../follow-up/network.ts";
import { triggersOfPatch } from "../follow-up/search/patch.ts";
import type { Random } from "../numerics/random.ts";
import { noiseQuadrature } from "../signal/noise-quadrature.ts";
import { type Binary, describeBinary } from "../waveforms/binary.ts";
import { DEFAULT_WAVEFORM, waveformModel } from "../waveforms/registry.ts";

export interface SearchResult {
  /** The loudest trigger's, in its loudest detector. */
  time: GpsTime;
  /** The loudest first. */
  triggers: SearchTrigger[];
  networkSnr: number;
}

const MOST_ROUNDS = 100;

/** MBTA's O4 banks are denser for neutron star binaries and for black holes of near-equal mass. */
function minimalMatchFor({ mass1, mass2 }: Binary): number {
  const isBns = mass1 <= 3;
  const isNearEqualBbh = mass2 >= 3 && mass1 <= 3 * mass2;
  return isBns || isNearEqualBbh ? 0.98 : 0.965;
}

/** `near` only says where the patch lies. The triggers come from the data. */
export function searchNear(
  observed: Omit<Candidate, "triggers">,
  near: Binary,
  settings: Settings,
  random: Random,
): SearchResult {
  const model = waveformModel(settings.waveform ?? DEFAULT_WAVEFORM);
  // The follow-up will condition the same data, and give the warnings.
  const ignore = (): void => {};
  const members = networkOf({ ...observed, triggers: [{ binary: near }] }, model, settings, ignore);
  const noise = noiseQuadrature(members);
  const projection = new Projection(near, placementMetric(near, { model, noise }), [1, 1, 1], model);
  const templates = latticeBank(projection, { minimalMatch: minimalMatchFor(near), mostRounds: MOST_ROUNDS }, random);
  if (templates.length === 0) {
    throw new InputError(
      `The stand-in search has no template near ${describeBinary(near)}. Keep the total mass under 500.`,
    );
  }
  const data = networkData(members, { time: observed.time, templates, autoGate: settings.autoGate ?? true }, ignore);
  const { time, triggers, networkSnr } = triggersOfPatch({ data, noise, model, settings }, templates, near, 0);
  return { time, triggers, networkSnr };
}
