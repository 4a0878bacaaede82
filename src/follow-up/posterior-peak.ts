// The coherent sampler may leave the peak that the iterations ended on. All of a result must then move with it.
import { bankPeaks } from "../filter/triggers.ts";
import type { PosteriorSamples } from "../inference/parameters.ts";
import { binariesOf } from "../inference/samples.ts";
import { indexOfMaximum } from "../numerics/arrays.ts";
import type { Analysis } from "./analysis.ts";
import type { Warn } from "./cost.ts";
import { checkDataQuality } from "./data-quality.ts";
import { filterFor, locate, measuredTemplate, windowAround } from "./filtering.ts";
import type { CheckedTemplate, CoherentPosterior, MeasuredTemplate } from "./results.ts";
import { withFixedTides } from "./tides.ts";

const TEMPLATES = 200;
/** In squared SNR, which is twice the log-likelihood. The prior keeps the samples of one peak some way below its top. */
const LOUDER_BY = 4;
const FAINTER_BY = 12;

function standsFor(earlier: MeasuredTemplate, networkSnr: number): boolean {
  const gain = networkSnr ** 2 - earlier.networkSnr ** 2;
  return gain < LOUDER_BY && gain > -FAINTER_BY;
}

function loudestOf(
  analysis: Analysis,
  samples: PosteriorSamples,
  earlier: MeasuredTemplate,
): MeasuredTemplate | undefined {
  const templates = binariesOf(samples).slice(0, TEMPLATES);
  const request = { reference: earlier.binary, templates, window: windowAround(analysis, earlier) };
  const peaks = bankPeaks(filterFor(analysis, { ...request, expectedSnr: earlier.networkSnr }));
  const row = indexOfMaximum(peaks.networkSnr);
  return standsFor(earlier, peaks.networkSnr[row]) ? undefined : measuredTemplate(analysis, templates[row], peaks, row);
}

/** The loudest template of the posterior, if the loudest of the iterations does not stand for it. */
export function posteriorPeak(
  analysis: Analysis,
  { samples, mostLikely }: CoherentPosterior,
  earlier: MeasuredTemplate,
  warn: Warn,
): CheckedTemplate | undefined {
  if (!samples.lambda_tilde || !mostLikely) {
    const loudest = loudestOf(analysis, samples, earlier);
    return loudest && { loudest, reducedChiSquared: checkDataQuality(analysis, loudest, warn) };
  }
  const { binary, tides } = mostLikely;
  const tidal = withFixedTides(analysis, tides);
  const loudest = locate(tidal, binary);
  if (standsFor(earlier, loudest.networkSnr)) return undefined;
  return { loudest, tides, reducedChiSquared: checkDataQuality(tidal, loudest, warn) };
}
