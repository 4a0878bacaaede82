// Transforms by fft.js, with the conventions of fft.ts. They serve where one plan is used many times: for Welch's
// segments, and in the direct filter, which as the yardstick of our kernels should not rest on them.
import FFT from "fft.js";

const plans = new Map<number, FFT>();

function planFor(length: number): FFT {
  const plan = plans.get(length) ?? new FFT(length);
  plans.set(length, plan);
  return plan;
}

/** Fills `pairs`, which is twice as long as `samples`, with bins 0 to N/2 as (real, imaginary) pairs. */
export function libraryRealFft(samples: Float64Array, pairs: Float64Array): void {
  planFor(samples.length).realTransform(pairs, samples);
}

/** The inverse transform of complex values stored as (real, imaginary) pairs. */
export function libraryInverseFft(pairs: Float64Array): Float64Array {
  const series = new Float64Array(pairs.length);
  planFor(pairs.length / 2).inverseTransform(series, pairs);
  return series;
}
