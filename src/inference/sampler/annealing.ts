// Adaptive importance sampling for a posterior that may lie far from its start, or have several modes. The likelihood is
// first raised to a small power, which makes every mode wide enough to find, and the power rises as the fits allow.
import { clamp, interpolate, maximum, tabulate } from "../../numerics/arrays.ts";
import type { Random } from "../../numerics/random.ts";
import { effectiveSampleSize, logSumExp, normalisedWeights, resampleIndices } from "../../numerics/weights.ts";
import { paretoK, WORST_PARETO_K } from "../pareto.ts";
import { HALVES, Population } from "./population.ts";
import { resampledRows } from "./proposal.ts";
import { type Budget, drawHalf, type Sampling } from "./sampler.ts";
import type { Domain, Estimate, Typical, WeightedPoints } from "./target.ts";

export interface Evaluated<Source, Evaluation> extends Typical<Source> {
  evaluation: Evaluation;
}

/** Each method but the first is given equally weighted samples, in random order. */
export interface AnnealedLikelihood<Source, Evaluation extends Estimate> {
  evaluate(sources: Source[]): Evaluation[];
  /** Called between rounds: a chance to fit itself to where the next one will draw. */
  learnFrom(typical: Evaluated<Source, Evaluation>[], power: number): void;
  /** Whether these evaluations, as they were made, pass its check. */
  isAccurateFor(typical: Evaluated<Source, Evaluation>[]): boolean;
  refine(typical: Evaluated<Source, Evaluation>[]): void;
}

export interface Progress {
  evaluations: number;
  power: number;
  effectiveSamples: number;
}

export interface AnnealingTask<Source, Evaluation extends Estimate> extends Budget {
  domain: Domain<Source>;
  likelihood: AnnealedLikelihood<Source, Evaluation>;
  /** Points that are like the posterior with the likelihood raised to `power`. */
  start: WeightedPoints & { power: number };
  /** How often a likelihood that fails its check is made finer, at two or three times the cost. */
  mostRefinements?: number;
  onRound?(progress: Progress): void;
}

// For each dimension: the points of the smallest round; the effective ones that a higher power needs; and those of a fit.
const ROUND_POINTS = 330;
const POINTS_TO_COOL = 50;
const FEWEST_FIT_POINTS = 110;
const FIT_POINTS = 6000;
/** Each point is weighted against every round, so rounds grow with the population. */
const GROWTH = 0.3;
const COOLINGS = [2.5, 2, 1.6, 1.3];
/** However poor the fits, the power rises between these shares of the budget, to 1. */
const COOLING_SHARES = [0.15, 0.5];
const TYPICAL_COUNT = 256;
/** No one point may weigh more than this many of the effective samples that are wanted. */
const LARGEST_WEIGHT = 16;
const MOST_REFINEMENTS = 2;
/** Of the weight of an effective sample. Lighter points are not worth evaluating again. */
const NEGLIGIBLE_WEIGHT = 0.01;

export function evaluatedRows<Source, Evaluation extends Estimate>(
  { sources, evaluations }: Population<Source, Evaluation>,
  weights: Float64Array,
  count: number,
  random: Random,
): Evaluated<Source, Evaluation>[] {
  return Array.from(resampleIndices(weights, count, random), (row) => ({
    source: sources[row],
    evaluation: evaluations[row],
    logLikelihood: evaluations[row].logLikelihood,
  }));
}

/** The weights, with the largest cut down until `wanted` points are effective (Koblents and Míguez 2015). */
function clippedWeights(logWeights: Float64Array, wanted: number): Float64Array {
  const descending = logWeights.filter(Number.isFinite).sort().reverse();
  for (let rank = 0; ; rank = Math.ceil(1.3 * rank + 4)) {
    const ceiling = descending[Math.min(rank, descending.length - 1)];
    const weights = normalisedWeights(tabulate(logWeights.length, (row) => Math.min(logWeights[row], ceiling)));
    if (rank >= descending.length || effectiveSampleSize(weights) >= wanted) return weights;
  }
}

