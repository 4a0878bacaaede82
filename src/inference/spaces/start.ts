// The sampler's starting point, from templates that the two iterations have filtered.
import { indexOfMaximum, tabulate } from "../../numerics/arrays.ts";
import type { Random } from "../../numerics/random.ts";
import { normalisedWeights, resampleIndices } from "../../numerics/weights.ts";
import type { NoiseQuadrature } from "../../signal/noise-quadrature.ts";
import { type Binary, chirpMass, componentMasses } from "../../waveforms/binary.ts";
import { type FullBinary, plainBinary } from "../../waveforms/full-binary.ts";
import type { WaveformModel } from "../../waveforms/model.ts";
import { rowsToFit } from "../sampler/proposal.ts";
import type { Start } from "../sampler/sampler.ts";
import type { Typical } from "../sampler/target.ts";
import { PhaseMatcher } from "./phase-match.ts";
import type { Prior } from "./prior.ts";
import type { ParameterSpace } from "./space.ts";

/** The likelihood is raised to at most this power, which spreads the start twice as wide as the posterior. */
const HIGHEST_POWER = 0.25;
const TYPICAL_COUNT = 32;
const MATCHED_COUNT = 1500;
/** A template may have bent to follow all of a signal, or have let the late part go. */
const FITTED_SHARES = [1, 0.6];
/** A source that differs from its template may have just what the signal has and the bank lacks, so this is generous. */
const TOLERATED_LOSS = 0.1;
const FEWEST_INSIDE = 50;

export interface FilteredTemplates {
  model: WaveformModel;
  noise: NoiseQuadrature;
  templates: Binary[];
  networkSnrs: Float64Array;
  loudest: Binary;
}

export interface BankStart extends Start<FullBinary> {
  /** One for each point, whether the prior holds it or not. */
  sources: FullBinary[];
  /** The source most like the loudest template, and how much later its peak comes. */
  reference: FullBinary;
  delaySeconds: number;
}

function typicalOf(
  sourceAt: (row: number) => FullBinary,
  logLikelihoods: Float64Array,
  random: Random,
): Typical<FullBinary>[] {
  const rows = resampleIndices(normalisedWeights(logLikelihoods), TYPICAL_COUNT, random);
  return Array.from(rows, (row) => ({ source: sourceAt(row), logLikelihood: logLikelihoods[row] }));
}

/** For a space whose signals are those of the banks. */
export function startFrom(
  space: ParameterSpace,
  { templates, networkSnrs, loudest }: FilteredTemplates,
  random: Random,
): BankStart {
  const logLikelihoods = networkSnrs.map((snr) => (snr * snr) / 2);
  const { rows, weights } = rowsToFit(logLikelihoods, HIGHEST_POWER, space.dimension, random);
  const typical = typicalOf((row) => plainBinary(templates[row]), logLikelihoods, random);
  const sources = rows.map((row) => space.drawAround(templates[row], random));
  const points = sources.map((source) => space.pointOf(source, random));
  return { sources, points, weights, typical, reference: plainBinary(loudest), delaySeconds: 0 };
}

/**
 * For a space with physics that the banks lack, and imitate with a wrong mass ratio. Each source keeps only a template's
 * phase: it draws its mass ratio, mostly, and all that a bank leaves out, and then is matched to that phase.
 */
export function matchedStartFrom(
  space: ParameterSpace,
  banks: FilteredTemplates,
  prior: Prior,
  random: Random,
): BankStart {
  const { templates, networkSnrs, loudest } = banks;
  const matchers = FITTED_SHARES.map(
    (share) => new PhaseMatcher(space.model, banks.model, loudest, banks.noise, share),
  );
  const peaks = networkSnrs.map((snr) => (snr * snr) / 2);
  const bank = rowsToFit(peaks, HIGHEST_POWER, space.dimension, random);
  const matched = Array.from(resampleIndices(bank.weights, MATCHED_COUNT, random), (picked, index) => {
    const [template, peak] = [templates[bank.rows[picked]], peaks[bank.rows[picked]]];
    const masses =
      index % 3 === 0 ? template : componentMasses(chirpMass(template), random.between(...prior.mass_ratio));
    const kind = index % FITTED_SHARES.length;
    const { source, lostShare } = matchers[kind].match(space.drawAround({ ...template, ...masses }, random), template);
    const logLikelihood = peak * FITTED_SHARES[kind] * Math.exp(-lostShare);
    return { source, point: space.pointOf(source, random), lostShare, logLikelihood };
  });
  const inside = matched.filter(({ point }) => space.sourceAt(point) !== undefined);
  const kept = inside.length >= FEWEST_INSIDE ? inside : matched;
  const logLikelihoods = tabulate(kept.length, (row) => kept[row].logLikelihood);
  const logWeights = tabulate(kept.length, (row) => -kept[row].lostShare / TOLERATED_LOSS);
  const { rows, weights } = rowsToFit(logWeights, 1, space.dimension, random);
  const reference = kept[indexOfMaximum(logLikelihoods)].source;
  return {
    sources: rows.map((row) => kept[row].source),
    points: rows.map((row) => kept[row].point),
    weights,
    typical: typicalOf((row) => kept[row].source, logLikelihoods, random),
    reference,
    delaySeconds: matchers[0].delaySeconds(reference, loudest),
  };
}
