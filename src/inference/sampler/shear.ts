// A posterior is often a thin, curved ridge. Subtracting from a coordinate what the others predict of it makes the ridge
// straight. That is a shear, so it changes no volume, whatever the prediction is.
import { CholeskyDecomposition, Matrix } from "ml-matrix";
import { clamp } from "../../numerics/arrays.ts";
import type { Point, Shape, WeightedPoints } from "./target.ts";

const REGULARISER = 1e-7;

function fitCoefficients(rows: number[][], targets: number[], weights: number[]): number[] {
  const count = rows[0].length;
  const normal = Matrix.eye(count, count, REGULARISER).to2DArray();
  const projections = new Array<number>(count).fill(0);
  // Centred, so that the regulariser cannot pull on the constant.
  const origin = targets[0];
  rows.forEach((row, index) => {
    for (let first = 0; first < count; first++) {
      projections[first] += weights[index] * row[first] * (targets[index] - origin);
      for (let second = 0; second < count; second++)
        normal[first][second] += weights[index] * (row[first] * row[second]);
    }
  });
  const coefficients = new CholeskyDecomposition(normal).solve(Matrix.columnVector(projections)).to1DArray();
  coefficients[0] += origin;
  return coefficients;
}

export class Shear {
  /** By predictor: the middle of the sample's range, and half of that range. */
  private readonly ranges: { middle: number; half: number }[];
  /** By bend. */
  private readonly coefficients: number[][];

  constructor(
    { points, weights }: WeightedPoints,
    private readonly shape: Shape,
  ) {
    const predictors = points.map(shape.predictors);
    this.ranges = predictors[0].map((_, column) => {
      const values = predictors.map((row) => row[column]);
      const [low, high] = [Math.min(...values), Math.max(...values)];
      return { middle: (low + high) / 2, half: (high - low) / 2 || 1 };
    });
    const scaled = predictors.map((row) => this.scale(row));
    this.coefficients = shape.bends.map(({ axis, features }) => {
      const targets = points.map((point) => point[axis]);
      return fitCoefficients(scaled.map(features), targets, weights);
    });
  }

  straightened(point: Point): Point {
    const { bends, predictors } = this.shape;
    const scaled = this.scale(predictors(point));
    const straight = point.slice();
    for (let bend = 0; bend < bends.length; bend++) straight[bends[bend].axis] -= this.predicted(bend, scaled);
    return straight;
  }

  curved(straight: Point): Point {
    const { bends, predictors } = this.shape;
    const point = straight.slice();
    for (let bend = 0; bend < bends.length; bend++) {
      point[bends[bend].axis] += this.predicted(bend, this.scale(predictors(point)));
    }
    return point;
  }

  /** In place. Each predictor stops a little beyond the sample, where a polynomial could not be trusted. */
  private scale(predictors: number[]): number[] {
    for (let column = 0; column < predictors.length; column++) {
      const { middle, half } = this.ranges[column];
      predictors[column] = clamp((predictors[column] - middle) / half, -2, 2);
    }
    return predictors;
  }

  private predicted(bend: number, scaled: number[]): number {
    const coefficients = this.coefficients[bend];
    const features = this.shape.bends[bend].features(scaled);
    let total = 0;
    for (let index = 0; index < coefficients.length; index++) total += coefficients[index] * features[index];
    return total;
  }
}