function nextPower<Source, Evaluation extends Estimate>(
  { start, mostEvaluations }: AnnealingTask<Source, Evaluation>,
  population: Population<Source, Evaluation>,
  power: number,
): number {
  if (power === 1) return 1;
  const isWithinReach = (higher: number): boolean =>
    effectiveSampleSize(normalisedWeights(population.logWeights(higher))) >= POINTS_TO_COOL * start.points[0].length;
  const reached = COOLINGS.map((factor) => Math.min(1, factor * power)).find(isWithinReach) ?? power;
  return Math.max(reached, start.power ** interpolate(COOLING_SHARES, [1, 0], population.size / mostEvaluations));
}

/** Late rounds are several times as efficient as the mean so far. */
function nextRoundSize(budget: Budget, { evaluations, power, effectiveSamples }: Progress): number {
  const missingShare = (budget.wantedEffectiveSamples / effectiveSamples - 1) / 3;
  const share = power < 1 ? GROWTH / 2 : clamp(missingShare, GROWTH / 3, GROWTH);
  return Math.min(share * evaluations, budget.mostEvaluations - evaluations);
}

function evaluateAgain<Source, Evaluation extends Estimate>(
  likelihood: AnnealedLikelihood<Source, Evaluation>,
  { sources, evaluations }: Population<Source, Evaluation>,
  weights: Float64Array,
): void {
  const lightest = NEGLIGIBLE_WEIGHT / effectiveSampleSize(weights);
  const rows = [...weights.keys()].filter((row) => weights[row] > lightest);
  likelihood.evaluate(rows.map((row) => sources[row])).forEach((evaluation, index) => {
    evaluations[rows[index]] = evaluation;
  });
}

/** Undefined if the start lies so far from the prior that nothing can be drawn. */
export function anneal<Source, Evaluation extends Estimate>(
  task: AnnealingTask<Source, Evaluation>,
  random: Random,
): Sampling<Source, Evaluation> | undefined {
  const {
    domain,
    likelihood,
    start,
    wantedEffectiveSamples,
    mostEvaluations,
    mostRefinements = MOST_REFINEMENTS,
  } = task;
  const dimension = start.points[0].length;
  const population = new Population<Source, Evaluation>(domain);
  let fitTo: WeightedPoints[] = HALVES.map(() => start);
  let [power, roundSize, refinements] = [start.power, 0, 0];
  for (;;) {
    const count = Math.ceil(Math.max(ROUND_POINTS * dimension, roundSize) / HALVES.length);
    const round = HALVES.flatMap((half) => drawHalf(domain, { half, sample: fitTo[half], count }, random) ?? []);
    if (round.length < HALVES.length) return undefined;
    population.add(round, likelihood.evaluate(round.flatMap(({ sources }) => sources)));
    power = nextPower(task, population, power);

    const logWeights = population.logWeights(power);
    const weights = normalisedWeights(logWeights);
    const effectiveSamples = effectiveSampleSize(weights);
    if (!(effectiveSamples > 0)) return undefined;
    task.onRound?.({ evaluations: population.size, power, effectiveSamples });
    const spent = population.size >= mostEvaluations;
    const hasEnough = power === 1 && effectiveSamples >= wantedEffectiveSamples;
    const isEven = maximum(weights) <= LARGEST_WEIGHT / wantedEffectiveSamples;
    if (spent || (hasEnough && isEven && paretoK(weights) <= WORST_PARETO_K)) {
      const typical = evaluatedRows(population, weights, TYPICAL_COUNT, random);
      const accurate = likelihood.isAccurateFor(typical);
      if (accurate || refinements++ === mostRefinements) {
        const logEvidence = logSumExp(logWeights);
        return { population, weights, effectiveSamples, paretoK: paretoK(weights), logEvidence, accurate };
      }
      likelihood.refine(typical);
      evaluateAgain(likelihood, population, weights);
      roundSize = 0;
      continue;
    }

    const clipped = clippedWeights(logWeights, Math.max(FEWEST_FIT_POINTS * dimension, 1.2 * effectiveSamples));
    const chosen = resampledRows(clipped, FIT_POINTS, random);
    fitTo = population.pointsToFit(chosen, hasEnough);
    likelihood.learnFrom(evaluatedRows(population, clipped, TYPICAL_COUNT, random), power);
    roundSize = nextRoundSize(task, { evaluations: population.size, power, effectiveSamples });
  }
}
