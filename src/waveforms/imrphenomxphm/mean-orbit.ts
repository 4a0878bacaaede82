// What the multiple-scale analysis holds fixed through the inspiral, from the spins at the reference frequency.
// Equations are those of Chatziioannou et al. 2017 (arXiv:1703.03967).
import { polynomial } from "../../numerics/polynomial.ts";
import { CHIRP_RATE } from "./coefficients.ts";
import { dot, dotInPlane, type Momenta, spinOrbitTerm } from "./momenta.ts";
import { type ReferenceRange, referenceRangeOf } from "./spin-range.ts";
import type { Track } from "./track.ts";

export interface MeanOrbit {
  momenta: Momenta;
  range: ReferenceRange;
  /** S², averaged over the nutation: equation 45. */
  spinSquared: number;
  /** The mean part of S along L, c1 / η, so that J² = L² + 2 L alignedSpin + spinSquared: equation 41. */
  alignedSpin: number;
  /** alignedSpin less its value at the reference frequency. */
  alignedShift: number;
  /** spinSquared − alignedSpin², without the loss of digits. */
  inPlaneSquared: number;
  /** dω/dt over v¹¹, as the factors of v⁰ to v⁴. */
  chirpRate: number[];
}

/** The spins are those at the reference frequency, not their means: so LALSuite has it by default. */
function chirpRateOf(momenta: Momenta): number[] {
  const { binary, spin1, spin2 } = momenta;
  const { x1, x2, eta } = binary;
  const { leading, second, third, thirdOfSpins, fourth, mutualSpins, ownSpins } = CHIRP_RATE;
  const mutual = (mutualSpins.whole * dot(spin1, spin2) + mutualSpins.alongOrbit * spin1.z * spin2.z) / eta;
  const own1 = (ownSpins.whole * dot(spin1, spin1) + ownSpins.alongOrbit * spin1.z * spin1.z) / (x1 * x1);
  const own2 = (ownSpins.whole * dot(spin2, spin2) + ownSpins.alongOrbit * spin2.z * spin2.z) / (x2 * x2);
  const scale = leading * eta;
  return [
    scale,
    0,
    scale * polynomial(second, eta),
    scale * (third + spinOrbitTerm(thirdOfSpins, momenta)),
    scale * (polynomial(fourth, eta) + mutual + own1 + own2),
  ];
}

/** Works in the first entry of `scratch`. */
export function meanOrbitOf(momenta: Momenta, scratch: Track): MeanOrbit {
  const { binary, totalSpin, velocity } = momenta;
  const range = referenceRangeOf(momenta, scratch);
  const squareShift = (range.rise - range.fall) / 2;
  const alignedShift = (-squareShift * velocity) / (2 * binary.eta);
  return {
    momenta,
    range,
    spinSquared: dot(totalSpin, totalSpin) + squareShift,
    alignedSpin: totalSpin.z + alignedShift,
    alignedShift,
    inPlaneSquared: dotInPlane(totalSpin, totalSpin) + squareShift - alignedShift * (2 * totalSpin.z + alignedShift),
    chirpRate: chirpRateOf(momenta),
  };
}

/** The size of J, for a size of L. */
export function totalAt({ alignedSpin, spinSquared }: MeanOrbit, orbital: number): number {
  return Math.sqrt(Math.abs(orbital * (orbital + 2 * alignedSpin) + spinSquared));
}
