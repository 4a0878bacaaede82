// The coherent stage: the posterior of all that the model takes and of all extrinsic parameters, under the LVK's prior.
import { InputError } from "../errors.ts";
import { OneHarmonicLikelihood } from "../inference/coherent/one-harmonic.ts";
import { type Posterior, samplePosterior } from "../inference/coherent/posterior.ts";
import { WORST_PARETO_K } from "../inference/pareto.ts";
import { spaceOf } from "../inference/spaces/choice.ts";
import { edgesOf, firstPrior, isOpen, widened } from "../inference/spaces/limits.ts";
import type { Prior } from "../inference/spaces/prior.ts";
import { matchedStartFrom, startFrom } from "../inference/spaces/start.ts";
import { joined } from "../numerics/arrays.ts";
import { Random } from "../numerics/random.ts";
import { type Binary, chirpMass, describeBinary } from "../waveforms/binary.ts";
import { takes } from "../waveforms/extras.ts";
import type { WaveformModel } from "../waveforms/model.ts";
import type { Analysis } from "./analysis.ts";
import type { Warn } from "./cost.ts";
import { CONVINCING_SNR, frequencyMoment } from "./filtering.ts";
import { templatesOf } from "./iterations.ts";
import { observationOf } from "./observation.ts";
import type { CoherentPosterior, Iteration } from "./results.ts";
import { reportedLogBayesFactor } from "./significance.ts";

/** Tails to low mass ratio are still thin at 1,000 effective samples, the fewest that pass without a warning. */
const WANTED_EFFECTIVE_SAMPLES = 3000;
const FEWEST_EFFECTIVE_SAMPLES = 1000;
const MOST_TEMPLATES = 50_000;
/** Noise has no peak to converge on, so a faint candidate gets a smaller budget. */
const MOST_TEMPLATES_IF_FAINT = 12_000;
/** Under this, the posterior may describe noise. */
export const LOW_LOG_BAYES_FACTOR = 5;
const MOST_WIDENINGS = 3;
/** The posterior's density at a limit, against its typical one: an open limit moves, and a given one is reported. */
const TOUCHING = 0.03;
const LEANING = 0.3;

/** `model` gives the posterior. It is the analysis's own, or one with tides. */
export interface CoherentRequest {
  analysis: Analysis;
  iterations: Iteration[];
  model: WaveformModel;
}

export function farPriorError(prior: Prior, loudest: Binary): InputError {
  return new InputError(
    `The prior ${JSON.stringify(prior)} lies far from the loudest template, with ${describeBinary(loudest)}. ` +
      "Its masses are in the detector frame: widen it, or leave it out.",
  );
}

export function posteriorUnder(
  prior: Prior,
  { analysis, iterations, model }: CoherentRequest,
  random: Random,
): Posterior {
  const { loudest } = iterations[iterations.length - 1];
  const space = spaceOf({ model, prior, nearChirpMass: chirpMass(loudest.binary) });
  const banks = {
    model: analysis.model,
    noise: analysis.noise,
    templates: iterations.flatMap(templatesOf),
    networkSnrs: joined(iterations.map(({ networkSnr }) => networkSnr)),
    loudest: loudest.binary,
  };
  const start = takes(model, "tides") ? matchedStartFrom(space, banks, prior, random) : startFrom(space, banks, random);
  const likelihood = new OneHarmonicLikelihood(
    observationOf(analysis, loudest, { space, prior, start }),
    start.sources,
    random,
  );
  const budget = {
    wantedEffectiveSamples: WANTED_EFFECTIVE_SAMPLES,
    mostEvaluations: loudest.networkSnr < CONVINCING_SNR ? MOST_TEMPLATES_IF_FAINT : MOST_TEMPLATES,
  };
  const posterior = samplePosterior({ domain: space, likelihood, start, ...budget }, random);
  if (posterior) return posterior;
  throw farPriorError(prior, loudest.binary);
}

function warnOfDoubts({ effectiveSamples, paretoK, templates, accurate }: Posterior, warn: Warn): void {
  if (effectiveSamples < FEWEST_EFFECTIVE_SAMPLES || !(paretoK <= WORST_PARETO_K)) {
    warn(
      `The sampler's budget ended at ${templates} templates with ${effectiveSamples.toFixed(0)} effective samples and a ` +
        `Pareto k of ${paretoK.toFixed(2)}. Do not trust the posterior's tails; a narrower --prior may help.`,
    );
  }
  if (!accurate) warn("The fast filter could not follow the whole posterior. A narrower --prior may help.");
}

/** Samples under `first`, and again under a wider prior for as long as the posterior touches a limit that is open. */
export function widenedPosterior<Run extends Posterior>(
  { analysis, model }: Omit<CoherentRequest, "iterations">,
  first: Prior,
  sampleUnder: (prior: Prior) => Run,
  warn: Warn,
): { result: CoherentPosterior; last: Run } {
  const given = analysis.settings.prior ?? {};
  for (let prior = first, widenings = 0, templates = 0; ; widenings++) {
    const posterior = sampleUnder(prior);
    // The likelihood is a ratio to that of noise, so its evidence is a Bayes factor.
    const { samples, effectiveSamples, paretoK, logEvidence: logBayesFactor } = posterior;
    const edges = edgesOf(prior, samples);
    templates += posterior.templates;

    // Noise would follow the limits out for ever.
    const mayWiden = widenings < MOST_WIDENINGS && logBayesFactor >= LOW_LOG_BAYES_FACTOR;
    const touched = edges.filter(({ key, pressure }) => isOpen(key, given) && pressure > TOUCHING);
    const wider = mayWiden ? touched.reduce(widened, prior) : prior;
    if (wider !== prior) {
      prior = wider;
      continue;
    }
    const reported = reportedLogBayesFactor({ logBayesFactor, samples, prior }, analysis.search);
    if (reported < LOW_LOG_BAYES_FACTOR) {
      warn(`The log Bayes factor against noise is only ${reported.toFixed(1)}. The posterior may describe noise.`);
    }
    warnOfDoubts(posterior, warn);
    for (const { key, side, limit } of edges.filter((edge) => edge.pressure > LEANING || touched.includes(edge))) {
      warn(`The posterior leans on the ${side} limit of the prior's ${key}, ${limit}. Widen it unless that is meant.`);
    }
    const result = {
      waveform: model.name,
      mostLikely: posterior.mostLikely,
      samples,
      effectiveSamples,
      paretoK,
      logBayesFactor,
      templates,
      prior,
      skyMap: posterior.skyMap(),
    };
    return { result, last: posterior };
  }
}

export function coherentPosterior(request: CoherentRequest, warn: Warn): CoherentPosterior {
  const { analysis, iterations, model } = request;
  const { loudest } = iterations[iterations.length - 1];
  const random = new Random(analysis.seed, "coherent");
  const horizonMpc = Math.sqrt(4 * frequencyMoment(analysis, loudest.binary, 0));
  const given = analysis.settings.prior ?? {};
  const first = firstPrior(given, { chirpMass: chirpMass(loudest.binary), horizonMpc }, takes(model, "tides"));
  return widenedPosterior(request, first, (prior) => posteriorUnder(prior, request, random), warn).result;
}
