// Which filter made the edges of a spectrum. GWpy's default is a Chebyshev filter that takes up to 37% of the amplitude
// far inside its pass band, so cutting the band at the edge would leave the distance wrong by as much.
import { tabulate } from "../../numerics/arrays.ts";
import type { Comparison } from "./comparison.ts";
import { cellAbove, smoothed } from "./continuum.ts";
import type { Edges } from "./edges.ts";
import { type FilterDesign, powerGainOf, type StrainFilter, shiftsPhase, warped } from "./filter-response.ts";

export interface FilterFit {
  filters: StrainFilter[];
  /** χ², with the designs' penalties. */
  misfit: number;
}

/** The cells that are fitted. */
interface Points {
  sampleRateHz: number;
  /** Warped. */
  frequencies: Float64Array;
  logRatios: Float64Array;
  variances: Float64Array;
  /** The variance by which the true noise may wander off the expected, from one cell to the next. */
  drifts: Float64Array;
}

/** Further down an edge, leakage, rounding or a stop band's floor may be all that is seen. */
const DEEPEST = Math.log(2e-3);
/** A high-pass does nothing above this. */
const FITTED_UP_TO_HZ = 900;
/** Beyond this many standard deviations a residual counts only linearly. */
const OUTLIER = 3;
/** The rougher the noise, the more easily it mimics a filter that ran forwards only. */
const PHASE_DOUBT = 1.06;
const LEAST_IMPROVEMENT = 40;
/** Gaussian noise gives about 0.5 per point, and the roughest real noise 2. */
const MOST_MISFIT_PER_POINT = 2.8;
/** A curve that overstates the noise at low frequencies looks like a smooth high-pass, so that must fit closely. */
const MOST_MISFIT_PER_POINT_IF_SMOOTH = 0.85;
/** Steps in the logarithm of a corner: for every design, and then for the few best. */
const COARSE_STEPS = [0.16, 0.08, 0.04];
const FINE_STEPS = [0.04, 0.02, 0.01, 0.005, 0.0025];
const DESIGNS_REFINED = 8;

function designsOf(family: FilterDesign["family"], orders: number[], ripplesDb: number[]): FilterDesign[] {
  return orders.flatMap((order) =>
    ripplesDb.flatMap((rippleDb) => ([1, 2] as const).map((passes) => ({ family, order, rippleDb, passes }))),
  );
}

const DESIGNS = [
  ...designsOf("Butterworth", [1, 2, 3, 4, 5, 6, 8, 10], [0]),
  ...designsOf("Butterworth", [12, 16, 24], [0]).filter(({ passes }) => passes === 2),
  ...designsOf("Chebyshev", [3, 4, 5, 6, 8], [0.5, 1, 2, 3]),
  ...designsOf("window", [2, 3, 4, 6, 9, 14, 22, 35, 60], [0]),
];

/** Undoing a ripple or a phase that is not there would do harm, so the spectrum must show them clearly. */
function penaltyOf({ family, order, rippleDb, passes }: FilterDesign): number {
  const isGwpyDefault = rippleDb === 2 && passes === 2 && (order === 4 || order === 5);
  const forFamily = { Chebyshev: isGwpyDefault ? 4 : 12, Butterworth: 3 * (order % 2), window: 2 };
  return forFamily[family] + (passes === 1 ? 3 : 0);
}

/** χ² of the residuals against a level that walks at random from cell to cell, by a Kalman filter. */
function misfitOf({ frequencies, logRatios, variances, drifts }: Points, filters: StrainFilter[]): number {
  const gains = filters.map(powerGainOf);
  let misfit = filters.reduce((total, { design }) => total + penaltyOf(design), 0);
  let level = 0;
  let levelVariance = 1e4;
  for (let point = 0; point < frequencies.length; point++) {
    let gain = 1;
    for (const gainAt of gains) gain *= gainAt(frequencies[point]);
    const residual = logRatios[point] - Math.log(gain + 1e-12) - level;
    levelVariance += drifts[point];
    const variance = levelVariance + variances[point];
    const deviations = Math.abs(residual) / Math.sqrt(variance);
    misfit += deviations < OUTLIER ? deviations * deviations : OUTLIER * (2 * deviations - OUTLIER);
    level += (residual * levelVariance) / variance;
    levelVariance *= variances[point] / variance;
  }
  return filters.some(shiftsPhase) ? PHASE_DOUBT * misfit : misfit;
}

/** Moves the corners of the last filter downhill, in ever smaller steps. */
function descended(points: Points, start: StrainFilter[], steps: number[]): FilterFit {
  let best = { filters: start, misfit: misfitOf(points, start) };
  const tryMove = (corner: "lowHz" | "highHz", factor: number): boolean => {
    const last = best.filters[start.length - 1];
    const moved = { ...last, [corner]: last[corner] * factor };
    if (moved[corner] === last[corner] || moved.lowHz >= moved.highHz) return false;
    const filters = best.filters.with(-1, moved);
    const misfit = misfitOf(points, filters);
    if (!(misfit < best.misfit - 0.01)) return false;
    best = { filters, misfit };
    return true;
  };
  for (const step of steps) {
    for (const corner of ["lowHz", "highHz"] as const) {
      const factor = tryMove(corner, Math.exp(step)) ? Math.exp(step) : Math.exp(-step);
      while (tryMove(corner, factor));
    }
  }
  return best;
}

