// The coherent stage for a model with higher modes. The aligned posterior of its dominant mode comes first, as the start.
import { addSeconds, gpsSeconds, secondsBetween } from "../detectors/gps-time.ts";
import { greenwichSiderealRadians } from "../detectors/sidereal-time.ts";
import type { HarmonicObservation } from "../inference/harmonics/likelihood.ts";
import { type HarmonicPosterior, sampleHarmonics } from "../inference/harmonics/posterior.ts";
import type { Budget } from "../inference/sampler/sampler.ts";
import { binariesOf } from "../inference/samples.ts";
import { distanceWeightOf } from "../inference/spaces/distance-prior.ts";
import { equalPowerHz } from "../inference/spaces/phase-match.ts";
import type { Prior } from "../inference/spaces/prior.ts";
import { viewedSpace } from "../inference/spaces/viewed.ts";
import { viewedStart } from "../inference/spaces/viewed-start.ts";
import { Random } from "../numerics/random.ts";
import { type Binary, chirpMass } from "../waveforms/binary.ts";
import { plainBinary } from "../waveforms/full-binary.ts";
import { imrPhenomXas } from "../waveforms/imrphenomxas/model.ts";
import { imrPhenomXhm } from "../waveforms/imrphenomxhm/model.ts";
import type { WaveformModel } from "../waveforms/model.ts";
import type { Analysis } from "./analysis.ts";
import {
  coherentPosterior,
  farPriorError,
  LOW_LOG_BAYES_FACTOR,
  posteriorUnder,
  widenedPosterior,
} from "./coherent.ts";
import { type Warn, withCost } from "./cost.ts";
import { checkDataQuality } from "./data-quality.ts";
import { CONVINCING_SNR, loudestTrigger, windowAround } from "./filtering.ts";
import { referenceHzOf } from "./input.ts";
import { posteriorPeak } from "./posterior-peak.ts";
import type { CoherentPosterior, FullFindings, Iteration, MeasuredTemplate } from "./results.ts";
import { reportedLogBayesFactor } from "./significance.ts";
import { signalFits } from "./template-fits.ts";

const BUDGET: Budget = { wantedEffectiveSamples: 2000, mostEvaluations: 250_000 };
/** Enough for an evidence that is good to about 0.05 in its logarithm. It may take half of the posterior's points. */
const EVIDENCE_BUDGET: Budget = { wantedEffectiveSamples: 500, mostEvaluations: 15_000 };
/** Noise has no peak to converge on, and its points spread over all masses, which makes each of them dear. */
const MOST_EVALUATIONS_IF_FAINT = 30_000;
const MOST_REFINEMENTS_IF_FAINT = 1;
/** With fewer, an evidence is not reported. */
const FEWEST_EFFECTIVE_SAMPLES = 100;
/** Each model holds the plainer ones, and its wider prior costs it less than this in log evidence. */
const LARGEST_OCCAM_PENALTY = 8;
const HEARD_FREQUENCIES = 8;

/** The aligned posterior, and its loudest template. */
interface Beginning {
  analysis: Analysis;
  aligned: CoherentPosterior;
  loudest: MeasuredTemplate;
  /** Equally weighted templates, around which the sampler starts. */
  binaries: Binary[];
}

function observationOf(
  { analysis, aligned, loudest }: Beginning,
  model: WaveformModel,
  prior: Prior,
): HarmonicObservation {
  const { data, noise, team } = analysis;
  const anchor = loudestTrigger(loudest);
  const triggers = [anchor, ...loudest.triggers.filter((trigger) => trigger !== anchor)];
  const detectors = triggers.map(({ detector }) => detector);
  const source = { ...plainBinary(loudest.binary), inclination: 0 };
  return {
    model,
    data: { ...data, detectors: triggers.map((trigger) => data.detectors[loudest.triggers.indexOf(trigger)]) },
    snrs: triggers.map(({ snr }) => snr),
    noise,
    network: {
      detectors,
      siderealRadians: greenwichSiderealRadians(anchor.time),
      networkSnr: loudest.networkSnr,
      distanceMaxMpc: prior.distance_max,
      distanceWeight: distanceWeightOf(prior),
    },
    reference: { model: imrPhenomXhm, source, seconds: secondsBetween(data.time, anchor.time) },
    halfWidthSeconds: windowAround(analysis, { ...loudest, triggers: [anchor] }).halfWidthSeconds,
    skyMap: aligned.skyMap,
    team,
  };
}

