// A strain's spectrum beside its noise curve, or beside a typical detector's where it has none.
import { clamp, cumulativeSum, tabulate } from "../../numerics/arrays.ts";
import type { Band } from "../network-data.ts";
import type { NoiseCurve } from "../noise-curve.ts";
import {
  type Cells,
  cellsOf,
  overTypical,
  type Profile,
  passbandLevel,
  profileOf,
  typicalPsd,
  withoutLines,
} from "./continuum.ts";
import { expectedSpectrum, type StrainSpectrum } from "./spectrum.ts";

export interface Comparison {
  spectrum: StrainSpectrum;
  curve?: NoiseCurve;
  cells: Cells;
  /** The strain's PSD. */
  level: Profile;
  /** That of a typical detector at its best, if it were as noisy as this strain. */
  bestPsd: number;
  /** By bin: what the curve, or else a typical detector, would give. */
  expected: Float64Array;
  /** The strain's PSD over that. */
  ratio: Profile;
  /** By bin: the running sum of an inspiral's squared SNR, f^(−7/3) / expected. */
  squaredSnrUpTo: Float64Array;
}

/** A heavy binary ends near here, so that the frequencies below count for more. */
const HEAVY_END_HZ = 100;

export function inspiralWeight(hz: number, psd: number): number {
  return hz > 0 ? 1 / (hz * hz * Math.cbrt(hz) * psd) : 0;
}

function comparisonOf(spectrum: StrainSpectrum, curve: NoiseCurve | undefined): Comparison {
  const { deltaFHz, mean } = spectrum;
  const cells = cellsOf(spectrum);
  const level = withoutLines(profileOf(cells, (bin) => mean[bin]));
  const bestPsd = Math.exp(passbandLevel(cells, overTypical(cells, level)));
  const expected = curve
    ? expectedSpectrum(curve, spectrum)
    : tabulate(mean.length, (bin) => bestPsd * typicalPsd(bin * deltaFHz));
  const ratioAt = (bin: number): number => (Number.isFinite(expected[bin]) ? mean[bin] / expected[bin] : Number.NaN);
  const ratio = withoutLines(profileOf(cells, ratioAt));
  const squaredSnrUpTo = cumulativeSum(expected.map((psd, bin) => inspiralWeight(bin * deltaFHz, psd)));
  return { spectrum, curve, cells, level, bestPsd, expected, ratio, squaredSnrUpTo };
}

const comparisons = new WeakMap<StrainSpectrum, Comparison[]>();

/** The same spectrum and curve give the same object. */
export function compared(spectrum: StrainSpectrum, curve?: NoiseCurve): Comparison {
  const known = comparisons.get(spectrum) ?? [];
  const comparison = known.find((each) => each.curve === curve) ?? comparisonOf(spectrum, curve);
  comparisons.set(spectrum, [comparison, ...known.filter((each) => !each.curve && each !== comparison)]);
  return comparison;
}

/** The bins from the first up to but not including the second. */
export function binsWithin({ deltaFHz, mean }: StrainSpectrum, { lowHz, highHz }: Band): [number, number] {
  const binAt = (hz: number): number => clamp(Math.ceil(hz / deltaFHz), 1, mean.length);
  return [binAt(lowHz), binAt(highHz)];
}

/** The share of a signal's squared SNR in `band` that lies in `part`, for a light or a heavy binary: the larger. */
export function shareOfSignal({ spectrum, squaredSnrUpTo }: Comparison, part: Band, band: Band): number {
  const within = (lowHz: number, highHz: number): number => {
    const [first, end] = binsWithin(spectrum, { lowHz, highHz });
    return end > first ? squaredSnrUpTo[end - 1] - squaredSnrUpTo[first - 1] : 0;
  };
  const shareUpTo = (endHz: number): number =>
    within(Math.max(part.lowHz, band.lowHz), Math.min(part.highHz, endHz)) / within(band.lowHz, endHz) || 0;
  return Math.max(shareUpTo(band.highHz), shareUpTo(clamp(4 * band.lowHz, HEAVY_END_HZ, band.highHz)));
}
