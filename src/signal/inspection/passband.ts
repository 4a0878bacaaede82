// What the filters that strain went through have left of its band.
import { logSpaced } from "../../numerics/arrays.ts";
import type { Band } from "../network-data.ts";
import { type Comparison, compared, shareOfSignal } from "./comparison.ts";
import { profileOf, quantileWithin, withoutLines } from "./continuum.ts";
import {
  type Edges,
  edgeOfMissingWall,
  edgesAgainstCurve,
  edgesOfShape,
  FALLEN,
  hasTrough,
  relativeToPassband,
} from "./edges.ts";
import { fitFilters } from "./filter-fit.ts";
import { powerGains, rippleTrough, type StrainFilter } from "./filter-response.ts";

/** Its ends are undefined where no filter was found. */
export interface Passband extends Edges {
  /** Those that were recognised, and can be undone between the ends. */
  filters: StrainFilter[];
  /** Whether the noise curve is one of the filtered strain, as an estimate always is. */
  isCurveFiltered: boolean;
}

export const UNFILTERED: Passband = { filters: [], isCurveFiltered: false };

/** Decimation leaves an edge above this share of the Nyquist frequency. It is passed over unless it takes SNR. */
const DECIMATION_FROM = 0.68;
const NEGLIGIBLE_SHARE = 0.005;
/** Simulated noise often starts with the band, and the spectrum blurs that step. */
const START_TOLERANCE = 1.12;
/** Below this, raw strain is uncalibrated and has been filtered by its publisher. */
const CALIBRATED_FROM_HZ = 12;
/** A filter is undone where it leaves this much power. With no curve to hold it against, it is known only roughly. */
const LEAST_GAIN = { againstCurve: 0.25, byShape: 0.75 };
/** Published strain was high-passed below this. */
const OWN_HIGH_PASS_FROM_HZ = 18;
/** For the blur of an edge, and for the error of a fitted corner. */
const MARGIN = 1.04;

/** The edges that a signal in this band would notice. */
function edgesThatMatter(comparison: Comparison, { lowHz, highHz }: Edges, band: Band): Edges {
  const { sampleRateHz, deltaFHz } = comparison.spectrum;
  // The window of a very short file also smears the lines at low frequencies into one another.
  const blurHz = (deltaFHz < 1 ? 2 : 6) * deltaFHz;
  const takesSnr = (part: Band): boolean => shareOfSignal(comparison, part, band) > NEGLIGIBLE_SHARE;
  const lowMatters = lowHz && lowHz > START_TOLERANCE * band.lowHz + blurHz;
  const highMatters =
    highHz && (highHz < (DECIMATION_FROM * sampleRateHz) / 2 || takesSnr({ lowHz: highHz, highHz: band.highHz }));
  return {
    lowHz: lowMatters && (!comparison.curve || takesSnr({ lowHz: band.lowHz, highHz: lowHz })) ? lowHz : undefined,
    highHz: highMatters ? highHz : undefined,
  };
}

const fitsMade = new WeakMap<Comparison, Map<string, StrainFilter[] | undefined>>();

function fitted(comparison: Comparison, edges: Edges, band: Band): StrainFilter[] | undefined {
  const lowestHz = edges.lowHz ? Math.min(CALIBRATED_FROM_HZ, 0.6 * band.lowHz) : Math.max(24, band.lowHz);
  const key = [edges.lowHz, edges.highHz, lowestHz].join();
  const known = fitsMade.get(comparison) ?? new Map<string, StrainFilter[] | undefined>();
  if (!known.has(key)) fitsMade.set(comparison, known.set(key, fitFilters(comparison, edges, lowestHz)));
  return known.get(key);
}

/** Where, between their corners, the filters leave at least `leastGain` of the power, or as much as the troughs of their ripple do. */
function passbandOf(filters: StrainFilter[], leastGain: number): Edges {
  const frequenciesHz = logSpaced(3, 0.499 * filters[0].sampleRateHz, 2000);
  const gains = powerGains(filters, frequenciesHz);
  const troughs = filters.reduce((product, { design }) => product * rippleTrough(design), 1);
  const highest = Math.max(...gains);
  const passes = (gain: number, point: number): boolean =>
    gain >= highest * Math.min(leastGain, 0.9 * troughs) &&
    filters.every(({ lowHz, highHz }) => lowHz <= frequenciesHz[point] && frequenciesHz[point] <= highHz);
  const lowHz = Math.ceil(MARGIN * frequenciesHz[gains.findIndex(passes)] + 0.5);
  const highHz = Math.floor(frequenciesHz[gains.findLastIndex(passes)] / MARGIN);
  return {
    lowHz: filters.some((filter) => filter.lowHz > 0) ? lowHz : undefined,
    highHz: filters.some((filter) => Number.isFinite(filter.highHz)) ? highHz : undefined,
  };
}

