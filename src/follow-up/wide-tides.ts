// The default prior gives a star of any mass a Λ of up to thousands, though one of 2 M☉ can have some hundreds at most.
// Two heavy stars then fit in only a tiny corner of it, and the posterior prefers a black hole and a light star. This
// reweights the samples to the tides that stars can have, and warns if the mass ratio or the class moves.
import type { PosteriorSamples } from "../inference/parameters.ts";
import { canBeNeutronStar, DEFAULT_LAMBDA_MAX } from "../inference/spaces/prior.ts";
import { clamp, dot, sum, tabulate } from "../numerics/arrays.ts";
import { effectiveSampleSize } from "../numerics/weights.ts";
import { deformabilityOf } from "../source/deformability.ts";
import { namedEquationOfState } from "../source/equations-of-state.ts";
import type { Warn } from "./cost.ts";

/** Stiffer than GW170817 allows, so its Λ is a generous limit at every mass. */
const STIFF_EQUATION = "MS1";
/** No signal tells smaller tides from none, and a narrower range would hold no samples. */
const LEAST_LIMIT = 200;
const FEWEST_EFFECTIVE_SAMPLES = 5;

function limitAt(sourceMass: number): number {
  return clamp(deformabilityOf(namedEquationOfState(STIFF_EQUATION), sourceMass), LEAST_LIMIT, DEFAULT_LAMBDA_MAX);
}

/** One body's density of Λ, uniform up to its limit, over the default prior's. */
function priorRatioOf(mass: number, sourceMass: number, lambda: number): number {
  if (!canBeNeutronStar(mass)) return 1;
  const limit = limitAt(sourceMass);
  return lambda <= limit ? DEFAULT_LAMBDA_MAX / limit : 0;
}

/** For a posterior under the default `lambda_max`. */
export function warnOfWideTides(samples: PosteriorSamples, warn: Warn): void {
  const { mass_1, mass_2, mass_1_source, mass_2_source, mass_ratio, lambda_1, lambda_2 } = samples;
  if (!lambda_1 || !lambda_2) return;
  const weights = tabulate(
    mass_ratio.length,
    (row) =>
      priorRatioOf(mass_1[row], mass_1_source[row], lambda_1[row]) *
      priorRatioOf(mass_2[row], mass_2_source[row], lambda_2[row]),
  );
  const total = sum(weights);
  if (total === 0 || effectiveSampleSize(weights) < FEWEST_EFFECTIVE_SAMPLES) return;
  const meansOf = (values: Float64Array): [asSampled: number, reweighted: number] => [
    sum(values) / values.length,
    dot(weights, values) / total,
  ];
  const [ratio, newRatio] = meansOf(mass_ratio);
  const [meanSquare] = meansOf(mass_ratio.map((value) => value ** 2));
  const [bns, newBns] = meansOf(mass_1_source.map((mass) => Number(canBeNeutronStar(mass))));
  const movesRatio = (newRatio - ratio) ** 2 > meanSquare - ratio ** 2;
  const changesClass = bns < 0.5 && newBns > 0.5;
  if (!movesRatio && !changesClass) return;

  const [, lighterMass] = meansOf(mass_2_source);
  const lambdaMax = 100 * Math.ceil(limitAt(lighterMass) / 100);
  const [percent, newPercent] = [bns, newBns].map((share) => (100 * share).toFixed(0));
  warn(
    `The prior allows tides up to ${DEFAULT_LAMBDA_MAX}, far more than stars of these masses can have. With realistic tides the mean ` +
      `mass ratio would go from ${ratio.toFixed(2)} to about ${newRatio.toFixed(2)}, and the chance of two neutron stars from ` +
      `${percent}% to about ${newPercent}%. Compare with {"lambda_max": ${lambdaMax}} in --prior.`,
  );
}
