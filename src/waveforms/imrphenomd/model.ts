import { SOLAR_MASS_SECONDS } from "../../numerics/constants.ts";
import { type Binary, beyondMassRatio, totalMass } from "../binary.ts";
import type { WaveformModel } from "../model.ts";
import { peakMf } from "../ringdown-amplitude.ts";
import { scaledBinary } from "../scaled-binary.ts";
import type { LalConventions } from "../spectrum.ts";
import { fillAmplitude, ringdownAmplitude } from "./amplitude.ts";
import { fitPoint } from "./fits.ts";
import { fillPhase } from "./phase.ts";
import { ringdownOf } from "./remnant.ts";

/** Where LAL cuts the model off. */
const END_MF = 0.2;

/** Inspiral, merger and ringdown: Husa et al. 2016 (arXiv:1508.07250) and Khan et al. 2016 (arXiv:1508.07253). */
export const imrPhenomD: WaveformModel & LalConventions = {
  name: "IMRPhenomD",
  zeroPastEnd: true,
  phaseAtReference: 0,

  outOfRange: (binary: Binary): string | undefined => beyondMassRatio(binary, 1000),

  endFrequencyHz: (binary: Binary): number => END_MF / (totalMass(binary) * SOLAR_MASS_SECONDS),

  evaluate(binary, grid, amplitude, phase): void {
    const scaled = scaledBinary(binary);
    const point = fitPoint(scaled);
    const mode = ringdownOf(scaled);
    const ringdown = ringdownAmplitude(point, mode);
    fillAmplitude(scaled, point, ringdown, grid, amplitude);
    fillPhase(scaled, point, mode, peakMf(ringdown), grid, phase);
  },
};
