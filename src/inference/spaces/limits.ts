// Limits of the prior that the user left open: where they start, and how they widen when the posterior reaches them.
import { quantileOfSorted, sorted, tabulate } from "../../numerics/arrays.ts";
import type { PosteriorSamples } from "../parameters.ts";
import type { Prior } from "./prior.ts";

const DEFAULT_SPIN_MAX = 0.99;
const FIRST_MASS_RATIO = 0.05;
const LOWEST_MASS_RATIO = 0.01;

function roundedUp(value: number): number {
  const unit = 10 ** (Math.floor(Math.log10(value)) - 1);
  return Number((Math.ceil(value / unit) * unit).toPrecision(2));
}

/** `horizonMpc` is the distance at which the loudest template would have a network SNR of 1, at best. */
export function firstPrior(given: Partial<Prior>, loudest: { chirpMass: number; horizonMpc: number }): Prior {
  return {
    chirp_mass: given.chirp_mass ?? [roundedUp(loudest.chirpMass / 2.5), roundedUp(2.5 * loudest.chirpMass)],
    mass_ratio: given.mass_ratio ?? [FIRST_MASS_RATIO, 1],
    spin_max: given.spin_max ?? DEFAULT_SPIN_MAX,
    distance_max: given.distance_max ?? roundedUp(loudest.horizonMpc / 3),
  };
}

export interface Edge {
  key: keyof Prior;
  side: "lower" | "upper";
  limit: number;
  /** The posterior's density at the limit, where a uniform posterior has about 1. */
  pressure: number;
}

function pressureAt(values: Float64Array, limit: number): number {
  const ascending = sorted(values);
  const strip = (quantileOfSorted(ascending, 0.95) - quantileOfSorted(ascending, 0.05)) / 20;
  return (20 * values.filter((value) => Math.abs(value - limit) <= strip).length) / values.length;
}

export function edgesOf(prior: Prior, samples: PosteriorSamples): Edge[] {
  const { chirp_mass, mass_ratio, chi_eff, chi_1 = chi_eff, chi_2 = chi_eff, luminosity_distance } = samples;
  const largerSpin = tabulate(chi_1.length, (row) => Math.max(Math.abs(chi_1[row]), Math.abs(chi_2[row])));
  const edges: [keyof Prior, Edge["side"], number, Float64Array][] = [
    ["chirp_mass", "lower", prior.chirp_mass[0], chirp_mass],
    ["chirp_mass", "upper", prior.chirp_mass[1], chirp_mass],
    ["mass_ratio", "lower", prior.mass_ratio[0], mass_ratio],
    ["mass_ratio", "upper", prior.mass_ratio[1], mass_ratio],
    ["spin_max", "upper", prior.spin_max, largerSpin],
    ["distance_max", "upper", prior.distance_max, luminosity_distance],
  ];
  // Equal masses and extreme spin are nature's limits, not the prior's.
  const isNatural = (key: keyof Prior, limit: number): boolean =>
    (key === "mass_ratio" && limit === 1) || (key === "spin_max" && limit >= DEFAULT_SPIN_MAX);
  return edges
    .filter(([key, , limit]) => !isNatural(key, limit))
    .map(([key, side, limit, values]) => ({ key, side, limit, pressure: pressureAt(values, limit) }));
}

/** The prior with one edge moved out; the same object if that edge can go no further. */
export function widened(prior: Prior, { key, side, limit }: Edge): Prior {
  if (key === "distance_max") return { ...prior, distance_max: 2 * limit };
  if (key === "chirp_mass") {
    const [low, high] = prior.chirp_mass;
    return { ...prior, chirp_mass: side === "lower" ? [low / 2, high] : [low, 2 * high] };
  }
  if (key === "mass_ratio" && limit > LOWEST_MASS_RATIO) return { ...prior, mass_ratio: [LOWEST_MASS_RATIO, 1] };
  return prior;
}
