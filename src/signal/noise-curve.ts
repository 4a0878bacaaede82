import { InputError } from "../errors.ts";
import { filled } from "../numerics/array-kernel.ts";
import { countAtMost } from "../numerics/arrays.ts";
import { signalKernel } from "./kernel.ts";
import type { Band } from "./network-data.ts";

/** A one-sided power spectral density at ascending frequencies. Infinity marks a frequency that must not be used. */
export interface NoiseCurve {
  frequenciesHz: Float64Array;
  psd: Float64Array;
  /** Where it came from, usually a file name, for messages. */
  origin: string;
}

/**
 * The PSD at ascending frequencies, interpolated linearly. It is Infinity outside the curve and on either side of an
 * unusable point, so that 1 / PSD gives those frequencies no weight.
 */
export function psdAt(curve: NoiseCurve, frequenciesHz: ArrayLike<number>): Float64Array {
  if (curve.psd.length === 0 || curve.psd.length !== curve.frequenciesHz.length) {
    const counts = `${curve.frequenciesHz.length} frequencies and ${curve.psd.length} values`;
    throw new InputError(`${curve.origin}: the noise curve has ${counts}. Give one value for each frequency.`);
  }
  const values = new Float64Array(frequenciesHz.length);
  signalKernel.call("interpolatePsd", curve.frequenciesHz, curve.psd, frequenciesHz, filled(values));
  return values;
}

/** The curve with the points that a band does not need marked unusable, so that other programs keep to it too. */
export function restrictedTo(curve: NoiseCurve, { lowHz, highHz }: Band): NoiseCurve {
  const { frequenciesHz } = curve;
  const psd = curve.psd.slice();
  psd.fill(Number.POSITIVE_INFINITY, 0, Math.max(0, countAtMost(frequenciesHz, lowHz) - 1));
  psd.fill(Number.POSITIVE_INFINITY, countAtMost(frequenciesHz, highHz) + 1);
  return { ...curve, psd };
}
