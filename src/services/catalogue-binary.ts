import { InputError } from "../errors.ts";
import { redshiftAt } from "../source/cosmology.ts";
import { type Binary, checkedBinary, chirpMass, componentMasses } from "../waveforms/binary.ts";
import type { CatalogueEvent } from "./gwosc-event.ts";

/** On simulated signals, the first bank makes up for an error of 1% at 5.6 M☉, and only of 0.3% below 3 M☉. */
const HEAVIEST_DOUBTFUL_CHIRP_MASS = 6;
const MEDIANS_ERROR = 0.004;

/**
 * A template from the catalogue's source-frame medians. Medians of the two masses do not make the median chirp mass,
 * which is what a template must get right, so they give only the mass ratio. The distance is printed to more digits
 * than the redshift.
 */
export function catalogueBinary({ name, medians }: CatalogueEvent): Binary {
  const given: Partial<Record<string, number>> = medians;
  const { mass_1_source: mass1, mass_2_source: mass2, luminosity_distance: distanceMpc, chi_eff: spin = 0 } = given;
  if (mass1 === undefined || mass2 === undefined) {
    throw new InputError(`GWOSC gives no masses for ${name}. Add --mass1 and --mass2, or a "trigger" in a spec.`);
  }
  const redshift = distanceMpc === undefined ? (given.redshift ?? 0) : redshiftAt(distanceMpc);
  const chirp = given.chirp_mass ?? (given.chirp_mass_source ?? chirpMass({ mass1, mass2 })) * (1 + redshift);
  return checkedBinary({ ...componentMasses(chirp, mass2 / mass1), spin1z: spin, spin2z: spin }, `GWOSC's ${name}`);
}

/**
 * How wrong, relatively, the chirp mass of `catalogueBinary` may be; undefined if a bank reaches that far anyway.
 * It is half of the last digit printed, and the difference between a product of medians and the median of products.
 */
export function chirpMassDoubt(event: CatalogueEvent): number | undefined {
  if (chirpMass(catalogueBinary(event)) > HEAVIEST_DOUBTFUL_CHIRP_MASS) return undefined;
  const { chirp_mass, chirp_mass_source, mass_2_source } = event.medians;
  const printed = chirp_mass ?? chirp_mass_source ?? mass_2_source;
  const decimals = Math.max(1, String(printed).split(".")[1]?.length ?? 0);
  return (0.5 * 10 ** -decimals) / printed + MEDIANS_ERROR;
}
