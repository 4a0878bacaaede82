// What a source has beyond the four parameters of a `Binary`.
import type { Binary } from "./binary.ts";

/** Each body's dimensionless tidal deformability Λ, which is 0 for a black hole. */
export interface Tides {
  lambda1: number;
  lambda2: number;
}

/** The dimensionless spins in the orbital plane, in LALSuite's frame, as the dominant mode passes `referenceHz`. */
export interface InPlaneSpins {
  spin1x: number;
  spin1y: number;
  spin2x: number;
  spin2y: number;
  referenceHz: number;
}

/**
 * Every intrinsic parameter of a source; body 1 is the same body in each part. It holds a `Binary` and is not one, so
 * the compiler refuses it wherever only four parameters would be read.
 */
export interface FullBinary {
  binary: Binary;
  tides: Tides;
  inPlaneSpins: InPlaneSpins;
}

export const DEFAULT_REFERENCE_HZ = 20;
export const NO_TIDES: Tides = { lambda1: 0, lambda2: 0 };
export const NO_IN_PLANE_SPINS: InPlaneSpins = {
  spin1x: 0,
  spin1y: 0,
  spin2x: 0,
  spin2y: 0,
  referenceHz: DEFAULT_REFERENCE_HZ,
};

/** Two black holes with spins along the orbital angular momentum. */
export function plainBinary(binary: Binary): FullBinary {
  return { binary, tides: NO_TIDES, inPlaneSpins: NO_IN_PLANE_SPINS };
}
