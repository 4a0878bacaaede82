// A spinning neutron star is more oblate than a black hole. The phase that this adds is equation 27 of
// Dietrich et al. 2019 (arXiv:1905.06011).
import { polynomial } from "../../numerics/polynomial.ts";
import type { Tides } from "../full-binary.ts";
import type { ScaledBinary } from "../scaled-binary.ts";

// Fits that hold for any equation of state, as in LALSuite. Each moment is in units of a black hole's.
/** ln(quadrupole), in powers of ln Λ. */
const QUADRUPOLE_FIT = [0.194, 0.0936, 0.0474, -0.00421, 0.000123];
/** ln(octupole), in powers of ln(quadrupole). */
const OCTUPOLE_FIT = [0.003131, 2.071, -0.7152, 0.2458, -0.03309];
/** A body that deforms less than this has a black hole's quadrupole. */
const LEAST_LAMBDA = 0.5;

/** The phase is inverse / v + linear · v + quadratic · v²: the orders 2PN, 3PN and 3.5PN. */
export interface SpinMomentPhase {
  inverse: number;
  linear: number;
  quadratic: number;
}

function addBody(phase: SpinMomentPhase, x: number, chi: number, otherChi: number, lambda: number): void {
  const otherX = 1 - x;
  const logQuadrupole = lambda < LEAST_LAMBDA ? 0 : polynomial(QUADRUPOLE_FIT, Math.log(lambda));
  const spinSquared = x * x * chi * chi;
  const scale = 3 / (128 * x * otherX);
  const quadrupole = scale * spinSquared * (Math.exp(logQuadrupole) - 1);
  const octupole = scale * spinSquared * x * chi * (Math.exp(polynomial(OCTUPOLE_FIT, logQuadrupole)) - 1);
  const spinOrbit = (x + 308 / 3) * x * chi + (otherX - 89 / 3) * otherX * otherChi;
  phase.inverse -= 50 * quadrupole;
  phase.linear += (47035 / 84 + (2935 / 6) * x - 120 * x * x) * quadrupole;
  phase.quadratic += (10 * spinOrbit - 400 * Math.PI) * quadrupole - 440 * octupole;
}

export function spinMomentPhase({ x1, x2, chi1, chi2 }: ScaledBinary, { lambda1, lambda2 }: Tides): SpinMomentPhase {
  const phase = { inverse: 0, linear: 0, quadratic: 0 };
  addBody(phase, x1, chi1, chi2, lambda1);
  addBody(phase, x2, chi2, chi1, lambda2);
  return phase;
}
