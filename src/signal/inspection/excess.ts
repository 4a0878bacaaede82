// Lines and bands of noise that the strain has and its curve lacks. A matched filter would take them for signal.
import { maximum, median, tabulate } from "../../numerics/arrays.ts";
import type { Band } from "../network-data.ts";
import { binsWithin, type Comparison, shareOfSignal } from "./comparison.ts";
import { merged } from "./notches.ts";
import type { StrainSpectrum } from "./spectrum.ts";

export interface Excess extends Band {
  /** The most by which the strain's PSD exceeds the curve. */
  prominence: number;
  /** The part that has a tenth of that, without what the window spreads around it. */
  core: Band;
}

/** Real noise drifts by a factor of 2 or 3 from a curve of the hour around it. */
const LOUD_BAND = 4;
/** An excess ends where the strain is back under this many times the curve. */
const QUIET = 2;
/** Noise that adds less than this to the variance of the SNR is passed over. For a strong line, the second counts. */
const LEAST_ADDED_VARIANCE = 0.2;
const LEAST_ADDED_BY_STRONG_LINE = 0.005;
const STRONG_LINE = 50;
const LINGERS_BELOW_HZ = 40;
/** In steady noise the loudest segment has less than this many times the median power. */
const PASSING = 12;

/** By bin: the strain's PSD over the curve's. Zero where the curve is unusable. */
export function ratiosToCurve({ spectrum, expected }: Comparison, gains?: Float64Array): Float64Array {
  return expected.map((psd, bin) => spectrum.median[bin] / (psd * (gains?.[bin] ?? 1)));
}

/** The runs of bins around those that noise with this curve cannot reach. */
function loudRuns({ spectrum, cells }: Comparison, ratios: Float64Array, band: Band): Band[] {
  const [firstBin, endBin] = binsWithin(spectrum, band);
  // The median of n exponential variables passes this less than once in 10^8 bins.
  const loudBin = LOUD_BAND + 30 / spectrum.segmentCount;
  const isLoudAround = (bin: number): boolean => ratios[bin] > QUIET || (ratios[bin - 1] + ratios[bin + 1]) / 2 > QUIET;
  const runs: Band[] = [];
  const addRun = (first: number, end: number): number => {
    while (first > firstBin && isLoudAround(first - 1)) first--;
    while (end < endBin && isLoudAround(end)) end++;
    runs.push({ lowHz: first * spectrum.deltaFHz, highHz: end * spectrum.deltaFHz });
    return end;
  };
  for (let bin = firstBin; bin < endBin; bin++) if (ratios[bin] > loudBin) bin = addRun(bin, bin + 1);
  for (let cell = 0; cell + 3 < cells.edges.length; cell++) {
    const [first, end] = [cells.edges[cell], cells.edges[cell + 3]];
    if (first < firstBin || end > endBin) continue;
    if (median(tabulate(24, (index) => ratios[first + Math.floor((index * (end - first)) / 24)])) > LOUD_BAND) {
      addRun(first, end);
    }
  }
  return merged(runs);
}

/** A loud chirp lingers at the lowest frequencies for most of a short file. Unlike a line, it passes. */
function mayBeSignal(spectrum: StrainSpectrum, run: Band): boolean {
  const loudestIn = (psd: Float64Array): number => maximum(psd.subarray(...binsWithin(spectrum, run)));
  return run.highHz < LINGERS_BELOW_HZ && loudestIn(spectrum.peak) > PASSING * loudestIn(spectrum.median);
}

export function findExcess(comparison: Comparison, ratios: Float64Array, band: Band): Excess[] {
  const { spectrum } = comparison;
  return loudRuns(comparison, ratios, band).flatMap((run) => {
    if (mayBeSignal(spectrum, run)) return [];
    const [first, end] = binsWithin(spectrum, run);
    let prominence = 0;
    let addedVariance = 0;
    for (let bin = first; bin < end; bin++) {
      const part = { lowHz: (bin - 0.5) * spectrum.deltaFHz, highHz: (bin + 0.5) * spectrum.deltaFHz };
      addedVariance += (ratios[bin] - 1) * shareOfSignal(comparison, part, band);
      prominence = Math.max(prominence, ratios[bin]);
    }
    const least = prominence > STRONG_LINE ? LEAST_ADDED_BY_STRONG_LINE : LEAST_ADDED_VARIANCE;
    if (!(addedVariance > least)) return [];
    const isCore = (ratio: number): boolean => ratio > prominence / 10;
    const inRun = ratios.subarray(first, end);
    const [lowHz, highHz] = [inRun.findIndex(isCore), inRun.findLastIndex(isCore)].map(
      (bin) => (first + bin) * spectrum.deltaFHz,
    );
    return { ...run, prominence, core: { lowHz, highHz } };
  });
}
