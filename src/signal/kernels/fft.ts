// AssemblyScript. Pairs of real samples are one complex series of half the length, whose transform is then untangled.
import { Changed, Filled, Numbers, newArray } from "../../numerics/kernels/heap";
import { Rotor } from "../../numerics/kernels/rotor";
import { transform } from "./stockham";

const FORWARD: f64 = -1;
const INVERSE: f64 = 1;

export function realFft(samples: Numbers, real: Filled, imag: Filled): void {
  const half = samples.length / 2;
  const packed = transform(samples, FORWARD);
  const twiddle = new Rotor(-Math.PI / half);
  for (let bin = 0; bin <= half / 2; bin++) {
    const mirror = bin === 0 ? 0 : half - bin;
    const evenReal = (packed[2 * bin] + packed[2 * mirror]) / 2;
    const evenImag = (packed[2 * bin + 1] - packed[2 * mirror + 1]) / 2;
    const oddReal = (packed[2 * bin + 1] + packed[2 * mirror + 1]) / 2;
    const oddImag = (packed[2 * mirror] - packed[2 * bin]) / 2;
    const turnedReal = oddReal * twiddle.real - oddImag * twiddle.imag;
    const turnedImag = oddReal * twiddle.imag + oddImag * twiddle.real;
    real[bin] = evenReal + turnedReal;
    imag[bin] = evenImag + turnedImag;
    real[half - bin] = evenReal - turnedReal;
    imag[half - bin] = turnedImag - evenImag;
    inline.always(twiddle.advance());
  }
}

export function inverseFft(pairs: Changed): void {
  const sums = transform(pairs, INVERSE);
  const scale = 2 / <f64>pairs.length;
  for (let index = 0, count = pairs.length; index < count; index++) pairs[index] = scale * sums[index];
}

export function inverseRealFft(real: Numbers, imag: Numbers, samples: Filled): void {
  const half = real.length - 1;
  const twiddle = new Rotor(Math.PI / half);
  samples[0] = (real[0] + real[half]) / 2;
  samples[1] = (real[0] - real[half]) / 2;
  for (let bin = 1; bin < half; bin++) {
    inline.always(twiddle.advance());
    const mirror = half - bin;
    const differenceReal = (real[bin] - real[mirror]) / 2;
    const differenceImag = (imag[bin] + imag[mirror]) / 2;
    const oddReal = differenceReal * twiddle.real - differenceImag * twiddle.imag;
    const oddImag = differenceReal * twiddle.imag + differenceImag * twiddle.real;
    samples[2 * bin] = (real[bin] + real[mirror]) / 2 - oddImag;
    samples[2 * bin + 1] = (imag[bin] - imag[mirror]) / 2 + oddReal;
  }
  inverseFft(samples);
}

/** The squared modulus against time of a band that is shifted down to 0 Hz. It adds up to that of the bins. */
export function bandEnergies(real: Numbers, imag: Numbers, energies: Filled): void {
  const length = energies.length;
  const pairs = newArray(2 * length);
  for (let bin = 0; bin < real.length; bin++) {
    pairs[2 * bin] = real[bin];
    pairs[2 * bin + 1] = imag[bin];
  }
  const series = transform(pairs, INVERSE);
  const scale = 1 / <f64>length;
  for (let index = 0; index < length; index++) {
    energies[index] = scale * (series[2 * index] * series[2 * index] + series[2 * index + 1] * series[2 * index + 1]);
  }
}
