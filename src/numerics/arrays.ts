export function sum(values: ArrayLike<number>): number {
  let total = 0;
  for (let index = 0; index < values.length; index++) total += values[index];
  return total;
}

export function dot(first: Float64Array, second: Float64Array): number {
  let total = 0;
  for (let index = 0; index < first.length; index++) total += first[index] * second[index];
  return total;
}

/** The first index of the largest value. NaNs are passed over. */
export function indexOfMaximum(values: ArrayLike<number>): number {
  let best = 0;
  for (let index = 1; index < values.length; index++) {
    if (values[index] > values[best] || Number.isNaN(values[best])) best = index;
  }
  return best;
}

export function maximum(values: ArrayLike<number>): number {
  return values[indexOfMaximum(values)];
}

export function clamp(value: number, low: number, high: number): number {
  return Math.min(high, Math.max(low, value));
}

/** An array of `valueAt(0)`, `valueAt(1)`, ... Several times faster than `Float64Array.from` with a callback. */
export function tabulate(length: number, valueAt: (index: number) => number): Float64Array {
  const values = new Float64Array(length);
  for (let index = 0; index < length; index++) values[index] = valueAt(index);
  return values;
}

/** `count` values from `first` to `last`, both included. */
export function evenlySpaced(first: number, last: number, count: number): Float64Array {
  return tabulate(count, (index) => first + ((last - first) * index) / (count - 1));
}

export function logSpaced(first: number, last: number, count: number): Float64Array {
  return tabulate(count, (index) => first * (last / first) ** (index / (count - 1)));
}

export function joined(parts: readonly ArrayLike<number>[]): Float64Array {
  const whole = new Float64Array(sum(parts.map(({ length }) => length)));
  let filled = 0;
  for (const part of parts) {
    whole.set(part, filled);
    filled += part.length;
  }
  return whole;
}

export function picked(values: Float64Array, rows: ArrayLike<number>): Float64Array {
  const chosen = new Float64Array(rows.length);
  for (let index = 0; index < rows.length; index++) chosen[index] = values[rows[index]];
  return chosen;
}

export function cumulativeSum(values: ArrayLike<number>): Float64Array {
  const totals = new Float64Array(values);
  for (let index = 1; index < totals.length; index++) totals[index] += totals[index - 1];
  return totals;
}

/** How many entries of an ascending array are at most `value`. */
export function countAtMost(ascending: ArrayLike<number>, value: number): number {
  let low = 0;
  let high = ascending.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (ascending[middle] <= value) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Linear interpolation through points with ascending `xs`, constant beyond the ends, as `numpy.interp`. */
export function interpolate(xs: ArrayLike<number>, ys: ArrayLike<number>, x: number): number {
  const above = countAtMost(xs, x);
  if (above === 0) return ys[0];
  if (above === xs.length) return ys[above - 1];
  const fraction = (x - xs[above - 1]) / (xs[above] - xs[above - 1]);
  return ys[above - 1] + fraction * (ys[above] - ys[above - 1]);
}

/** A quantile of ascending values, interpolated linearly, as `numpy.quantile`. */
export function quantileOfSorted(ascending: ArrayLike<number>, probability: number): number {
  const position = probability * (ascending.length - 1);
  const below = Math.floor(position);
  const above = Math.min(below + 1, ascending.length - 1);
  return ascending[below] + (position - below) * (ascending[above] - ascending[below]);
}

export function sorted(values: ArrayLike<number>): Float64Array {
  return new Float64Array(values).sort();
}

/** Hoare's selection. Puts the value of this rank in its place, with none larger before it and none smaller after. */
function select(values: Float64Array, count: number, rank: number): void {
  for (let low = 0, high = count - 1; low < high; ) {
    const pivot = values[rank];
    let left = low;
    let right = high;
    while (left <= right) {
      while (values[left] < pivot) left++;
      while (values[right] > pivot) right--;
      if (left > right) break;
      const larger = values[left];
      values[left++] = values[right];
      values[right--] = larger;
    }
    if (right < rank) low = left;
    if (left > rank) high = right;
  }
}

/** Most medians are of a few values, for which a new array would cost more than the selection. */
const SHORT_COPY = new Float64Array(256);

/** The same as `quantileOfSorted` of the sorted values, in a fraction of the time. */
export function quantile(values: ArrayLike<number>, probability: number): number {
  const count = values.length;
  const copy = count <= SHORT_COPY.length ? SHORT_COPY : new Float64Array(count);
  copy.set(values);
  let isOrderable = count > 0;
  for (let index = 0; index < count; index++) if (Number.isNaN(copy[index])) isOrderable = false;
  if (!isOrderable) return quantileOfSorted(sorted(values), probability);
  const position = probability * (count - 1);
  const below = Math.floor(position);
  select(copy, count, below);
  let next = copy[Math.min(below + 1, count - 1)];
  for (let index = below + 2; index < count; index++) if (copy[index] < next) next = copy[index];
  return copy[below] + (position - below) * (next - copy[below]);
}

export function median(values: ArrayLike<number>): number {
  return quantile(values, 0.5);
}

export function nextPowerOfTwo(value: number): number {
  return 2 ** Math.ceil(Math.log2(value));
}
