// The quick answer has aligned spins and one mode. It warns where the data hold signs of more.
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

export function warnOfMissingPhysics(analysis: Analysis, { loudest, tides }: CheckedTemplate, warn: Warn): void {
  // Two neutron stars have neither effect to speak of, and a model that is integrated would double the cost.
  const isBeside = canBeNeutronStar(loudest.binary.mass1) || analysis.model.interpolateAcross !== undefined;
  if (analysis.model.harmonics || isBeside || loudest.networkSnr < CONVINCING_SNR) return;
  const context = withFixedTides(analysis, tides);
  const found = missingPhysics(context.model, loudest.binary, templateFits(context, loudest), analysis.data.band.lowHz);
  const signs = Object.entries({ precession: found.precession, "higher modes": found.higherModes })
    .filter(([, logBayesFactor]) => logBayesFactor > TELLING_LOG_BAYES_FACTOR)
    .map(([name, logBayesFactor]) => `${name} (a rough ln B of ${logBayesFactor.toFixed(1)})`);
  if (signs.length === 0) return;
  warn(
    `The data show signs of ${signs.join(" and of ")}, which this posterior leaves out. ` +
      `That can move the masses, the spins and the distance. Use --waveform ${imrPhenomXphm.name}.`,
  );
}
