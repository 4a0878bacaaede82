import { polynomialThrough } from "../../numerics/polynomial.ts";
import { MF_POWER_IN_V, type PhaseSeries } from "../inspiral-series.ts";
import { postNewtonianPhase, spinSpinPhase3pn } from "../post-newtonian.ts";
import type { ScaledBinary } from "../scaled-binary.ts";
import { type FitPoint, fitted } from "./fit.ts";
import * as fits from "./inspiral-phase-fits.ts";

const FIRST_NODE_MF = 0.0026;
const LAST_NODE_OVER_MINIMUM_ENERGY = 1.02;
/** Chebyshev-Lobatto points of the interval from the first node to the last. */
const NODE_FRACTIONS = [0, 1 / 4, 3 / 4, 1];

/** TaylorF2, with the spin-spin tail and cubic spin terms at 3.5PN order and the spin-orbit tail at 4PN order. */
function extendedPostNewtonianPhase(binary: ScaledBinary): PhaseSeries {
  const { x1, x2, eta, delta, chi1, chi2 } = binary;
  const series = postNewtonianPhase(binary);
  series.terms[6] += spinSpinPhase3pn(binary);

  const sum = chi1 + chi2;
  const difference = delta * (chi1 - chi2);
  const product = chi1 * chi2;
  const square1 = chi1 * chi1;
  const square2 = chi2 * chi2;
  const spinSpinTail = -Math.PI * (570 * (x1 * x1 * square1 + x2 * x2 * square2) + 1100 * eta * product);
  const cubic =
    (14585 - 44095 * eta) * (square1 * chi1 + square2 * chi2) +
    (14585 - 14925 * eta) * delta * (square1 * chi1 - square2 * chi2) +
    42195 * eta * product * (sum + difference) +
    40 * eta * eta * sum * (17 * (square1 + square2) - 14 * product);
  series.terms[7] += spinSpinTail + cubic / 48;

  const spinOrbit = (1263141 - 1588150 * eta + 94344 * eta * eta) * sum + (1263141 - 357066 * eta) * difference;
  const spinOrbitTail = ((-5 * Math.PI) / 9072) * spinOrbit;
  series.terms[8] = -spinOrbitTail;
  series.logTerms[8] = 3 * spinOrbitTail;
  return series;
}

/** Four more orders are set so that the phase's slope takes its fitted values at four nodes. */
export function inspiralPhase(binary: ScaledBinary, point: FitPoint, minimumEnergyMf: number): PhaseSeries {
  const spanMf = LAST_NODE_OVER_MINIMUM_ENERGY * minimumEnergyMf - FIRST_NODE_MF;
  const velocities = NODE_FRACTIONS.map((fraction) => Math.cbrt(Math.PI * (FIRST_NODE_MF + fraction * spanMf)));
  const third = fitted(fits.THIRD, point);
  const slopeTerms = polynomialThrough(velocities, [
    third + fitted(fits.FIRST_LESS_THIRD, point),
    third + fitted(fits.SECOND_LESS_THIRD, point),
    third,
    third + fitted(fits.FOURTH_LESS_THIRD, point),
  ]);

  const series = extendedPostNewtonianPhase(binary);
  for (let order = 8; order <= 11; order++) {
    // In the slope, relative to its leading term, order k of the phase appears times (k − 5) / −5.
    series.terms[order] += (-5 / (order - 5)) * slopeTerms[order - 8] * MF_POWER_IN_V[8];
  }
  return series;
}
