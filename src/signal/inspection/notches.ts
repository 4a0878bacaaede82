// Frequencies that were filtered out within the band: the strain is far quieter there than on both sides.
import { cumulativeSum, median, tabulate } from "../../numerics/arrays.ts";
import type { Band } from "../network-data.ts";
import { binsWithin, type Comparison } from "./comparison.ts";
import type { Profile } from "./continuum.ts";
import { independentPowers } from "./spectrum.ts";

/** In cells: the sides against which narrow, wide and very wide notches are held. */
const REACHES = [3, 9, 24];
/** Below this, the window of a short file smears lines so far that the valleys between them look like notches. */
const LOWEST_BIN = 64;
/** A notch has less than this much of the power around it, and ends where the power is back at the second value. */
const DEPTH = 0.33;
const RECOVERED = 0.7;
/** −ln of the chance of so little power in one place. A spectrum has thousands of places, and its sides scatter too. */
const SIGNIFICANT = 23;

/** The level that each cell would have without a notch: the lower of its two sides. */
function surroundingLevel(level: Profile, first: number, end: number): Profile {
  return level.map((_, cell) => {
    if (cell < first || cell >= end) return Number.NaN;
    const lowerSides = REACHES.map((reach) => {
      const below = level.subarray(Math.max(first, cell - reach), Math.max(first + 1, cell));
      const above = level.subarray(Math.min(end - 1, cell + 1), Math.min(end, cell + 1 + reach));
      return Math.min(median(below), median(above));
    });
    return Math.max(...lowerSides);
  });
}

/** By bin: the strain's PSD over that around it, and 1 outside the band. */
function relativePowers({ spectrum, cells, level }: Comparison, gains: Float64Array, band: Band): Float64Array {
  const [firstBin, endBin] = binsWithin(spectrum, band);
  const first = cells.edges.findIndex((bin) => bin >= Math.max(firstBin, LOWEST_BIN));
  const end = cells.edges.findLastIndex((bin) => bin <= endBin);
  const unfiltered = level.map(
    (value, cell) => value - Math.log(gains[Math.round(cells.hz[cell] / spectrum.deltaFHz)]),
  );
  const around = surroundingLevel(unfiltered, first, end);
  const powers = new Float64Array(spectrum.mean.length).fill(1);
  for (let cell = first; cell < end; cell++) {
    const psd = Math.exp(around[cell]);
    // Lines are clipped, since a notch may have left the edges of one.
    for (let bin = cells.edges[cell]; bin < cells.edges[cell + 1]; bin++)
      powers[bin] = Math.min(2, spectrum.mean[bin] / (gains[bin] * psd));
  }
  return powers;
}

/** Bands in ascending order, with those that touch made one. */
export function merged(bands: Band[]): Band[] {
  const apart: Band[] = [];
  for (const band of bands.toSorted((first, second) => first.lowHz - second.lowHz)) {
    const last = apart.at(-1);
    if (last && band.lowHz <= last.highHz) last.highHz = Math.max(last.highHz, band.highHz);
    else apart.push({ ...band });
  }
  return apart;
}

/** Whether the curve falls with the strain in these bins. */
function isCurveNotched({ spectrum, expected }: Comparison, first: number, end: number): boolean {
  return median(tabulate(end - first, (index) => spectrum.mean[first + index] / expected[first + index])) > RECOVERED;
}

/**
 * `gains` are those of the known filters, by bin, whose ripple is no notch. A curve that was estimated from the strain
 * takes the slopes of a notch for sensitivity, so then they count as part of it.
 */
export function findNotches(comparison: Comparison, gains: Float64Array, band: Band): Band[] {
  const { spectrum } = comparison;
  const sums = cumulativeSum(relativePowers(comparison, gains, band));
  const meanOf = (first: number, end: number): number => (sums[end - 1] - sums[first - 1]) / (end - first);
  const notches: Band[] = [];
  for (const width of tabulate(6, (step) => 2 ** step)) {
    const count = independentPowers(spectrum, width);
    for (let bin = 1; bin + width <= sums.length; bin += Math.ceil(width / 4)) {
      const depth = meanOf(bin, bin + width);
      // Chernoff's bound for a mean of exponential variables.
      if (!(depth < DEPTH && count * (depth - 1 - Math.log(depth)) > SIGNIFICANT)) continue;
      // A wide window that holds a narrow notch would only blur it.
      const window = { lowHz: bin * spectrum.deltaFHz, highHz: (bin + width) * spectrum.deltaFHz };
      if (notches.some(({ lowHz, highHz }) => lowHz < window.highHz && window.lowHz < highHz) && depth > DEPTH / 4)
        continue;
      let [first, end] = [bin, bin + width];
      const hasSlopes = !comparison.curve || isCurveNotched(comparison, first, end);
      const recovered = hasSlopes ? RECOVERED : DEPTH;
      while (meanOf(first - 2, first) < recovered || meanOf(first - 4, first) < recovered) first--;
      while (meanOf(end, end + 2) < recovered || meanOf(end, end + 4) < recovered) end++;
      const margin = hasSlopes ? 1 + Math.ceil((end - first) / 8) : 0.5;
      notches.push({ lowHz: (first - margin) * spectrum.deltaFHz, highHz: (end - 1 + margin) * spectrum.deltaFHz });
      bin = end;
    }
  }
  return merged(notches);
}
