import type { Binary } from "./binary.ts";
import type { Tides } from "./full-binary.ts";

/** Λ̃, the mean of the two deformabilities that sets the leading tidal phase (Wade et al. 2014, arXiv:1402.5156). */
export function lambdaTilde({ mass1, mass2 }: Pick<Binary, "mass1" | "mass2">, { lambda1, lambda2 }: Tides): number {
  const weighted = (mass1 + 12 * mass2) * mass1 ** 4 * lambda1 + (mass2 + 12 * mass1) * mass2 ** 4 * lambda2;
  return ((16 / 13) * weighted) / (mass1 + mass2) ** 5;
}
