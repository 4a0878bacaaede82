// Each pixel sums only the terms that come near the best on the whole sky. The rest are faint but many, and matter for
// a weak signal. Their sum varies slowly with direction, so it is taken once, on a coarse grid, as a background.
import { Float64Address, Int32Address } from "../../numerics/kernels/heap";
import { VECTOR_BYTES } from "../../numerics/kernels/vector";
import { bestScore, integratePixel, THOROUGH } from "./pixels";
import { orderOf } from "./views";

const BACKGROUND_ORDER: u32 = 3;
const BACKGROUND_PIXELS: u32 = 12 << (2 * BACKGROUND_ORDER);
const FIRST_BACKGROUND_UNIQ: u32 = 4 << (2 * BACKGROUND_ORDER);
/** Terms that score this far below the best are e⁻¹² of it, and go into the background. */
const SKY_DEPTH: f32 = 24;
/** A background that is less than this part of its own pixel is mostly the error of the quicker sum. */
const LEAST_BACKGROUND: f32 = 0.002;

const background = memory.data(<i32>BACKGROUND_PIXELS * <i32>VECTOR_BYTES, 16);
let lowestScore: f32 = 0;
let farthestMpc = 0.0;
let logPrior = 0.0;

/** `logWeight` turns the logarithm of a pixel's sum into that of its Bayes factor per steradian. */
export function usePrior(farthest: f64, logWeight: f64): void {
  farthestMpc = farthest;
  logPrior = logWeight;
}

export function measureBackground(): void {
  let highestScore: f32 = -Infinity;
  for (let index: u32 = 0; index < BACKGROUND_PIXELS; index++) {
    v128.store(background + index * VECTOR_BYTES, integratePixel(FIRST_BACKGROUND_UNIQ + index, THOROUGH));
    highestScore = max<f32>(highestScore, bestScore);
  }
  lowestScore = highestScore - SKY_DEPTH;
  for (let index: u32 = 0; index < BACKGROUND_PIXELS; index++) {
    // Both sums hold the pixel's best term, so they are in the same units.
    const whole = v128.load(background + index * VECTOR_BYTES);
    const rest = f32x4.sub(whole, integratePixel(FIRST_BACKGROUND_UNIQ + index, lowestScore));
    const matters = f32x4.extract_lane(rest, 0) > LEAST_BACKGROUND * f32x4.extract_lane(whole, 0);
    const kept = matters ? f32x4.replace_lane(rest, 3, f32x4.extract_lane(whole, 3)) : f32x4.splat(0);
    v128.store(background + index * VECTOR_BYTES, kept);
  }
}

/** The sum of two results of `integratePixel`, in the larger of their units. */
function added(first: v128, second: v128): v128 {
  const gap = f32x4.extract_lane(first, 3) - f32x4.extract_lane(second, 3);
  if (gap < 0) return added(second, first);
  const total = f32x4.add(first, f32x4.mul(second, f32x4.splat(Mathf.exp(-gap / 2))));
  return f32x4.replace_lane(total, 3, f32x4.extract_lane(first, 3));
}

function logDensityOf(sums: v128): f64 {
  return logPrior + Math.log(f32x4.extract_lane(sums, 0)) + <f64>f32x4.extract_lane(sums, 3) / 2;
}

export function estimatePixels(
  pixels: Int32Address,
  count: usize,
  logDensities: Float64Address,
  means: Float64Address,
  stds: Float64Address,
): void {
  for (let index: usize = 0; index < count; index++) {
    const uniq = load<u32>(pixels + 4 * index);
    const ancestor = (uniq >> (2 * (orderOf(uniq) - BACKGROUND_ORDER))) - FIRST_BACKGROUND_UNIQ;
    const sums = added(integratePixel(uniq, lowestScore), v128.load(background + ancestor * VECTOR_BYTES));
    const mean = <f64>f32x4.extract_lane(sums, 1) / f32x4.extract_lane(sums, 0);
    const meanSquare = <f64>f32x4.extract_lane(sums, 2) / f32x4.extract_lane(sums, 0);
    store<f64>(logDensities + 8 * index, logDensityOf(sums));
    store<f64>(means + 8 * index, farthestMpc * mean);
    store<f64>(stds + 8 * index, farthestMpc * Math.sqrt(meanSquare - mean * mean));
  }
}

/** The logarithm of the Bayes factor, from thorough sums over every pixel of one order. */
export function logSkyIntegral(order: u32): f64 {
  const firstUniq: u32 = 4 << (2 * order);
  let total = f32x4.splat(0);
  for (let uniq = firstUniq; uniq < 4 * firstUniq; uniq++) total = added(total, integratePixel(uniq, THOROUGH));
  return logDensityOf(total) + Math.log((4 * Math.PI) / <f64>(3 * firstUniq));
}
