// The nutation of the spins, S² = S+² − (S+² − S−²) sn²ψ, and the wobble that it gives α and ε.
// Equations are those of Chatziioannou et al. 2017 (arXiv:1703.03967), in the forms that LALSuite uses by default.
import { quickAtan, quickCosine, quickSine } from "../../numerics/elementary.ts";
import { ellipticSineSquared, inverseEllipticSine } from "../../numerics/elliptic.ts";
import type { MeanOrbit } from "./mean-orbit.ts";
import { crossAlongOrbit, dot, type Momenta } from "./momenta.ts";
import type { Track } from "./track.ts";

/** A smaller swing of S² counts as no nutation. */
const SMALLEST_SWING = 1e-5;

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
  const { momenta, range, alignedSpin, chirpRate } = orbit;
  const { binary, spin1, spin2, effectiveSpin, velocity } = momenta;
  const { eta, delta } = binary;
  const phase = {
    start: 0,
    scale: (-0.75 * delta) / chirpRate[0],
    first: (3 * (2 * eta * effectiveSpin - alignedSpin)) / (delta * delta),
    second: secondOrderOfPhase(orbit),
  };
  const swing = range.rise + range.fall;
  if (swing < SMALLEST_SWING) return phase;
  // The sign of L · (S1 × S2) tells whether S² is rising. Where it is 0, LALSuite starts from S+² even if S is at S−.
  const sine = Math.sign(crossAlongOrbit(spin1, spin2)) * Math.sqrt(range.rise / swing);
  phase.start = inverseEllipticSine(sine, swing / range.span) - phaseAt(phase, velocity);
  return phase;
}

/** Fills `nutationPhase`, `doubleSine` and `doubleCosine`. */
export function fillNutationPhase(phase: NutationPhase, track: Track): void {
  const { count, velocity, nutationPhase, doubleSine, doubleCosine } = track;
  for (let index = 0; index < count; index++) {
    const psi = phaseAt(phase, velocity[index]);
    nutationPhase[index] = psi;
    doubleSine[index] = quickSine(2 * psi);
    doubleCosine[index] = quickCosine(2 * psi);
  }
}

export function fillSpinSquared({ count, highest, swing, span, nutationPhase, spinSquared }: Track): void {
  for (let index = 0; index < count; index++) {
    spinSquared[index] = highest[index];
    if (swing[index] < SMALLEST_SWING) continue;
    spinSquared[index] -= swing[index] * ellipticSineSquared(nutationPhase[index], swing[index] / span[index]);
  }
}

/**
 * As a function of S², dα/dt has a pole where L is along J (`side` 1) and another where it is against J (`side` −1).
 * This adds one pole's term of equation 67 to `alpha`, and of F19 to `epsilon`. The polynomials of appendix B factor
 * there, and leave (ψ − atan(√(end / start) tan ψ)) √(1 − start / span), where S² swings from `start` to `end` as
 * measured from the pole.
 */
export function addWobble({ binary: { eta }, effectiveSpin }: Momenta, side: 1 | -1, track: Track): void {
  const { count, velocity, total, highest, swing, span, doubleSine, doubleCosine, alpha, epsilon } = track;
  for (let index = 0; index < count; index++) {
    if (swing[index] < SMALLEST_SWING) continue;
    const spinAtPole = side * total[index] - eta / velocity[index];
    const start = highest[index] - spinAtPole * spinAtPole;
    const startRoot = Math.sqrt(Math.abs(start));
    const endRoot = Math.sqrt(Math.abs(start - swing[index]));
    const uneven = startRoot - endRoot;
    const lag = quickAtan((uneven * doubleSine[index]) / (startRoot + endRoot + uneven * doubleCosine[index]));
    const size = lag * Math.sqrt(Math.abs(1 - start / span[index]));
    const wobble = start * (1 - effectiveSpin * velocity[index]) < 0 ? -size : size;
    alpha[index] += wobble;
    epsilon[index] += side * wobble;
  }
}
