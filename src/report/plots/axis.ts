import { quantileOfSorted, sorted } from "../../numerics/arrays.ts";

export type Range = [low: number, high: number];

export interface Axis {
  /** With its unit. */
  label?: string;
  domain: Range;
  log?: boolean;
  /** About how many, or exactly which. */
  ticks?: number | number[];
  format?: (value: number) => string;
}

/** The range of all but `tail` of the values at each end, widened by `margin` of itself. It is never empty. */
export function rangeOf(values: ArrayLike<number>, tail = 0, margin = 0.05): Range {
  return rangeOfSorted(sorted(values), tail, margin);
}

export function rangeOfSorted(ascending: Float64Array, tail: number, margin: number): Range {
  const low = quantileOfSorted(ascending, tail);
  const high = quantileOfSorted(ascending, 1 - tail);
  const spread = high - low > 1e-9 * Math.abs(high);
  const padding = spread ? margin * (high - low) : 0.05 * Math.abs(high) || 0.05;
  return [low - padding, high + padding];
}

/** The range of every value, found without sorting. */
export function extentOf(values: Float64Array, margin = 0.05): Range {
  let low = values[0];
  let high = values[0];
  for (let index = 1; index < values.length; index++) {
    low = Math.min(low, values[index]);
    high = Math.max(high, values[index]);
  }
  return rangeOfSorted(Float64Array.of(low, high), 0, margin);
}

/** As `rangeOf`, for positive values on a logarithmic axis, spanning at least a factor of four. */
export function logRangeOf(values: ArrayLike<number>, tail = 0): Range {
  const [low, high] = rangeOf(new Float64Array(values).map(Math.log), tail);
  const padding = Math.max(0, Math.log(4) - (high - low)) / 2;
  return [Math.exp(low - padding), Math.exp(high + padding)];
}

export function enclosing(ranges: Range[]): Range {
  return [Math.min(...ranges.map(([low]) => low)), Math.max(...ranges.map(([, high]) => high))];
}

/** From a value on the axis to its pixel, given those of the axis's ends. */
export function scaleOnto({ domain, log }: Axis, first: number, last: number): (value: number) => number {
  const [start, end] = log ? domain.map(Math.log) : domain;
  if (start === end) return () => (first + last) / 2;
  const pixelsPerUnit = (last - first) / (end - start);
  return (value) => first + pixelsPerUnit * ((log ? Math.log(value) : value) - start);
}

export function ticksOf({ domain, log, ticks = 5, format = tickText }: Axis): { value: number; label: string }[] {
  const values = Array.isArray(ticks) ? ticks : log ? logTicks(domain) : linearTicks(domain, ticks);
  return values.map((value) => ({ value, label: format(value) }));
}

/** The multiples of the step of 1, 2 or 5 times a power of ten that gives the nearest to `wanted` intervals. */
function linearTicks(domain: Range, wanted: number): number[] {
  const [low, high] = [Math.min(...domain), Math.max(...domain)];
  const exact = (high - low) / wanted;
  if (!(exact > 0 && Number.isFinite(exact))) return [];
  const decade = 10 ** Math.floor(Math.log10(exact));
  const distance = (factor: number): number => Math.abs(Math.log((factor * decade) / exact));
  const step = decade * [1, 2, 5, 10].reduce((best, factor) => (distance(factor) < distance(best) ? factor : best));
  // The slack keeps a tick that lies on an end.
  const first = Math.ceil(low / step - 1e-9);
  return Array.from({ length: Math.floor(high / step + 1e-9) - first + 1 }, (_, index) => (first + index) * step);
}

/** Round values on a logarithmic axis, at most seven. */
function logTicks([low, high]: Range): number[] {
  const first = Math.floor(Math.log10(low));
  const decades = Array.from({ length: Math.ceil(Math.log10(high)) - first + 1 }, (_, index) => first + index);
  const choices = [[1, 2, 5], [1, 3], [1]].map((factors) =>
    decades
      .flatMap((decade) => factors.map((factor) => Number(`${factor}e${decade}`)))
      .filter((tick) => tick >= low && tick <= high),
  );
  const ticks = choices.find((choice) => choice.length <= 7) ?? choices[2];
  const stride = Math.ceil(ticks.length / 7);
  return ticks.filter((tick) => Math.round(Math.log10(tick)) % stride === 0);
}

export function tickText(value: number): string {
  const short = Number(value.toPrecision(8));
  const extreme = short !== 0 && (Math.abs(short) < 1e-4 || Math.abs(short) >= 1e6);
  return (extreme ? short.toExponential() : String(short)).replaceAll("-", "−").replace("e+", "e");
}
