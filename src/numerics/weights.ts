import compiled from "#kernels/numerics";
import { ArrayKernel } from "./array-kernel.ts";
import { maximum, sum, tabulate } from "./arrays.ts";
import type { Random } from "./random.ts";

export function logSumExp(logValues: ArrayLike<number>): number {
  const largest = maximum(logValues);
  if (!Number.isFinite(largest)) return largest;
  let total = 0;
  for (let index = 0; index < logValues.length; index++) total += Math.exp(logValues[index] - largest);
  return largest + Math.log(total);
}

/** Weights that sum to 1, from their logarithms. */
export function normalisedWeights(logWeights: ArrayLike<number>): Float64Array {
  const largest = maximum(logWeights);
  const weights = tabulate(logWeights.length, (index) => Math.exp(logWeights[index] - largest));
  const total = sum(weights);
  for (let index = 0; index < weights.length; index++) weights[index] /= total;
  return weights;
}

/** Kish's effective sample size, (Σw)² / Σw². */
export function effectiveSampleSize(weights: ArrayLike<number>): number {
  let sumOfSquares = 0;
  for (let index = 0; index < weights.length; index++) sumOfSquares += weights[index] ** 2;
  return sum(weights) ** 2 / sumOfSquares;
}

/** Indices of `count` equal-weight draws, by systematic resampling, in random order. */
export function resampleIndices(weights: ArrayLike<number>, count: number, random: Random): Int32Array {
  const step = sum(weights) / count;
  const indices = new Int32Array(count);
  const start = random.uniform();
  let source = 0;
  let covered = weights[0];
  for (let draw = 0; draw < count; draw++) {
    while (covered < (start + draw) * step && source < weights.length - 1) covered += weights[++source];
    // An inside-out Fisher-Yates shuffle, so that any leading part of the draws is a fair sample too.
    const place = random.index(draw + 1);
    indices[draw] = indices[place];
    indices[place] = source;
  }
  return indices;
}

const kernel = new ArrayKernel(compiled);

/**
 * The largest of `values` such that those at or above it weigh at least `target`; the smallest if all weigh less.
 * It takes linear time, where a sort would not.
 */
export function thresholdHolding(values: Float64Array, target: number, weights: Float64Array): number {
  return kernel.call("thresholdHolding", values, target, weights);
}
