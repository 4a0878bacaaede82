// AssemblyScript. A grid may hold every frequency of a long buffer.
import { Filled, Numbers } from "../../numerics/kernels/heap";

export { freeArrays, newArray } from "../../numerics/kernels/heap";

export function tabulatePowers(
  hz: Numbers,
  cubeRoot: Filled,
  inverseCubeRoot: Filled,
  inspiralAmplitude: Filled,
  log: Filled,
): void {
  for (let index = 0; index < hz.length; index++) {
    cubeRoot[index] = Math.cbrt(hz[index]);
    inverseCubeRoot[index] = 1 / cubeRoot[index];
    inspiralAmplitude[index] = 1 / (hz[index] * Math.sqrt(cubeRoot[index]));
    log[index] = Math.log(hz[index]);
  }
}

export function fillBins(firstBin: i32, deltaFHz: f64, hz: Filled): void {
  for (let index = 0; index < hz.length; index++) hz[index] = (firstBin + index) * deltaFHz;
}

/** amplitude · exp(−i phase) */
export function toComplex(amplitude: Numbers, phase: Numbers, real: Filled, imag: Filled): void {
  for (let index = 0; index < amplitude.length; index++) {
    // A small argument keeps the sine and cosine quick.
    const angle = phase[index] - 2 * Math.PI * nearest(phase[index] / (2 * Math.PI));
    real[index] = amplitude[index] * Math.cos(angle);
    imag[index] = -amplitude[index] * Math.sin(angle);
  }
}
