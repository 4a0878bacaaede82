// Every point drawn so far, weighted against the mixture of all rounds' proposals (Cornuet et al. 2012).
import { tabulate } from "../../numerics/arrays.ts";
import type { Random } from "../../numerics/random.ts";
import { resampleIndices } from "../../numerics/weights.ts";
import type { Proposal } from "./proposal.ts";
import type { Domain, Estimate, Point, Typical } from "./target.ts";

export interface Round<Source> {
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
  private readonly rounds: Round<Source>[] = [];
  private readonly logPriors: number[] = [];
  /** The number of draws expected per unit volume, over all rounds. */
  private readonly drawDensities: number[] = [];

  constructor(private readonly domain: Domain<Source>) {}

  get size(): number {
    return this.points.length;
  }

  add(round: Round<Source>, evaluations: Evaluation[]): void {
    const densityIn = ({ trials, proposal }: Round<Source>, point: Point): number => trials * proposal.density(point);
    for (let row = 0; row < this.size; row++) this.drawDensities[row] += densityIn(round, this.points[row]);
    this.rounds.push(round);
    round.points.forEach((point, row) => {
      this.points.push(point);
      this.sources.push(round.sources[row]);
      this.evaluations.push(evaluations[row]);
      this.logPriors.push(this.domain.logPriorDensity(point, round.sources[row]));
      this.drawDensities.push(this.rounds.reduce((total, earlier) => total + densityIn(earlier, point), 0));
    });
  }

  /** Replaces the evaluations of the last round. */
  correctLast(evaluations: Evaluation[]): void {
    this.evaluations.splice(this.size - evaluations.length, evaluations.length, ...evaluations);
  }

  /** With the whole likelihood, these weights add up to the evidence. */
  logWeights(likelihoodPower = 1): Float64Array {
    return tabulate(this.size, (row) => {
      const logLikelihood = likelihoodPower * this.evaluations[row].logLikelihood;
      return logLikelihood + this.logPriors[row] - Math.log(this.drawDensities[row]);
    });
  }

  typical(weights: Float64Array, count: number, random: Random): Typical<Source>[] {
    return Array.from(resampleIndices(weights, count, random), (row) => ({
      source: this.sources[row],
      logLikelihood: this.evaluations[row].logLikelihood,
    }));
  }
}
