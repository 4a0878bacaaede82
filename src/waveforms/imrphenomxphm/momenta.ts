// A binary's angular momenta at the reference frequency, over the square of its total mass. z is along L.
import { polynomial } from "../../numerics/polynomial.ts";
import { type ScaledBinary, scaledBinary } from "../scaled-binary.ts";
import type { SpinningBinary } from "../spin-angles.ts";
import { MOMENTUM_WITHOUT_SPIN, type MomentumOfSpins, type SpinOrbit } from "./coefficients.ts";

export interface Vector {
  x: number;
  y: number;
  z: number;
}

export interface Momenta {
  /** With the heavier body first. */
  binary: ScaledBinary;
  spin1: Vector;
  spin2: Vector;
  totalSpin: Vector;
  /** χ_eff, which the precession conserves. */
  effectiveSpin: number;
  /** v = (π M f)^(1/3) at the reference frequency. */
  velocity: number;
}

export function dot(first: Vector, second: Vector): number {
  return first.x * second.x + first.y * second.y + first.z * second.z;
}

/** The product of the parts in the orbital plane. */
export function dotInPlane(first: Vector, second: Vector): number {
  return first.x * second.x + first.y * second.y;
}

/** The part of the cross product along L. */
export function crossAlongOrbit(first: Vector, second: Vector): number {
  return first.x * second.y - first.y * second.x;
}

function scaledSpin(massFraction: number, x: number, y: number, z: number): Vector {
  const scale = massFraction * massFraction;
  return { x: scale * x, y: scale * y, z: scale * z };
}

/** Like LALSuite, this only renames the bodies to put the heavier first, and renames those of equal masses too. */
export function momentaOf({ binary: given, inPlaneSpins }: SpinningBinary): Momenta {
  const { mass1, mass2, spin1z, spin2z } = given;
  const isInOrder = mass1 > mass2;
  const binary = scaledBinary(isInOrder ? given : { mass1: mass2, mass2: mass1, spin1z: spin2z, spin2z: spin1z });
  const { x1, x2, chi1, chi2, velocityAtOneHz } = binary;
  const first = scaledSpin(isInOrder ? x1 : x2, inPlaneSpins.spin1x, inPlaneSpins.spin1y, spin1z);
  const second = scaledSpin(isInOrder ? x2 : x1, inPlaneSpins.spin2x, inPlaneSpins.spin2y, spin2z);
  return {
    binary,
    spin1: isInOrder ? first : second,
    spin2: isInOrder ? second : first,
    totalSpin: { x: first.x + second.x, y: first.y + second.y, z: first.z + second.z },
    effectiveSpin: x1 * chi1 + x2 * chi2,
    velocity: velocityAtOneHz * Math.cbrt(inPlaneSpins.referenceHz),
  };
}

export function spinOrbitTerm({ total, crossed }: SpinOrbit, { binary, totalSpin }: Momenta): number {
  const { eta, chi1, chi2 } = binary;
  return polynomial(total, eta) * totalSpin.z + polynomial(crossed, eta) * eta * (chi1 + chi2);
}

/** The size of L to third post-Newtonian order, as a function of v. */
export class OrbitalMomentum {
  private readonly eta: number;
  private readonly second: number;
  private readonly third: number;
  private readonly fourth: number;
  private readonly fifth: number;
  private readonly sixth: number;

  constructor(momenta: Momenta, ofSpins: MomentumOfSpins) {
    this.eta = momenta.binary.eta;
    this.second = polynomial(MOMENTUM_WITHOUT_SPIN[0], this.eta);
    this.third = spinOrbitTerm(ofSpins[0], momenta);
    this.fourth = polynomial(MOMENTUM_WITHOUT_SPIN[1], this.eta);
    this.fifth = spinOrbitTerm(ofSpins[1], momenta);
    this.sixth = polynomial(MOMENTUM_WITHOUT_SPIN[2], this.eta);
  }

  at(v: number): number {
    const corrections = this.second + v * (this.third + v * (this.fourth + v * (this.fifth + v * this.sixth)));
    return this.eta * (1 / v + v * corrections);
  }
}
