// Which model gives the coherent posterior. If the user names none, the iterations use that of black holes, and a signal
// that may hold a neutron star then gets the one with tides.
import type { PosteriorSamples } from "../inference/parameters.ts";
import { canBeNeutronStar } from "../inference/spaces/prior.ts";
import { median } from "../numerics/arrays.ts";
import { overlap1d } from "../statistics/overlap.ts";
import type { Binary } from "../waveforms/binary.ts";
import { imrPhenomXas } from "../waveforms/imrphenomxas/model.ts";
import type { WaveformModel } from "../waveforms/model.ts";
import { imrPhenomXasNrTidal } from "../waveforms/nrtidal/model.ts";
import { type Analysis, heardOnly } from "./analysis.ts";
import { coherentPosterior } from "./coherent.ts";
import { type Warn, withCost } from "./cost.ts";
import { frequencyMoment } from "./filtering.ts";
import type { CoherentPosterior, Iteration } from "./results.ts";

// The tidal model ends where two neutron stars would touch. Beside a heavy black hole, that cuts off signal that was heard.
/** If the cut could cost the loudest template more, the model of black holes runs first. */
const HARMLESS_LOG_LIKELIHOOD = 1;
/** The tidal model then runs too, if this share of that posterior has a neutron star and the cut takes less than that. */
const LEAST_SHARE_WITH_STAR = 0.05;
const LARGEST_CUT_SHARE = 0.1;
/** It is kept if it explains the data this much better, or has moved the mass ratio by less than a standard deviation. */
const DECISIVE_LOG_BAYES_FACTOR = 3;
const AGREEING_OVERLAP = 0.88;

/** Of the squared SNR. */
function cutShareOf(analysis: Analysis, binary: Binary): number {
  const powerWith = (model: WaveformModel): number => frequencyMoment({ ...analysis, model }, binary, 0);
  return 1 - powerWith(imrPhenomXasNrTidal) / powerWith(imrPhenomXas);
}

function medianBinary({ mass_1, mass_2, chi_eff }: PosteriorSamples): Binary {
  const spin = median(chi_eff);
  return { mass1: median(mass_1), mass2: median(mass_2), spin1z: spin, spin2z: spin };
}

/** Masses can make up for a missing merger at little cost in the fit, so a fit that is no worse proves nothing. */
function isSoundBeside(tidal: CoherentPosterior, blackHoles: CoherentPosterior): boolean {
  if (tidal.logBayesFactor - blackHoles.logBayesFactor > DECISIVE_LOG_BAYES_FACTOR) return true;
  return overlap1d(tidal.samples.mass_ratio, blackHoles.samples.mass_ratio) >= AGREEING_OVERLAP;
}

interface Attempt {
  value: CoherentPosterior;
  warnings: string[];
}

function chosenAttempt(analysis: Analysis, iterations: Iteration[]): Attempt {
  const { binary, networkSnr } = iterations[iterations.length - 1].loudest;
  const attempt = (model: WaveformModel): Attempt =>
    withCost((warn) => coherentPosterior({ analysis, iterations, model }, warn));
  if (analysis.settings.waveform !== undefined) return attempt(analysis.model);

  const withTides = heardOnly(imrPhenomXasNrTidal, analysis.noise);
  const isHarmless = (cutShare: number): boolean => (cutShare * networkSnr ** 2) / 2 < HARMLESS_LOG_LIKELIHOOD;
  if (canBeNeutronStar(binary.mass2) && isHarmless(cutShareOf(analysis, binary))) return attempt(withTides);

  const blackHoles = attempt(analysis.model);
  const { samples } = blackHoles.value;
  if (samples.mass_2.filter(canBeNeutronStar).length < LEAST_SHARE_WITH_STAR * samples.mass_2.length) return blackHoles;
  const cutShare = cutShareOf(analysis, medianBinary(samples));
  if (cutShare < LARGEST_CUT_SHARE) {
    const tidal = attempt(withTides);
    if (isHarmless(cutShare) || isSoundBeside(tidal.value, blackHoles.value)) return tidal;
  }
  const reason =
    `The lighter body may be a neutron star, but ${imrPhenomXasNrTidal.name} ends before such a binary merges, which would move the masses. ` +
    `So the posterior is from ${analysis.model.name}, with no tides and a black hole's spins.`;
  return { ...blackHoles, warnings: [reason, ...blackHoles.warnings] };
}

export function chosenPosterior(analysis: Analysis, iterations: Iteration[], warn: Warn): CoherentPosterior {
  const { binary, networkSnr } = iterations[iterations.length - 1].loudest;
  const cutCost = analysis.model.withTides ? (cutShareOf(analysis, binary) * networkSnr ** 2) / 2 : 0;
  if (cutCost > DECISIVE_LOG_BAYES_FACTOR) {
    warn(
      `${analysis.model.name} ends before such a binary merges, which may move the masses. Compare with ${imrPhenomXas.name}.`,
    );
  }
  const { value, warnings } = chosenAttempt(analysis, iterations);
  for (const warning of warnings) warn(warning);
  return value;
}
