// A mixture of Student's t distributions, fitted to weighted points.
import { Matrix } from "ml-matrix";
import { sum } from "../../numerics/arrays.ts";
import type { Random } from "../../numerics/random.ts";
import { effectiveSampleSize } from "../../numerics/weights.ts";
import { type Moments, momentsOf, Student } from "./student.ts";
import type { Point, Shape, WeightedPoints } from "./target.ts";

const MOST_COMPONENTS = 6;
/** A component needs this many effective points for each dimension. */
const POINTS_PER_AXIS = 17.5;
const FIT_ROUNDS = 6;
/** Each covariance is drawn towards that of all points, as if by this many of them. */
const SHRINKAGE_POINTS = 4;
/** One component covers everything, this much wider, and guards against a missed tail or mode. */
const BROAD = { share: 0.06, width: 2 };
/** Small components sit in tails, which need more than their share of draws. */
const SHARE_POWER = 0.7;

/** To start from: each point wholly in one component, by slices of equal weight along one direction. */
function slices({ points, weights }: WeightedPoints, along: (point: Point) => number, count: number): Float64Array[] {
  const memberships = Array.from({ length: count }, () => new Float64Array(weights.length));
  let below = 0;
  for (const index of points
    .map((_, row) => row)
    .sort((first, second) => along(points[first]) - along(points[second]))) {
    // The root gives the tail at the low end thinner slices.
    memberships[Math.min(count - 1, Math.floor(count * Math.sqrt(below)))][index] = weights[index];
    below += weights[index];
  }
  return memberships;
}

/** Each point's weight, divided among the components by their densities there. */
function membershipsIn(components: Student[], { points, weights }: WeightedPoints): Float64Array[] {
  const memberships = components.map(() => new Float64Array(points.length));
  for (let index = 0; index < points.length; index++) {
    let total = 0;
    for (let which = 0; which < components.length; which++) {
      memberships[which][index] = components[which].density(points[index]);
      total += memberships[which][index];
    }
    for (let which = 0; which < components.length; which++) memberships[which][index] *= weights[index] / total;
  }
  return memberships;
}

export class Mixture {
  private readonly components: Student[];

  /** Fits by expectation and maximisation, then widens every component by `width`. */
  constructor(sample: WeightedPoints, lengthwise: Shape["lengthwise"], width: number, clusters?: Float64Array[]) {
    const { points, weights } = sample;
    const effectivePoints = effectiveSampleSize(weights);
    const whole = momentsOf(points, weights);
    const shrunk = (membership: Float64Array): Moments & { share: number } => {
      const share = sum(membership);
      const { mean, covariance } = momentsOf(points, membership);
      const pull = SHRINKAGE_POINTS / (SHRINKAGE_POINTS + share * effectivePoints);
      return { share, mean, covariance: covariance.mul(1 - pull).add(Matrix.mul(whole.covariance, pull)) };
    };
    const fit = (memberships: Float64Array[]): (Moments & { share: number })[] =>
      memberships.filter((membership) => sum(membership) > 1e-4).map(shrunk);

    const affordable = Math.ceil(effectivePoints / (POINTS_PER_AXIS * whole.mean.length));
    const count = Math.ceil(Math.min(MOST_COMPONENTS, affordable) / Math.sqrt(lengthwise.length));
    let fitted = fit(clusters ?? lengthwise.flatMap((along) => slices(sample, along, count)));
    for (let round = 0; round < FIT_ROUNDS; round++) {
      fitted = fit(
        membershipsIn(
          fitted.map(({ share, mean, covariance }) => new Student(share, mean, covariance)),
          sample,
        ),
      );
    }
    const scale = (1 - BROAD.share) / sum(fitted.map(({ share }) => share ** SHARE_POWER));
    this.components = [
      ...fitted.map(
        ({ share, mean, covariance }) => new Student(scale * share ** SHARE_POWER, mean, covariance.mul(width ** 2)),
      ),
      new Student(BROAD.share, whole.mean, whole.covariance.mul((BROAD.width * width) ** 2)),
    ];
  }

  density(point: Point): number {
    let total = 0;
    for (const component of this.components) total += component.density(point);
    return total;
  }

  draw(random: Random): Point {
    let left = random.uniform();
    for (const component of this.components) {
      left -= component.share;
      if (left < 0) return component.draw(random);
    }
    return this.components[0].draw(random);
  }
}
