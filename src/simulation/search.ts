// A stand-in for the search, which we do not have. It filters the noisy data with the patch of a coarse bank that lies
// around the signal, placed at random, since the rest of a real bank would hear nothing.

import { latticePatch } from "../bank/lattice.ts";
import { keepApart, type Point, pointAt, pointsInBall } from "../bank/packing.ts";
import { Projection } from "../bank/projection.ts";
import { addSeconds, type GpsTime } from "../detectors/gps-time.ts";
import { InputError } from "../errors.ts";
import { bankPeaks } from "../filter/triggers.ts";
import { placementMetric } from "../follow-up/analysis.ts";
import { networkData } from "../follow-up/buffer.ts";
import { CONVINCING_SNR, filterFor, wideWindow } from "../follow-up/filtering.ts";
import type { Candidate, SearchTrigger, Settings } from "../follow-up/input.ts";
import { networkOf } from "../follow-up/network.ts";
import { indexOfMaximum, joined } from "../numerics/arrays.ts";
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

/** In universal coordinates. The metric puts a template this far out at a match of 0.5. */
const PATCH_RADIUS = 0.7;
const TRIGGERS_PASSED_ON = 30;
/** About 25 trials in the volume that one template covers. */
const HOLE_TRIALS = 6000;
/** More rounds of them are tried only while the patch has no template at all. */
const MOST_ROUNDS = 100;
/** Wide enough for the light travel time from the geocentre, and for a coarse template's error in time. */
const HALF_WIDTH_SECONDS = 0.05;

/** MBTA's O4 banks are denser for neutron star binaries and for black holes of near-equal mass. */
function minimalMatchFor({ mass1, mass2 }: Binary): number {
  const isBns = mass1 <= 3;
  const isNearEqualBbh = mass2 >= 3 && mass1 <= 3 * mass2;
  return isBns || isNearEqualBbh ? 0.98 : 0.965;
}

/**
 * As MBTA's banks are made (Roy et al. 2019): a lattice, then random templates wherever it leaves a hole, which is
 * along the edges of the physical region.
 */
function coarseBank(projection: Projection, near: Binary, random: Random): Binary[] {
  const minimalMatch = minimalMatchFor(near);
  const isPhysical = (point: Point): boolean => projection.binaryAt(point) !== undefined;
  const lattice = latticePatch(minimalMatch, PATCH_RADIUS, random).filter(isPhysical);
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const drawn = pointsInBall(PATCH_RADIUS, HOLE_TRIALS, random);
    const trials = Array.from({ length: drawn.length / 3 }, (_, row) => pointAt(drawn, row)).filter(isPhysical);
    const fillers = keepApart(lattice, joined(trials), Math.sqrt(1 - minimalMatch), [1, 1, 1]).map(
      (row) => trials[row],
    );
    const templates = [...lattice, ...fillers].flatMap((point) => projection.binaryAt(point) ?? []);
    if (templates.length > 0) return templates;
  }
  throw new InputError(
    `The stand-in search has no template near ${describeBinary(near)}. Keep the total mass under 500.`,
  );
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
  const templates = coarseBank(projection, near, random);
  const data = networkData(members, { time: observed.time, templates, autoGate: settings.autoGate ?? true }, ignore);
  const context = { data, noise, model, settings };
  const window = { ...wideWindow(context, near), halfWidthSeconds: HALF_WIDTH_SECONDS };
  const request = { reference: near, templates, window, expectedSnr: CONVINCING_SNR };
  const peaks = bankPeaks(filterFor(context, request));

  const rows = templates
    .map((_, row) => row)
    .sort((first, second) => peaks.networkSnr[second] - peaks.networkSnr[first]);
  const loudestDetector = indexOfMaximum(peaks.snrs.map((snrs) => snrs[rows[0]]));
  return {
    time: addSeconds(observed.time, peaks.seconds[loudestDetector][rows[0]]),
    triggers: rows.slice(0, TRIGGERS_PASSED_ON).map((row) => ({
      binary: templates[row],
      snr: Object.fromEntries(members.map(({ detector }, index) => [detector, peaks.snrs[index][row]])),
    })),
    networkSnr: peaks.networkSnr[rows[0]],
  };
}
