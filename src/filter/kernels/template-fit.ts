// AssemblyScript. The loops of filter/template-fit.ts.
import { Changed, Filled, Numbers } from "../../numerics/kernels/heap";
import { Rotor } from "../../numerics/kernels/rotor";

/** Delays, whitens and scales the template in place so that it fits the data, and takes it out of the data. */
export function fitTemplate(
  dataReal: Changed,
  dataImag: Changed,
  templateReal: Changed,
  templateImag: Changed,
  noiseWeights: Numbers,
  delayRadiansPerBin: f64,
): void {
  const delay = new Rotor(-delayRadiansPerBin);
  let overlapReal: f64 = 0;
  let overlapImag: f64 = 0;
  let normSquared: f64 = 0;
  for (let bin = 0; bin < dataReal.length; bin++) {
    const whitening = Math.sqrt(noiseWeights[bin]);
    const real = whitening * (templateReal[bin] * delay.real - templateImag[bin] * delay.imag);
    const imag = whitening * (templateReal[bin] * delay.imag + templateImag[bin] * delay.real);
    templateReal[bin] = real;
    templateImag[bin] = imag;
    overlapReal += dataReal[bin] * real + dataImag[bin] * imag;
    overlapImag += dataImag[bin] * real - dataReal[bin] * imag;
    normSquared += real * real + imag * imag;
    inline.always(delay.advance());
  }
  for (let bin = 0; bin < dataReal.length; bin++) {
    const real = templateReal[bin] / normSquared;
    const imag = templateImag[bin] / normSquared;
    templateReal[bin] = real * overlapReal - imag * overlapImag;
    templateImag[bin] = real * overlapImag + imag * overlapReal;
    dataReal[bin] -= templateReal[bin];
    dataImag[bin] -= templateImag[bin];
  }
}

/** For each band of equal power in the fitted template, its term of χ², or −1 if the band is empty. */
export function chiSquared(
  real: Numbers,
  imag: Numbers,
  residualReal: Numbers,
  residualImag: Numbers,
  terms: Filled,
): void {
  let totalPower: f64 = 0;
  for (let bin = 0; bin < real.length; bin++) totalPower += real[bin] * real[bin] + imag[bin] * imag[bin];
  let powerBelow: f64 = 0;
  let bin = 0;
  for (let band = 0; band < terms.length; band++) {
    const edge = ((band + 1) * totalPower) / terms.length;
    let overlapReal: f64 = 0;
    let overlapImag: f64 = 0;
    let power: f64 = 0;
    for (; bin < real.length && powerBelow + power < edge; bin++) {
      overlapReal += residualReal[bin] * real[bin] + residualImag[bin] * imag[bin];
      overlapImag += residualImag[bin] * real[bin] - residualReal[bin] * imag[bin];
      power += real[bin] * real[bin] + imag[bin] * imag[bin];
    }
    terms[band] = power === 0 ? -1 : (overlapReal * overlapReal + overlapImag * overlapImag) / power;
    powerBelow += power;
  }
}
