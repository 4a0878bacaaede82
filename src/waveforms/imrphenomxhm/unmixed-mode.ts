// The (2,1), (3,3) and (4,4) modes.
import type { FrequencyGrid } from "../frequency-grid.ts";
import { fitted } from "../imrphenomxas/fit.ts";
import { type IntermediatePhase, intermediateAt } from "../imrphenomxas/intermediate-phase.ts";
import { fillMerger, type MergerPhase, mergerAt } from "../imrphenomxas/merger-phase.ts";
import type { DominantPhase } from "../imrphenomxas/phase.ts";
import { type EarlyPhase, fillEarlyPhase, phaseAt } from "../imrphenomxas/phase-pieces.ts";
import { ringdownAmplitudeAt } from "../ringdown-amplitude.ts";
import type { ScaledBinary } from "../scaled-binary.ts";
import { joinSmoothly } from "../tangent.ts";
import { type Coalescence, type Ringing, ringingOf } from "./coalescence.ts";
import { amplitudeUnit, type EarlyAmplitude, earlyAmplitude, fillEarlyAmplitude } from "./early-amplitude.ts";
import { EXTREME_ETA, earlyPhase } from "./early-phase.ts";
import * as ringdownFits from "./fits/ringdown-phase.ts";
import type { UnmixedMode } from "./higher-modes.ts";
import { firstNodeMf, NODE_FRACTIONS, phaseWithSlopes } from "./intermediate-phase.ts";
import { fillRingdown, type ModeRingdown, ringdownThrough } from "./ringdown-amplitude.ts";

/** From this mean spin on, the phase follows the rules made for high spins. */
const HIGH_SPIN = 0.8;

/** Bodies that differ by less than this, in mass and in spin, radiate nothing in the modes of odd m. */
const LEAST_ASYMMETRY = 1e-30;

/** Six slopes were fitted, and five are used: this is the one that is least to be trusted for the binary. */
function unusedNode({ l, m }: UnmixedMode, eta: number, meanSpin: number): number {
  if (eta < EXTREME_ETA || (l === 3 && meanSpin < 0)) return 2;
  if (meanSpin >= HIGH_SPIN) return l === m ? 2 : 3;
  return 4;
}

/** LAL reads the (2,2) mode's slope before its pieces are joined. That matters beyond a mass ratio of 100. */
function unjoinedSlope(phase: DominantPhase, mf: number): number {
  return phaseAt(phase, mf).slope - (mf > phase.endMf ? phase.mergerTilt : 0);
}

function intermediatePhase(mode: UnmixedMode, coalescence: Coalescence, ringing: Ringing): IntermediatePhase {
  const { binary, points, calibrationSlope, dominantPhase } = coalescence;
  const firstMf = firstNodeMf(mode.m, coalescence);
  const nodeMf = (node: number): number => firstMf + NODE_FRACTIONS[node] * (ringing.ringdownMf - firstMf);
  const fittedSlope = (node: number): number => calibrationSlope - fitted(mode.intermediateSlopes[node], points.mean);
  const unused = unusedNode(mode, binary.eta, points.mean.spin);
  const nodesMf = [0, 0, 0, 0, 0];
  const slopes = [0, 0, 0, 0, 0];
  for (let place = 0; place < slopes.length; place++) {
    const node = place < unused ? place : place + 1;
    nodesMf[place] = nodeMf(node);
    slopes[place] = fittedSlope(node);
  }
  if (mode.m === 1 && points.mean.spin >= HIGH_SPIN) {
    // The first two fits would put a kink in the phase. Up to the third node, the slope follows the (2,2) mode's.
    const lag = fittedSlope(2) - unjoinedSlope(dominantPhase, 2 * nodeMf(2));
    for (let node = 0; node < 2; node++) slopes[node] = lag + unjoinedSlope(dominantPhase, 2 * nodesMf[node]);
  }
  return phaseWithSlopes(nodesMf, slopes, ringing);
}

function mergerPhase(mode: UnmixedMode, { binary, points }: Coalescence, ringing: Ringing): MergerPhase {
  return {
    offset: 0,
    slope: 0,
    twoThirds: 0,
    inverse: mode.ringdownInverse * fitted(ringdownFits.INVERSE, points.mean),
    inverseCube: 0,
    step: -fitted(ringdownFits.STEP, points.mean) / binary.eta,
    centreMf: ringing.ringdownMf,
    widthMf: ringing.dampingMf,
  };
}

/** One such mode of one binary. */
export class UnmixedCurves {
  private readonly binary: ScaledBinary;
  private readonly isSilent: boolean;
  private readonly earlyAmplitude: EarlyAmplitude;
  private readonly ringdown: ModeRingdown;
  private readonly earlyPhase: EarlyPhase;
  private readonly merger: MergerPhase;

  constructor(mode: UnmixedMode, coalescence: Coalescence) {
    const { binary } = coalescence;
    const ringing = ringingOf(mode.quasinormal, coalescence.remnant);
    const joinMf = ringing.ringdownMf - ringing.dampingMf;
    this.binary = binary;
    this.isSilent = mode.m % 2 === 1 && binary.delta + Math.abs(binary.chi1 - binary.chi2) < LEAST_ASYMMETRY;

    this.ringdown = ringdownThrough(mode.ringdownAmplitudes, coalescence, ringing);
    this.earlyAmplitude = earlyAmplitude(mode, coalescence, joinMf, ringdownAmplitudeAt(this.ringdown.curve, joinMf));

    const intermediate = intermediatePhase(mode, coalescence, ringing);
    this.earlyPhase = earlyPhase(mode, coalescence, intermediate, joinMf);
    this.merger = mergerPhase(mode, coalescence, ringing);
    joinSmoothly(this.merger, mergerAt(this.merger, joinMf), intermediateAt(intermediate, joinMf), joinMf);
  }

  fill(grid: FrequencyGrid, amplitude: Float64Array, phase: Float64Array): void {
    const { binary } = this;
    const mergerStart = fillEarlyPhase(this.earlyPhase, binary, grid, phase);
    fillMerger(this.merger, binary, grid, mergerStart, phase);
    if (this.isSilent) {
      amplitude.fill(0, 0, grid.hz.length);
      return;
    }
    const ringdownStart = fillEarlyAmplitude(this.earlyAmplitude, binary, grid, amplitude);
    fillRingdown(this.ringdown, amplitudeUnit(binary), binary.seconds, grid.hz, ringdownStart, amplitude);
  }
}
