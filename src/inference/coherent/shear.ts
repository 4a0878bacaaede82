// A light binary's posterior is a thin, curved ridge. Subtracting the chirp mass and the effective spin that the other
// coordinates predict makes it straight. That is a shear, so it changes no volume, whatever the prediction is.
import { CholeskyDecomposition, Matrix } from "ml-matrix";
import { clamp } from "../../numerics/arrays.ts";
import type { Point } from "./prior.ts";

export interface WeightedPoints {
  points: Point[];
  /** These sum to 1. */
  weights: number[];
}

const RIDGE = 1e-7;
/** The effective spin is predicted from the first few features, which do not hold it. */
const SPIN_FEATURES = 4;

function fitCoefficients(rows: number[][], targets: number[], weights: number[], count: number): number[] {
  const normal = Matrix.eye(count, count, RIDGE).to2DArray();
  const projections = new Array<number>(count).fill(0);
  rows.forEach((row, index) => {
    for (let first = 0; first < count; first++) {
      projections[first] += weights[index] * row[first] * targets[index];
      for (let second = 0; second < count; second++)
        normal[first][second] += weights[index] * (row[first] * row[second]);
    }
  });
  return new CholeskyDecomposition(normal).solve(Matrix.columnVector(projections)).to1DArray();
}

function predicted(coefficients: number[], features: number[]): number {
  let total = 0;
  for (let index = 0; index < coefficients.length; index++) total += coefficients[index] * features[index];
  return total;
}

/** Centres and scales a value, and stops it a little beyond the sample, where a polynomial could not be trusted. */
function standardiser(values: number[]): (value: number) => number {
  const [low, high] = [Math.min(...values), Math.max(...values)];
  const [middle, halfRange] = [(low + high) / 2, (high - low) / 2 || 1];
  return (value) => clamp((value - middle) / halfRange, -2, 2);
}

/** η^(−3/5): at a fixed chirp mass, the total mass goes as this, and the post-Newtonian phase as its powers. */
function totalPerChirpMass(massRatio: number): number {
  return ((1 + massRatio) ** 2 / massRatio) ** 0.6;
}

export class Shear {
  private readonly scaledMassFactor: (value: number) => number;
  private readonly scaledSpin: (value: number) => number;
  private readonly chirpCoefficients: number[];
  private readonly spinCoefficients: number[];

  constructor({ points, weights }: WeightedPoints) {
    this.scaledMassFactor = standardiser(points.map((point) => totalPerChirpMass(Math.exp(point[1]))));
    this.scaledSpin = standardiser(points.map((point) => point[2]));
    const rows = points.map((point) => this.withSpinFeatures(this.massFeatures(point), point[2]));
    // Centred, so that the ridge term cannot pull on the constant.
    const origin = points[0][0];
    this.chirpCoefficients = fitCoefficients(
      rows,
      points.map((point) => point[0] - origin),
      weights,
      rows[0].length,
    );
    this.chirpCoefficients[0] += origin;
    this.spinCoefficients = fitCoefficients(
      rows,
      points.map((point) => point[2]),
      weights,
      SPIN_FEATURES,
    );
  }

  straightened(point: Point): Point {
    const features = this.withSpinFeatures(this.massFeatures(point), point[2]);
    const chirpResidual = point[0] - predicted(this.chirpCoefficients, features);
    return [chirpResidual, point[1], point[2] - predicted(this.spinCoefficients, features), point[3]];
  }

  curved(straight: Point): Point {
    const features = this.massFeatures(straight);
    const spin = straight[2] + predicted(this.spinCoefficients, features);
    const logChirpMass = straight[0] + predicted(this.chirpCoefficients, this.withSpinFeatures(features, spin));
    return [logChirpMass, straight[1], spin, straight[3]];
  }

  private massFeatures([, logMassRatio, , spinDifference]: Point): number[] {
    const massRatio = Math.exp(logMassRatio);
    const massFactor = this.scaledMassFactor(totalPerChirpMass(massRatio));
    // The spin difference enters the phase through η δ (χ₁ − χ₂).
    const antisymmetric = (4 * massRatio * (1 - massRatio) * spinDifference) / (1 + massRatio) ** 3;
    return [1, massFactor, massFactor * massFactor, antisymmetric];
  }

  private withSpinFeatures(features: number[], effectiveSpin: number): number[] {
    const [, massFactor, heavySquared, antisymmetric] = features;
    const spin = this.scaledSpin(effectiveSpin);
    features.push(spin, spin * massFactor, spin * spin, antisymmetric * massFactor, heavySquared * massFactor);
    return features;
  }
}
