// The nutation of the spins, S² = S+² − (S+² − S−²) sn²ψ, and the wobble that it gives α and ε.
// Equations are those of Chatziioannou et al. 2017 (arXiv:1703.03967), in the forms that LALSuite uses by default.
import { clamp } from "../../numerics/arrays.ts";
import { quickAtan, quickCosine, quickSine } from "../../numerics/elementary.ts";
import { inverseEllipticSine } from "../../numerics/elliptic.ts";
import type { MeanOrbit } from "./mean-orbit.ts";
import { dot } from "./momenta.ts";
import type { Track } from "./track.ts";

/** A smaller swing of S² counts as no nutation. */
export const SMALLEST_SWING = 1e-5;

/** ψ = start + scale (1 + first v + second v²) / v³: equation 51. */
export interface NutationPhase {
  start: number;
  scale: number;
  first: number;
  second: number;
}

function phaseAt({ start, scale, first, second }: NutationPhase, v: number): number {
  return start + (scale * (1 + v * (first + v * second))) / (v * v * v);
}

/** Equations C2 and C3. */
function secondOrderOfPhase({ momenta, spinSquared, alignedSpin, chirpRate }: MeanOrbit): number {
  const { binary, spin1, spin2, effectiveSpin: xi } = momenta;
  const { x1, x2, eta, delta } = binary;
  const squared1 = dot(spin1, spin1);
  const squared2 = dot(spin2, spin2);
  // δ² times the square of each spin's part in the plane, on average.
  const inPlane1 = delta * delta * squared1 - (x1 * alignedSpin - eta * xi) ** 2;
  const inPlane2 = delta * delta * squared2 - (x2 * alignedSpin - eta * xi) ** 2;
  const ofAligned = -10 * alignedSpin * alignedSpin + (14 - 16 * eta) * alignedSpin * xi - (3 - 2 * eta) * xi * xi;
  const ofSizes = (x2 * (1 + x1) * squared1) / x1 + (1 + x2) * squared2 - 2 * x2 * spinSquared;
  const ofInPlane = 2 * x2 * Math.sqrt(Math.abs(inPlane1 * inPlane2));
  const ofSpins = x2 * x2 * ofAligned + (delta * delta * ofSizes + ofInPlane) / x1;
  return (-3 * chirpRate[2]) / chirpRate[0] + (1.5 * ofSpins) / (x1 * delta * delta) ** 2;
}

/** Not finite for equal masses, whose S² is constant. */
export function nutationPhaseOf(orbit: MeanOrbit): NutationPhase {
  const { momenta, highest, swing, span, alignedSpin, chirpRate } = orbit;
  const { binary, spin1, spin2, totalSpin, effectiveSpin, velocity } = momenta;
  const { eta, delta } = binary;
  const phase = {
    start: 0,
    scale: (-0.75 * delta) / chirpRate[0],
    first: (3 * (2 * eta * effectiveSpin - alignedSpin)) / (delta * delta),
    second: secondOrderOfPhase(orbit),
  };
  if (swing < SMALLEST_SWING) return phase;
  // The sign of L · (S1 × S2) tells whether S² is rising. Where it is 0, LALSuite starts from S+² even if S is at S−.
  const sign = Math.sign(spin1.x * spin2.y - spin1.y * spin2.x);
  const sine = sign * Math.sqrt(clamp((highest - dot(totalSpin, totalSpin)) / swing, 0, 1));
  phase.start = inverseEllipticSine(sine, swing / span) - phaseAt(phase, velocity);
  return phase;
}

export function fillNutationPhase(phase: NutationPhase, { count, velocity, nutationPhase }: Track): void {
  for (let index = 0; index < count; index++) nutationPhase[index] = phaseAt(phase, velocity[index]);
}

/**
 * dα/dt has a pole where L is along J, and another where it is against J. The wobble from either is
 * (ψ − atan(√(end / start) tan ψ)) / √(start end), where S² begins `start` away from the pole and swings to `end`.
 */
function wobbleNearPole(start: number, end: number, sine: number, cosine: number): number {
  const size = Math.abs(start);
  const geometric = Math.sqrt(Math.abs(start * end));
  return quickAtan(((size - geometric) * sine) / (size + geometric + (size - geometric) * cosine)) / geometric;
}

/** Adds equation 67 to `alpha` and F19 to `epsilon`, with the polynomials of appendix B factored at their poles. */
export function addWobble({ momenta, imbalance }: MeanOrbit, track: Track): void {
  const { count, velocity, total, highest, swing, span, nutationPhase, alpha, epsilon } = track;
  const { eta } = momenta.binary;
  const xi = momenta.effectiveSpin;
  for (let index = 0; index < count; index++) {
    if (swing[index] < SMALLEST_SWING) continue;
    const v = velocity[index];
    const orbital = eta / v;
    const difference = total[index] - orbital;
    const sum = total[index] + orbital;
    const fromAlong = highest[index] - difference * difference;
    const fromAgainst = sum * sum - highest[index];
    const strengthAlong = Math.abs(difference * (difference - 2 * eta * xi) - imbalance);
    const strengthAgainst = Math.abs(sum * (sum + 2 * eta * xi) - imbalance);

    const sine = quickSine(2 * nutationPhase[index]);
    const cosine = quickCosine(2 * nutationPhase[index]);
    const scale = (xi * v < 1 ? orbital : -orbital) / Math.sqrt(eta * span[index]);
    const along = scale * strengthAlong * wobbleNearPole(fromAlong, fromAlong - swing[index], sine, cosine);
    const against = scale * strengthAgainst * wobbleNearPole(fromAgainst, fromAgainst + swing[index], sine, cosine);
    // At a pole itself the wobble is 0 / 0.
    if (!Number.isFinite(along + against)) continue;
    const signedAlong = fromAlong < 0 ? -along : along;
    const signedAgainst =
      fromAlong * (fromAlong - swing[index]) * (fromAgainst + swing[index]) < 0 ? -against : against;
    alpha[index] += signedAlong - signedAgainst;
    epsilon[index] += signedAlong + signedAgainst;
  }
}
