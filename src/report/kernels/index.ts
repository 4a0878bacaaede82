// AssemblyScript. The loops over all samples that figures need.
import { Filled, Numbers, newArray } from "../../numerics/kernels/heap";

export { freeArrays, newArray } from "../../numerics/kernels/heap";

const KERNEL_REACH_CELLS = 8;

function binAt(fraction: f64, bins: i32): i32 {
  return <i32>Math.max(0, Math.min(bins - 1, fraction * bins));
}

/** Without weights each value counts once. With `overflow`, the end bins take the values beyond them. */
export function histogram(
  values: Numbers,
  weights: Numbers,
  low: f64,
  high: f64,
  overflow: bool,
  heights: Filled,
): void {
  for (let index = 0; index < values.length; index++) {
    const fraction = (values[index] - low) / (high - low);
    const isInside = fraction >= 0 && fraction <= 1;
    const isBeyond = fraction < 0 || fraction > 1;
    if (!isInside && !(overflow && isBeyond)) continue;
    heights[binAt(fraction, heights.length)] += weights.length > 0 ? weights[index] : 1;
  }
}

/** Of the counts on a square grid, in cells squared: across, up, and between the two. */
function covarianceOf(counts: Numbers, side: i32): Numbers {
  const sums = newArray(6);
  for (let cell = 0; cell < counts.length; cell++) {
    const column = <f64>(cell % side);
    const row = <f64>(cell / side);
    sums[0] += counts[cell];
    sums[1] += counts[cell] * column;
    sums[2] += counts[cell] * row;
    sums[3] += counts[cell] * column * column;
    sums[4] += counts[cell] * row * row;
    sums[5] += counts[cell] * column * row;
  }
  const meanColumn = sums[1] / sums[0];
  const meanRow = sums[2] / sums[0];
  const covariance = newArray(3);
  covariance[0] = sums[3] / sums[0] - meanColumn * meanColumn;
  covariance[1] = sums[4] / sums[0] - meanRow * meanRow;
  covariance[2] = sums[5] / sums[0] - meanColumn * meanRow;
  return covariance;
}

function mirrored(index: i32, side: i32): i32 {
  if (index < 0) return -1 - index;
  return index < side ? index : 2 * side - 1 - index;
}

function addShifted(counts: Numbers, side: i32, right: i32, up: i32, weight: f64, density: Numbers): void {
  for (let row = 0; row < side; row++) {
    const target = side * mirrored(row + up, side);
    for (let column = 0; column < side; column++) {
      const count = counts[row * side + column];
      if (count > 0) density[target + mirrored(column + right, side)] += weight * count;
    }
  }
}

/** As plots/credible-regions.ts says. `ranges` holds the low and high ends of x, then of y. */
export function sampleDensity(xs: Numbers, ys: Numbers, ranges: Numbers, side: i32, density: Filled): void {
  const counts = newArray(side * side);
  for (let index = 0; index < xs.length; index++) {
    const across = (xs[index] - ranges[0]) / (ranges[1] - ranges[0]);
    const up = (ys[index] - ranges[2]) / (ranges[3] - ranges[2]);
    if (across >= 0 && across <= 1 && up >= 0 && up <= 1) counts[binAt(up, side) * side + binAt(across, side)] += 1;
  }
  // A Gaussian with 4% of the samples' covariance, which widens a region by 2%, and at least most of a cell wide.
  const covariance = covarianceOf(counts, side);
  const wide = 0.6 + 0.04 * covariance[0];
  const tall = 0.6 + 0.04 * covariance[1];
  const tilt = 0.04 * covariance[2];
  for (let up = -KERNEL_REACH_CELLS; up <= KERNEL_REACH_CELLS; up++) {
    for (let right = -KERNEL_REACH_CELLS; right <= KERNEL_REACH_CELLS; right++) {
      const distanceSquared =
        (tall * right * right - 2 * tilt * right * up + wide * up * up) / (wide * tall - tilt * tilt);
      if (distanceSquared < 9) addShifted(counts, side, right, up, Math.exp(-distanceSquared / 2), density);
    }
  }
}
