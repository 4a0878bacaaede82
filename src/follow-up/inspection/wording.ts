// The notes on what was done to the band.

import { logSpaced } from "../../numerics/arrays.ts";
import { rounded } from "../../numerics/rounding.ts";
import { powerGains, type StrainFilter, shiftsPhase } from "../../signal/inspection/filter-response.ts";
import type { Passband } from "../../signal/inspection/passband.ts";
import type { Band } from "../../signal/network-data.ts";

const MOST_LISTED = 4;
/** A gain nearer to 1 than this is not worth a word. */
const NOTABLE_AMPLITUDE_GAIN = 0.95;

export function describeBand({ lowHz, highHz }: Band): string {
  return `${rounded(lowHz)} to ${rounded(highHz)} Hz`;
}

/** "60 Hz, 100 to 140 Hz and 2 more places". A narrow band is given by its middle. */
export function describeBands(bands: Band[]): string {
  const words = bands
    .slice(0, MOST_LISTED)
    .map((band) =>
      band.highHz - band.lowHz < 5 ? `${rounded((band.lowHz + band.highHz) / 2)} Hz` : describeBand(band),
    );
  if (bands.length > MOST_LISTED) words.push(`${bands.length - MOST_LISTED} more`);
  return words.length > 1 ? `${words.slice(0, -1).join(", ")} and ${words.at(-1)}` : words[0];
}

/** "high-passed", "low-passed" or "band-passed" */
export function filteringOf({ lowHz, highHz }: Passband): string {
  if (lowHz && highHz) return "band-passed (high-passed and low-passed)";
  return lowHz ? "high-passed" : "low-passed";
}

function whatWasUndone(filters: StrainFilter[], band: Band): string {
  const least = Math.sqrt(Math.min(...powerGains(filters, logSpaced(band.lowHz, 0.99 * band.highHz, 200))));
  const gain = `The filter's gain there, as low as ${rounded(least, 2)}, was divided out`;
  if (filters.some(shiftsPhase)) return `${gain}, with the phase of a filter that ran forwards only. `;
  return least < NOTABLE_AMPLITUDE_GAIN ? `${gain}. ` : "";
}

/** The note on filters, if they changed the band or act within it. */
export function filterNote(name: string, passband: Passband, asked: Band, band: Band): string | undefined {
  const undone = whatWasUndone(passband.filters, band);
  if (band.lowHz === asked.lowHz && band.highHz === asked.highHz && !undone) return undefined;
  const mayBeCurve = passband.filters.length === 0 && !passband.isCurveFiltered;
  const cause = `seems ${filteringOf(passband)}${mayBeCurve ? ", or its curve overstates the noise at that end" : ""}`;
  // The spectrum of a filter that ran forwards only is much like that of one of half the order that ran both ways.
  const isPhaseKnown = passband.filters.some((filter) => shiftsPhase(filter) || filter.design.rippleDb > 0);
  const doubt = passband.lowHz && !isPhaseKnown ? ": a high-pass that ran forwards only would bias the masses" : "";
  return `${name} ${cause}, and is used only from ${describeBand(band)}. ${undone}Prefer unfiltered strain${doubt}.`;
}

export function unknownHighPassNote(name: string, edgeHz: number): string {
  return (
    `${name} seems high-passed near ${rounded(edgeHz, 2)} Hz, by a filter that could not be told. If it ripples within ` +
    "the band, as GWpy's default does, distances come out up to 60% too large. Prefer unfiltered strain."
  );
}
