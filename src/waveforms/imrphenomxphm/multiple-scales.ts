// The angles of two precessing spins, by the multiple-scale analysis of Chatziioannou et al. 2017 (arXiv:1703.03967).
import { MOMENTUM_FOR_FRAME, MOMENTUM_FOR_OPENING } from "./coefficients.ts";
import { type MeanOrbit, meanOrbitOf, totalAt } from "./mean-orbit.ts";
import { type Momenta, OrbitalMomentum } from "./momenta.ts";
import { addWobble, fillNutationPhase, fillSpinSquared, nutationPhaseOf } from "./nutation.ts";
import { fillSpinRange } from "./spin-range.ts";
import { fillSteadyAngles, steadyPrecessionOf } from "./steady-precession.ts";
import type { Precession, Track } from "./track.ts";

function fillTotal(orbit: MeanOrbit, { count, velocity, total }: Track): void {
  const { eta } = orbit.momenta.binary;
  for (let index = 0; index < count; index++) total[index] = totalAt(orbit, eta / velocity[index]);
}

/** The law of cosines in the triangle of L, S and J. Here alone L has its post-Newtonian terms. */
function fillOpening(orbit: MeanOrbit, orbitalMomentum: OrbitalMomentum, track: Track): void {
  const { count, velocity, spinSquared, cosBeta } = track;
  for (let index = 0; index < count; index++) {
    const orbital = orbitalMomentum.at(velocity[index]);
    const total = totalAt(orbit, orbital);
    const cosine = (total * total + orbital * orbital - spinSquared[index]) / (2 * orbital * total);
    // If J is 0 the cosine is NaN, and any angle will do.
    cosBeta[index] = cosine < 1 ? Math.max(cosine, -1) : 1;
  }
}

/** The spins' mean, added to the orbit's share of the spin without precession: Pratten et al. 2021, section IV D. */
function remnantSpinOf({ momenta, spinSquared, alignedSpin }: MeanOrbit, spinIfAligned: number): number {
  const orbital = spinIfAligned - momenta.totalSpin.z;
  // LALSuite adds the two bodies' aligned spins, each of which has δ as a divisor, and at δ = 0 its sum comes out as 0.
  const aligned = momenta.binary.delta === 0 ? 0 : alignedSpin;
  return Math.sqrt(Math.abs(orbital * (orbital + 2 * aligned) + spinSquared));
}

/** Undefined where the analysis fails. Works in the first entry of `scratch`. */
export function multipleScalePrecession(momenta: Momenta, scratch: Track): Precession | undefined {
  const orbit = meanOrbitOf(momenta, scratch);
  const steady = steadyPrecessionOf(orbit);
  if (!steady) return undefined;
  const nutationPhase = nutationPhaseOf(orbit);
  const orbitalMomentum = new OrbitalMomentum(momenta, MOMENTUM_FOR_OPENING);

  return {
    orbitalAtReference: new OrbitalMomentum(momenta, MOMENTUM_FOR_FRAME).at(momenta.velocity),

    remnantSpin: (spinIfAligned) => remnantSpinOf(orbit, spinIfAligned),

    fill(track: Track): void {
      fillTotal(orbit, track);
      fillSteadyAngles(steady, track);
      fillSpinRange(momenta, track);
      fillNutationPhase(nutationPhase, track);
      addWobble(momenta, 1, track);
      addWobble(momenta, -1, track);
      fillSpinSquared(track);
      fillOpening(orbit, orbitalMomentum, track);
    },
  };
}
