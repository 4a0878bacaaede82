// The coherent stage: the posterior of all that the model takes and of all extrinsic parameters, under the LVK's prior.
import { greenwichSiderealRadians } from "../detectors/sidereal-time.ts";
import { InputError } from "../errors.ts";
import type { TimeWindow } from "../filter/filter.ts";
import { type Observation, OneHarmonicLikelihood } from "../inference/coherent/one-harmonic.ts";
import { type Posterior, samplePosterior } from "../inference/coherent/posterior.ts";
import { WORST_PARETO_K } from "../inference/pareto.ts";
import { spaceOf } from "../inference/spaces/choice.ts";
import { edgesOf, firstPrior, widened } from "../inference/spaces/limits.ts";
import type { Prior } from "../inference/spaces/prior.ts";
import type { ParameterSpace } from "../inference/spaces/space.ts";
import { startFrom } from "../inference/spaces/start.ts";
import { clamp, joined, nextPowerOfTwo } from "../numerics/arrays.ts";
import { TWO_PI } from "../numerics/constants.ts";
import { Random } from "../numerics/random.ts";
import { chirpMass, describeBinary } from "../waveforms/binary.ts";
import { plainBinary } from "../waveforms/full-binary.ts";
import type { Analysis } from "./analysis.ts";
import type { Warn } from "./cost.ts";
import { CONVINCING_SNR, filterOfModel, frequencyMoment, loudestTrigger, windowAround } from "./filtering.ts";
import { templatesOf } from "./iterations.ts";
import type { CoherentPosterior, Iteration, MeasuredTemplate } from "./results.ts";

/** Tails to low mass ratio are still thin at 1,000 effective samples, the fewest that pass without a warning. */
const WANTED_EFFECTIVE_SAMPLES = 3000;
const FEWEST_EFFECTIVE_SAMPLES = 1000;
const MOST_TEMPLATES = 50_000;
/** Noise has no peak to converge on, so a faint candidate gets a smaller budget. */
const MOST_TEMPLATES_IF_FAINT = 12_000;
const LOW_LOG_BAYES_FACTOR = 5;
const MOST_WIDENINGS = 3;
/** The posterior's density at a limit, against its typical one: an open limit moves, and a given one is reported. */
const TOUCHING = 0.03;
const LEANING = 0.3;

/** Cubic interpolation errs by 0.023 (2π f / rate)⁴ of the SNR. The rate keeps that under 0.1 in the log-likelihood. */
function coherentWindow(analysis: Analysis, loudest: MeasuredTemplate): TimeWindow {
  const fourthMoment = frequencyMoment(analysis, loudest.binary, 4) / frequencyMoment(analysis, loudest.binary, 0);
  const neededHz = TWO_PI * ((0.023 * fourthMoment * loudest.networkSnr ** 2) / 0.1) ** 0.25;
  return { ...windowAround(analysis, loudest), sampleRateHz: clamp(nextPowerOfTwo(neededHz), 1024, 32768) };
}

function observationOf(
  analysis: Analysis,
  loudest: MeasuredTemplate,
  space: ParameterSpace,
  prior: Prior,
): Observation {
  const { model, probesOf } = space;
  const window = coherentWindow(analysis, loudest);
  const anchor = loudestTrigger(loudest);
  return {
    geometry: {
      detectors: loudest.triggers.map(({ detector }) => detector),
      anchor: loudest.triggers.indexOf(anchor),
      siderealRadians: greenwichSiderealRadians(anchor.time),
      sampleRateHz: window.sampleRateHz,
      distanceMaxMpc: prior.distance_max,
    },
    networkSnr: loudest.networkSnr,
    reference: plainBinary(loudest.binary),
    window,
    team: analysis.team,
    probesOf,
    makeFilter(reference, templates, around) {
      const bank = { model, reference, templates, probes: probesOf(templates) };
      return filterOfModel(analysis, { ...bank, window: around, expectedSnr: loudest.networkSnr });
    },
  };
}

function posteriorUnder(prior: Prior, analysis: Analysis, iterations: Iteration[], random: Random): Posterior {
  const { loudest } = iterations[iterations.length - 1];
  const space = spaceOf(analysis.model, prior);
  const networkSnrs = joined(iterations.map(({ networkSnr }) => networkSnr));
  const start = startFrom(space, iterations.flatMap(templatesOf), networkSnrs, random);
  const likelihood = new OneHarmonicLikelihood(observationOf(analysis, loudest, space, prior), start.sources, random);
  const budget = {
    wantedEffectiveSamples: WANTED_EFFECTIVE_SAMPLES,
    mostEvaluations: loudest.networkSnr < CONVINCING_SNR ? MOST_TEMPLATES_IF_FAINT : MOST_TEMPLATES,
  };
  const posterior = samplePosterior({ domain: space, likelihood, start, ...budget }, random);
  if (posterior) return posterior;
  throw new InputError(
    `The prior ${JSON.stringify(prior)} lies far from the loudest template, with ${describeBinary(loudest.binary)}. ` +
      "Its masses are in the detector frame: widen it, or leave it out.",
  );
}

function warnOfDoubts({ effectiveSamples, paretoK, logEvidence, templates, accurate }: Posterior, warn: Warn): void {
  if (logEvidence < LOW_LOG_BAYES_FACTOR) {
    warn(`The log Bayes factor against noise is only ${logEvidence.toFixed(1)}. The posterior may describe noise.`);
  }
  if (effectiveSamples < FEWEST_EFFECTIVE_SAMPLES || !(paretoK <= WORST_PARETO_K)) {
    warn(
      `The sampler's budget ended at ${templates} templates with ${effectiveSamples.toFixed(0)} effective samples and a ` +
        `Pareto k of ${paretoK.toFixed(2)}. Do not trust the posterior's tails; a narrower --prior may help.`,
    );
  }
  if (!accurate) warn("The fast filter could not follow the whole posterior. A narrower --prior may help.");
}

export function coherentPosterior(analysis: Analysis, iterations: Iteration[], warn: Warn): CoherentPosterior {
  const { settings, seed } = analysis;
  const { loudest } = iterations[iterations.length - 1];
  const given = settings.prior ?? {};
  const random = new Random(seed, "coherent");
  const horizonMpc = Math.sqrt(4 * frequencyMoment(analysis, loudest.binary, 0));
  let prior = firstPrior(given, { chirpMass: chirpMass(loudest.binary), horizonMpc });

  for (let widenings = 0, templates = 0; ; widenings++) {
    const posterior = posteriorUnder(prior, analysis, iterations, random);
    // The likelihood is a ratio to that of noise, so its evidence is a Bayes factor.
    const { samples, effectiveSamples, paretoK, logEvidence: logBayesFactor } = posterior;
    const edges = edgesOf(prior, samples);
    templates += posterior.templates;

    // Noise would follow the limits out for ever.
    const mayWiden = widenings < MOST_WIDENINGS && logBayesFactor >= LOW_LOG_BAYES_FACTOR;
    const touched = edges.filter(({ key, pressure }) => given[key] === undefined && pressure > TOUCHING);
    const wider = mayWiden ? touched.reduce(widened, prior) : prior;
    if (wider !== prior) {
      prior = wider;
      continue;
    }
    warnOfDoubts(posterior, warn);
    for (const { key, side, limit } of edges.filter((edge) => edge.pressure > LEANING || touched.includes(edge))) {
      warn(`The posterior leans on the ${side} limit of the prior's ${key}, ${limit}. Widen it unless that is meant.`);
    }
    return { samples, effectiveSamples, paretoK, logBayesFactor, templates, prior, skyMap: posterior.skyMap() };
  }
}
