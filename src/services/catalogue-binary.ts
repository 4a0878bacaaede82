import { redshiftAt } from "../source/cosmology.ts";
import { type Binary, checkedBinary, chirpMass, componentMasses } from "../waveforms/binary.ts";
import type { CatalogueEvent } from "./gwosc-event.ts";

/**
 * A template from the catalogue's source-frame medians. Medians of the two masses do not make the median chirp mass,
 * which is what a template must get right, so they give only the mass ratio. The distance is printed to more digits
 * than the redshift. Undefined if the catalogue lists no masses.
 */
export function catalogueBinary({ name, medians }: CatalogueEvent): Binary | undefined {
  const given: Partial<Record<string, number>> = medians;
  const { mass_1_source: mass1, mass_2_source: mass2, luminosity_distance: distanceMpc, chi_eff: spin = 0 } = given;
  if (mass1 === undefined || mass2 === undefined) return undefined;
  const redshift = distanceMpc === undefined ? (given.redshift ?? 0) : redshiftAt(distanceMpc);
  const chirp = given.chirp_mass ?? (given.chirp_mass_source ?? chirpMass({ mass1, mass2 })) * (1 + redshift);
  return checkedBinary({ ...componentMasses(chirp, mass2 / mass1), spin1z: spin, spin2z: spin }, `GWOSC's ${name}`);
}
