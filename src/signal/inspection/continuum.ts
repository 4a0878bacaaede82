// A spectrum without its lines and most of its scatter: one median for each of about a hundred cells of frequency.
import { clamp, countAtMost, median, quantile, tabulate } from "../../numerics/arrays.ts";
import type { Band } from "../network-data.ts";
import { independentPowers, type StrainSpectrum } from "./spectrum.ts";

export interface Cells {
  /** The middle of each. */
  hz: Float64Array;
  /** Each one's first bin, and then the end of the last. */
  edges: number[];
  /** Of the logarithm of a cell's level, in Gaussian noise. */
  variances: Float64Array;
}

/** A natural logarithm for each cell, or NaN. */
export type Profile = Float64Array;

const LOWEST_HZ = 3;
const RELATIVE_WIDTH = 0.05;
const MOST_BINS_SAMPLED = 48;
/** A cell this far above those around it is filled by lines. */
const LINE_PROMINENCE = Math.log(4);
/** Every ground-based detector is at its best somewhere in here. */
const BEST_BAND: Band = { lowHz: 50, highHz: 500 };

/** The rough shape of the PSD of today's detectors, which is 1 at its lowest. */
export function typicalPsd(hz: number): number {
  const squared = (45 / hz) * (45 / hz);
  const fourth = squared * squared;
  return 0.6 + 60 / hz + 1.5 * fourth + 0.035 * fourth * fourth * squared + (hz / 600) * (hz / 600);
}

export function cellsOf(spectrum: StrainSpectrum): Cells {
  const { deltaFHz, mean } = spectrum;
  const edges: number[] = [];
  const narrowest = Math.max(2, Math.round(1 / deltaFHz));
  for (let bin = Math.ceil(LOWEST_HZ / deltaFHz); bin < mean.length - narrowest; ) {
    edges.push(bin);
    bin += Math.max(narrowest, Math.round(RELATIVE_WIDTH * bin));
  }
  edges.push(mean.length);
  const count = edges.length - 1;
  return {
    edges,
    hz: tabulate(count, (cell) => (deltaFHz * (edges[cell] + edges[cell + 1] - 1)) / 2),
    variances: tabulate(count, (cell) => 1.4 / independentPowers(spectrum, edges[cell + 1] - edges[cell])),
  };
}

/** The first cell above a frequency, or the last. */
export function cellAbove({ hz }: Cells, frequencyHz: number): number {
  return clamp(countAtMost(hz, frequencyHz), 0, hz.length - 1);
}

/** The logarithm of each cell's median. A cell in which most values are NaN or infinite has none. */
export function profileOf({ hz, edges }: Cells, valueAt: (bin: number) => number): Profile {
  return tabulate(hz.length, (cell) => {
    const width = edges[cell + 1] - edges[cell];
    const count = Math.min(width, MOST_BINS_SAMPLED);
    const known: number[] = [];
    for (let index = 0; index < count; index++) {
      const value = valueAt(edges[cell] + Math.floor((index * width) / count));
      if (Number.isFinite(value)) known.push(value);
    }
    return 2 * known.length > count ? Math.log(Math.max(Number.MIN_VALUE, median(known))) : Number.NaN;
  });
}

/** A median keeps an edge sharp. It reaches equally far on both sides, so that a slope stays as it is. */
function runningMedian(profile: Profile, reach: number): Profile {
  return profile.map((_, cell) => {
    let used = 0;
    while (used < reach && Number.isFinite(profile[cell - used - 1] + profile[cell + used + 1])) used++;
    return Number.isNaN(profile[cell]) ? Number.NaN : median(profile.subarray(cell - used, cell + used + 1));
  });
}

/** Cells that lines fill take the level of those around them. */
export function withoutLines(profile: Profile): Profile {
  const around = runningMedian(profile, 4);
  return profile.map((value, cell) => (value > around[cell] + LINE_PROMINENCE ? around[cell] : value));
}

export function smoothed(profile: Profile): Profile {
  return runningMedian(profile, 2);
}

export function overTypical({ hz }: Cells, profile: Profile): Profile {
  return profile.map((value, cell) => value - Math.log(typicalPsd(hz[cell])));
}

/** A quantile of the cells within a band. NaN if none has a value. */
export function quantileWithin({ hz }: Cells, profile: Profile, { lowHz, highHz }: Band, probability: number): number {
  const values = profile.subarray(countAtMost(hz, lowHz), countAtMost(hz, highHz)).filter(Number.isFinite);
  return quantile(values, probability);
}

/** The level in the best band. A filter may have emptied much of that, so it is an upper quantile. */
export function passbandLevel(cells: Cells, profile: Profile): number {
  return quantileWithin(cells, profile, BEST_BAND, 0.75);
}
