import { polynomial } from "../../numerics/polynomial.ts";
import { type FitPoints, fitted } from "./fit.ts";
import { MINIMUM_ENERGY_MF } from "./landmark-fits.ts";
import type { Remnant } from "./remnant.ts";

/** The frequencies that place the model's regions and nodes. */
export interface Landmarks {
  minimumEnergyMf: number;
  /** The innermost stable circular orbit about a hole with the remnant's spin. */
  iscoMf: number;
  ringdownMf: number;
  dampingMf: number;
}

// The model's own fits of the l = m = 2, n = 0 quasinormal mode, as ratios of polynomials in the remnant's spin.
const RINGDOWN = [
  0.05947169566573468, -0.14989771215394762, 0.09535606290986028, 0.02260924869042963, -0.02501704155363241,
  -0.005852438240997211, 0.0027489038393367993, 0.0005821983163192694,
];
const RINGDOWN_DIVISOR = [1, -2.8570126619966296, 2.373335413978394, 0, -0.6036964688511505, 0, 0.0873798215084077];
const DAMPING = [
  0.014158792290965177, -0.036989395871554566, 0.026822526296575368, 0.0008490933750566702, -0.004843996907020524,
  -0.00014745235759327472, 0.0001504546201236794,
];
const DAMPING_DIVISOR = [1, -2.5900842798681376, 1.8952576220623967, 0, -0.31416610693042507, 0, 0.009002719412204133];

/** Bardeen, Press and Teukolsky 1972, equation 2.21. */
function kerrIscoMf(spin: number): number {
  const rootOfSum = Math.cbrt(1 + spin);
  const rootOfDifference = Math.cbrt(1 - spin);
  const z1 = Math.min(3, 1 + rootOfSum * rootOfDifference * (rootOfSum + rootOfDifference));
  const z2 = Math.sqrt(3 * spin * spin + z1 * z1);
  const radius = 3 + z2 - Math.sign(spin) * Math.sqrt((3 - z1) * (3 + z1 + 2 * z2));
  return 1 / (Math.PI * (radius * Math.sqrt(radius) + spin));
}

/** Spins in the orbit's plane change the spin that the remnant rings with, but leave the other landmarks alone. */
export function landmarksOf(points: FitPoints, aligned: Remnant, ringingSpin: number = aligned.spin): Landmarks {
  return {
    minimumEnergyMf: fitted(MINIMUM_ENERGY_MF, points.postNewtonian),
    iscoMf: kerrIscoMf(aligned.spin),
    ringdownMf: polynomial(RINGDOWN, ringingSpin) / (polynomial(RINGDOWN_DIVISOR, ringingSpin) * aligned.mass),
    dampingMf: polynomial(DAMPING, ringingSpin) / (polynomial(DAMPING_DIVISOR, ringingSpin) * aligned.mass),
  };
}
