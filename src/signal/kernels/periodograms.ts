// AssemblyScript. The spectrum of signal/inspection/spectrum.ts, and what its window makes of a noise curve.
import { Filled, Numbers, newArray } from "../../numerics/kernels/heap";
import { Rotor } from "../../numerics/kernels/rotor";
import { VECTOR_BYTES } from "../../numerics/kernels/vector";
import { realFft } from "./fft";
import { CLIPPED_AT_MEDIANS } from "./layout";
import { interpolatePsd } from "./spectra";

/** sin⁴ */
export function fillWindow(window: Filled): void {
  const turn = new Rotor(Math.PI / window.length);
  for (let index = 0; index < window.length; index++) {
    const squared = turn.imag * turn.imag;
    window[index] = squared * squared;
    inline.always(turn.advance());
  }
}

/** The squared moduli of the first bins of a segment's transform. */
export function periodogram(samples: Numbers, window: Numbers, powers: Filled): void {
  for (let index = 0, count = samples.length; index < count; index++) samples[index] *= window[index];
  const real = newArray(samples.length / 2 + 1);
  const imag = newArray(real.length);
  realFft(samples, real, imag);
  for (let bin = 0; bin < powers.length; bin++) powers[bin] = real[bin] * real[bin] + imag[bin] * imag[bin];
}

/** An insertion sort of two bins at once, by minima and maxima, which has no branch for noise to mispredict. */
function insert(ascending: usize, count: usize, values: v128): void {
  let carried = values;
  for (let at = ascending; at < ascending + count * VECTOR_BYTES; at += VECTOR_BYTES) {
    const present = v128.load(at);
    v128.store(at, f64x2.pmin(present, carried));
    carried = f64x2.pmax(present, carried);
  }
  v128.store(ascending + count * VECTOR_BYTES, carried);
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
  const ascending = newArray(2 * count);
  for (let bin = 0; bin < binCount; bin++) {
    const lane = bin & 1;
    const neighbour = min(bin + 1, binCount - 1);
    for (let segment = 0; lane === 0 && segment < count; segment++) {
      const pair = f64x2(powers[segment * binCount + bin], powers[segment * binCount + neighbour]);
      inline.always(insert(changetype<usize>(ascending), segment, pair));
    }
    medians[bin] = (ascending[2 * ((count - 1) / 2) + lane] + ascending[2 * (count / 2) + lane]) / 2;
    peaks[bin] = ascending[2 * (count - 1) + lane];
    for (let index = count * binCount + bin; index < powers.length; index += binCount) {
      peaks[bin] = Math.max(peaks[bin], powers[index]);
    }
    const ceiling = CLIPPED_AT_MEDIANS * medians[bin];
    let total: f64 = 0;
    for (let at = lane; at < 2 * count; at += 2) total += Math.min(ascending[at], ceiling);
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
