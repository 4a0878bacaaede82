// Between inspiral and ringdown, a higher mode's slope is a quartic in u = 1 / (M f) plus a multiple of the Lorentzian
// about its ringdown. Five nodes fix the quartic for any such multiple, and one more condition fixes the multiple.
import { polynomialSlope, polynomialThrough } from "../../numerics/polynomial.ts";
import type { IntermediatePhase } from "../imrphenomxas/intermediate-phase.ts";
import type { Coalescence, Ringing } from "./coalescence.ts";

/** The nodes, as fractions of the way from the first to the ringdown. The second is a Chebyshev point. */
export const NODE_FRACTIONS = [0, (2 - Math.sqrt(3)) / 4, 1 / 4, 1 / 2, 3 / 4, 7 / 8];

/** A little past the minimum-energy orbit. */
export function firstNodeMf(m: number, { binary, landmarks }: Coalescence): number {
  return (1 + 0.001 * (0.25 / binary.eta - 1)) * (m / 2) * landmarks.minimumEnergyMf;
}

/** The slope of atan((M f − ringdownMf) / dampingMf). */
export function lorentzian({ ringdownMf, dampingMf }: Ringing, mf: number): number {
  return dampingMf / (dampingMf * dampingMf + (mf - ringdownMf) * (mf - ringdownMf));
}

/** The slope at the nodes is ofSlopes(u) + step · (Lorentzian − ofLorentzian(u)), whatever the step. */
interface Quartics {
  ofSlopes: number[];
  ofLorentzian: number[];
}

function quarticsThrough(nodesMf: readonly number[], slopes: number[], ringing: Ringing): Quartics {
  const inverseNodes = [0, 0, 0, 0, 0];
  const lorentzians = [0, 0, 0, 0, 0];
  for (let node = 0; node < nodesMf.length; node++) {
    inverseNodes[node] = 1 / nodesMf[node];
    lorentzians[node] = lorentzian(ringing, nodesMf[node]);
  }
  return {
    ofSlopes: polynomialThrough(inverseNodes, slopes),
    ofLorentzian: polynomialThrough(inverseNodes, lorentzians),
  };
}

function integrated({ ofSlopes, ofLorentzian }: Quartics, step: number, ringing: Ringing): IntermediatePhase {
  return {
    offset: 0,
    slope: ofSlopes[0] - step * ofLorentzian[0],
    logarithm: ofSlopes[1] - step * ofLorentzian[1],
    inverse: -(ofSlopes[2] - step * ofLorentzian[2]),
    inverseSquare: -(ofSlopes[3] - step * ofLorentzian[3]) / 2,
    inverseCube: -(ofSlopes[4] - step * ofLorentzian[4]) / 3,
    step,
    centreMf: ringing.ringdownMf,
    widthMf: ringing.dampingMf,
  };
}

/** For a mode that does not mix, the slope has no term in u³. */
export function phaseWithSlopes(nodesMf: readonly number[], slopes: number[], ringing: Ringing): IntermediatePhase {
  const quartics = quarticsThrough(nodesMf, slopes, ringing);
  return integrated(quartics, quartics.ofSlopes[3] / quartics.ofLorentzian[3], ringing);
}

/** For the mode that mixes, the phase's second derivative at `mf` is given. */
export function phaseWithCurvature(
  nodesMf: readonly number[],
  slopes: number[],
  ringing: Ringing,
  mf: number,
  curvature: number,
): IntermediatePhase {
  const quartics = quarticsThrough(nodesMf, slopes, ringing);
  const u = 1 / mf;
  const height = lorentzian(ringing, mf);
  const lorentzianSlope = (-2 * (mf - ringing.ringdownMf) * height * height) / ringing.dampingMf;
  const withoutStep = -u * u * polynomialSlope(quartics.ofSlopes, u);
  const perStep = lorentzianSlope + u * u * polynomialSlope(quartics.ofLorentzian, u);
  return integrated(quartics, (curvature - withoutStep) / perStep, ringing);
}
