// The priors on distance. Every integral over distance is that of distance², and any other prior is a weight within it.
import { sum, tabulate } from "../../numerics/arrays.ts";
import { comovingVolumeSlope, distanceSlopeMpc, redshiftAt } from "../../source/cosmology.ts";
import type { Prior } from "./prior.ts";

/** A prior's density over that of distance², both normalised up to the same limit. */
export type DistanceWeight = (distanceMpc: number) => number;

/** Even in the root of the distance, which resolves both the near and the far end. */
const STEPS = 4096;

/**
 * Sources uniform in comoving volume and source-frame time have the density (dV/dz) / (1 + z) / (dD/dz) in the
 * luminosity distance D. This is that over 4π D², so it falls from 1.
 */
export function comovingShare(distanceMpc: number): number {
  if (distanceMpc === 0) return 1;
  const redshift = redshiftAt(distanceMpc);
  const density = comovingVolumeSlope(redshift) / (1 + redshift) / distanceSlopeMpc(redshift);
  return density / (4 * Math.PI * distanceMpc ** 2);
}

/** Undefined for distance² itself. */
export function distanceWeightOf({
  distance_prior,
  distance_max,
}: Pick<Prior, "distance_prior" | "distance_max">): DistanceWeight | undefined {
  if (distance_prior !== "comoving") return undefined;
  const shares = tabulate(STEPS + 1, (step) => comovingShare(distance_max * (step / STEPS) ** 2));
  // The trapezium rule. In the root s of the distance, distance² has the density 6 s⁵.
  const terms = shares.map((share, step) => share * 6 * (step / STEPS) ** 5);
  const meanShare = (sum(terms) - terms[STEPS] / 2) / STEPS;
  return (distanceMpc) => {
    const position = STEPS * Math.sqrt(Math.min(1, distanceMpc / distance_max));
    const step = Math.min(position | 0, STEPS - 1);
    return (shares[step] + (position - step) * (shares[step + 1] - shares[step])) / meanShare;
  };
}
