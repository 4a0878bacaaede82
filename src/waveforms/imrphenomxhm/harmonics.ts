import { quickCosine, quickSine } from "../../numerics/elementary.ts";
import type { Harmonic } from "../harmonics/model.ts";
import { type AlignedModes, MODES } from "./modes.ts";

const placeOf = (l: number, m: number): number => MODES.findIndex((mode) => mode.l === l && mode.m === m);
const STRONGEST_MODES = { 1: placeOf(2, 1), 2: placeOf(2, 2), 3: placeOf(3, 3), 4: placeOf(4, 4) };
const SECOND_MODE = placeOf(3, 2);

/** Fills a harmonic's `amplitude`, `phase` and `secondMode`, in the frame of the orbit. */
export function fillHarmonic(modes: AlignedModes, { m, grid, amplitude, phase, secondMode }: Harmonic): void {
  modes.fill(STRONGEST_MODES[m], grid, amplitude, phase);
  if (m !== 2) return;
  // The (3,2) mode arrives as an amplitude and a phase, and is turned into a complex number in place.
  const { real, imag } = secondMode;
  modes.fill(SECOND_MODE, grid, real, imag);
  for (let index = 0; index < phase.length; index++) {
    const size = real[index];
    const lead = phase[index] - imag[index];
    real[index] = size * quickCosine(lead);
    imag[index] = size * quickSine(lead);
  }
}