function sampleWith(model: WaveformModel, prior: Prior, beginning: Beginning, budget: Budget): HarmonicPosterior {
  const { analysis, aligned, binaries, loudest } = beginning;
  const { noise, settings, seed, onProgress } = analysis;
  const { binary, networkSnr } = loudest;
  const random = new Random(seed, model.name, JSON.stringify(prior));
  const heardHz = equalPowerHz(model, binary, noise, HEARD_FREQUENCIES);
  const request = { model, prior, nearChirpMass: chirpMass(binary), referenceHz: referenceHzOf(settings), heardHz };
  const domain = viewedSpace(request);
  const start = viewedStart(domain, request, { binaries, loudest: binary, networkSnr, noise }, random);
  const isFaint =
    networkSnr < CONVINCING_SNR || reportedLogBayesFactor(aligned, analysis.search) < LOW_LOG_BAYES_FACTOR;
  const posterior =
    start &&
    sampleHarmonics(
      {
        ...budget,
        ...(isFaint && {
          mostEvaluations: Math.min(budget.mostEvaluations, MOST_EVALUATIONS_IF_FAINT),
          mostRefinements: MOST_REFINEMENTS_IF_FAINT,
        }),
        domain,
        start,
        observation: observationOf(beginning, model, prior),
        onRound({ evaluations, power, effectiveSamples }) {
          const state =
            power < 1
              ? `still exploring, at ${(100 * power).toFixed(0)}% of the likelihood's weight`
              : `${effectiveSamples.toFixed(0)} of ${budget.wantedEffectiveSamples} effective samples`;
          onProgress?.(`Sampling ${model.name}, ${evaluations} points so far: ${state}.`);
        },
      },
      random,
    );
  if (posterior) return posterior;
  throw farPriorError(prior, binary);
}

/** The evidences of the three nested models, under one prior, give the two Bayes factors. */
function bayesFactorsOf(
  full: HarmonicPosterior,
  prior: Prior,
  beginning: Beginning,
  iterations: Iteration[],
): Pick<FullFindings, "logBayesHigherModes" | "logBayesPrecession"> {
  const { analysis, aligned } = beginning;
  const random = new Random(analysis.seed, "aligned evidence");
  const dominant =
    prior === aligned.prior
      ? { ...aligned, logEvidence: aligned.logBayesFactor }
      : posteriorUnder(prior, { analysis, iterations, model: imrPhenomXas }, random);
  const ratioOf = (richer: typeof dominant, plainer: typeof dominant): number | undefined =>
    Math.min(richer.effectiveSamples, plainer.effectiveSamples) >= FEWEST_EFFECTIVE_SAMPLES
      ? richer.logEvidence - plainer.logEvidence
      : undefined;
  if (!analysis.model.harmonics?.precesses) return { logBayesHigherModes: ratioOf(full, dominant) };
  // Its posterior may lie near either of the other two.
  const binaries = binariesOf(full.samples).map((binary, row) => (row % 2 === 0 ? binary : beginning.binaries[row]));
  const budget = { ...EVIDENCE_BUDGET, mostEvaluations: Math.max(EVIDENCE_BUDGET.mostEvaluations, full.templates / 2) };
  const unprecessing = sampleWith(imrPhenomXhm, prior, { ...beginning, binaries }, budget);
  return { logBayesHigherModes: ratioOf(unprecessing, dominant), logBayesPrecession: ratioOf(full, unprecessing) };
}

function warnOfMissedMode({ logBayesHigherModes = 0, logBayesPrecession }: FullFindings, warn: Warn): void {
  const shortfall = -Math.min(logBayesPrecession ?? 0, (logBayesPrecession ?? 0) + logBayesHigherModes);
  if (shortfall < LARGEST_OCCAM_PENALTY) return;
  warn(
    `A plainer model explains the data better, by ${shortfall.toFixed(0)} in ln B, so the sampler may have missed the best fit. ` +
      `Compare with another --seed, and with ${imrPhenomXas.name}.`,
  );
}

export function fullPosterior(analysis: Analysis, iterations: Iteration[], warn: Warn): CoherentPosterior {
  const { model, data } = analysis;
  // What the aligned posterior warns of is judged again from the full one.
  const aligned = withCost((quiet) => coherentPosterior({ analysis, iterations, model: imrPhenomXas }, quiet)).value;
  const earlier = iterations[iterations.length - 1].loudest;
  const loudest = withCost((quiet) => posteriorPeak(analysis, aligned, earlier, quiet)).value?.loudest ?? earlier;
  const beginning = { analysis, aligned, loudest, binaries: binariesOf(aligned.samples) };
  const sampleUnder = (prior: Prior): HarmonicPosterior => sampleWith(model, prior, beginning, BUDGET);
  const { result, last } = widenedPosterior({ analysis, model }, aligned.prior, sampleUnder, warn);
  const fits = data.detectors.flatMap(({ detector }) => last.fits.filter((fit) => fit.detector === detector));
  // Which model fits noise best means nothing, and is dear to find out.
  const mayBeNoise = reportedLogBayesFactor(result, analysis.search) < LOW_LOG_BAYES_FACTOR;
  const full = {
    snr: Object.fromEntries(fits.map(({ detector, snr }) => [detector, snr])),
    time: Object.fromEntries(
      fits.map(({ detector, seconds }) => [detector, gpsSeconds(addSeconds(data.time, seconds))]),
    ),
    ...(!mayBeNoise && bayesFactorsOf(last, result.prior, beginning, iterations)),
  };
  warnOfMissedMode(full, warn);
  // What an aligned template leaves over is no sign of a glitch, if this model explains it.
  const reducedChiSquared = checkDataQuality(analysis, loudest, warn, signalFits(analysis, fits));
  return { ...result, peak: { loudest, reducedChiSquared }, full };
}
