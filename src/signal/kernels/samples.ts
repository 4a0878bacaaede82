// AssemblyScript. Scans of a time series.
import { Filled, Numbers } from "../../numerics/kernels/heap";

/** The index of the first sample that is zero or not finite, or else the length. */
export function firstUnmeasured(samples: Numbers): i32 {
  let index = 0;
  while (index < samples.length && samples[index] !== 0 && samples[index] - samples[index] === 0) index++;
  return index;
}

/** The sums of `count` values of a periodic series, from the sample nearest to start + k step on, less `offset`. */
export function sumsOverTiles(values: Numbers, start: f64, step: f64, count: i32, offset: f64, sums: Filled): void {
  const mask = values.length - 1;
  for (let tile = 0; tile < sums.length; tile++) {
    const first = <i32>Math.round(start + tile * step);
    let total: f64 = 0;
    for (let index = first; index < first + count; index++) total += values[index & mask];
    sums[tile] = total - offset;
  }
}
