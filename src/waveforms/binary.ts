import { InputError } from "../errors.ts";
import { rounded } from "../numerics/rounding.ts";

/** Detector-frame masses in M☉, with mass1 ≥ mass2, and dimensionless spins along the orbital angular momentum. */
export interface Binary {
  mass1: number;
  mass2: number;
  spin1z: number;
  spin2z: number;
}

export type Masses = Pick<Binary, "mass1" | "mass2">;

export function totalMass({ mass1, mass2 }: Masses): number {
  return mass1 + mass2;
}

export function symmetricMassRatio({ mass1, mass2 }: Masses): number {
  return Math.min(0.25, (mass1 * mass2) / (mass1 + mass2) ** 2);
}

export function chirpMass(masses: Masses): number {
  return totalMass(masses) * symmetricMassRatio(masses) ** 0.6;
}

export function effectiveSpin({ mass1, mass2, spin1z, spin2z }: Binary): number {
  return (mass1 * spin1z + mass2 * spin2z) / (mass1 + mass2);
}

/** Component masses from the chirp mass and the mass ratio, mass2 / mass1. */
export function componentMasses(chirp: number, massRatio: number): Masses {
  const mass1 = (chirp * (1 + massRatio) ** 0.2) / massRatio ** 0.6;
  return { mass1, mass2: mass1 * massRatio };
}

/** A user's binary with the heavier body first. Refuses impossible values, naming `origin`. */
export function checkedBinary(given: Masses & Partial<Binary>, origin: string): Binary {
  const { mass1, mass2, spin1z = 0, spin2z = 0 } = given;
  for (const [name, mass] of Object.entries({ mass1, mass2 })) {
    if (!(mass > 0 && Number.isFinite(mass))) {
      throw new InputError(`${origin}: ${name} is ${rounded(mass, 6)}. Give a positive mass, in solar masses.`);
    }
  }
  for (const [name, spin] of Object.entries({ spin1z, spin2z })) {
    if (!(Math.abs(spin) <= 1)) {
      throw new InputError(`${origin}: ${name} is ${rounded(spin, 6)}. Give a dimensionless spin from -1 to 1.`);
    }
  }
  if (mass1 >= mass2) return { mass1, mass2, spin1z, spin2z };
  return { mass1: mass2, mass2: mass1, spin1z: spin2z, spin2z: spin1z };
}

export function describeBinary({ mass1, mass2, spin1z, spin2z }: Binary): string {
  const short = (value: number): number => Number(value.toPrecision(4));
  return `masses ${short(mass1)} + ${short(mass2)}, spins ${short(spin1z)} and ${short(spin2z)}`;
}

/** The `outOfRange` of a model that holds for any Kerr spins, up to a largest ratio of the masses. */
export function beyondMassRatio({ mass1, mass2, spin1z, spin2z }: Binary, largestRatio: number): string | undefined {
  if (!(mass1 > 0 && mass2 > 0)) return "masses must be positive";
  if (!(Math.abs(spin1z) <= 1 && Math.abs(spin2z) <= 1)) return "spins must be from -1 to 1";
  if (mass1 <= largestRatio * mass2 && mass2 <= largestRatio * mass1) return undefined;
  return `one mass is more than ${largestRatio} times the other`;
}
