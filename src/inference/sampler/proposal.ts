import type { Random } from "../../numerics/random.ts";
import { effectiveSampleSize, normalisedWeights, resampleIndices } from "../../numerics/weights.ts";
import { Mixture } from "./mixture.ts";
import { Shear } from "./shear.ts";
import type { Point, Shape, WeightedPoints } from "./target.ts";

/** In four dimensions, a fit needs this many effective points, and gains little from more than the second number. */
const FEWEST_EFFECTIVE_POINTS = 120;
const FIT_POINTS = 1200;

/** How many more points a fit needs than in four dimensions: a component has a share, a mean and a covariance. */
export function sizeFactorOf(dimension: number): number {
  return ((dimension + 1) * (dimension + 2)) / 30;
}

/** The distribution that one round draws its points from. */
export class Proposal {
  private readonly shear: Shear;
  private readonly mixture: Mixture;

  constructor(sample: WeightedPoints, shape: Shape, width: number) {
    this.shear = new Shear(sample, shape);
    const points = sample.points.map((point) => this.shear.straightened(point));
    const straightened = { points, weights: sample.weights };
    this.mixture = new Mixture(straightened, shape.lengthwise, width, shape.clusters?.(straightened));
  }

  draw(random: Random): Point {
    return this.shear.curved(this.mixture.draw(random));
  }

  density(point: Point): number {
    return this.mixture.density(this.shear.straightened(point));
  }
}

/**
 * Weights of `logWeights · power`, with the highest power up to `highest` that leaves enough effective points to fit.
 * A power below 1 gives a distribution between the posterior and the proposals that the points came from.
 */
function temperedWeights(logWeights: Float64Array, highest: number, dimension: number): Float64Array {
  const enough = Math.min(FEWEST_EFFECTIVE_POINTS * sizeFactorOf(dimension), logWeights.length / 4);
  for (let power = highest; ; power *= 0.7) {
    const weights = normalisedWeights(logWeights.map((value) => value * power));
    if (effectiveSampleSize(weights) >= enough || power < 1e-5) return weights;
  }
}

export interface WeightedRows {
  rows: number[];
  weights: number[];
}

/** The rows that a resampling picks, each once, with its share of the picks. */
export function resampledRows(weights: Float64Array, count: number, random: Random): WeightedRows {
  const shares = new Map<number, number>();
  for (const row of resampleIndices(weights, count, random)) shares.set(row, (shares.get(row) ?? 0) + 1 / count);
  return { rows: [...shares.keys()], weights: [...shares.values()] };
}

/** What to fit a proposal to: a tempered resampling. */
export function rowsToFit(
  logWeights: Float64Array,
  highestPower: number,
  dimension: number,
  random: Random,
): WeightedRows {
  const count = Math.round(FIT_POINTS * sizeFactorOf(dimension));
  return resampledRows(temperedWeights(logWeights, highestPower, dimension), count, random);
}
