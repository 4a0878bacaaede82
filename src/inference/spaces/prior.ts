// The LVK's prior for masses and aligned spins, and the bodies that it takes for neutron stars.
import { sum, tabulate } from "../../numerics/arrays.ts";
import type { Random } from "../../numerics/random.ts";
import { componentMasses } from "../../waveforms/binary.ts";

/** Uniform in Euclidean volume, or in comoving volume and source-frame time. */
export const DISTANCE_PRIORS = ["euclidean", "comoving"] as const;

/** Limits of the prior, under the names of a `--prior` file. */
export interface Prior {
  chirp_mass: [number, number];
  mass_ratio: [number, number];
  spin_max: number;
  distance_max: number;
  /** Without it, "euclidean". */
  distance_prior?: (typeof DISTANCE_PRIORS)[number];
  /** Only with a model that has tides. */
  lambda_max?: number;
  /** Without it, `spin_max` holds for neutron stars too. */
  neutron_star_spin_max?: number;
}

export const DEFAULT_LAMBDA_MAX = 5000;
/** The fastest pulsar known, PSR J1748−2446ad at 716 Hz, has a spin of up to about this. */
export const DEFAULT_NEUTRON_STAR_SPIN_MAX = 0.4;

/** In the detector frame, as the prior's masses are, so that the prior of tides and spins is free of the distance. */
export const HEAVIEST_NEUTRON_STAR_MASS = 3;

export function canBeNeutronStar(mass: number): boolean {
  return mass <= HEAVIEST_NEUTRON_STAR_MASS;
}

/** The largest spin of a body of this mass. */
export function spinLimitOf({ spin_max, neutron_star_spin_max = spin_max }: Prior, mass: number): number {
  return canBeNeutronStar(mass) ? Math.min(spin_max, neutron_star_spin_max) : spin_max;
}

/** The aligned part of a spin of uniform size and isotropic direction. */
export function alignedSpinDensity(spin: number, spinMax: number): number {
  return -Math.log(Math.max(1e-12, Math.abs(spin) / spinMax)) / (2 * spinMax);
}

export function drawAlignedSpin(spinMax: number, random: Random): number {
  return spinMax * random.uniform() * random.between(-1, 1);
}

/** The logarithm of ∫ dm₁ dm₂ within the limits. */
export function logMassArea({ chirp_mass, mass_ratio }: Prior): number {
  const steps = 200;
  const step = Math.log(mass_ratio[1] / mass_ratio[0]) / steps;
  const products = tabulate(steps, (index) => {
    const { mass1, mass2 } = componentMasses(1, mass_ratio[0] * Math.exp((index + 0.5) * step));
    return mass1 * mass2;
  });
  return Math.log((sum(products) * step * (chirp_mass[1] ** 2 - chirp_mass[0] ** 2)) / 2);
}
