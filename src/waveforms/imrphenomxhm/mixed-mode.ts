// The (3,2) mode. Its ringdown is a sum that `Mixing` makes, and its earlier pieces are built to meet that sum.
import { countAtMost } from "../../numerics/arrays.ts";
import type { FrequencyGrid } from "../frequency-grid.ts";
import { fitted } from "../imrphenomxas/fit.ts";
import { type IntermediatePhase, intermediateAt } from "../imrphenomxas/intermediate-phase.ts";
import { type EarlyPhase, fillEarlyPhase } from "../imrphenomxas/phase-pieces.ts";
import type { ScaledBinary } from "../scaled-binary.ts";
import { type Coalescence, type Ringing, ringingOf } from "./coalescence.ts";
import { amplitudeUnit, type EarlyAmplitude, earlyAmplitude, fillEarlyAmplitude } from "./early-amplitude.ts";
import { EXTREME_ETA, earlyPhase } from "./early-phase.ts";
import { MODE_32 } from "./higher-modes.ts";
import { firstNodeMf, NODE_FRACTIONS, phaseWithCurvature } from "./intermediate-phase.ts";
import { Mixing, type Unwrapping } from "./mixing.ts";
import { type Join, joinAt } from "./mixing-join.ts";

/** Four fitted slopes, a fifth at `lastNodeMf`, and the ringdown's curvature at the join. */
function intermediatePhase(
  coalescence: Coalescence,
  ringing: Ringing,
  lastNodeMf: number,
  join: Join,
): IntermediatePhase {
  const { binary, points, calibrationSlope } = coalescence;
  const firstMf = firstNodeMf(MODE_32.m, coalescence);
  const nodesMf = [0, 0, 0, 0, lastNodeMf];
  const slopes = [0, 0, 0, 0, join.slope];
  for (let node = 0; node < 4; node++) nodesMf[node] = firstMf + NODE_FRACTIONS[node] * (lastNodeMf - firstMf);
  // At extreme mass ratios the fifth slope is fitted too, and the whole piece is tilted to meet the ringdown.
  const fittedCount = binary.eta > EXTREME_ETA ? 4 : 5;
  for (let node = 0; node < fittedCount; node++) {
    slopes[node] = calibrationSlope - fitted(MODE_32.intermediateSlopes[node], points.mean);
  }
  const piece = phaseWithCurvature(nodesMf, slopes, ringing, join.mf, join.curvature);
  piece.slope += join.slope - intermediateAt(piece, join.mf).slope;
  return piece;
}

/** The (3,2) mode of one binary. */
export class MixedCurves {
  private readonly binary: ScaledBinary;
  private readonly mixing: Mixing;
  private readonly earlyAmplitude: EarlyAmplitude;
  private readonly earlyPhase: EarlyPhase;
  private readonly atJoin: Unwrapping;

  constructor(coalescence: Coalescence) {
    const { binary, landmarks } = coalescence;
    const ringing = ringingOf(MODE_32.quasinormal, coalescence.remnant);
    const startMf = landmarks.ringdownMf - landmarks.dampingMf / 2;
    this.binary = binary;
    this.mixing = new Mixing(coalescence, ringing, startMf);

    const start = joinAt(this.mixing, startMf, binary.seconds);
    const unit = amplitudeUnit(binary);
    const tangent = { value: start.size / unit, slope: start.sizeSlope / unit };
    this.earlyAmplitude = earlyAmplitude(MODE_32, coalescence, startMf, tangent);

    // Beyond a mass ratio of about 100, with the heavy body turning against the orbit, the phase joins later.
    const joinsLater = binary.eta < 0.01 && binary.chi1 < 0;
    const join = joinsLater ? joinAt(this.mixing, (1.2 - 0.25 * binary.chi1) * startMf, binary.seconds) : start;
    const intermediate = intermediatePhase(coalescence, ringing, startMf, join);
    this.earlyPhase = earlyPhase(MODE_32, coalescence, intermediate, join.mf);
    this.atJoin = join.unwrapping;
    this.atJoin.offset += intermediateAt(intermediate, join.mf).value - join.phase;
  }

  fill(grid: FrequencyGrid, amplitude: Float64Array, phase: Float64Array): void {
    const { binary } = this;
    const start = countAtMost(grid.hz, this.earlyAmplitude.endMf / binary.seconds);
    const phaseStart = countAtMost(grid.hz, this.earlyPhase.endMf / binary.seconds);
    if (start < phaseStart) this.mixing.fill(grid, start, this.atJoin, amplitude, phase);
    this.mixing.fill(grid, phaseStart, this.atJoin, amplitude, phase);
    fillEarlyAmplitude(this.earlyAmplitude, binary, grid, amplitude);
    fillEarlyPhase(this.earlyPhase, binary, grid, phase);
  }
}
