import { SOLAR_MASS_SECONDS } from "../../numerics/constants.ts";
import { type Binary, beyondMassRatio, effectiveSpin, totalMass } from "../binary.ts";
import type { WaveformModel } from "../model.ts";
import { scaledBinary } from "../scaled-binary.ts";
import type { LalConventions } from "../spectrum.ts";
import { dominantAmplitude, fillAmplitude } from "./amplitude.ts";
import { fitPoints } from "./fit.ts";
import { landmarksOf } from "./landmarks.ts";
import { dominantPhase } from "./phase.ts";
import { fillPhase } from "./phase-pieces.ts";
import { alignedRemnant } from "./remnant.ts";

/**
 * Inspiral, merger and ringdown: Pratten et al. 2020 (arXiv:2001.11412), in LAL's default versions
 * (phase 104, 105 and 105; amplitude 103, 104 and 103).
 */
export const imrPhenomXas: WaveformModel & LalConventions = {
  name: "IMRPhenomXAS",
  zeroPastEnd: true,
  phaseAtReference: (3 * Math.PI) / 4,

  outOfRange: (binary: Binary): string | undefined => beyondMassRatio(binary, 1000),

  endFrequencyHz(binary: Binary): number {
    // Where LAL cuts the model off.
    const endMf = effectiveSpin(binary) > 0.99 ? 0.33 : 0.3;
    return endMf / (totalMass(binary) * SOLAR_MASS_SECONDS);
  },

  evaluate(binary, grid, amplitude, phase): void {
    const scaled = scaledBinary(binary);
    const points = fitPoints(scaled);
    const landmarks = landmarksOf(points, alignedRemnant(scaled, points));
    fillAmplitude(dominantAmplitude(scaled, points, landmarks), scaled, grid, amplitude);
    fillPhase(dominantPhase(scaled, points, landmarks), scaled, grid, phase);
  },
};
