// AssemblyScript. Spectra and noise curves, bin by bin.
import { Changed, Filled, Numbers, newArray } from "../../numerics/kernels/heap";
import { Rotor } from "../../numerics/kernels/rotor";

/** As `psdAt` in signal/noise-curve.ts says. */
export function interpolatePsd(knots: Numbers, psd: Numbers, frequenciesHz: Numbers, values: Filled): void {
  const last = knots.length - 1;
  let below = 0;
  for (let index = 0; index < values.length; index++) {
    const hz = frequenciesHz[index];
    while (below < last && knots[below + 1] <= hz) below++;
    if (hz < knots[0] || hz > knots[last]) {
      values[index] = f64.POSITIVE_INFINITY;
    } else if (hz === knots[below]) {
      values[index] = psd[below];
    } else {
      const fraction = (hz - knots[below]) / (knots[below + 1] - knots[below]);
      values[index] = (1 - fraction) * psd[below] + fraction * psd[below + 1];
    }
  }
}

/** 4 Δf / S at the frequencies (firstBin + k) Δf. */
export function weightsOfCurve(knots: Numbers, psd: Numbers, deltaFHz: f64, firstBin: i32, weights: Filled): void {
  const frequenciesHz = newArray(weights.length);
  for (let index = 0; index < weights.length; index++) frequenciesHz[index] = (firstBin + index) * deltaFHz;
  interpolatePsd(knots, psd, frequenciesHz, weights);
  for (let index = 0; index < weights.length; index++) weights[index] = (4 * deltaFHz) / weights[index];
}

/** Multiplies bin k by factor · exp(i k step). */
export function rotate(real: Changed, imag: Changed, factorReal: f64, factorImag: f64, stepRadians: f64): void {
  const turn = new Rotor(stepRadians);
  turn.real = factorReal;
  turn.imag = factorImag;
  for (let bin = 0; bin < real.length; bin++) {
    const turnedReal = real[bin] * turn.real - imag[bin] * turn.imag;
    imag[bin] = real[bin] * turn.imag + imag[bin] * turn.real;
    real[bin] = turnedReal;
    inline.always(turn.advance());
  }
}

/** Multiplies bin k by its weight and exp(i k step), and divides it by the sample rate and by its gain, if it has one. */
export function weigh(
  real: Changed,
  imag: Changed,
  weights: Numbers,
  gains: Numbers,
  sampleRateHz: f64,
  stepRadians: f64,
): void {
  rotate(real, imag, 1, 0, stepRadians);
  for (let bin = 0; bin < real.length; bin++) {
    const gain = bin < gains.length ? gains[bin] : 1;
    const scale = weights[bin] === 0 ? 0 : weights[bin] / (sampleRateHz * gain);
    real[bin] *= scale;
    imag[bin] *= scale;
  }
}

/** Divides weighted strain by the square root of its weights. */
export function whiten(real: Numbers, imag: Numbers, weights: Numbers, whiteReal: Filled, whiteImag: Filled): void {
  for (let bin = 0; bin < real.length; bin++) {
    if (weights[bin] === 0) continue;
    const scale = 1 / Math.sqrt(weights[bin]);
    whiteReal[bin] = scale * real[bin];
    whiteImag[bin] = scale * imag[bin];
  }
}

/** Σ share · exp(i n step) over tones, for n = 0, 1, 2, ... */
export function sumTones(shares: Numbers, stepsRadians: Numbers, real: Filled, imag: Filled): void {
  for (let tone = 0; tone < shares.length; tone++) {
    const turn = new Rotor(stepsRadians[tone]);
    for (let sample = 0; sample < real.length; sample++) {
      real[sample] += shares[tone] * turn.real;
      imag[sample] += shares[tone] * turn.imag;
      inline.always(turn.advance());
    }
  }
}
