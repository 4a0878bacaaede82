import { countAtMost } from "../../numerics/arrays.ts";
import { quickCosine, quickSine } from "../../numerics/elementary.ts";
import { type ComplexArray, complexZeros } from "../../signal/series.ts";
import { frequencyGrid } from "../frequency-grid.ts";
import type { FullBinary } from "../full-binary.ts";
import type { WaveformModel } from "../model.ts";
import type { View } from "../spin-angles.ts";
import { HARMONIC_NUMBERS, Harmonic } from "./model.ts";
import { project } from "./projection.ts";

export interface Polarizations {
  plus: ComplexArray;
  cross: ComplexArray;
}

/** A real factor on harmonic m, such as a fade at its start. */
type HarmonicWeight = (m: number, hz: number) => number;

/** A long spectrum is made in blocks, which keeps the memory small. */
const BLOCK_LENGTH = 4096;

function addHarmonic(sum: Polarizations, start: number, harmonic: Harmonic, weightOf: HarmonicWeight): void {
  const { m, grid, phase, plus, cross } = harmonic;
  for (let index = 0; index < phase.length; index++) {
    const weight = weightOf(m, grid.hz[index]);
    const cosine = weight * quickCosine(phase[index]);
    const sine = weight * quickSine(phase[index]);
    sum.plus.real[start + index] += plus.real[index] * cosine + plus.imag[index] * sine;
    sum.plus.imag[start + index] += plus.imag[index] * cosine - plus.real[index] * sine;
    sum.cross.real[start + index] += cross.real[index] * cosine + cross.imag[index] * sine;
    sum.cross.imag[start + index] += cross.imag[index] * cosine - cross.real[index] * sine;
  }
}

/**
 * h+ and h× of a model of several harmonics, at 1 Mpc and at ascending frequencies: as LAL's ChooseFDWaveformSequence,
 * with its origin of time and phase, and zero past the model's end.
 */
export function polarizationsOf(
  model: WaveformModel,
  source: FullBinary,
  view: View,
  hz: Float64Array,
  weightOf: HarmonicWeight = () => 1,
): Polarizations {
  if (!model.harmonics) throw new Error(`${model.name} has only the dominant mode.`);
  const signal = model.harmonics.newSignal();
  signal.setUp(source);
  const sum = { plus: complexZeros(hz.length), cross: complexZeros(hz.length) };
  const end = countAtMost(hz, model.endFrequencyHz(source.binary));
  for (let start = 0; start < end; start += BLOCK_LENGTH) {
    const grid = frequencyGrid(hz.subarray(start, Math.min(start + BLOCK_LENGTH, end)));
    for (const m of HARMONIC_NUMBERS) {
      const harmonic = new Harmonic(m, grid);
      signal.evaluate(harmonic);
      project(harmonic, view);
      addHarmonic(sum, start, harmonic, weightOf);
    }
  }
  return sum;
}
