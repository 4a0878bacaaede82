import type { Masses } from "./binary.ts";
import type { Tides } from "./full-binary.ts";

/** What one body's Λ counts for in Λ̃. */
export function tidalWeight(mass: number, otherMass: number): number {
  const x = mass / (mass + otherMass);
  return (16 / 13) * (12 - 11 * x) * (x * x) * (x * x);
}

/** Λ̃, the mean of the two deformabilities that sets the leading tidal phase (Wade et al. 2014, arXiv:1402.5156). */
export function lambdaTilde({ mass1, mass2 }: Masses, { lambda1, lambda2 }: Tides): number {
  return tidalWeight(mass1, mass2) * lambda1 + tidalWeight(mass2, mass1) * lambda2;
}
