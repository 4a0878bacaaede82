// The coefficients of NRTidalv3, from Abac et al. 2024 (arXiv:2311.07456), with the digits that LALSuite uses.
// A body is given by its share x of the total mass and its deformability Λ.
import type { FullBinary, Tides } from "../full-binary.ts";
import { lambdaTilde } from "../lambda-tilde.ts";
import type { ScaledBinary } from "../scaled-binary.ts";

/** The effective tidal coupling κ. */
export function effectiveCoupling(source: FullBinary): number {
  return (3 / 16) * lambdaTilde(source.binary, source.tides);
}

/** M f at the peak of the amplitude: their equation 41, a fit by Gonzalez et al. 2023 (arXiv:2210.16366). */
export function mergerMf({ x1, x2, eta, chi1, chi2 }: ScaledBinary, { lambda1, lambda2 }: Tides): number {
  const asymmetry = 1 - 4 * eta;
  const kappa = 3 * eta * (x1 * x1 * x1 * lambda1 + x2 * x2 * x2 * lambda2);
  const ofMasses = 1 + 0.8 * asymmetry;
  const ofSpins = 1 + 0.25 * (1 - 1.99 * asymmetry) * (x1 * x1 * chi1 + x2 * x2 * chi2);
  const above = 1 + kappa * (0.0485 * (1 + 1.8 * asymmetry) + kappa * 5.86e-6 * (1 + 599.99 * asymmetry));
  const below = 1 + kappa * (0.1 * (1 + 7.8 * asymmetry) + kappa * 1.86e-4 * (1 + 84.76 * asymmetry));
  return (0.22 * eta * ofMasses * ofSpins * above) / below;
}

/** A star's Love number grows as the orbit nears its fundamental mode: by a logistic step in M ω (equation 27). */
export interface LoveStep {
  height: number;
  steepness: number;
  centreMOmega: number;
}

export function loveStep(massRatio: number, coupling: number): LoveStep {
  return {
    height: 0.273000423 + coupling * (3.64169971e-3 + 1.7614438e-3 * massRatio),
    steepness: 27.8793291 + coupling * (1.18175396e-2 - 5.3999679e-3 * massRatio),
    centreMOmega: 0.142449682 + coupling * (-1.70505852e-5 + 3.38040594e-5 * massRatio),
  };
}

/** One body's tidal phase, over v⁵: scale (1 + n2 v² + … + n6 v⁶) / (1 + d2 v² + d3 v³), as in equation 32. */
export interface Pade {
  scale: number;
  n2: number;
  n3: number;
  n4: number;
  n5: number;
  n6: number;
  d2: number;
  d3: number;
}

/** n5, n6 and d2 are fitted. The others make the ratio's series that of the 7.5PN tidal phase, 1 + Σ pnK v^K. */
export function padeOf(x: number, lambda: number): Pade {
  if (lambda === 0) return { scale: 0, n2: 0, n3: 0, n4: 0, n5: 0, n6: 0, d2: 0, d3: 0 };
  const leading = 12 - 11 * x;
  const pn2 = (15895 - x * (4595 + x * (11430 - 1300 * x))) / (672 * leading);
  const pn3 = -Math.PI;
  const highPowers = 874828080 + x * (791891100 - x * (102135600 - 22861440 * x));
  const pn4 = (1939869350 - x * (216234195 + x * highPowers)) / (27433728 * leading);
  const pn5 = (-Math.PI * (27719 - x * (22415 - x * (7598 - 10520 * x)))) / (672 * leading);

  const kappa = 3 * (1 - x) * (x * x) * (x * x) * lambda;
  const ofKappa = Math.exp(-8.08155404e-3 * Math.log(1 + kappa));
  const ofShare = Math.exp(-1.13695919 * Math.log(x));
  const n5 = -940.654388 + 626.517157 * x + 553.629706 * ofKappa + 88.4823087 * ofShare;
  const n6 = 405.483848 - 425.525054 * x - 192.004957 * ofKappa - 51.0967553 * ofShare;
  const d2 = 3.80343306 - 25.2026996 * x - 3.08054443 * ofShare;
  const d3 = (n5 - pn5 - pn3 * d2) / pn2;
  const scale = (-3 * leading * kappa) / (16 * x * (1 - x) * (1 - x));
  return { scale, n2: pn2 + d2, n3: pn3 + d3, n4: pn4 + pn2 * d2, n5, n6, d2, d3 };
}

/**
 * The tidal amplitude is −9 κ v¹⁰ (1 + n2 v² + nHigh v^highPower) / (1 + d8 v⁸) √(6 / 5πη) of the Newtonian one.
 * It is NRTidalv2's: Dietrich et al. 2019 (arXiv:1905.06011), equation 24.
 */
export const AMPLITUDE_FIT = { n2: 449 / 108, nHigh: 22672 / 9, highPower: 5.78, d8: 13477.8073677 };
