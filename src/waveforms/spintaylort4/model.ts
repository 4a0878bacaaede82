import { type Binary, beyondMassRatio, totalMass } from "../binary.ts";
import type { WaveformModel } from "../model.ts";
import { scaledBinary } from "../scaled-binary.ts";
import { applyEnding, type EndingShape, edgeOf, FITTED_ENDING, fadedMf } from "./ending.ts";
import { orbitOf } from "./orbit.ts";
import { phaseSeries } from "./quadrature.ts";
import { fillAmplitude, fillPhase } from "./stationary-phase.ts";

/** Heavier binaries merge where detectors are most sensitive, and the way that the orbit is cut off starts to matter. */
const LARGEST_TOTAL_MASS = 20;

/** The script that fits the ending tries other shapes. */
export function evaluateWith(ending: EndingShape): WaveformModel["evaluate"] {
  return (binary, grid, amplitude, phase) => {
    const scaled = scaledBinary(binary);
    const orbit = orbitOf(scaled);
    const series = phaseSeries(orbit);
    const edge = edgeOf(orbit, series, ending);
    fillAmplitude(scaled, orbit, edge, grid, amplitude);
    fillPhase(scaled, series, edge, grid, phase);
    applyEnding(ending, edge, scaled.seconds, grid, amplitude, phase);
  };
}

/** The inspiral alone: the TaylorT4 orbit with aligned spins, by stationary phase. */
export const spinTaylorT4: WaveformModel = {
  name: "SpinTaylorT4",

  outOfRange(binary: Binary): string | undefined {
    if (totalMass(binary) > LARGEST_TOTAL_MASS) {
      return `it has no merger, so it holds only up to a total mass of ${LARGEST_TOTAL_MASS}`;
    }
    return beyondMassRatio(binary, 100);
  },

  endFrequencyHz(binary: Binary): number {
    const scaled = scaledBinary(binary);
    const orbit = orbitOf(scaled);
    return fadedMf(edgeOf(orbit, phaseSeries(orbit), FITTED_ENDING)) / scaled.seconds;
  },

  evaluate: evaluateWith(FITTED_ENDING),
};
