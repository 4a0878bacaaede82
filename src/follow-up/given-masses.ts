// What a user says of the masses: a trigger if it is enough for a template, and else a hint for the search.
import { InputError } from "../errors.ts";
import { type Binary, checkedBinary, componentMasses } from "../waveforms/binary.ts";
import type { MassHint } from "./input.ts";

export interface GivenMasses {
  binary?: Binary;
  hint?: MassHint;
}

/** Refuses impossible values, naming `origin`. */
export function checkedHint(hint: MassHint, origin: string): MassHint {
  for (const mass of Object.values(hint)) {
    if (mass === undefined || (mass > 0 && Number.isFinite(mass))) continue;
    throw new InputError(`${origin}: a mass is ${mass}. Give a positive mass, in solar masses.`);
  }
  return hint;
}

export function givenMasses(given: Partial<Binary> & MassHint, origin: string): GivenMasses {
  const { mass1, mass2, chirpMass, spin1z, spin2z } = given;
  if (mass1 !== undefined && mass2 !== undefined) {
    const binary = checkedBinary({ mass1, mass2, spin1z, spin2z }, origin);
    if (chirpMass === undefined) return { binary };
    // The chirp mass is the better measured, so the two masses give only their ratio.
    checkedHint({ chirpMass }, origin);
    return { binary: { ...binary, ...componentMasses(chirpMass, binary.mass2 / binary.mass1) } };
  }
  if (spin1z !== undefined || spin2z !== undefined) {
    throw new InputError(`${origin}: a spin is of use only with both masses. Give both, or leave the spins out.`);
  }
  const hint = checkedHint({ mass1, mass2, chirpMass }, origin);
  return Object.values(hint).some((mass) => mass !== undefined) ? { hint } : {};
}
