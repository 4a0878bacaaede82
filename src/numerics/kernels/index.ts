// AssemblyScript.
import { Numbers } from "./heap";

export { freeArrays, newArray } from "./heap";

/** Quickselect, as numerics/weights.ts says. It keeps the undecided values and their weights at the front. */
export function thresholdHolding(values: Numbers, target: f64, weights: Numbers): f64 {
  let count = values.length;
  let missing = target;
  let threshold = f64.NaN;
  while (count > 0) {
    // The golden section avoids the patterns that ordered data has at its ends and middle.
    const pivot = values[<i32>(0.618 * count)];
    let above: f64 = 0;
    let level: f64 = 0;
    for (let index = 0; index < count; index++) {
      if (values[index] > pivot) above += weights[index];
      else if (values[index] === pivot) level += weights[index];
    }
    threshold = pivot;
    const tooLow = above >= missing;
    if (!tooLow) {
      missing -= above + level;
      if (missing <= 0) break;
    }
    let kept = 0;
    for (let index = 0; index < count; index++) {
      if (!(tooLow ? values[index] > pivot : values[index] < pivot)) continue;
      values[kept] = values[index];
      weights[kept++] = weights[index];
    }
    count = kept;
  }
  return threshold;
}
