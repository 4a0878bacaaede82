// AssemblyScript. Sums over the pixels of a multi-order map.
import { Changed, Filled, Numbers } from "../../numerics/kernels/heap";

/** An order has 3 · 4^(order + 1) pixels, and its first uniq is the power of four in that. */
function areaSteradians(uniq: f64): f64 {
  const bits = (63 - clz(<i64>uniq)) & ~1;
  return (4 * Math.PI) / (3 * <f64>((<i64>1) << bits));
}

export function pixelProbabilities(uniq: Numbers, densities: Numbers, probabilities: Filled): void {
  for (let row = 0; row < uniq.length; row++) probabilities[row] = densities[row] * areaSteradians(uniq[row]);
}

/** Turns logarithms of densities into normalised densities in place, and returns the logarithm of their integral. */
export function normalise(uniq: Numbers, densities: Changed): f64 {
  let largest = f64.NEGATIVE_INFINITY;
  for (let row = 0; row < uniq.length; row++) if (densities[row] > largest) largest = densities[row];
  let total: f64 = 0;
  for (let row = 0; row < uniq.length; row++) {
    densities[row] = Math.exp(densities[row] - largest);
    total += densities[row] * areaSteradians(uniq[row]);
  }
  for (let row = 0; row < uniq.length; row++) densities[row] /= total;
  return largest + Math.log(total);
}

/** The first two moments of distance over the sky. A pixel with no distance adds nothing. */
export function distanceMoments(probabilities: Numbers, means: Numbers, stds: Numbers, moments: Filled): void {
  for (let row = 0; row < probabilities.length; row++) {
    const second = means[row] * means[row] + stds[row] * stds[row];
    if (!(second < f64.POSITIVE_INFINITY)) continue;
    moments[0] += probabilities[row] * means[row];
    moments[1] += probabilities[row] * second;
  }
}

/** The area and the probability of the pixels above a density, then the area of those exactly at it. */
export function heldAbove(uniq: Numbers, densities: Numbers, threshold: f64, sums: Filled): void {
  for (let row = 0; row < uniq.length; row++) {
    const area = areaSteradians(uniq[row]);
    if (densities[row] === threshold) sums[2] += area;
    if (!(densities[row] > threshold)) continue;
    sums[0] += area;
    sums[1] += area * densities[row];
  }
}
