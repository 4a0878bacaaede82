import compiled from "#kernels/numerics";
import { ArrayKernel } from "./array-kernel.ts";

const kernel = new ArrayKernel(compiled);

/**
 * The largest of `values` such that those at or above it weigh at least `target`; the smallest if all weigh less.
 * It takes linear time, where a sort would not.
 */
export function thresholdHolding(values: Float64Array, target: number, weights: Float64Array): number {
  return kernel.call("thresholdHolding", values, target, weights);
}
