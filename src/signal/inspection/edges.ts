// Where a spectrum falls away as only a filter makes it: against the noise curve, or against what a detector can be.
import { maximum } from "../../numerics/arrays.ts";
import type { Band } from "../network-data.ts";
import type { Comparison } from "./comparison.ts";
import {
  type Cells,
  cellAbove,
  overTypical,
  type Profile,
  passbandLevel,
  quantileWithin,
  smoothed,
} from "./continuum.ts";

/** The frequencies at which the spectrum is clear of a fall at its low end, and of one at its high end. */
export type Edges = Partial<Band>;

/** A spectrum is clear of a fall where it has this much of its power. */
const CLEAR = Math.log(0.6);
/** Real noise drifts from its curve, but not by as much as this. */
export const FALLEN = Math.log(0.2);

/** Shot noise alone falls by 4 over an octave towards lower frequencies. */
const STEEPEST_FALL_DOWNWARDS = Math.log(10);
/** A detector's noise falls ever more slowly with frequency. A fall this much faster than the last octave's is a knee. */
const KNEE = Math.log(6);
/** Above this frequency every detector is limited by shot noise, which does not fall. */
const SHOT_NOISE_HZ = 450;
/** Only planned detectors are quieter than this, and only they are nearly as quiet at 20 Hz as at their best. */
const QUIETEST_BUILT_PSD = 1.2e-24 ** 2;
const NO_SEISMIC_WALL = Math.log(0.1);
const WALL_ENDS_HZ = 150;
const USUAL_START_HZ = 20;
/** GWpy's high-pass takes 4 to 7 decades of real noise over an octave. A step takes over 10, most of them in one cell. */
const FADE = {
  lowestHz: 12,
  coarsestHz: 0.5,
  steepestCell: 2.7 * Math.LN10,
  leastOctave: 3 * Math.LN10,
  mostOctave: 8.5 * Math.LN10,
};

/** The first or last cell, from `first` to `last`, that is clear of a fall from the highest of them. */
function clearCell(profile: Profile, first: number, last: number, which: "findIndex" | "findLastIndex"): number {
  const part = profile.subarray(first, last + 1);
  const highest = maximum(part);
  return first + part[which]((value) => value >= highest + CLEAR);
}

/** Beyond a notch the noise returns. Beyond an edge it does not. */
function comesBack(cells: Cells, relative: Profile, beyond: Band): boolean {
  return quantileWithin(cells, relative, beyond, 0.8) > Math.log(0.25);
}

function lowEdgeOfShape(cells: Cells, level: Profile, relative: Profile): number | undefined {
  for (let cell = cellAbove(cells, 400); cells.hz[cell] > 8; cell--) {
    const below = cellAbove(cells, cells.hz[cell] / 2);
    // The foot of a bump in the noise is no quieter than a detector usually is.
    if (!(level[cell] - level[below] > STEEPEST_FALL_DOWNWARDS && relative[below] < Math.log(0.1))) continue;
    if (comesBack(cells, relative, { lowHz: USUAL_START_HZ, highHz: cells.hz[below] })) continue;
    return cells.hz[clearCell(level, below, cellAbove(cells, 1.5 * cells.hz[cell]), "findIndex")];
  }
  return undefined;
}

function highEdgeOfShape(cells: Cells, level: Profile, relative: Profile, best: number): number | undefined {
  for (let cell = cellAbove(cells, 45); cell < cells.hz.length - 1; cell++) {
    const hz = cells.hz[cell];
    const above = cellAbove(cells, 2 * hz);
    const earlierFall = Math.max(0, level[cellAbove(cells, hz / 2)] - level[cell]);
    const allowed = hz > SHOT_NOISE_HZ ? Math.log(4) : earlierFall + KNEE;
    if (!(level[cell] - level[above] > allowed && level[above] < best + Math.log(0.25))) continue;
    if (comesBack(cells, relative, { lowHz: cells.hz[above], highHz: 4 * cells.hz[above] })) continue;
    return cells.hz[clearCell(relative, cell, above, "findLastIndex")];
  }
  return undefined;
}

