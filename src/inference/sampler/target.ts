// All that the sampler is told of a problem. It reads only vectors: a `Source` and an `Evaluation` are handed on unread.

export type Point = number[];

export interface WeightedPoints {
  points: Point[];
  /** These sum to 1. */
  weights: number[];
}

/** One coordinate that follows from others along a ridge, as a sum of features with fitted coefficients. */
export interface Bend {
  axis: number;
  /** From the predictors, each scaled to about ±1. The first is the constant 1. */
  features(predictors: number[]): number[];
}

/** What is known beforehand of a posterior's shape. It makes sampling quicker, and cannot change the result. */
export interface Shape {
  /** Directions in which the posterior is long or has several modes, each with its tail at the low end. */
  lengthwise: ((point: Point) => number)[];
  predictors(point: Point): number[];
  /** A bend's features must not depend on its own axis, nor on that of a later bend. */
  bends: Bend[];
  /** For each component of a mixture, every point's weight in it to begin with. By default, slices along `lengthwise`. */
  clusters?(straightened: WeightedPoints): Float64Array[];
}

export interface Domain<Source> {
  readonly shape: Shape;
  /** Undefined outside the prior. */
  sourceAt(point: Point): Source | undefined;
  /** Per unit volume of the coordinates, and normalised, at a point that has a source. */
  logPriorDensity(point: Point, source: Source): number;
}

/** The likelihood may be noisy, if it is unbiased. */
export interface Estimate {
  logLikelihood: number;
}

/** A source that stands for the posterior, with its likelihood, or a guess of that up to a common factor. */
export interface Typical<Source> extends Estimate {
  source: Source;
}

export interface Likelihood<Source, Evaluation extends Estimate> {
  evaluate(sources: Source[], typical: Typical<Source>[]): Evaluation[];
  isAccurateFor(sources: Source[]): boolean;
  /** Makes the likelihood accurate for these sources, around the best so far. */
  centreOn(best: Source, sources: Source[]): void;
  /** Called between rounds, with the weights so far: a chance to lower the noise of later evaluations. */
  learnFrom(evaluations: Evaluation[], weights: Float64Array): void;
}
