// How well each equation of state explains the measured Λ̃. Its evidence, against that of the prior, is the posterior's
// probability in a narrow band around its curve over the prior's probability there: a Savage-Dickey ratio.
import { maximum, sum, tabulate } from "../numerics/arrays.ts";
import { deformabilityOf } from "../source/deformability.ts";
import type { EquationOfState } from "../source/types.ts";
import type { Masses } from "../waveforms/binary.ts";
import { lambdaTilde } from "../waveforms/lambda-tilde.ts";
import type { PosteriorSamples } from "./parameters.ts";
import { TidalPrior } from "./spaces/tidal-prior.ts";

/** Half of the band, in standard deviations of the posterior. It widens the likelihood by 1.5%. */
const BAND = 0.3;
/** Evidences that differ by less than this factor are taken as equal, since their own noise is about 10%. */
const TELLING_RATIO = 2;
const FEWEST_SAMPLES_IN_BAND = 20;
const EXCLUDED_BELOW = 0.05;

/** Λ̃ of two bodies with these source-frame masses. One that is too heavy for the equation is a black hole. */
export function lambdaTildeOf(equation: EquationOfState, masses: Masses): number {
  const [lambda1, lambda2] = [deformabilityOf(equation, masses.mass1), deformabilityOf(equation, masses.mass2)];
  return lambdaTilde(masses, { lambda1, lambda2 });
}

export interface EquationWeights {
  /** These sum to 1. Undefined if the data do not tell the equations apart. */
  weights?: Float64Array;
  /** Whether Λ̃ lies far from all of them. */
  allExcluded: boolean;
}

export function equationWeights(
  { mass_1, mass_2, mass_1_source, mass_2_source, lambda_tilde }: PosteriorSamples & { lambda_tilde: Float64Array },
  lambdaMax: number,
  equations: readonly EquationOfState[],
): EquationWeights {
  const withStar = Array.from(lambda_tilde, (value, row) => {
    const prior = new TidalPrior({ mass1: mass_1[row], mass2: mass_2[row] }, lambdaMax);
    return {
      prior,
      share: value / prior.largestLambdaTilde,
      masses: { mass1: mass_1_source[row], mass2: mass_2_source[row] },
    };
  }).filter(({ prior }) => prior.largestLambdaTilde > 0);
  const mean = sum(withStar.map(({ share }) => share)) / withStar.length;
  const halfBand = BAND * Math.sqrt(sum(withStar.map(({ share }) => (share - mean) ** 2)) / withStar.length);

  let mostInBand = 0;
  const evidences = tabulate(equations.length, (index) => {
    // Two black holes suit every equation.
    let total = lambda_tilde.length - withStar.length;
    let inBand = 0;
    for (const { prior, share, masses } of withStar) {
      const onCurve = lambdaTildeOf(equations[index], masses) / prior.largestLambdaTilde;
      if (!(Math.abs(share - onCurve) < halfBand)) continue;
      total += 1 / (prior.chanceBelow(onCurve + halfBand) - prior.chanceBelow(onCurve - halfBand));
      inBand++;
    }
    mostInBand = Math.max(mostInBand, inBand);
    return total / lambda_tilde.length;
  });
  const best = maximum(evidences);
  if (best < EXCLUDED_BELOW) return { allExcluded: true };
  const tells = mostInBand >= FEWEST_SAMPLES_IN_BAND && evidences.some((value) => value < best / TELLING_RATIO);
  const total = sum(evidences);
  return { weights: tells ? evidences.map((value) => value / total) : undefined, allExcluded: false };
}
