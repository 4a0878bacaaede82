// Whether a peak is a signal: its evidence against noise, less what its χ² puts in doubt.

import type { DetectorName } from "../detectors/names.ts";
import { CHI_SQUARED_FREEDOM } from "../filter/template-fit.ts";
import { TIME_PRIOR_SECONDS } from "../inference/coherent/line-of-sight.ts";
import { indexOfMaximum, sum, tabulate } from "../numerics/arrays.ts";
import { Audibility } from "../search/audible.ts";
import { leastLogEvidenceSeconds, logCoherentSeconds, logPriorShare } from "../search/evidence.ts";
import { Sketcher } from "../search/ladder.ts";
import { LOG_CHIRP_MASS_RANGE } from "../search/space.ts";
import type { Binary } from "../waveforms/binary.ts";
import { frequencyGrid } from "../waveforms/frequency-grid.ts";
import { imrPhenomD } from "../waveforms/imrphenomd/model.ts";
import { type WaveformModel, waveformOn } from "../waveforms/model.ts";
import type { FilterContext } from "./analysis.ts";
import type { CheckedTemplate, CoherentPosterior, MeasuredTemplate, SearchOutcome } from "./results.ts";
import { type ChiSquared, misfitSurprise } from "./template-fits.ts";

/** Quick, and it covers the whole space. The user's model takes over once the signal is found. */
export const SEARCH_MODEL: WaveformModel = imrPhenomD;

/** A peak with this log evidence is a signal. */
export const SIGNAL_EVIDENCE = 2;
/** With this much it is far above all noise, and above the side peaks that pass for a fit. */
export const DECISIVE_EVIDENCE = 12;

/** One signal in some hundreds has a χ² as surprising. */
const DOUBTFUL_FIT = 4;
/** A coarse bank, precession or tides may leave this share of a real signal's squared SNR in χ². */
const UNMODELLED_SHARE = 0.06;
const NOISE_DEVIATIONS = 3;
/** A detector's squared SNR is cut by this many times the χ² that nothing explains. */
const DEMOTION = 5;

/** Noise alone gives a detector up to about this beside another's peak. */
const SILENT_SNR = 3.5;

export interface Significance {
  /** An estimate of ln B, over all masses and spins and the time that was looked at, from the demoted SNRs. */
  logEvidence: number;
  /** Whether χ² is as for a template that matches the signal closely. */
  fitsClosely: boolean;
  /** By detector: the squared SNR that was cut. */
  demotions: number[];
}

function demotionOf({ value, freedom }: ChiSquared, snr: number): number {
  if (!(freedom > 0)) return 0;
  const explained = freedom + NOISE_DEVIATIONS * Math.sqrt(2 * freedom) + UNMODELLED_SHARE * snr ** 2;
  return Math.min(snr ** 2, DEMOTION * Math.max(0, value - explained));
}

/** The template's norm in each detector, roughly, and up to a common factor. */
function sensitivitiesTo(binary: Binary, { data, noise }: FilterContext): number[] {
  const hz = noise.frequenciesHz;
  const { amplitude } = waveformOn(SEARCH_MODEL, binary, frequencyGrid(hz));
  return data.detectors.map(({ noiseWeights }) => {
    const weightAt = (index: number): number => noiseWeights[Math.round(hz[index] / data.deltaFHz)] ?? 0;
    return Math.sqrt(sum(tabulate(hz.length, (index) => weightAt(index) * hz[index] * amplitude[index] ** 2)));
  });
}

/** Those that are about as sensitive as the loudest detector, if none of the others hears the peak. */
export function silentDetectors(context: FilterContext, { binary, triggers }: MeasuredTemplate): DetectorName[] {
  const sensitivities = sensitivitiesTo(binary, context);
  const loudest = indexOfMaximum(triggers.map(({ snr }) => snr));
  const others = triggers.flatMap(({ detector, snr }, index) =>
    index === loudest
      ? []
      : { detector, snr, expectedSnr: (triggers[loudest].snr * sensitivities[index]) / sensitivities[loudest] },
  );
  if (others.some(({ snr }) => snr > SILENT_SNR)) return [];
  return others.filter(({ expectedSnr }) => expectedSnr > 2 * SILENT_SNR).map(({ detector }) => detector);
}

/** The test of a trigger and the summary ask about the same template. */
const knownEvidences = new WeakMap<MeasuredTemplate, number>();

/** ln(B × the length of the prior in time), before any demotion. */
function logEvidenceSeconds(context: FilterContext, template: MeasuredTemplate): number {
  const known = knownEvidences.get(template);
  if (known !== undefined) return known;
  const { binary, triggers, networkSnr } = template;
  const { band } = new Audibility(binary, SEARCH_MODEL, context.noise);
  const logShare = logPriorShare(binary, networkSnr, new Sketcher(SEARCH_MODEL, context.noise, band));
  const evidence = logShare + logCoherentSeconds(triggers, sensitivitiesTo(binary, context));
  knownEvidences.set(template, evidence);
  return evidence;
}

/**
 * `chiSquareds` are in the order of the template's triggers. `seconds` is the length of the prior in time. A caller that
 * asks only whether the evidence is `enough` may get a lower bound that already is.
 */
export function significanceOf(
  context: FilterContext,
  template: MeasuredTemplate,
  chiSquareds: ChiSquared[],
  seconds: number,
  enough: number = Number.POSITIVE_INFINITY,
): Significance {
  const { triggers } = template;
  const demotions = triggers.map(({ snr }, index) => demotionOf(chiSquareds[index], snr));
  const penalty = Math.log(seconds) + sum(demotions) / 2;
  const least = leastLogEvidenceSeconds(triggers) - penalty;
  const logEvidence = least >= enough ? least : logEvidenceSeconds(context, template) - penalty;
  return {
    logEvidence: Number.isNaN(logEvidence) ? Number.NEGATIVE_INFINITY : logEvidence,
    fitsClosely: triggers.every(({ snr }, index) => misfitSurprise(chiSquareds[index], snr) < DOUBTFUL_FIT),
    demotions,
  };
}

export function significanceOfResult(
  context: FilterContext,
  { loudest, reducedChiSquared }: CheckedTemplate,
  seconds: number = TIME_PRIOR_SECONDS,
  enough?: number,
): Significance {
  const chiSquareds = loudest.triggers.map(({ detector }) => ({
    value: (reducedChiSquared[detector] ?? 1) * CHI_SQUARED_FREEDOM,
    freedom: CHI_SQUARED_FREEDOM,
  }));
  return significanceOf(context, loudest, chiSquareds, seconds, enough);
}

/**
 * After a search, the coherent stage's Bayes factor is reweighted to all the time searched, and to a prior uniform in
 * ln(chirp mass) over the whole space. Its own masses are uniform, which is 2 Mc² / (high² − low²) in that logarithm.
 */
export function reportedLogBayesFactor(
  { logBayesFactor, samples, prior }: Pick<CoherentPosterior, "logBayesFactor" | "samples" | "prior">,
  search: SearchOutcome | undefined,
): number {
  if (!search) return logBayesFactor;
  const [low, high] = prior.chirp_mass;
  const ratios = samples.chirp_mass.map((chirp) => (high ** 2 - low ** 2) / (2 * chirp ** 2 * LOG_CHIRP_MASS_RANGE));
  return logBayesFactor + Math.log(((sum(ratios) / ratios.length) * TIME_PRIOR_SECONDS) / search.searchedSeconds);
}
