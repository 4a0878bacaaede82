// Whether a burst of excess power is itself a merger, which nobody should be told to gate.
import { ALONE } from "../../numerics/team.ts";
import { SLICES } from "../../search/space.ts";
import type { Span } from "../../signal/network-data.ts";
import type { FilterContext } from "../analysis.ts";
import { SEARCH_MODEL } from "../significance.ts";
import { type Peak, peakNear } from "./peak.ts";
import { SliceSearch } from "./slice-search.ts";
import { isDecisive } from "./tile-search.ts";

/** A lighter binary spreads its SNR over seconds, and makes no burst. */
const LIGHTEST_BURST = 4;
/** The merger ends a chirp, so it may lie after the tile that holds most of its power. */
const MERGER_AFTER_SECONDS = 0.3;

export function mergerAt(given: FilterContext, { startSeconds, endSeconds }: Span): Peak | undefined {
  const context: FilterContext = { ...given, model: SEARCH_MODEL, settings: { ...given.settings, filter: "fast" } };
  const halfWidthSeconds = (endSeconds + MERGER_AFTER_SECONDS - startSeconds) / 2;
  const window = { centreSeconds: startSeconds + halfWidthSeconds, halfWidthSeconds };
  const hits = SLICES.filter((slice) => slice.lightest >= LIGHTEST_BURST && SliceSearch.hears(context, slice))
    .flatMap((slice) => new SliceSearch(context, slice, window).hits("usual", ALONE))
    .sort((one, other) => other.score - one.score);
  if (hits.length === 0) return undefined;
  const peak = peakNear(context, hits[0], 2 * halfWidthSeconds);
  return isDecisive(peak) ? peak : undefined;
}
