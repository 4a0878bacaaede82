// The posterior of each pixel, summed over only those times and orientations that can add to it.
import { Float32Address } from "../../numerics/kernels/heap";
import { VECTOR_BYTES } from "../../numerics/kernels/vector";
import { fillMatches, fillPowers, largestLane, MATCHES_BYTES, sumMatches } from "./orientations";
import { fillBounds, fillProducts } from "./series";
import { fillViews } from "./views";

/** A term whose x² is this far below a pixel's best is e⁻⁸ of it. */
const DEPTH: f32 = 16;
/** Below this x², the many terms of mere noise begin to rival the peak, so a thorough sum goes deeper. */
const FAINT_MATCH: f32 = 45;
/** Noise reaches this x² at every turn, so only a thorough sum goes below it. */
const NOISE_MATCH: f32 = 6;
/** Even a hopeless pixel keeps its best terms, so that it has a rank and a distance. */
const LEAST_DEPTH: f32 = 2;

const products = memory.data(4 * <i32>VECTOR_BYTES, 16);

let bounds: usize = 0;
let timesEnd: usize = 0;
let boundsEnd: usize = 0;
let matches: usize = 0;

/** A term's score is x² + 3 ln a₀²: twice the logarithm of its likelihood times the volume in which it is heard. */
export let bestScore: f32 = 0;
/** In place of a lowest score: keep whatever could matter to the pixel itself. */
export const THOROUGH: f32 = -Infinity;

export function useTimes(times: i32, boundsAt: Float32Address, matchesAt: Float32Address): void {
  bounds = boundsAt;
  timesEnd = boundsAt + 4 * <usize>times;
  boundsEnd = boundsAt + <usize>((times + 3) / 4) * VECTOR_BYTES;
  matches = matchesAt;
}

/** The lowest x² worth keeping. It never falls as `best` rises, so an early estimate of that prunes safely. */
function thresholdFor(best: f32, logVolume: f32, lowestScore: f32): f32 {
  if (lowestScore === THOROUGH) return best - DEPTH - 2 * max<f32>(0, FAINT_MATCH - best);
  const acrossSky = max<f32>(NOISE_MATCH, lowestScore - logVolume);
  return max<f32>(best - DEPTH, min<f32>(best - LEAST_DEPTH, acrossSky));
}

/** The best match at the time with the highest bound: usually the pixel's best, and never above it. */
function probe(): f32 {
  let largest = f32x4.splat(0);
  for (let bound = bounds; bound < boundsEnd; bound += VECTOR_BYTES) largest = f32x4.pmax(largest, v128.load(bound));
  largest = f32x4.splat(inline.always(largestLane(largest)));
  for (let bound = bounds; bound < boundsEnd; bound += VECTOR_BYTES) {
    const lanes = i32x4.bitmask(f32x4.eq(v128.load(bound), largest));
    if (lanes === 0) continue;
    fillProducts(products, (bound - bounds) / VECTOR_BYTES);
    return fillMatches(matches, products + 4 * <usize>ctz(lanes));
  }
  return 0;
}

/** The pixel's three distance integrals in units of exp(x² / 2), then that x². It sets `bestScore` to the pixel's. */
export function integratePixel(uniq: u32, lowestScore: f32): v128 {
  fillViews(uniq);
  const logVolume = <f32>3 * Mathf.log(fillPowers());
  fillBounds(bounds, boundsEnd);
  // The last block may run past the last time.
  v128.store(timesEnd, f32x4.splat(-Infinity));
  let best = probe();
  let threshold = thresholdFor(best, logVolume, lowestScore);
  let matchesEnd = matches;
  for (let bound = bounds; bound < boundsEnd; bound += VECTOR_BYTES) {
    let lanes = i32x4.bitmask(f32x4.ge(v128.load(bound), f32x4.splat(threshold)));
    if (lanes === 0) continue;
    fillProducts(products, (bound - bounds) / VECTOR_BYTES);
    for (; lanes !== 0; lanes &= lanes - 1) {
      const largest = fillMatches(matchesEnd, products + 4 * <usize>ctz(lanes));
      if (largest >= threshold) matchesEnd += MATCHES_BYTES;
      if (largest <= best) continue;
      best = largest;
      threshold = thresholdFor(best, logVolume, lowestScore);
    }
  }
  bestScore = best + logVolume;
  const sums = lowestScore === THOROUGH ? sumRowByRow(matchesEnd, best) : sumMatches(matches, matchesEnd, best);
  return f32x4.replace_lane(sums, 3, best);
}

/** Faint terms vary too much to share one reading of the table. */
function sumRowByRow(matchesEnd: usize, best: f32): v128 {
  let total = f32x4.splat(0);
  for (let row = matches; row < matchesEnd; row += MATCHES_BYTES) {
    total = f32x4.add(total, sumMatches(row, row + MATCHES_BYTES, best));
  }
  return total;
}
