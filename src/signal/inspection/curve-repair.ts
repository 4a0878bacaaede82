// A noise curve made to describe the strain as it will be filtered.
import { countAtMost, joined, median, tabulate } from "../../numerics/arrays.ts";
import type { Band } from "../network-data.ts";
import { type NoiseCurve, psdAt } from "../noise-curve.ts";
import { binsWithin } from "./comparison.ts";
import { powerGains, type StrainFilter } from "./filter-response.ts";
import { merged } from "./notches.ts";
import type { StrainSpectrum } from "./spectrum.ts";

/** `strongLines` needs even steps this far around a line, to tell it from the continuum. */
const AROUND_HZ = 8;

/** The curve with a point at each of the spectrum's bins in and around some bands. */
function refined(curve: NoiseCurve, spectrum: StrainSpectrum, bands: Band[]): NoiseCurve {
  const added = merged(bands.map(({ lowHz, highHz }) => ({ lowHz: lowHz - AROUND_HZ, highHz: highHz + AROUND_HZ })))
    .map((band) => binsWithin(spectrum, band))
    .map(([first, end]) => tabulate(end - first, (index) => (first + index) * spectrum.deltaFHz));
  const frequenciesHz = joined([curve.frequenciesHz, ...added])
    .sort()
    .filter((hz, index, all) => hz !== all[index - 1]);
  return { ...curve, frequenciesHz, psd: psdAt(curve, frequenciesHz) };
}

function pointsWithin({ frequenciesHz }: NoiseCurve, { lowHz, highHz }: Band): [number, number] {
  return [countAtMost(frequenciesHz, lowHz), countAtMost(frequenciesHz, highHz)];
}

/** The curve with some bands marked unusable. */
export function withoutBands(curve: NoiseCurve, spectrum: StrainSpectrum, bands: Band[]): NoiseCurve {
  if (bands.length === 0) return curve;
  const repaired = refined(curve, spectrum, bands);
  for (const band of bands) repaired.psd.fill(Number.POSITIVE_INFINITY, ...pointsWithin(repaired, band));
  return repaired;
}

/** The curve raised to the strain's PSD in some bands, given the ratio of the two in each bin. */
export function raisedIn(curve: NoiseCurve, spectrum: StrainSpectrum, bands: Band[], ratios: Float64Array): NoiseCurve {
  if (bands.length === 0) return curve;
  const repaired = refined(curve, spectrum, bands);
  for (const { lowHz, highHz } of bands) {
    const [first, end] = pointsWithin(repaired, { lowHz: lowHz - spectrum.deltaFHz, highHz });
    for (let point = first; point < end; point++) {
      const bin = Math.round(repaired.frequenciesHz[point] / spectrum.deltaFHz);
      // A bin that is low by chance would be given too much weight.
      const around = median(ratios.subarray(Math.max(0, bin - 4), bin + 5));
      repaired.psd[point] *= Math.max(1, ratios[Math.min(bin, ratios.length - 1)], around);
    }
  }
  return repaired;
}

/** A curve of filtered strain, as it was before the filters. */
export function beforeFilters(curve: NoiseCurve, filters: StrainFilter[]): NoiseCurve {
  if (filters.length === 0) return curve;
  const gains = powerGains(filters, curve.frequenciesHz);
  return { ...curve, psd: curve.psd.map((psd, point) => (gains[point] > 0 ? psd / gains[point] : Infinity)) };
}
