import { TWO_PI } from "../../numerics/constants.ts";
import { inspiralPhaseAt } from "../inspiral-series.ts";
import type { ScaledBinary } from "../scaled-binary.ts";
import { joinSmoothly } from "../tangent.ts";
import { type FitPoints, fitted } from "./fit.ts";
import { inspiralPhase } from "./inspiral-phase.ts";
import { intermediateAt, intermediatePhase } from "./intermediate-phase.ts";
import { ALIGNED_SLOPE, PEAK_DELAY } from "./landmark-fits.ts";
import type { Landmarks } from "./landmarks.ts";
import { mergerAt, mergerPhase } from "./merger-phase.ts";
import { type PhasePieces, phaseAt, shiftPhase } from "./phase-pieces.ts";

/** The offset, in M, between the time of the calibration's waveforms and the time since ψ4's peak. */
const CALIBRATION_TIME_OFFSET = 500;

/** Less a slope that was fitted in the calibration's time, this is the phase's slope when the strain peaks near time 0. */
export function calibrationSlope(points: FitPoints): number {
  return TWO_PI * (CALIBRATION_TIME_OFFSET + fitted(PEAK_DELAY, points.mean));
}

export interface DominantPhase extends PhasePieces {
  /** What the join added to the merger's fitted slope. */
  mergerTilt: number;
}

export function dominantPhase(binary: ScaledBinary, points: FitPoints, landmarks: Landmarks): DominantPhase {
  const { minimumEnergyMf, iscoMf, ringdownMf, dampingMf } = landmarks;
  // The intermediate region reaches a little into the intervals on which its neighbours were fitted.
  const firstMergerNodeMf = 0.3 * ringdownMf + 0.6 * iscoMf;
  const overlapMf = 0.03 * (firstMergerNodeMf - minimumEnergyMf);
  const startMf = minimumEnergyMf - overlapMf;
  const endMf = firstMergerNodeMf + overlapMf / 2;

  const inspiral = inspiralPhase(binary, points.postNewtonian, minimumEnergyMf);
  const merger = mergerPhase(binary.eta, points.mean, landmarks, firstMergerNodeMf);
  const endOfInspiral = inspiralPhaseAt(inspiral, startMf);
  const ends = { startMf, endMf, startSlope: endOfInspiral.slope, endSlope: mergerAt(merger, firstMergerNodeMf).slope };
  const intermediate = intermediatePhase(binary.eta, points.mean, ends, merger);
  joinSmoothly(intermediate, intermediateAt(intermediate, startMf), endOfInspiral, startMf);
  const fittedSlope = merger.slope;
  joinSmoothly(merger, mergerAt(merger, endMf), intermediateAt(intermediate, endMf), endMf);

  const pieces = { inspiral, intermediate, merger, startMf, endMf, mergerTilt: merger.slope - fittedSlope };
  const alignedSlope = calibrationSlope(points) - fitted(ALIGNED_SLOPE, points.mean);
  shiftPhase(pieces, 0, alignedSlope - phaseAt(pieces, ringdownMf - dampingMf).slope);
  return pieces;
}
