// The sampler's starting point, from templates that the two iterations have filtered.
import type { Random } from "../../numerics/random.ts";
import { normalisedWeights, resampleIndices } from "../../numerics/weights.ts";
import type { Binary } from "../../waveforms/binary.ts";
import { type FullBinary, plainBinary } from "../../waveforms/full-binary.ts";
import { rowsToFit } from "../sampler/proposal.ts";
import type { Start } from "../sampler/sampler.ts";
import type { ParameterSpace } from "./space.ts";

/** The likelihood is raised to at most this power, which spreads the start twice as wide as the posterior. */
const HIGHEST_POWER = 0.25;
const TYPICAL_COUNT = 32;

export interface BankStart extends Start<FullBinary> {
  /** One for each point, whether the prior holds it or not. */
  sources: FullBinary[];
}

export function startFrom(
  space: ParameterSpace,
  templates: Binary[],
  networkSnrs: Float64Array,
  random: Random,
): BankStart {
  const logLikelihoods = networkSnrs.map((snr) => (snr * snr) / 2);
  const { rows, weights } = rowsToFit(logLikelihoods, HIGHEST_POWER, space.dimension, random);
  const typical = Array.from(resampleIndices(normalisedWeights(logLikelihoods), TYPICAL_COUNT, random), (row) => ({
    source: plainBinary(templates[row]),
    logLikelihood: logLikelihoods[row],
  }));
  const sources = rows.map((row) => space.drawAround(templates[row], random));
  return { sources, points: sources.map(space.pointOf), weights, typical };
}
