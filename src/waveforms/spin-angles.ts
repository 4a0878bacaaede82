// Bilby's angles for the spins and the line of sight (Farr et al. 2014, arXiv:1404.7070), to and from LALSuite's
// Cartesian spins. There z is along the orbital angular momentum L, and the observer has the azimuth π/2 − phase.
import { TWO_PI } from "../numerics/constants.ts";
import type { Binary } from "./binary.ts";
import type { FullBinary } from "./full-binary.ts";
import { scaledBinary } from "./scaled-binary.ts";

export type SpinningBinary = Pick<FullBinary, "binary" | "inPlaneSpins">;

/** Where the observer is, as the dominant mode passes the reference frequency. */
export interface View {
  /** The angle from L to the line of sight. */
  inclination: number;
  /** The orbital phase. */
  phase: number;
}

export interface SpinAngles {
  a1: number;
  a2: number;
  /** The angle from L to each spin. */
  tilt1: number;
  tilt2: number;
  /** The azimuth of spin 2 about L, from spin 1. */
  phi12: number;
  /** The azimuth of L about the total angular momentum J, about which the observer has the azimuth π/2. */
  phiJl: number;
  /** The angle from J to the line of sight. */
  thetaJn: number;
}

interface Direction {
  polar: number;
  azimuth: number;
}

function directionOf(x: number, y: number, z: number): Direction {
  return { polar: Math.atan2(Math.hypot(x, y), z), azimuth: Math.atan2(y, x) };
}

/** A direction after a turn about the y axis, which takes z towards x. */
function tipped({ polar, azimuth }: Direction, angle: number): Direction {
  const [x, y, z] = [Math.sin(polar) * Math.cos(azimuth), Math.sin(polar) * Math.sin(azimuth), Math.cos(polar)];
  return directionOf(x * Math.cos(angle) + z * Math.sin(angle), y, z * Math.cos(angle) - x * Math.sin(angle));
}

/** The direction of J. The convention takes L to first post-Newtonian order, whatever the waveform. */
function totalMomentum({ binary, inPlaneSpins }: SpinningBinary): Direction {
  const { mass1, mass2, spin1z, spin2z } = binary;
  const { spin1x, spin1y, spin2x, spin2y, referenceHz } = inPlaneSpins;
  // Without precession Bilby's θ_JN is the inclination, even where the spins outweigh L and J points the other way.
  if (Math.hypot(spin1x, spin1y, spin2x, spin2y) === 0) return { polar: 0, azimuth: 0 };
  const { eta, velocityAtOneHz } = scaledBinary(binary);
  const velocity = velocityAtOneHz * Math.cbrt(referenceHz);
  const orbital = ((mass1 * mass2) / velocity) * (1 + (3 / 2 + eta / 6) * velocity * velocity);
  const total = (spin1: number, spin2: number): number => mass1 * mass1 * spin1 + mass2 * mass2 * spin2;
  return directionOf(total(spin1x, spin2x), total(spin1y, spin2y), orbital + total(spin1z, spin2z));
}

/** As Bilby's `bilby_to_lalsimulation_spins`, with masses in M☉. Either body may be the heavier. */
export function cartesianSpins(
  { mass1, mass2 }: Pick<Binary, "mass1" | "mass2">,
  { a1, a2, tilt1, tilt2, phi12, phiJl, thetaJn }: SpinAngles,
  phase: number,
  referenceHz: number,
): SpinningBinary & Pick<View, "inclination"> {
  const binary = { mass1, mass2, spin1z: a1 * Math.cos(tilt1), spin2z: a2 * Math.cos(tilt2) };
  // The sine of Math.PI is not quite 0.
  const sine = (tilt: number): number => (tilt === Math.PI ? 0 : Math.sin(tilt));
  const [inPlane1, inPlane2] = [a1 * sine(tilt1), a2 * sine(tilt2)];
  const withSpin1At = (azimuth: number): SpinningBinary => ({
    binary,
    inPlaneSpins: {
      spin1x: inPlane1 * Math.cos(azimuth),
      spin1y: inPlane1 * Math.sin(azimuth),
      spin2x: inPlane2 * Math.cos(azimuth + phi12),
      spin2y: inPlane2 * Math.sin(azimuth + phi12),
      referenceHz,
    },
  });
  // In a frame that has J in its x-z plane, find the observer. Then turn about L to put the observer in place.
  const total = totalMomentum(withSpin1At(0));
  const observer = tipped({ polar: thetaJn, azimuth: 1.5 * Math.PI - phiJl }, total.polar);
  return { ...withSpin1At(Math.PI / 2 - phase - observer.azimuth - total.azimuth), inclination: observer.polar };
}

/** The inverse of `cartesianSpins`, with azimuths from 0 to 2π. An angle that the source leaves open is arbitrary. */
export function spinAngles(source: SpinningBinary, { inclination, phase }: View): SpinAngles {
  const { spin1z, spin2z } = source.binary;
  const { spin1x, spin1y, spin2x, spin2y } = source.inPlaneSpins;
  const [first, second] = [directionOf(spin1x, spin1y, spin1z), directionOf(spin2x, spin2y, spin2z)];
  const total = totalMomentum(source);
  const observer = tipped({ polar: inclination, azimuth: Math.PI / 2 - phase - total.azimuth }, -total.polar);
  return {
    a1: Math.hypot(spin1x, spin1y, spin1z),
    a2: Math.hypot(spin2x, spin2y, spin2z),
    tilt1: first.polar,
    tilt2: second.polar,
    phi12: (second.azimuth - first.azimuth + TWO_PI) % TWO_PI,
    phiJl: (1.5 * Math.PI - observer.azimuth) % TWO_PI,
    thetaJn: observer.polar,
  };
}

/** χ_p of Schmidt, Ohme and Hannam 2015 (arXiv:1408.1810): the in-plane spin that drives the precession most. */
export function precessingSpin({ binary: { mass1, mass2 }, inPlaneSpins }: SpinningBinary): number {
  const { spin1x, spin1y, spin2x, spin2y } = inPlaneSpins;
  const [weight1, weight2] = [mass1 * (4 * mass1 + 3 * mass2), mass2 * (4 * mass2 + 3 * mass1)];
  const strongest = Math.max(weight1 * Math.hypot(spin1x, spin1y), weight2 * Math.hypot(spin2x, spin2y));
  return strongest / Math.max(weight1, weight2);
}
