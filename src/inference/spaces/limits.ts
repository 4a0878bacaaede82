// Limits of the prior that the user left open: where they start, and how they widen when the posterior reaches them.
import { quantileOfSorted, sorted, tabulate } from "../../numerics/arrays.ts";
import type { PosteriorSamples } from "../parameters.ts";
import { canBeNeutronStar, DEFAULT_LAMBDA_MAX, DEFAULT_NEUTRON_STAR_SPIN_MAX, type Prior } from "./prior.ts";
import { TidalPrior } from "./tidal-prior.ts";

const DEFAULT_SPIN_MAX = 0.99;
const FIRST_MASS_RATIO = 0.05;
const LOWEST_MASS_RATIO = 0.01;

function roundedUp(value: number): number {
  const unit = 10 ** (Math.floor(Math.log10(value)) - 1);
  return Number((Math.ceil(value / unit) * unit).toPrecision(2));
}

/** `horizonMpc` is the distance at which the loudest template would have a network SNR of 1, at best. */
export function firstPrior(
  given: Partial<Prior>,
  loudest: { chirpMass: number; horizonMpc: number },
  hasTides: boolean,
): Prior {
  const starSpinMax = given.neutron_star_spin_max ?? (hasTides ? DEFAULT_NEUTRON_STAR_SPIN_MAX : undefined);
  return {
    chirp_mass: given.chirp_mass ?? [roundedUp(loudest.chirpMass / 2.5), roundedUp(2.5 * loudest.chirpMass)],
    mass_ratio: given.mass_ratio ?? [FIRST_MASS_RATIO, 1],
    spin_max: given.spin_max ?? DEFAULT_SPIN_MAX,
    distance_max: given.distance_max ?? roundedUp(loudest.horizonMpc / 3),
    ...(given.distance_prior && { distance_prior: given.distance_prior }),
    ...(hasTides && { lambda_max: given.lambda_max ?? DEFAULT_LAMBDA_MAX }),
    ...(starSpinMax !== undefined && { neutron_star_spin_max: starSpinMax }),
  };
}

/** Whether a limit only bounds the work, and so may move. Those of neutron stars say what one is, even by default. */
export function isOpen(key: keyof Prior, given: Partial<Prior>): boolean {
  return given[key] === undefined && key !== "lambda_max" && key !== "neutron_star_spin_max";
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

/** Tides that the data do not measure are as dense at the limit as anywhere, so only an excess over the prior counts. */
function tidalEdges({ lambda_max }: Prior, { mass_1, mass_2, lambda_tilde }: PosteriorSamples): Edge[] {
  if (lambda_max === undefined || !lambda_tilde) return [];
  const inTopTenth = lambda_tilde.filter((value, row) => {
    const prior = new TidalPrior({ mass1: mass_1[row], mass2: mass_2[row] }, lambda_max);
    return value > 0 && prior.chanceBelow(value / prior.largestLambdaTilde) > 0.9;
  });
  return [
    { key: "lambda_max", side: "upper", limit: lambda_max, pressure: inTopTenth.length / lambda_tilde.length - 0.1 },
  ];
}

export function edgesOf(prior: Prior, samples: PosteriorSamples): Edge[] {
  const {
    chirp_mass,
    mass_ratio,
    mass_1,
    mass_2,
    chi_eff,
    chi_1 = chi_eff,
    chi_2 = chi_eff,
    luminosity_distance,
  } = samples;
  const largerSpin = (counts: (mass: number) => boolean): Float64Array =>
    tabulate(chi_1.length, (row) =>
      Math.max(counts(mass_1[row]) ? Math.abs(chi_1[row]) : 0, counts(mass_2[row]) ? Math.abs(chi_2[row]) : 0),
    );
  const edges: [keyof Prior, Edge["side"], number, Float64Array][] = [
    ["chirp_mass", "lower", prior.chirp_mass[0], chirp_mass],
    ["chirp_mass", "upper", prior.chirp_mass[1], chirp_mass],
    ["mass_ratio", "lower", prior.mass_ratio[0], mass_ratio],
    ["mass_ratio", "upper", prior.mass_ratio[1], mass_ratio],
    ["spin_max", "upper", prior.spin_max, largerSpin(() => true)],
    ["distance_max", "upper", prior.distance_max, luminosity_distance],
  ];
  const { neutron_star_spin_max: starSpinMax = prior.spin_max } = prior;
  if (starSpinMax < prior.spin_max)
    edges.push(["neutron_star_spin_max", "upper", starSpinMax, largerSpin(canBeNeutronStar)]);
  // Equal masses and extreme spin are nature's limits, not the prior's.
  const isNatural = (key: keyof Prior, limit: number): boolean =>
    (key === "mass_ratio" && limit === 1) || (key === "spin_max" && limit >= DEFAULT_SPIN_MAX);
  const pressed = edges
    .filter(([key, , limit]) => !isNatural(key, limit))
    .map(([key, side, limit, values]) => ({ key, side, limit, pressure: pressureAt(values, limit) }));
  return [...pressed, ...tidalEdges(prior, samples)];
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
