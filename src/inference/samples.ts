import { quantileOfSorted, sorted, tabulate } from "../numerics/arrays.ts";
import { redshiftAt } from "../source/cosmology.ts";
import { type Binary, chirpMass, effectiveSpin, symmetricMassRatio, totalMass } from "../waveforms/binary.ts";
import type { Interval, PosteriorSamples } from "./parameters.ts";

/** The number of equal-weight samples in every result. */
export const SAMPLE_COUNT = 5000;

/** The columns that follow from each sample's detector-frame binary and its distance. */
export function posteriorSamples(binaries: Binary[], distancesMpc: Float64Array): PosteriorSamples {
  const column = (pick: (binary: Binary) => number): Float64Array =>
    tabulate(binaries.length, (sample) => pick(binaries[sample]));
  const redshift = distancesMpc.map(redshiftAt);
  const inSourceFrame = (masses: Float64Array): Float64Array =>
    tabulate(masses.length, (sample) => masses[sample] / (1 + redshift[sample]));
  const masses = {
    mass_1: column(({ mass1 }) => mass1),
    mass_2: column(({ mass2 }) => mass2),
    chirp_mass: column(chirpMass),
    total_mass: column(totalMass),
  };
  return {
    ...masses,
    mass_ratio: column(({ mass1, mass2 }) => mass2 / mass1),
    symmetric_mass_ratio: column(symmetricMassRatio),
    chi_eff: column(effectiveSpin),
    luminosity_distance: distancesMpc,
    redshift,
    mass_1_source: inSourceFrame(masses.mass_1),
    mass_2_source: inSourceFrame(masses.mass_2),
    chirp_mass_source: inSourceFrame(masses.chirp_mass),
    total_mass_source: inSourceFrame(masses.total_mass),
  };
}

/** The other way. A bank's posterior has only the effective spin, which both bodies then take. */
export function binariesOf({ mass_1, mass_2, chi_eff, chi_1 = chi_eff, chi_2 = chi_eff }: PosteriorSamples): Binary[] {
  return Array.from(mass_1, (mass1, row) => ({ mass1, mass2: mass_2[row], spin1z: chi_1[row], spin2z: chi_2[row] }));
}

export function intervalOf(samples: Float64Array): Interval {
  const ascending = sorted(samples);
  const [median, low, high] = [0.5, 0.05, 0.95].map((probability) => quantileOfSorted(ascending, probability));
  return { median, low, high };
}
