// The paper's two iterations (section 2.4), and the posterior over each one's bank (section 3.1).
import { LARGEST_TOTAL_MASS, type LocalBank, projectBank, type Template } from "../bank/projection.ts";
import { detectorEntries } from "../detectors/names.ts";
import type { MatchedFilter, TimeWindow } from "../filter/filter.ts";
import { bankPeaks } from "../filter/triggers.ts";
import { logChirpTimePrior, logLikelihoods } from "../inference/bank-posterior.ts";
import { indexOfMaximum, sum } from "../numerics/arrays.ts";
import { effectiveSampleSize, normalisedWeights } from "../numerics/weights.ts";
import type { Binary } from "../waveforms/binary.ts";
import { type Analysis, placementMetric } from "./analysis.ts";
import type { Warn } from "./cost.ts";
import { CONVINCING_SNR, filterFor, locate, measuredTemplate, wideWindow, windowAround } from "./filtering.ts";
import { BANK_RECIPES } from "./presets.ts";
import type { BankPosterior, Iteration, MeasuredTemplate } from "./results.ts";

const FEW_TEMPLATES = 50;

/** The filter for a bank whose first template is the carried one. */
export function bankFilter(
  analysis: Analysis,
  templates: Binary[],
  carried: MeasuredTemplate,
  window: TimeWindow,
): MatchedFilter {
  return filterFor(analysis, { reference: carried.binary, templates, window, expectedSnr: carried.networkSnr });
}

/** The first bank looks near the trigger's peak, unless the trigger is too poor a match to have found the signal. */
export function firstWindow(analysis: Analysis, trigger: MeasuredTemplate): TimeWindow {
  return trigger.networkSnr > CONVINCING_SNR ? windowAround(analysis, trigger) : wideWindow(analysis, trigger.binary);
}

type BankColumns = Pick<Iteration, keyof Binary | keyof Omit<Template, "binary">>;

function columnsOf(templates: Template[]): BankColumns {
  const column = (): Float64Array => new Float64Array(templates.length);
  const columns: BankColumns = {
    mass1: column(),
    mass2: column(),
    spin1z: column(),
    spin2z: column(),
    universal: [column(), column(), column()],
    chirpTimes: [column(), column(), column()],
    logDensity: column(),
  };
  for (let row = 0; row < templates.length; row++) {
    const { binary, universal, chirpTimes, logDensity } = templates[row];
    columns.mass1[row] = binary.mass1;
    columns.mass2[row] = binary.mass2;
    columns.spin1z[row] = binary.spin1z;
    columns.spin2z[row] = binary.spin2z;
    columns.logDensity[row] = logDensity;
    for (let axis = 0; axis < universal.length; axis++) {
      columns.universal[axis][row] = universal[axis];
      columns.chirpTimes[axis][row] = chirpTimes[axis];
    }
  }
  return columns;
}

function filterBank(
  analysis: Analysis,
  { centre, templates }: LocalBank,
  { carried, window }: { carried: MeasuredTemplate; window: TimeWindow },
  warn: Warn,
): Omit<Iteration, "trigger"> {
  const binaries = templates.map(({ binary }) => binary);
  const filter = bankFilter(analysis, binaries, carried, window);
  if (filter.inaccuracy > 2)
    warn("The fast filter could not follow the edges of a bank. Compare with --filter direct.");
  const peaks = bankPeaks(filter, analysis.team);
  // The carried template keeps the SNRs that it came with, so that rounding cannot make an iteration lose SNR.
  peaks.networkSnr[0] = carried.networkSnr;
  for (const [detector, { snr }] of carried.triggers.entries()) peaks.snrs[detector][0] = snr;
  const loudest = indexOfMaximum(peaks.networkSnr);

  return {
    centre,
    ...columnsOf(templates),
    snr: Object.fromEntries(analysis.data.detectors.map(({ detector }, index) => [detector, peaks.snrs[index]])),
    networkSnr: peaks.networkSnr,
    loudest: loudest === 0 ? carried : measuredTemplate(analysis, binaries[loudest], peaks, loudest),
  };
}

export function firstIteration(analysis: Analysis, warn: Warn): Iteration {
  const trigger = locate(analysis, analysis.trigger);
  const start = { carried: trigger, window: firstWindow(analysis, trigger) };
  return { trigger, ...filterBank(analysis, analysis.firstBank, start, warn) };
}

export function secondIteration(analysis: Analysis, first: Iteration, posterior: BankPosterior, warn: Warn): Iteration {
  const { model, preset, firstMetric } = analysis;
  const recipe = BANK_RECIPES[preset];
  const carried = first.loudest;
  const centre = posterior.mostProbable;
  const metric = recipe.recomputesMetric ? placementMetric(centre, analysis) : firstMetric;
  const meanSnr = sum(carried.triggers.map(({ snr }) => snr)) / carried.triggers.length;
  const bank = projectBank(recipe.secondBank(meanSnr), { centre, carried: carried.binary, metric, model });
  if (bank.templates.length < FEW_TEMPLATES) {
    warn(
      `Only ${bank.templates.length} templates of the second bank are physical and under ${LARGEST_TOTAL_MASS} M☉ in total.`,
    );
  }
  const start = { carried, window: windowAround(analysis, carried) };
  return { trigger: first.trigger, ...filterBank(analysis, bank, start, warn) };
}

export function templatesOf({ mass1, mass2, spin1z, spin2z }: Iteration): Binary[] {
  const templates: Binary[] = [];
  for (let row = 0; row < mass1.length; row++) {
    templates.push({ mass1: mass1[row], mass2: mass2[row], spin1z: spin1z[row], spin2z: spin2z[row] });
  }
  return templates;
}

/** Equation 9, with each template's weight divided by the density with which templates were placed. */
export function bankPosterior(iteration: Iteration): BankPosterior {
  const templates = templatesOf(iteration);
  const logLikelihood = logLikelihoods(detectorEntries(iteration.snr).map(([, snrs]) => snrs));
  const [logPrior, logPosterior, logWeights] = [0, 1, 2].map(() => new Float64Array(templates.length));
  for (let row = 0; row < templates.length; row++) {
    logPrior[row] = logChirpTimePrior(templates[row], iteration.chirpTimes[0][row]);
    logPosterior[row] = logLikelihood[row] + logPrior[row];
    logWeights[row] = logPosterior[row] - iteration.logDensity[row];
  }
  const weights = normalisedWeights(logWeights);
  const mostProbable = templates[indexOfMaximum(logPosterior)];
  return { logLikelihood, logPrior, weights, effectiveSamples: effectiveSampleSize(weights), mostProbable };
}