/** The falls of a PSD that no detector has. They may lie outside the band. */
export function edgesOfShape(cells: Cells, profile: Profile): Edges {
  const level = smoothed(profile);
  const best = passbandLevel(cells, overTypical(cells, level));
  const relative = overTypical(cells, level).map((value) => value - best);
  return { lowHz: lowEdgeOfShape(cells, level, relative), highHz: highEdgeOfShape(cells, level, relative, best) };
}

/**
 * A gentle high-pass need not make the noise fall: it may only cancel its rise. If the start of the band is far too
 * quiet for a detector of today, this is the frequency from which the noise is as loud as theirs.
 */
export function edgeOfMissingWall({ cells, ratio, bestPsd }: Comparison, band: Band): number | undefined {
  const relative = smoothed(ratio);
  const lowHz = Math.max(band.lowHz, USUAL_START_HZ);
  const atStart = quantileWithin(cells, relative, { lowHz: 1.05 * lowHz, highHz: 1.3 * lowHz }, 0.5);
  if (!(bestPsd > QUIETEST_BUILT_PSD && atStart < NO_SEISMIC_WALL)) return undefined;
  const start = cellAbove(cells, 1.3 * lowHz);
  const clearHz = cells.hz[relative.findIndex((value, cell) => cell >= start && value >= CLEAR)];
  return clearHz < WALL_ENDS_HZ ? clearHz : undefined;
}

/** The ratio of strain to curve, in units of that where no filter acts. */
export function relativeToPassband({ cells, ratio }: Comparison, band: Band): Profile {
  const smooth = smoothed(ratio);
  const passband = Math.min(
    quantileWithin(cells, smooth, band, 1),
    Math.max(0, quantileWithin(cells, smooth, band, 0.7)),
  );
  return smooth.map((value) => value - passband);
}

/** Where the strain falls under its curve, at the start of the band and at the end of the curve. */
export function edgesAgainstCurve(cells: Cells, relative: Profile, lowHz: number, clear = CLEAR): Edges {
  const start = cellAbove(cells, lowHz);
  const firstClear = relative.findIndex((value, cell) => cell >= start && value >= clear);
  const lastClear = relative.findLastIndex((value) => value >= clear);
  if (firstClear < 0) return {};
  const hasFallen = (part: Profile): boolean => part.some((value) => value < FALLEN);
  return {
    lowHz: hasFallen(relative.subarray(start - 1, firstClear)) ? cells.hz[firstClear] : undefined,
    highHz: hasFallen(relative.subarray(lastClear)) ? cells.hz[lastClear] : undefined,
  };
}

/** Whether half an octave of the band lies well under the curve, as the ripple of a filter outside the band makes it. */
export function hasTrough(cells: Cells, relative: Profile, band: Band): boolean {
  for (let lowHz = band.lowHz; 1.5 * lowHz < band.highHz; lowHz *= 1.25) {
    if (quantileWithin(cells, relative, { lowHz, highHz: 1.5 * lowHz }, 0.5) < Math.log(0.55)) return true;
  }
  return false;
}

/**
 * Where the strain fades out below the band as a recursive high-pass makes it, which may ripple far above. Publishers
 * filter lower down, and noise that was simulated or cut in frequency ends in a step.
 */
export function fadeBelowBandHz({ cells, level, spectrum }: Comparison): number | undefined {
  const { lowHz } = edgesOfShape(cells, level);
  if (!lowHz || lowHz < FADE.lowestHz || spectrum.deltaFHz > FADE.coarsestHz) return undefined;
  const [half, near, top] = [0.5, 0.6, 1].map((share) => cellAbove(cells, share * lowHz));
  const steps = level.subarray(near, top).map((value, cell) => level[near + cell + 1] - value);
  const overOctave = level[top] - level[half];
  const isFade = maximum(steps) < FADE.steepestCell && overOctave > FADE.leastOctave && overOctave < FADE.mostOctave;
  return isFade ? lowHz : undefined;
}
