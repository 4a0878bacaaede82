import { countAtMost } from "../../numerics/arrays.ts";
import type { FrequencyGrid } from "../frequency-grid.ts";
import { addLine, fillInspiralPhase, inspiralPhaseAt, type PhaseSeries } from "../inspiral-series.ts";
import type { ScaledBinary } from "../scaled-binary.ts";
import type { Tangent } from "../tangent.ts";
import { fillIntermediate, type IntermediatePhase, intermediateAt } from "./intermediate-phase.ts";
import { fillMerger, type MergerPhase, mergerAt } from "./merger-phase.ts";

/** A mode's phase before the merger. The intermediate piece runs from `startMf` to `endMf`. */
export interface EarlyPhase {
  inspiral: PhaseSeries;
  intermediate: IntermediatePhase;
  startMf: number;
  endMf: number;
}

/** A mode's phase at every frequency. */
export interface PhasePieces extends EarlyPhase {
  merger: MergerPhase;
}

export function phaseAt(pieces: PhasePieces, mf: number): Tangent {
  if (mf <= pieces.startMf) return inspiralPhaseAt(pieces.inspiral, mf);
  return mf <= pieces.endMf ? intermediateAt(pieces.intermediate, mf) : mergerAt(pieces.merger, mf);
}

/** Adds offset + slope · M f. */
export function shiftPhase({ inspiral, intermediate, merger }: PhasePieces, offset: number, slope: number): void {
  addLine(inspiral, offset, slope);
  intermediate.offset += offset;
  intermediate.slope += slope;
  merger.offset += offset;
  merger.slope += slope;
}

/** Returns the first index that it left for the merger. */
export function fillEarlyPhase(
  early: EarlyPhase,
  binary: ScaledBinary,
  grid: FrequencyGrid,
  phase: Float64Array,
): number {
  const start = countAtMost(grid.hz, early.startMf / binary.seconds);
  const end = Math.max(start, countAtMost(grid.hz, early.endMf / binary.seconds));
  fillInspiralPhase(early.inspiral, binary, grid, start, phase);
  fillIntermediate(early.intermediate, binary, grid, start, end, phase);
  return end;
}

export function fillPhase(pieces: PhasePieces, binary: ScaledBinary, grid: FrequencyGrid, phase: Float64Array): void {
  const end = fillEarlyPhase(pieces, binary, grid, phase);
  fillMerger(pieces.merger, binary, grid, end, phase);
}

/** As `fillPhase`, but it may leave out the indices below `start`. */
export function fillLatePhase(
  pieces: PhasePieces,
  binary: ScaledBinary,
  grid: FrequencyGrid,
  start: number,
  phase: Float64Array,
): void {
  const isInMerger = grid.hz[start] * binary.seconds > Math.max(pieces.startMf, pieces.endMf);
  fillMerger(pieces.merger, binary, grid, isInMerger ? start : fillEarlyPhase(pieces, binary, grid, phase), phase);
}
