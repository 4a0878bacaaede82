import { quickAtan } from "../../numerics/elementary.ts";
import { polynomialThrough } from "../../numerics/polynomial.ts";
import type { FrequencyGrid } from "../frequency-grid.ts";
import type { ScaledBinary } from "../scaled-binary.ts";
import type { Line, Tangent } from "../tangent.ts";
import { type FitPoint, fitted } from "./fit.ts";
import * as fits from "./intermediate-phase-fits.ts";
import { type MergerPhase, SECOND_OF_FIVE_NODES } from "./merger-phase.ts";
import { RINGDOWN } from "./merger-phase-fits.ts";

/**
 * offset + slope · M f + logarithm · ln(M f) + inverse / (M f) + inverseSquare / (M f)² + inverseCube / (M f)³
 * + step · atan(z), with z = (M f − centreMf) / widthMf.
 */
export interface IntermediatePhase extends Line {
  logarithm: number;
  inverse: number;
  inverseSquare: number;
  inverseCube: number;
  step: number;
  centreMf: number;
  widthMf: number;
}

/** Where the region starts and ends, and the slopes that its neighbours give it there. */
export interface IntermediateEnds {
  startMf: number;
  endMf: number;
  startSlope: number;
  endSlope: number;
}

const NODE_FRACTIONS = [0, SECOND_OF_FIVE_NODES, 1 / 2, 1 - SECOND_OF_FIVE_NODES, 1];

/** The slope is a quartic in 1 / (M f) through five nodes, on top of the merger's Lorentzian made twice as wide. */
export function intermediatePhase(
  eta: number,
  point: FitPoint,
  { startMf, endMf, startSlope, endSlope }: IntermediateEnds,
  merger: MergerPhase,
): IntermediatePhase {
  const atRingdown = fitted(RINGDOWN, point);
  // The second node has two fits, and the model takes their weighted mean.
  const second = 0.75 * (atRingdown + fitted(fits.SECOND_LESS_RINGDOWN, point)) + 0.25 * fitted(fits.SECOND, point);
  const third = atRingdown + fitted(fits.THIRD_LESS_RINGDOWN, point);
  const fourth = third + fitted(fits.FOURTH_LESS_THIRD, point);
  const slopes = [startSlope, -second / eta, -third / eta, -fourth / eta, endSlope];

  const { centreMf } = merger;
  const step = 2 * merger.step;
  const widthMf = 2 * merger.widthMf;
  const inverseNodes = [0, 0, 0, 0, 0];
  for (let node = 0; node < NODE_FRACTIONS.length; node++) {
    const mf = startMf + NODE_FRACTIONS[node] * (endMf - startMf);
    const z = (mf - centreMf) / widthMf;
    inverseNodes[node] = 1 / mf;
    slopes[node] -= step / (widthMf * (1 + z * z));
  }
  const [slope, logarithm, b2, b3, b4] = polynomialThrough(inverseNodes, slopes);
  return {
    offset: 0,
    slope,
    logarithm,
    inverse: -b2,
    inverseSquare: -b3 / 2,
    inverseCube: -b4 / 3,
    step,
    centreMf,
    widthMf,
  };
}

export function intermediateAt(piece: IntermediatePhase, mf: number): Tangent {
  const { offset, slope, logarithm, inverse, inverseSquare, inverseCube, step, centreMf, widthMf } = piece;
  const u = 1 / mf;
  const z = (mf - centreMf) / widthMf;
  const falling = u * (inverse + u * (inverseSquare + u * inverseCube));
  const fallingSlope = -u * u * (inverse + u * (2 * inverseSquare + 3 * u * inverseCube));
  return {
    value: offset + slope * mf + logarithm * Math.log(mf) + falling + step * quickAtan(z),
    slope: slope + logarithm * u + fallingSlope + step / (widthMf * (1 + z * z)),
  };
}

/** Fills `phase` from the index `start` up to, but not including, `end`. */
export function fillIntermediate(
  { offset, slope, logarithm, inverse, inverseSquare, inverseCube, step, centreMf, widthMf }: IntermediatePhase,
  { seconds }: ScaledBinary,
  { hz, log }: FrequencyGrid,
  start: number,
  end: number,
  phase: Float64Array,
): void {
  const constant = offset + logarithm * Math.log(seconds);
  const inverseWidth = 1 / widthMf;
  for (let index = start; index < end; index++) {
    const mf = seconds * hz[index];
    const u = 1 / mf;
    const powers = slope * mf + u * (inverse + u * (inverseSquare + u * inverseCube));
    phase[index] = constant + logarithm * log[index] + powers + step * quickAtan((mf - centreMf) * inverseWidth);
  }
}
