// AssemblyScript. The spectrum of signal/inspection/spectrum.ts, and what its window makes of a noise curve.
import { Filled, Numbers, newArray } from "../../numerics/kernels/heap";
import { Rotor } from "../../numerics/kernels/rotor";
import { realFft } from "./fft";
import { CLIPPED_AT_MEDIANS } from "./layout";
import { interpolatePsd } from "./spectra";

/** The squared moduli of the first bins of a segment's transform, under a sin⁴ window. */
export function periodogram(samples: Numbers, powers: Filled): void {
  const turn = new Rotor(Math.PI / samples.length);
  for (let index = 0; index < samples.length; index++) {
    const squared = turn.imag * turn.imag;
    samples[index] *= squared * squared;
    inline.always(turn.advance());
  }
  const real = newArray(samples.length / 2 + 1);
  const imag = newArray(real.length);
  realFft(samples, real, imag);
  for (let bin = 0; bin < powers.length; bin++) powers[bin] = real[bin] * real[bin] + imag[bin] * imag[bin];
}

/** An insertion sort by minima and maxima, which has no branch for noise to mispredict. */
function insert(ascending: Numbers, count: i32, value: f64): void {
  let carried = f64x2.splat(value);
  for (let rank = 0; rank < count; rank++) {
    const present = f64x2.splat(ascending[rank]);
    ascending[rank] = f64x2.extract_lane(f64x2.pmin(present, carried), 0);
    carried = f64x2.pmax(present, carried);
  }
  ascending[count] = f64x2.extract_lane(carried, 0);
}

/**
 * Of periodograms that follow one another in `powers`: each bin's median and clipped mean over the first `count`, and
 * its largest value over all.
 */
export function summarisePeriodograms(
  powers: Numbers,
  count: i32,
  medians: Filled,
  means: Filled,
  peaks: Filled,
): void {
  const binCount = medians.length;
  const ascending = newArray(count);
  for (let bin = 0; bin < binCount; bin++) {
    for (let segment = 0; segment < count; segment++) insert(ascending, segment, powers[segment * binCount + bin]);
    medians[bin] = (ascending[(count - 1) / 2] + ascending[count / 2]) / 2;
    peaks[bin] = ascending[count - 1];
    for (let index = count * binCount + bin; index < powers.length; index += binCount) {
      peaks[bin] = Math.max(peaks[bin], powers[index]);
    }
    const ceiling = CLIPPED_AT_MEDIANS * medians[bin];
    let total: f64 = 0;
    for (let rank = 0; rank < count; rank++) total += Math.min(ascending[rank], ceiling);
    means[bin] = total / count;
  }
}

/** A curve at the frequencies k Δf. Where it is finer than that, a bin is at least the mean of its points. */
function binned(knots: Numbers, psd: Numbers, deltaFHz: f64, binCount: i32): Numbers {
  const frequenciesHz = newArray(binCount);
  for (let bin = 0; bin < binCount; bin++) frequenciesHz[bin] = bin * deltaFHz;
  const values = newArray(binCount);
  interpolatePsd(knots, psd, frequenciesHz, values);
  let knot = 0;
  for (let bin = 0; bin < binCount; bin++) {
    const first = knot;
    let total: f64 = 0;
    while (knot < knots.length && knots[knot] < (bin + 0.5) * deltaFHz) total += psd[knot++];
    if (knot > first + 1) values[bin] = Math.max(values[bin], total / (knot - first));
  }
  return values;
}

/** The curve, spread by `shares[k]` to the bins k away. Unusable points spread only as far as the window's main lobe. */
export function throughWindow(knots: Numbers, psd: Numbers, deltaFHz: f64, shares: Numbers, seen: Filled): void {
  const values = binned(knots, psd, deltaFHz, seen.length);
  for (let bin = 0; bin < seen.length; bin++) {
    for (let offset = 1 - shares.length; offset < shares.length; offset++) {
      const source = bin + offset;
      const value = values[source >= 0 && source < seen.length ? source : bin];
      if (value < f64.POSITIVE_INFINITY || abs(offset) <= 2) seen[bin] += shares[abs(offset)] * value;
    }
  }
}
