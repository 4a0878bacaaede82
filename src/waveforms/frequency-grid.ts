import compiled from "#kernels/waveforms";
import { ArrayKernel, filled } from "../numerics/array-kernel.ts";

export const waveformKernel = new ArrayKernel(compiled);

/** Ascending positive frequencies, with the functions of them that every template would otherwise compute again. */
export interface FrequencyGrid {
  hz: Float64Array;
  /** f^(1/3) */
  cubeRoot: Float64Array;
  /** f^(−1/3) */
  inverseCubeRoot: Float64Array;
  /** f^(−7/6) */
  inspiralAmplitude: Float64Array;
  /** ln f */
  log: Float64Array;
}

export function frequencyGrid(hz: Float64Array): FrequencyGrid {
  const [cubeRoot, inverseCubeRoot, inspiralAmplitude, log] = Array.from(
    { length: 4 },
    () => new Float64Array(hz.length),
  );
  waveformKernel.call(
    "tabulatePowers",
    hz,
    filled(cubeRoot),
    filled(inverseCubeRoot),
    filled(inspiralAmplitude),
    filled(log),
  );
  return { hz, cubeRoot, inverseCubeRoot, inspiralAmplitude, log };
}

/** The frequencies k Δf, for k from `firstBin` up to, but not including, `endBin`. */
export function binsHz(deltaFHz: number, firstBin: number, endBin: number): Float64Array {
  const hz = new Float64Array(endBin - firstBin);
  waveformKernel.call("fillBins", firstBin, deltaFHz, filled(hz));
  return hz;
}
