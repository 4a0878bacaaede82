// Every length here is a power of two. Forward transforms use exp(−2πi kn/N), and inverse ones divide by N, as NumPy.
import { changed, filled } from "../numerics/array-kernel.ts";
import { signalKernel } from "./kernel.ts";
import { type ComplexArray, complexZeros } from "./series.ts";

/** The kernel checks no index, so it would give nonsense for any other length. */
function requirePowerOfTwo(length: number): void {
  if (length < 2 || (length & (length - 1)) !== 0) throw new RangeError(`An FFT cannot have ${length} values.`);
}

/** Bins 0 to N/2 of the transform of N real samples. */
export function realFft(samples: Float64Array): ComplexArray {
  requirePowerOfTwo(samples.length);
  const spectrum = complexZeros(samples.length / 2 + 1);
  signalKernel.call("realFft", samples, filled(spectrum.real), filled(spectrum.imag));
  return spectrum;
}

/** The N real samples whose transform has these bins 0 to N/2. The first and last bins count as real. */
export function inverseRealFft({ real, imag }: ComplexArray): Float64Array {
  const samples = new Float64Array(2 * (real.length - 1));
  requirePowerOfTwo(samples.length);
  signalKernel.call("inverseRealFft", real, imag, filled(samples));
  return samples;
}

/** The inverse transform of complex values stored as (real, imaginary) pairs. */
export function inverseFft(pairs: Float64Array): Float64Array {
  requirePowerOfTwo(pairs.length);
  const series = pairs.slice();
  signalKernel.call("inverseFft", changed(series));
  return series;
}

/** Multiplies bin k by factor · exp(i k step), in place, which shifts the series in time. */
export function rotate(
  { real, imag }: ComplexArray,
  factor: { real: number; imag: number },
  stepRadians: number,
): void {
  signalKernel.call("rotate", changed(real), changed(imag), factor.real, factor.imag, stepRadians);
}
