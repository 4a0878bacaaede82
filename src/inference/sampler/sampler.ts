// Adaptive importance sampling in any dimension: each round fits a proposal to all that the earlier ones found.
import { indexOfMaximum } from "../../numerics/arrays.ts";
import type { Random } from "../../numerics/random.ts";
import { effectiveSampleSize, logSumExp, normalisedWeights } from "../../numerics/weights.ts";
import { paretoK, WORST_PARETO_K } from "../pareto.ts";
import { Population, type Round } from "./population.ts";
import { Proposal, rowsToFit, type WeightedRows } from "./proposal.ts";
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
const SMALLEST_ROUND = 1000;
const LARGEST_ROUND = 4000;
const TRIALS_PER_POINT = 200;
const FEWEST_POINTS = 40;
const WIDENINGS = [1, 3, 10, 30];
const MOST_RECENTRINGS = 5;
const TYPICAL_COUNT = 32;

/** Widens the proposal if hardly any of it lies within the prior, and gives up if that does not help. */
function drawRound<Source>(
  domain: Domain<Source>,
  sample: WeightedPoints,
  count: number,
  random: Random,
): Round<Source> | undefined {
  for (const width of WIDENINGS) {
    const round: Round<Source> = {
      proposal: new Proposal(sample, domain.shape, width),
      trials: 0,
      points: [],
      sources: [],
    };
    for (; round.points.length < count && round.trials < TRIALS_PER_POINT * count; round.trials++) {
      const point = round.proposal.draw(random);
      const source = domain.sourceAt(point);
      if (source === undefined) continue;
      round.points.push(point);
      round.sources.push(source);
    }
    if (round.points.length >= FEWEST_POINTS) return round;
  }
  return undefined;
}

/** Enough for what is missing at the efficiency so far, but never a leap on a proposal that is still young. */
function nextRoundSize(budget: Budget, size: number, effectiveSamples: number): number {
  const efficiency = Math.min(0.5, (1.5 * effectiveSamples) / size);
  const missing = (1.05 * budget.wantedEffectiveSamples - effectiveSamples) / efficiency;
  const largest = Math.min(LARGEST_ROUND, 6 * effectiveSamples, budget.mostEvaluations - size);
  return Math.ceil(Math.max(SMALLEST_ROUND, Math.min(missing, largest)));
}

/** Undefined if the start lies so far from the prior that nothing can be drawn. */
export function sample<Source, Evaluation extends Estimate>(
  task: Task<Source, Evaluation>,
  random: Random,
): Sampling<Source, Evaluation> | undefined {
  const { domain, likelihood, start } = task;
  const dimension = start.points[0].length;
  const population = new Population<Source, Evaluation>(domain);
  let fitTo: WeightedPoints = start;
  let typical = start.typical;
  let roundSize = SMALLEST_ROUND;
  let recentrings = 0;
  for (let index = 0; ; index++) {
    const round = drawRound(domain, fitTo, roundSize, random);
    if (!round) return undefined;
    population.add(round, likelihood.evaluate(round.sources, typical));
    const likelihoodPower = EXPLORING_POWERS[index] ?? 1;
    const weightiest = (): WeightedRows => rowsToFit(population.logWeights(likelihoodPower), 1, dimension, random);

    let chosen = weightiest();
    const cloud = chosen.rows.map((row) => population.sources[row]);
    let accurate = likelihood.isAccurateFor(cloud);
    if (!accurate && recentrings++ < MOST_RECENTRINGS) {
      const best = indexOfMaximum(population.evaluations.map(({ logLikelihood }) => logLikelihood));
      likelihood.centreOn(population.sources[best], cloud);
      population.correctLast(likelihood.evaluate(round.sources, typical));
      accurate = likelihood.isAccurateFor(cloud);
      chosen = weightiest();
    }

    const logWeights = population.logWeights();
    const weights = normalisedWeights(logWeights);
    const effectiveSamples = effectiveSampleSize(weights);
    const spent = population.size >= task.mostEvaluations;
    if (spent || effectiveSamples >= task.wantedEffectiveSamples) {
      const tailShape = paretoK(weights);
      const sampling = { population, weights, effectiveSamples, paretoK: tailShape, accurate };
      if (spent || tailShape <= WORST_PARETO_K) return { ...sampling, logEvidence: logSumExp(logWeights) };
    }

    if (index > 0) likelihood.learnFrom(population.evaluations, weights);
    fitTo = { points: chosen.rows.map((row) => population.points[row]), weights: chosen.weights };
    typical = population.typical(weights, TYPICAL_COUNT, random);
    if (index >= EXPLORING_POWERS.length - 1) roundSize = nextRoundSize(task, population.size, effectiveSamples);
  }
}