/** The best design and corners for one more filter beside `others`. */
function bestFilter(points: Points, others: StrainFilter[], { lowHz = 0, highHz = Infinity }: Edges): FilterFit {
  const { sampleRateHz } = points;
  const byMisfit = (first: FilterFit, second: FilterFit): number => first.misfit - second.misfit;
  return DESIGNS.map((design) => descended(points, [...others, { design, lowHz, highHz, sampleRateHz }], COARSE_STEPS))
    .sort(byMisfit)
    .slice(0, DESIGNS_REFINED)
    .map(({ filters }) => descended(points, filters, FINE_STEPS))
    .sort(byMisfit)[0];
}

/** The frequency, going outwards from an edge, at which the ratio has fallen by `depth`, or where it ends. */
function fallenAtHz({ cells, ratio }: Comparison, edgeHz: number, direction: 1 | -1, depth: number): number {
  const smooth = smoothed(ratio);
  let cell = cellAbove(cells, 0.999 * edgeHz);
  const floor = smooth[cell] + depth;
  while (smooth[cell] > floor && Number.isFinite(smooth[cell + direction])) cell += direction;
  return Number.isFinite(floor) ? cells.hz[cell] : edgeHz;
}

function pointsOf(comparison: Comparison, lowHz: number, highHz: number): Points {
  const { cells, ratio, curve, spectrum } = comparison;
  const used = [...cells.hz.keys()].filter(
    (cell) => cells.hz[cell] >= lowHz && cells.hz[cell] <= highHz && Number.isFinite(ratio[cell]),
  );
  const column = (valueAt: (cell: number) => number): Float64Array =>
    tabulate(used.length, (row) => valueAt(used[row]));
  // A cell on a steep edge is blurred by the window, and by its own width.
  const blur = (cell: number): number => 0.1 * Math.max(0, Math.abs(ratio[cell + 1] - ratio[cell - 1]) - 1) || 0;
  // Real noise has weak lines and bumps, and the strain may have been notched as well.
  const around = smoothed(ratio);
  const roughness = (cell: number): number => (ratio[cell] - around[cell]) ** 2 / 2;
  const drift = (hz: number): number => (curve ? 0.01 + 0.15 * (20 / hz) ** 2 : 0.035 + 0.35 * (20 / hz) ** 2);
  return {
    sampleRateHz: spectrum.sampleRateHz,
    frequencies: column((cell) => warped(cells.hz[cell], spectrum.sampleRateHz)),
    logRatios: column((cell) => ratio[cell]),
    variances: column((cell) => cells.variances[cell] + 0.05 ** 2 + blur(cell) ** 2 + roughness(cell)),
    drifts: column((cell) => drift(cells.hz[cell]) ** 2),
  };
}

/** A high-pass and a low-pass of their own designs. Each is first fitted to its own half of the points. */
function separateFilters(
  comparison: Comparison,
  points: Points,
  range: Required<Edges>,
  start: Required<Edges>,
): FilterFit {
  const upperHalf = pointsOf(comparison, Math.sqrt(start.lowHz * start.highHz), range.highHz);
  const lowPass = bestFilter(upperHalf, [], { highHz: start.highHz }).filters;
  const highPass = bestFilter(points, lowPass, { lowHz: start.lowHz }).filters.slice(1);
  return bestFilter(points, highPass, { highHz: start.highHz });
}

/** The filters that explain the edges, from `lowestHz` up. Undefined if none does, or if no filter is needed. */
export function fitFilters(comparison: Comparison, edges: Edges, lowestHz: number): StrainFilter[] | undefined {
  const { lowHz, highHz } = edges;
  // Strain that was decimated has another edge just under its Nyquist frequency.
  const topHz = Math.max(Math.min(FITTED_UP_TO_HZ, 0.38 * comparison.spectrum.sampleRateHz), 1.3 * (highHz ?? 0));
  const range = {
    lowHz: Math.max(lowestHz, lowHz ? fallenAtHz(comparison, lowHz, -1, DEEPEST) : 0),
    highHz: Math.min(topHz, highHz ? fallenAtHz(comparison, highHz, 1, DEEPEST) : topHz),
  };
  const start = {
    lowHz: lowHz && fallenAtHz(comparison, lowHz, -1, Math.log(0.4)),
    highHz: highHz && fallenAtHz(comparison, highHz, 1, Math.log(0.3)),
  };
  const points = pointsOf(comparison, range.lowHz, range.highHz);
  let best = bestFilter(points, [], start);
  if (start.lowHz && start.highHz) {
    const separate = separateFilters(comparison, points, range, { lowHz: start.lowHz, highHz: start.highHz });
    if (separate.misfit < best.misfit - 4) best = separate;
  }
  const isSmooth = best.filters.some((each) => each.lowHz > 0 && each.design.rippleDb === 0 && !shiftsPhase(each));
  const most = comparison.curve && isSmooth ? MOST_MISFIT_PER_POINT_IF_SMOOTH : MOST_MISFIT_PER_POINT;
  const fits = best.misfit < most * points.frequencies.length;
  return fits && best.misfit < misfitOf(points, []) - LEAST_IMPROVEMENT ? best.filters : undefined;
}
