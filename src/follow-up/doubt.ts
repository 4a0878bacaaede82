// The quick answer has aligned spins and one mode. It warns where more is likely to move it.
import { missingPhysics } from "../inference/missing-physics.ts";
import { canBeNeutronStar } from "../inference/spaces/prior.ts";
import { imrPhenomXphm } from "../waveforms/imrphenomxphm/model.ts";
import type { Analysis } from "./analysis.ts";
import type { Warn } from "./cost.ts";
import { CONVINCING_SNR } from "./filtering.ts";
import type { CheckedTemplate } from "./results.ts";
import { templateFits } from "./template-fits.ts";
import { withFixedTides } from "./tides.ts";

/** Without the effect, a Bayes factor has a mean of 1 and a long tail, so few signals reach this. */
const TELLING_LOG_BAYES_FACTOR = Math.log(5);
/**
 * The squared shift that an effect gives, in widths of the posterior, grows as SNR². So a louder signal is doubted on
 * less evidence: a Bayes factor above (this / SNR)². That leaves about 6% of aligned signals with a warning.
 */
const EVEN_ODDS_SNR = 20;

export function warnOfMissingPhysics(analysis: Analysis, { loudest, tides }: CheckedTemplate, warn: Warn): void {
  // Two neutron stars have neither effect to speak of, and a model that is integrated would double the cost.
  const isBeside = canBeNeutronStar(loudest.binary.mass1) || analysis.model.interpolateAcross !== undefined;
  if (analysis.model.harmonics || isBeside || loudest.networkSnr < CONVINCING_SNR) return;
  const context = withFixedTides(analysis, tides);
  const found = missingPhysics(context.model, loudest.binary, templateFits(context, loudest), analysis.data.band.lowHz);
  const effectsAbove = (least: number): string[] =>
    Object.entries({ precession: found.precession, "higher modes": found.higherModes })
      .filter(([, logBayesFactor]) => logBayesFactor > least)
      .map(([name, logBayesFactor]) => `${name} (a rough ln B of ${logBayesFactor.toFixed(1)})`);
  const remedy = `Use --waveform ${imrPhenomXphm.name}.`;
  const shown = effectsAbove(TELLING_LOG_BAYES_FACTOR);
  const allowed = effectsAbove(2 * Math.log(EVEN_ODDS_SNR / loudest.networkSnr));
  if (shown.length > 0) {
    warn(
      `The data show signs of ${shown.join(" and of ")}, which this posterior leaves out. ` +
        `That can move the masses, the spins and the distance. ${remedy}`,
    );
  } else if (allowed.length > 0) {
    warn(
      `The data leave room for ${allowed.join(" and for ")}, which this posterior leaves out. ` +
        `At this SNR, that can move the masses, the spins and the distance. ${remedy}`,
    );
  }
}
