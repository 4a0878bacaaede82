// Adaptive importance sampling in any dimension: each round fits a proposal to all that the earlier ones found.
import { maximum } from "../../numerics/arrays.ts";
import type { Random } from "../../numerics/random.ts";
import { effectiveSampleSize, logSumExp, normalisedWeights } from "../../numerics/weights.ts";
import { paretoK, WORST_PARETO_K } from "../pareto.ts";
import { type Draws, HALVES, type Half, Population } from "./population.ts";
import { Proposal, rowsToFit, sizeFactorOf, type WeightedRows } from "./proposal.ts";
import type { Domain, Estimate, Likelihood, Typical, WeightedPoints } from "./target.ts";

/** Where to begin: weighted points that spread wider than the posterior, and some sources that are typical of it. */
export interface Start<Source> extends WeightedPoints {
  typical: Typical<Source>[];
}

export interface Budget {
  wantedEffectiveSamples: number;
  mostEvaluations: number;
}

export interface Task<Source, Evaluation extends Estimate> extends Budget {
  domain: Domain<Source>;
  likelihood: Likelihood<Source, Evaluation>;
  start: Start<Source>;
}

export interface Diagnostics {
  effectiveSamples: number;
  paretoK: number;
  logEvidence: number;
  /** Whether the likelihood passed its check on the sources that carry the weight. */
  accurate: boolean;
}

export interface Sampling<Source, Evaluation extends Estimate> extends Diagnostics {
  population: Population<Source, Evaluation>;
  weights: Float64Array;
}

/** The likelihood is raised to these powers for the first fits, so that they look well beyond the posterior. */
const EXPLORING_POWERS = [0.5, 0.75];
/** Rounds that still explore are larger in more than four dimensions. */
const SMALLEST_ROUND = 1000;
const LARGEST_ROUND = 4000;
const TRIALS_PER_POINT = 200;
const FEWEST_POINTS = 20;
const WIDENINGS = [1, 3, 10, 30];
const MOST_RECENTRINGS = 5;
const TYPICAL_COUNT = 32;
/** A point with more of the weight could set an end of the 99% interval by itself. */
const LARGEST_WEIGHT = 0.005;

/** Widens the proposal if hardly any of it lies within the prior, and gives up if that does not help. */
export function drawHalf<Source>(
  domain: Domain<Source>,
  { half, sample, count }: { half: Half; sample: WeightedPoints; count: number },
  random: Random,
): Draws<Source> | undefined {
  for (const width of WIDENINGS) {
    const proposal = new Proposal(sample, domain.shape, width);
    const draws: Draws<Source> = { half, proposal, trials: 0, points: [], sources: [] };
    for (; draws.points.length < count && draws.trials < TRIALS_PER_POINT * count; draws.trials++) {
      const point = proposal.draw(random);
      const source = domain.sourceAt(point);
      if (source === undefined) continue;
      draws.points.push(point);
      draws.sources.push(source);
    }
    if (draws.points.length >= FEWEST_POINTS) return draws;
  }
  return undefined;
}

/** Enough for what is missing at the efficiency so far, but never a leap on a proposal that is still young. */
function nextRoundSize(budget: Budget, dimension: number, size: number, effectiveSamples: number): number {
  const efficiency = Math.min(0.5, (1.5 * effectiveSamples) / size);
  const missing = (1.05 * budget.wantedEffectiveSamples - effectiveSamples) / efficiency;
  const largest = Math.max(SMALLEST_ROUND * sizeFactorOf(dimension), Math.min(LARGEST_ROUND, 6 * effectiveSamples));
  return Math.max(SMALLEST_ROUND, Math.min(missing, largest, budget.mostEvaluations - size));
}

/** Undefined if the start lies so far from the prior that nothing can be drawn. */
export function sample<Source, Evaluation extends Estimate>(
  task: Task<Source, Evaluation>,
  random: Random,
): Sampling<Source, Evaluation> | undefined {
  const { domain, likelihood, start } = task;
  const dimension = start.points[0].length;
  const population = new Population<Source, Evaluation>(domain);
  let fitTo: WeightedPoints[] = HALVES.map(() => start);
  let typical = start.typical;
  let roundSize = SMALLEST_ROUND * sizeFactorOf(dimension);
  let recentrings = 0;
  for (let index = 0; ; index++) {
    const count = Math.ceil(roundSize / HALVES.length);
    const round = HALVES.flatMap((half) => drawHalf(domain, { half, sample: fitTo[half], count }, random) ?? []);
    if (round.length < HALVES.length) return undefined;
    const sources = round.flatMap((draws) => draws.sources);
    population.add(round, likelihood.evaluate(sources, typical));
    const likelihoodPower = EXPLORING_POWERS[index] ?? 1;
    const weightiest = (): WeightedRows => rowsToFit(population.logWeights(likelihoodPower), 1, dimension, random);

    let chosen = weightiest();
    const cloud = chosen.rows.map((row) => population.sources[row]);
    let accurate = likelihood.isAccurateFor(cloud);
    if (!accurate && recentrings++ < MOST_RECENTRINGS) {
      likelihood.centreOn(population.mostLikely(), cloud);
      population.correctLast(likelihood.evaluate(sources, typical));
      accurate = likelihood.isAccurateFor(cloud);
      chosen = weightiest();
    }

    const logWeights = population.logWeights();
    const weights = normalisedWeights(logWeights);
    const effectiveSamples = effectiveSampleSize(weights);
    const hasEnough = effectiveSamples >= task.wantedEffectiveSamples;
    const spent = population.size >= task.mostEvaluations;
    if (spent || (hasEnough && maximum(weights) <= LARGEST_WEIGHT)) {
      const tailShape = paretoK(weights);
      const sampling = { population, weights, effectiveSamples, paretoK: tailShape, accurate };
      if (spent || tailShape <= WORST_PARETO_K) return { ...sampling, logEvidence: logSumExp(logWeights) };
    }

    if (index > 0) likelihood.learnFrom(population.evaluations, weights);
    fitTo = population.pointsToFit(chosen, hasEnough);
    typical = population.typical(weights, TYPICAL_COUNT, random);
    if (index >= EXPLORING_POWERS.length - 1)
      roundSize = nextRoundSize(task, dimension, population.size, effectiveSamples);
  }
}
