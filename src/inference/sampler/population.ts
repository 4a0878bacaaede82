// Every point drawn so far, weighted against the mixture of all rounds' proposals (Cornuet et al. 2012).
// A proposal is too dense at the very points that it was fitted to, which would lower their weights: by 7% of the evidence
// in ten dimensions. So the points come in two halves, each drawn from, and weighted against, fits to the other.
import { indexOfMaximum, sum, tabulate } from "../../numerics/arrays.ts";
import type { Random } from "../../numerics/random.ts";
import { resampleIndices } from "../../numerics/weights.ts";
import type { Proposal, WeightedRows } from "./proposal.ts";
import type { Domain, Estimate, Point, Typical, WeightedPoints } from "./target.ts";

export const HALVES = [0, 1] as const;
export type Half = (typeof HALVES)[number];

/** What one half draws in one round. */
export interface Draws<Source> {
  half: Half;
  proposal: Proposal;
  /** Draws outside the prior count too, though they cost no likelihood. */
  trials: number;
  points: Point[];
  sources: Source[];
}

export class Population<Source, Evaluation extends Estimate> {
  readonly points: Point[] = [];
  readonly sources: Source[] = [];
  readonly evaluations: Evaluation[] = [];
  private readonly halves: Half[] = [];
  /** By half, then by round. */
  private readonly histories: Draws<Source>[][] = HALVES.map(() => []);
  private readonly logPriors: number[] = [];
  /** The number of draws expected per unit volume, over all rounds of the point's half. */
  private readonly drawDensities: number[] = [];

  constructor(private readonly domain: Domain<Source>) {}

  get size(): number {
    return this.points.length;
  }

  /** One round: the draws of both halves, and the evaluations of all their points. */
  add(round: Draws<Source>[], evaluations: Evaluation[]): void {
    for (const draws of round) this.addDraws(draws);
    for (const evaluation of evaluations) this.evaluations.push(evaluation);
  }

  private addDraws(draws: Draws<Source>): void {
    const densityIn = ({ trials, proposal }: Draws<Source>, point: Point): number => trials * proposal.density(point);
    for (let row = 0; row < this.size; row++) {
      if (this.halves[row] === draws.half) this.drawDensities[row] += densityIn(draws, this.points[row]);
    }
    const history = this.histories[draws.half];
    history.push(draws);
    draws.points.forEach((point, row) => {
      this.points.push(point);
      this.sources.push(draws.sources[row]);
      this.halves.push(draws.half);
      this.logPriors.push(this.domain.logPriorDensity(point, draws.sources[row]));
      this.drawDensities.push(history.reduce((total, earlier) => total + densityIn(earlier, point), 0));
    });
  }

  /**
   * What each half's next proposal is fitted to. Once there are enough effective points and only a few heavy ones stand
   * in the way, each half must be fitted to its own too, or they would stay heavy.
   */
  pointsToFit(chosen: WeightedRows, hasEnough: boolean): WeightedPoints[] {
    const all = { points: chosen.rows.map((row) => this.points[row]), weights: chosen.weights };
    return HALVES.map((half) => (hasEnough ? all : this.pointsOutside(half, chosen)));
  }

  /** Of some weighted rows, those to which the next proposal of this half may be fitted. */
  private pointsOutside(half: Half, { rows, weights }: WeightedRows): WeightedPoints {
    const outside = rows.map((_, index) => index).filter((index) => this.halves[rows[index]] !== half);
    // A likelihood that is zero nearly everywhere may leave a half with nothing.
    const kept = outside.length > 0 ? outside : rows.map((_, index) => index);
    const total = sum(kept.map((index) => weights[index]));
    return {
      points: kept.map((index) => this.points[rows[index]]),
      weights: kept.map((index) => weights[index] / total),
    };
  }

  /** Replaces the evaluations of the last round. */
  correctLast(evaluations: Evaluation[]): void {
    this.evaluations.splice(this.size - evaluations.length, evaluations.length, ...evaluations);
  }

  /** With the whole likelihood, these weights add up to the evidence. */
  logWeights(likelihoodPower = 1): Float64Array {
    return tabulate(this.size, (row) => {
      const logLikelihood = likelihoodPower * this.evaluations[row].logLikelihood;
      return logLikelihood + this.logPriors[row] - Math.log(HALVES.length * this.drawDensities[row]);
    });
  }

  mostLikely(): Source {
    return this.sources[indexOfMaximum(this.evaluations.map(({ logLikelihood }) => logLikelihood))];
  }

  typical(weights: Float64Array, count: number, random: Random): Typical<Source>[] {
    return Array.from(resampleIndices(weights, count, random), (row) => ({
      source: this.sources[row],
      logLikelihood: this.evaluations[row].logLikelihood,
    }));
  }
}
