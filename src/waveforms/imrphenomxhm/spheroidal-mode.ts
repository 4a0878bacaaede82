// The remnant rings in spheroidal harmonics, and it is in those that the (3,2) mode's ringdown is simple and was
// fitted (García-Quirós et al. 2020, section VI).
import { countAtMost } from "../../numerics/arrays.ts";
import { polynomialThrough, polynomialTouching } from "../../numerics/polynomial.ts";
import { fitted } from "../imrphenomxas/fit.ts";
import { type MergerPhase, mergerAt } from "../imrphenomxas/merger-phase.ts";
import { phaseAt } from "../imrphenomxas/phase-pieces.ts";
import { ringdownAmplitudeAt } from "../ringdown-amplitude.ts";
import { fittedAmplitude, fittedNumber } from "./amplitude-fit.ts";
import type { Coalescence, Ringing } from "./coalescence.ts";
import * as amplitudeFits from "./fits/spheroidal-amplitude.ts";
import * as phaseFits from "./fits/spheroidal-phase.ts";
import { lorentzian } from "./intermediate-phase.ts";
import { fillRingdown, type ModeRingdown, withTail } from "./ringdown-amplitude.ts";

/** In the units of `fittedAmplitude`. */
export interface SpheroidalAmplitude {
  /** Up to `approachEndMf`, the amplitude is this cubic in M f − approachEndMf. */
  approach: number[];
  approachEndMf: number;
  ringdown: ModeRingdown;
}

/** The amplitude from `startMf` on. */
export function spheroidalAmplitude(
  { binary: { eta }, points }: Coalescence,
  ringing: Ringing,
  startMf: number,
): SpheroidalAmplitude {
  const { ringdownMf, dampingMf } = ringing;
  const width = fittedNumber(amplitudeFits.WIDTH, points);
  const curve = {
    height: fittedAmplitude(amplitudeFits.STRENGTH, points, eta) / (width * width * dampingMf),
    decay: fittedNumber(amplitudeFits.DECAY, points),
    centreMf: ringdownMf,
    widthMf: width * dampingMf,
  };
  const approachEndMf = ringdownMf - dampingMf;
  const end = ringdownAmplitudeAt(curve, approachEndMf);
  const spanMf = approachEndMf - startMf;
  const first = fittedAmplitude(amplitudeFits.APPROACH[0], points, eta);
  const middle = fittedAmplitude(amplitudeFits.APPROACH[1], points, eta);
  const approach = polynomialTouching([-spanMf, -spanMf / 2, 0, 0], [first, middle, end.value, end.slope]);
  return { approach, approachEndMf, ringdown: withTail(curve, ringing) };
}

/** Fills `amplitude`, from the index `start` to the end of `hz`, with `unit` times the amplitude, which may be negative. */
export function fillSpheroidalAmplitude(
  { approach, approachEndMf, ringdown }: SpheroidalAmplitude,
  unit: number,
  seconds: number,
  hz: Float64Array,
  start: number,
  amplitude: Float64Array,
): void {
  const end = Math.max(start, countAtMost(hz, approachEndMf / seconds));
  const { 0: c0, 1: c1, 2: c2, 3: c3 } = approach;
  for (let index = start; index < end; index++) {
    const x = seconds * hz[index] - approachEndMf;
    amplitude[index] = unit * (c0 + x * (c1 + x * (c2 + x * c3)));
  }
  fillRingdown(ringdown, unit, seconds, hz, end, amplitude);
}

/** The slope is a quadratic in 1 / (M f)² plus a Lorentzian, through four nodes. Time and phase follow the (2,2) mode's. */
export function spheroidalPhase({ points, landmarks, dominantPhase }: Coalescence, ringing: Ringing): MergerPhase {
  const { ringdownMf, dampingMf } = ringing;
  const nodesMf = [
    landmarks.ringdownMf,
    ringdownMf - 1.5 * dampingMf,
    ringdownMf - 0.5 * dampingMf,
    ringdownMf + 0.5 * dampingMf,
  ];
  const inverseSquares = [0, 0, 0, 0];
  const slopes = [0, 0, 0, 0];
  const lorentzians = [0, 0, 0, 0];
  for (let node = 0; node < nodesMf.length; node++) {
    inverseSquares[node] = 1 / (nodesMf[node] * nodesMf[node]);
    slopes[node] = -fitted(phaseFits.SLOPES[node], points.mean);
    lorentzians[node] = lorentzian(ringing, nodesMf[node]);
  }
  const ofSlopes = polynomialThrough(inverseSquares, slopes);
  const ofLorentzian = polynomialThrough(inverseSquares, lorentzians);
  // The Lorentzian takes up the whole cubic term.
  const step = ofSlopes[3] / ofLorentzian[3];
  const phase = {
    offset: 0,
    slope: 0,
    twoThirds: 0,
    inverse: -(ofSlopes[1] - step * ofLorentzian[1]),
    inverseCube: -(ofSlopes[2] - step * ofLorentzian[2]) / 3,
    step,
    centreMf: ringdownMf,
    widthMf: dampingMf,
  };

  const timeMf = landmarks.ringdownMf + landmarks.dampingMf;
  const wantedSlope = phaseAt(dominantPhase, timeMf).slope - fitted(phaseFits.SLOPE_LAG, points.mean);
  phase.slope = wantedSlope - mergerAt(phase, timeMf).slope;
  const wantedPhase = phaseAt(dominantPhase, landmarks.ringdownMf).value - fitted(phaseFits.PHASE_LAG, points.mean);
  phase.offset = wantedPhase - mergerAt(phase, landmarks.ringdownMf).value;
  return phase;
}
