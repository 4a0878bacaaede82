import { quickAtan } from "../../numerics/elementary.ts";
import { solveInPlace } from "../../numerics/polynomial.ts";
import type { FrequencyGrid } from "../frequency-grid.ts";
import type { ScaledBinary } from "../scaled-binary.ts";
import type { Line, Tangent } from "../tangent.ts";
import { type FitPoint, fitted } from "./fit.ts";
import type { Landmarks } from "./landmarks.ts";
import * as fits from "./merger-phase-fits.ts";

/**
 * offset + slope · M f + twoThirds · (M f)^(2/3) + inverse / (M f) + inverseCube / (M f)³ + step · atan(z),
 * with z = (M f − centreMf) / widthMf.
 */
export interface MergerPhase extends Line {
  twoThirds: number;
  inverse: number;
  inverseCube: number;
  step: number;
  centreMf: number;
  widthMf: number;
}

/** The second of five Chebyshev-Lobatto points, as a fraction of their interval. */
export const SECOND_OF_FIVE_NODES = (1 - Math.SQRT1_2) / 2;

const NODE_COUNT = 5;
const equations = new Float64Array(NODE_COUNT * NODE_COUNT);

/** The curve whose slope takes its fitted values at five nodes, from `firstMf` to past the ringdown. */
export function mergerPhase(eta: number, point: FitPoint, landmarks: Landmarks, firstMf: number): MergerPhase {
  const { ringdownMf, dampingMf } = landmarks;
  const spanMf = ringdownMf + 1.25 * dampingMf - firstMf;
  const nodes = [firstMf, firstMf + SECOND_OF_FIVE_NODES * spanMf, firstMf + spanMf / 2, ringdownMf, firstMf + spanMf];
  const atRingdown = fitted(fits.RINGDOWN, point);
  const second = atRingdown + fitted(fits.SECOND_LESS_RINGDOWN, point);
  const values = [
    second + fitted(fits.FIRST_LESS_SECOND, point),
    second,
    atRingdown + fitted(fits.THIRD_LESS_RINGDOWN, point),
    atRingdown,
    atRingdown + fitted(fits.FIFTH_LESS_RINGDOWN, point),
  ];

  // Each row holds the slopes of the five terms at one node.
  for (let node = 0; node < NODE_COUNT; node++) {
    const mf = nodes[node];
    const inverseSquare = 1 / (mf * mf);
    const z = (mf - ringdownMf) / dampingMf;
    const row = node * NODE_COUNT;
    equations[row] = 1;
    equations[row + 1] = 2 / (3 * Math.cbrt(mf));
    equations[row + 2] = -inverseSquare;
    equations[row + 3] = -3 * inverseSquare * inverseSquare;
    equations[row + 4] = 1 / (dampingMf * (1 + z * z));
    values[node] /= -eta;
  }
  const [slope, twoThirds, inverse, inverseCube, step] = solveInPlace(equations, values);
  return { offset: 0, slope, twoThirds, inverse, inverseCube, step, centreMf: ringdownMf, widthMf: dampingMf };
}

export function mergerAt(merger: MergerPhase, mf: number): Tangent {
  const z = (mf - merger.centreMf) / merger.widthMf;
  const rising = merger.twoThirds * Math.cbrt(mf * mf);
  const inverse = merger.inverse / mf;
  const inverseCube = merger.inverseCube / (mf * mf * mf);
  const lorentzian = merger.step / (merger.widthMf * (1 + z * z));
  return {
    value: merger.offset + merger.slope * mf + rising + inverse + inverseCube + merger.step * quickAtan(z),
    slope: merger.slope + ((2 / 3) * rising - inverse - 3 * inverseCube) / mf + lorentzian,
  };
}

/** Fills `phase` from the index `start` to the end of the grid. */
export function fillMerger(
  { offset, slope, twoThirds, inverse, inverseCube, step, centreMf, widthMf }: MergerPhase,
  { seconds }: ScaledBinary,
  { hz, cubeRoot }: FrequencyGrid,
  start: number,
  phase: Float64Array,
): void {
  const twoThirdsInHz = twoThirds * Math.cbrt(seconds * seconds);
  const inverseWidth = 1 / widthMf;
  for (let index = start; index < hz.length; index++) {
    const mf = seconds * hz[index];
    const u = 1 / mf;
    const powers = slope * mf + twoThirdsInHz * cubeRoot[index] * cubeRoot[index] + u * (inverse + u * u * inverseCube);
    phase[index] = offset + powers + step * quickAtan((mf - centreMf) * inverseWidth);
  }
}
