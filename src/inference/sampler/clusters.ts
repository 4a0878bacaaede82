// Where a mixture's components start, when nothing is known of the posterior's shape: the points are cut in two, again and
// again, across the direction in which they are least like a normal distribution.
import { CholeskyDecomposition, inverse } from "ml-matrix";
import { clamp, indexOfMaximum, sum } from "../../numerics/arrays.ts";
import { effectiveSampleSize } from "../../numerics/weights.ts";
import { momentsOf } from "./student.ts";
import type { WeightedPoints } from "./target.ts";

const FEWEST_CLUSTERS = 2;
const MOST_CLUSTERS = 16;
/** Effective points for each dimension of a cluster. */
const POINTS_PER_AXIS = 14;

interface Cluster {
  rows: number[];
  /** Roughly the divergence from a normal distribution that a cut would mend, times the cluster's weight. */
  gain: number;
  parts: number[][];
}

/** By axis: two peaks show as a low kurtosis, and a bend or a funnel as E[z² z′], which counts for both of its axes. */
function misfitsOf(whitened: Float64Array[], weights: number[]): number[] {
  const total = sum(weights);
  const meanOf = (squared: Float64Array, first: Float64Array, second?: Float64Array): number => {
    let moment = 0;
    for (let row = 0; row < weights.length; row++) {
      moment += weights[row] * squared[row] * squared[row] * first[row] * (second ? second[row] : 1);
    }
    return moment / total;
  };
  const misfits = whitened.map((values) => Math.min(0, meanOf(values, values, values) - 3) ** 2 / 12);
  whitened.forEach((squared, axis) => {
    whitened.forEach((other, otherAxis) => {
      const misfit = meanOf(squared, other) ** 2 / (axis === otherAxis ? 24 : 8);
      misfits[axis] += misfit;
      misfits[otherAxis] += misfit;
    });
  });
  return misfits;
}

function clusterOf(sample: WeightedPoints, rows: number[]): Cluster {
  const [points, weights] = [rows.map((row) => sample.points[row]), rows.map((row) => sample.weights[row])];
  const dimension = sample.points[0].length;
  if (!(effectiveSampleSize(weights) > POINTS_PER_AXIS * dimension)) return { rows, gain: 0, parts: [] };
  const { mean, covariance } = momentsOf(points, weights);
  const whitener = inverse(new CholeskyDecomposition(covariance).lowerTriangularMatrix).to2DArray();
  const whitened = whitener.map((factors) => {
    const values = new Float64Array(rows.length);
    for (let row = 0; row < rows.length; row++) {
      for (let axis = 0; axis < dimension; axis++) values[row] += factors[axis] * (points[row][axis] - mean[axis]);
    }
    return values;
  });
  const misfits = misfitsOf(whitened, weights);
  const axis = indexOfMaximum(misfits);
  const parts = [true, false].map((side) => rows.filter((_, index) => whitened[axis][index] > 0 === side));
  return { rows, gain: sum(weights) * misfits[axis], parts };
}

/** For each cluster, every point's weight in it. */
export function clusterMemberships(sample: WeightedPoints): Float64Array[] {
  const { points, weights } = sample;
  const affordable = Math.round(effectiveSampleSize(weights) / (POINTS_PER_AXIS * points[0].length));
  const clusters = [clusterOf(sample, [...points.keys()])];
  while (clusters.length < clamp(affordable, FEWEST_CLUSTERS, MOST_CLUSTERS)) {
    const worst = indexOfMaximum(clusters.map(({ gain }) => gain));
    if (!(clusters[worst].gain > 0)) break;
    clusters.splice(worst, 1, ...clusters[worst].parts.map((rows) => clusterOf(sample, rows)));
  }
  return clusters.map(({ rows }) => {
    const membership = new Float64Array(weights.length);
    for (const row of rows) membership[row] = weights[row];
    return membership;
  });
}
