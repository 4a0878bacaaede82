// What a source has beyond the four parameters of a `Binary`.
import { InputError } from "../errors.ts";
import { type Binary, checkedBinary } from "./binary.ts";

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

/** The same source, with the bodies renamed if the second is the heavier. */
export function heavierFirst(source: FullBinary): FullBinary {
  const { binary, tides, inPlaneSpins: spins } = source;
  if (binary.mass1 >= binary.mass2) return source;
  return {
    binary: { mass1: binary.mass2, mass2: binary.mass1, spin1z: binary.spin2z, spin2z: binary.spin1z },
    tides: { lambda1: tides.lambda2, lambda2: tides.lambda1 },
    inPlaneSpins: { ...spins, spin1x: spins.spin2x, spin1y: spins.spin2y, spin2x: spins.spin1x, spin2y: spins.spin1y },
  };
}

/** A source under the names of flags and of a table's columns. */
export type SourceValues = Pick<Binary, "mass1" | "mass2"> & Partial<Binary & Tides & InPlaneSpins>;

/** Components of 0.6 and 0.8 make a magnitude of 1, to this. */
const ROUNDING = 1e-12;

/** A user's source with the heavier body first. Refuses impossible values, naming `origin`. */
export function checkedSource(given: SourceValues, origin: string): FullBinary {
  checkedBinary(given, origin);
  const { mass1, mass2, spin1z = 0, spin2z = 0, lambda1 = 0, lambda2 = 0 } = given;
  const { spin1x = 0, spin1y = 0, spin2x = 0, spin2y = 0, referenceHz = DEFAULT_REFERENCE_HZ } = given;
  for (const [name, lambda] of Object.entries({ lambda1, lambda2 })) {
    if (lambda >= 0 && Number.isFinite(lambda)) continue;
    throw new InputError(`${origin}: ${name} is ${lambda}. Give a dimensionless tidal deformability of 0 or more.`);
  }
  for (const [index, size] of [Math.hypot(spin1x, spin1y, spin1z), Math.hypot(spin2x, spin2y, spin2z)].entries()) {
    if (size <= 1 + ROUNDING) continue;
    throw new InputError(
      `${origin}: spin${index + 1} has the magnitude ${Number(size.toPrecision(4))}. Give components whose magnitude is at most 1.`,
    );
  }
  if (!(referenceHz > 0 && Number.isFinite(referenceHz))) {
    throw new InputError(`${origin}: the reference frequency is ${referenceHz}. Give a positive one, in Hz.`);
  }
  const inPlaneSpins = { spin1x, spin1y, spin2x, spin2y, referenceHz };
  return heavierFirst({ binary: { mass1, mass2, spin1z, spin2z }, tides: { lambda1, lambda2 }, inPlaneSpins });
}