/** For edges that no known filter explains. */
function clearOf({ lowHz, highHz }: Edges, lowMargin: number): Edges {
  return { lowHz: lowHz && Math.ceil(lowMargin * lowHz), highHz: highHz && Math.floor(highHz / MARGIN ** 2) };
}

function passbandByShape(comparison: Comparison, band: Band): Passband {
  const shape = edgesOfShape(comparison.cells, comparison.level);
  const wallHz = edgeOfMissingWall(comparison, band);
  const edges = edgesThatMatter(comparison, shape, band);
  edges.lowHz ??= wallHz;
  // A filter that starts with the band, or below it, may still ripple within it.
  const fallHz = edges.lowHz ? 0 : (shape.lowHz ?? 0);
  const mayRipple = fallHz > (edges.highHz ? CALIBRATED_FROM_HZ : OWN_HIGH_PASS_FROM_HZ);
  const rippling = mayRipple ? withRippleFromBelow(comparison, edges, fallHz, band) : undefined;
  const isRippling = rippling?.length === 1;
  if (!edges.lowHz && !edges.highHz && !isRippling) return UNFILTERED;
  const filters = isRippling ? rippling : fitted(comparison, edges, band);
  const clear = clearOf({ ...edges, lowHz: edges.lowHz && Math.max(1.2 * edges.lowHz, wallHz ?? 0) }, MARGIN);
  return {
    ...(filters ? passbandOf(filters, LEAST_GAIN.byShape) : clear),
    filters: filters ?? [],
    isCurveFiltered: true,
  };
}

/** The filters, with a high-pass below the band, where the strain falls at `fallHz`. It shows only by its ripple. */
function withRippleFromBelow(
  comparison: Comparison,
  edges: Edges,
  fallHz: number,
  band: Band,
): StrainFilter[] | undefined {
  const filters = fitted(comparison, { ...edges, lowHz: fallHz }, band);
  const isTheCause = ({ design, lowHz }: StrainFilter): boolean =>
    design.rippleDb > 0 && Math.abs(Math.log(lowHz / fallHz)) < Math.log(1.3);
  return filters?.some(isTheCause) ? filters : undefined;
}

function filtersAgainstCurve(
  comparison: Comparison,
  edges: Edges,
  fallHz: number,
  band: Band,
): StrainFilter[] | undefined {
  const { cells, ratio } = comparison;
  if (edges.lowHz) {
    // A curve that only overstates the noise at low frequencies must not be taken for a filter, and undone.
    const lowest = quantileWithin(cells, ratio, { lowHz: CALIBRATED_FROM_HZ, highHz: edges.lowHz }, 0);
    return lowest < Math.log(0.01) || 2 * fallHz > edges.lowHz ? fitted(comparison, edges, band) : undefined;
  }
  const filters = edges.highHz ? fitted(comparison, edges, band) : undefined;
  const gains = powerGains(filters ?? [], cells.hz);
  const left = relativeToPassband(comparison, band).map((value, cell) => value - Math.log(gains[cell]));
  const mayRipple = fallHz > 0 && hasTrough(cells, left, { ...band, highHz: edges.highHz ?? band.highHz });
  return (mayRipple ? withRippleFromBelow(comparison, edges, fallHz, band) : undefined) ?? filters;
}

function passbandAgainstCurve(comparison: Comparison, band: Band): Passband {
  const { cells, level } = comparison;
  const relative = relativeToPassband(comparison, band);
  const shape = edgesOfShape(cells, level);
  const fallen = edgesAgainstCurve(cells, relative, band.lowHz);
  const edges = edgesThatMatter(comparison, { ...fallen, highHz: fallen.highHz ?? shape.highHz }, band);
  const filters = filtersAgainstCurve(comparison, edges, shape.lowHz ?? 0, band);
  if (filters) return { ...UNFILTERED, ...passbandOf(filters, LEAST_GAIN.againstCurve), filters };

  // The curve gives a slope that is left in no more weight than it should have, so only what has fallen is cut.
  const left = edgesAgainstCurve(cells, relative, band.lowHz, FALLEN);
  const ends = { lowHz: edges.lowHz && left.lowHz, highHz: edges.highHz && (left.highHz ?? edges.highHz) };
  return { ...UNFILTERED, ...clearOf(ends, 1) };
}

/** Whether the curve itself has an edge that no detector has: it was then estimated from filtered strain. */
function isCurveFiltered(comparison: Comparison, band: Band): boolean {
  const { cells, expected, spectrum } = comparison;
  const shape = edgesOfShape(cells, withoutLines(profileOf(cells, (bin) => expected[bin])));
  const { lowHz, highHz } = shape.lowHz || shape.highHz ? edgesThatMatter(compared(spectrum), shape, band) : shape;
  return lowHz !== undefined || highHz !== undefined;
}

export function findPassband(comparison: Comparison, band: Band): Passband {
  if (comparison.curve && !isCurveFiltered(comparison, band)) return passbandAgainstCurve(comparison, band);
  return passbandByShape(compared(comparison.spectrum), band);
}
