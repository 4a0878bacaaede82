// The angles of a binary whose in-plane spin is all on the heavier body: Pratten et al. 2021, section IV A.
import { polynomial } from "../../numerics/polynomial.ts";
import { MOMENTUM_FOR_SINGLE_SPIN, SINGLE_SPIN_TERMS } from "./coefficients.ts";
import { type Momenta, OrbitalMomentum } from "./momenta.ts";
import type { Precession, Track } from "./track.ts";

const LOWEST_POWER = -3;

/** The factors are those of v⁻³, v⁻², v⁻¹, ln v³ and v. */
function angleAt(factors: readonly number[], v: number, logVelocity: number): number {
  return (factors[0] + v * (factors[1] + v * factors[2])) / (v * v * v) + 3 * factors[3] * logVelocity + factors[4] * v;
}

export function singleSpinPrecession(momenta: Momenta, chiP: number): Precession {
  const { x1, x2, eta, delta } = momenta.binary;
  const alphaFactors = [0, 0, 0, 0, 0];
  const epsilonFactors = [0, 0, 0, 0, 0];
  for (const { power, aligned, inPlane, factors } of SINGLE_SPIN_TERMS) {
    const ofSpins = (momenta.effectiveSpin / x2) ** aligned * ((chiP * x1) / x2) ** inPlane;
    const rows = factors.map((row) => polynomial(row, eta));
    const term = ofSpins * polynomial(rows, delta / x1);
    alphaFactors[power - LOWEST_POWER] += term;
    if (inPlane === 0) epsilonFactors[power - LOWEST_POWER] += term;
  }
  const orbital = new OrbitalMomentum(momenta, MOMENTUM_FOR_SINGLE_SPIN);
  const inPlaneSpin = chiP * x1 * x1;

  return {
    orbitalAtReference: orbital.at(momenta.velocity),

    remnantSpin: (spinIfAligned) => Math.hypot(spinIfAligned, inPlaneSpin),

    fill({ count, velocity, logVelocity, alpha, epsilon, cosBeta }: Track): void {
      for (let index = 0; index < count; index++) {
        const v = velocity[index];
        alpha[index] = angleAt(alphaFactors, v, logVelocity[index]);
        epsilon[index] = angleAt(epsilonFactors, v, logVelocity[index]);
        const alongOrbit = orbital.at(v) + momenta.totalSpin.z;
        cosBeta[index] = alongOrbit / Math.sqrt(alongOrbit * alongOrbit + inPlaneSpin * inPlaneSpin);
      }
    },
  };
}
