import { polynomial } from "../../numerics/polynomial.ts";
import { type DominantAmplitude, dominantAmplitude } from "../imrphenomxas/amplitude.ts";
import { type FitPoints, fitPoints } from "../imrphenomxas/fit.ts";
import { type Landmarks, landmarksOf } from "../imrphenomxas/landmarks.ts";
import { calibrationSlope, type DominantPhase, dominantPhase } from "../imrphenomxas/phase.ts";
import { phaseAt, shiftPhase } from "../imrphenomxas/phase-pieces.ts";
import { alignedRemnant, type Remnant } from "../imrphenomxas/remnant.ts";
import type { ScaledBinary } from "../scaled-binary.ts";
import type { QuasinormalMode, Ratio } from "./fits/quasinormal-modes.ts";

/** The (2,2) mode's amplitude over that of h+ face on: 2 / Y₂₂(0), for the harmonic of spin weight −2. */
export const MODE_OVER_FACE_ON = 4 * Math.sqrt(Math.PI / 5);

/** The (2,2) mode's phase at the reference frequency, in LAL's convention. */
const REFERENCE_PHASE = -Math.PI / 4;

/** What the modes of one binary are built from: above all its (2,2) mode, which is IMRPhenomXAS. */
export interface Coalescence {
  binary: ScaledBinary;
  /** Valid only while the modes are being set up. */
  points: FitPoints;
  remnant: Remnant;
  /** Those of the (2,2) mode. */
  landmarks: Landmarks;
  calibrationSlope: number;
  dominantAmplitude: DominantAmplitude;
  dominantPhase: DominantPhase;
}

export function coalescenceOf(binary: ScaledBinary, referenceHz: number, remnantSpin?: number): Coalescence {
  const points = fitPoints(binary);
  const aligned = alignedRemnant(binary, points);
  const remnant = { mass: aligned.mass, spin: remnantSpin ?? aligned.spin };
  const landmarks = landmarksOf(points, aligned, remnant.spin);
  const phase = dominantPhase(binary, points, landmarks);
  shiftPhase(phase, REFERENCE_PHASE - phaseAt(phase, referenceHz * binary.seconds).value, 0);
  return {
    binary,
    points,
    remnant,
    landmarks,
    calibrationSlope: calibrationSlope(points),
    dominantAmplitude: dominantAmplitude(binary, points, landmarks),
    dominantPhase: phase,
  };
}

/** The frequencies at which the remnant rings in one mode, and at which that ringing dies away. */
export interface Ringing {
  ringdownMf: number;
  dampingMf: number;
}

export function ratioAt({ numerator, divisor }: Ratio, spin: number): number {
  return polynomial(numerator, spin) / polynomial(divisor, spin);
}

export function ringingOf({ ringdown, damping }: QuasinormalMode, { mass, spin }: Remnant): Ringing {
  return { ringdownMf: ratioAt(ringdown, spin) / mass, dampingMf: ratioAt(damping, spin) / mass };
}
