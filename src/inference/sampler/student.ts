// Student's t distribution in any dimension, and the moments to which one is fitted.
import { CholeskyDecomposition, inverse, Matrix } from "ml-matrix";
import { sum } from "../../numerics/arrays.ts";
import type { Random } from "../../numerics/random.ts";
import { logGamma } from "../../statistics/beta.ts";
import type { Point } from "./target.ts";

/** Even, so that a χ² draw is a sum of logarithms. */
const FREEDOM = 6;
/** Most points hardly belong to any one component. */
const NEGLIGIBLE_SHARE = 1e-6;

export interface Moments {
  mean: number[];
  covariance: Matrix;
}

export function momentsOf(points: Point[], weights: ArrayLike<number>): Moments {
  const dimension = points[0].length;
  // One kind of array keeps these loops quick.
  const shares = new Float64Array(weights);
  const total = sum(shares);
  const mean = new Float64Array(dimension);
  const offsets = new Float64Array(dimension);
  const products = new Float64Array(dimension * dimension);
  for (let index = 0; index < points.length; index++) {
    shares[index] /= total;
    const point = points[index];
    for (let axis = 0; axis < dimension; axis++) mean[axis] += shares[index] * point[axis];
  }
  for (let index = 0; index < points.length; index++) {
    const point = points[index];
    if (shares[index] < NEGLIGIBLE_SHARE) continue;
    for (let row = 0; row < dimension; row++) {
      offsets[row] = point[row] - mean[row];
      const weighted = shares[index] * offsets[row];
      for (let column = 0; column <= row; column++) products[row * dimension + column] += weighted * offsets[column];
    }
  }
  const covariance = new Matrix(dimension, dimension);
  for (let row = 0; row < dimension; row++) {
    for (let column = 0; column <= row; column++) {
      // A little extra on the diagonal keeps the matrix positive definite however few the points are.
      const value = products[row * dimension + column];
      covariance.set(column, row, value).set(row, column, row === column ? 1.001 * value + 1e-16 : value);
    }
  }
  return { mean: Array.from(mean), covariance };
}

/** One component of a mixture. */
export class Student {
  private readonly factor: Float64Array;
  private readonly whitener: Float64Array;
  private readonly peak: number;

  constructor(
    readonly share: number,
    private readonly mean: number[],
    covariance: Matrix,
  ) {
    const factor = new CholeskyDecomposition(covariance).lowerTriangularMatrix;
    this.factor = Float64Array.from(factor.to1DArray());
    this.whitener = Float64Array.from(inverse(factor).to1DArray());
    const gammaRatio = Math.exp(logGamma((FREEDOM + mean.length) / 2) - logGamma(FREEDOM / 2));
    const volume = (FREEDOM * Math.PI) ** (mean.length / 2) * factor.diag().reduce((product, value) => product * value);
    this.peak = (share * gammaRatio) / volume;
  }

  /** Times the component's share. */
  density(point: Point): number {
    const { whitener, mean } = this;
    const dimension = mean.length;
    let distanceSquared = 0;
    for (let row = 0; row < dimension; row++) {
      let whitened = 0;
      for (let column = 0; column <= row; column++)
        whitened += whitener[row * dimension + column] * (point[column] - mean[column]);
      distanceSquared += whitened * whitened;
    }
    // base^((FREEDOM + dimension) / 2), by products: a general power takes several times as long.
    const base = 1 + distanceSquared / FREEDOM;
    let power = dimension % 2 === 0 ? 1 : Math.sqrt(base);
    for (let left = FREEDOM + dimension; left > 1; left -= 2) power *= base;
    return this.peak / power;
  }

  draw(random: Random): Point {
    const dimension = this.mean.length;
    const chiSquared = -2 * Math.log(random.uniform() * random.uniform() * random.uniform());
    const spread = Math.sqrt(FREEDOM / chiSquared);
    const point = this.mean.slice();
    for (let column = 0; column < dimension; column++) {
      const step = spread * random.normal();
      for (let row = column; row < dimension; row++) point[row] += this.factor[row * dimension + column] * step;
    }
    return point;
  }
}
