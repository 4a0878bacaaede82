// Our medians against published ones.
import { PUBLISHED_PARAMETERS, type PublishedParameter } from "../../../formats/catalogue.ts";
import type { Rows } from "../rows.ts";
import { eachOf, medianOf } from "./spread.ts";

/** A shift beyond this many widths of the published 90% interval is an outlier. It is half a standard deviation. */
export const OUTLYING_SHIFT = 0.15;

export const PUBLISHED_LABELS: Record<PublishedParameter, string> = {
  mass_1_source: "Primary mass",
  mass_2_source: "Secondary mass",
  chirp_mass_source: "Chirp mass",
  chi_eff: "Effective spin",
  luminosity_distance: "Distance",
};

type Shifts = Record<PublishedParameter, number | null>;

export interface PublishedAgreement {
  /** How many medians were compared, and how many of those are no outliers. */
  medians: number;
  within: number;
  median_shifts: Shifts;
  /** The events with an outlying median. Here and below, the furthest off comes first. */
  outliers: string[];
  events: { id: string; published_as: string; shifts: Shifts }[];
}

/** Our median less the published one, over the published interval's width. NaN where either is missing. */
export function shiftsIn(rows: Rows, name: PublishedParameter): Float64Array {
  const [median, low, high] = ["median", "low", "high"].map((each) => rows.numbers(`published_${each}_${name}`));
  return rows.numbers(`median_${name}`).map((ours, row) => (ours - median[row]) / (high[row] - low[row]));
}

export function isOutlying(shift: number | null): boolean {
  return shift !== null && Math.abs(shift) > OUTLYING_SHIFT;
}

export function largestShift({ shifts }: { shifts: Shifts }): number {
  return Math.max(...Object.values(shifts).map((shift) => Math.abs(shift ?? 0)));
}

/** Null if no case has published values. */
export function measurePublished(rows: Rows): PublishedAgreement | null {
  const columns = eachOf(PUBLISHED_PARAMETERS, (name) => shiftsIn(rows, name));
  const all = Object.values(columns).flatMap((shifts) => [...shifts.filter(Number.isFinite)]);
  if (all.length === 0) return null;
  const shiftsOf = (row: number): Shifts =>
    eachOf(PUBLISHED_PARAMETERS, (name) => (Number.isFinite(columns[name][row]) ? columns[name][row] : null));
  const names = rows.texts("published_as");
  const events = rows
    .texts("id")
    .flatMap((id, row) => (names[row] ? { id, published_as: names[row], shifts: shiftsOf(row) } : []))
    .sort((a, b) => largestShift(b) - largestShift(a));
  return {
    medians: all.length,
    within: all.filter((shift) => !isOutlying(shift)).length,
    median_shifts: eachOf(PUBLISHED_PARAMETERS, (name) => medianOf(columns[name])),
    outliers: events.filter((event) => isOutlying(largestShift(event))).map(({ id }) => id),
    events,
  };
}
