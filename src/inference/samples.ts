import { quantile } from "../numerics/arrays.ts";
import { redshiftAt } from "../source/cosmology.ts";
import { type Binary, chirpMass, effectiveSpin, symmetricMassRatio, totalMass } from "../waveforms/binary.ts";
import type { Interval, PosteriorSamples } from "./parameters.ts";

/** The number of equal-weight samples in every result. */
export const SAMPLE_COUNT = 5000;

/** The columns that follow from each sample's detector-frame binary and its distance. */
export function posteriorSamples(binaries: Binary[], distancesMpc: Float64Array): PosteriorSamples {
  const column = (): Float64Array => new Float64Array(binaries.length);
  const samples = {
    mass_1: column(),
    mass_2: column(),
    chirp_mass: column(),
    total_mass: column(),
    mass_ratio: column(),
    symmetric_mass_ratio: column(),
    chi_eff: column(),
    luminosity_distance: distancesMpc,
    redshift: column(),
    mass_1_source: column(),
    mass_2_source: column(),
    chirp_mass_source: column(),
    total_mass_source: column(),
  };
  for (let row = 0; row < binaries.length; row++) {
    const binary = binaries[row];
    samples.mass_1[row] = binary.mass1;
    samples.mass_2[row] = binary.mass2;
    samples.chirp_mass[row] = chirpMass(binary);
    samples.total_mass[row] = totalMass(binary);
    samples.mass_ratio[row] = binary.mass2 / binary.mass1;
    samples.symmetric_mass_ratio[row] = symmetricMassRatio(binary);
    samples.chi_eff[row] = effectiveSpin(binary);
    samples.redshift[row] = redshiftAt(distancesMpc[row]);
    const stretch = 1 + samples.redshift[row];
    samples.mass_1_source[row] = binary.mass1 / stretch;
    samples.mass_2_source[row] = binary.mass2 / stretch;
    samples.chirp_mass_source[row] = samples.chirp_mass[row] / stretch;
    samples.total_mass_source[row] = samples.total_mass[row] / stretch;
  }
  return samples;
}

/** The other way. A bank's posterior has only the effective spin, which both bodies then take. */
export function binariesOf({ mass_1, mass_2, chi_eff, chi_1 = chi_eff, chi_2 = chi_eff }: PosteriorSamples): Binary[] {
  return Array.from(mass_1, (mass1, row) => ({ mass1, mass2: mass_2[row], spin1z: chi_1[row], spin2z: chi_2[row] }));
}

export function intervalOf(samples: Float64Array): Interval {
  return { median: quantile(samples, 0.5), low: quantile(samples, 0.05), high: quantile(samples, 0.95) };
}
