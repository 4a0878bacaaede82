// Gathers the stages' results into one follow-up and its summary.
import { gpsSeconds, secondsBetween } from "../detectors/gps-time.ts";
import { paretoK } from "../inference/pareto.ts";
import { intervalOf } from "../inference/samples.ts";
import { sum } from "../numerics/arrays.ts";
import { credibleArea } from "../sky/statistics.ts";
import { DEFAULT_EQUATIONS_OF_STATE } from "../source/equations-of-state.ts";
import type { Analysis } from "./analysis.ts";
import { loudestTrigger } from "./filtering.ts";
import { referenceHzOf } from "./input.ts";
import type {
  CoherentPosterior,
  FollowUp,
  FullFindings,
  MeasuredTemplate,
  Source,
  StageCost,
  StageResults,
  Summary,
} from "./results.ts";
import { reportedLogBayesFactor, SIGNAL_EVIDENCE, significanceOfResult } from "./significance.ts";
import { coincOf, stagesOf, valueOfStage } from "./stages.ts";

function iterationSummary(templates: number, loudest: MeasuredTemplate): Summary["iterations"][number] {
  return {
    templates,
    network_snr: loudest.networkSnr,
    snr: Object.fromEntries(loudest.triggers.map(({ detector, snr }) => [detector, snr])),
    time: Object.fromEntries(loudest.triggers.map(({ detector, time }) => [detector, gpsSeconds(time)])),
    best: loudest.binary,
  };
}

/** The posterior's own entry, if the second iteration's does not stand for it. */
function coherentSteps({ templates, peak, full, mostLikely }: CoherentPosterior): Summary["iterations"] {
  if (full && mostLikely) {
    const { snr, time } = full;
    return [{ templates, network_snr: Math.hypot(...Object.values(snr)), snr, time, best: mostLikely.binary }];
  }
  return peak ? [{ ...iterationSummary(templates, peak.loudest), ...(peak.tides && { tides: peak.tides }) }] : [];
}

function fullSummary(
  { settings }: Analysis,
  { logBayesHigherModes, logBayesPrecession }: FullFindings,
): Partial<Summary> {
  return {
    f_ref: referenceHzOf(settings),
    ...(logBayesHigherModes !== undefined && { log_bayes_factor_higher_modes: logBayesHigherModes }),
    ...(logBayesPrecession !== undefined && { log_bayes_factor_precession: logBayesPrecession }),
  };
}

type Diagnostics = Pick<Summary, "effective_samples" | "pareto_k" | "log_bayes_factor" | "prior">;

function diagnosticsOf({ preset, search }: Analysis, results: StageResults): Diagnostics {
  const orNull = (value: number): number | null => (Number.isFinite(value) ? value : null);
  if (preset !== "coherent") {
    const { effectiveSamples, weights } = valueOfStage(results, "posterior_2");
    return { effective_samples: effectiveSamples, pareto_k: orNull(paretoK(weights)) };
  }
  const coherent = valueOfStage(results, "coherent");
  return {
    effective_samples: coherent.effectiveSamples,
    pareto_k: orNull(coherent.paretoK),
    log_bayes_factor: reportedLogBayesFactor(coherent, search),
    prior: coherent.prior,
  };
}

function costsOf(analysis: Analysis, results: StageResults): Pick<Summary, "warnings" | "seconds" | "cpu_seconds"> {
  const costs = new Map<string, StageCost>(analysis.search && [["signal_search", analysis.search]]);
  // The first iteration has passed the warnings of the conditioning on.
  costs.set("conditioning", { ...analysis.cost, warnings: [] });
  for (const name of stagesOf(analysis.preset)) {
    const result = results[name];
    // What the second iteration says of its peak is beside the point once the posterior has left it.
    const isOutdated = name === "iteration_2" && results.coherent?.value.peak !== undefined;
    if (result) costs.set(name, isOutdated ? { ...result, warnings: [] } : result);
  }
  return {
    warnings: [...new Set([...costs.values()].flatMap(({ warnings }) => warnings))],
    seconds: Object.fromEntries([...costs].map(([name, { seconds }]) => [name, seconds])),
    cpu_seconds: sum([...costs.values()].map(({ cpuSeconds }) => cpuSeconds)),
  };
}

function noSignalWarning({ search }: Analysis, { networkSnr }: MeasuredTemplate, isMisfit: boolean): string {
  const where = search ? `within ${search.windowSeconds} s of the time` : "at the trigger, and none was searched for";
  const what = isMisfit ? "does not fit as a signal would" : "is no more than noise gives";
  return `No signal was found ${where}. The loudest peak, of SNR ${networkSnr.toFixed(1)}, ${what}, and the files describe it.`;
}

function searchSummary({ search, givenTime }: Analysis, loudest: MeasuredTemplate): Pick<Summary, "search"> {
  if (!search) return {};
  const time_offset = secondsBetween(givenTime, loudestTrigger(loudest).time);
  return { search: { time_window: search.windowSeconds, templates: search.templates, time_offset } };
}

function weightsSummary({ settings }: Analysis, { tides }: Source): Pick<Summary, "eos_weights"> {
  if (!tides?.weights) return {};
  const equations = settings.equationsOfState ?? DEFAULT_EQUATIONS_OF_STATE;
  return { eos_weights: Array.from(tides.weights, (weight, index) => ({ name: equations[index].name, weight })) };
}

export function collectFollowUp(analysis: Analysis, results: StageResults): FollowUp {
  const first = valueOfStage(results, "iteration_1");
  const second = valueOfStage(results, "iteration_2");
  const skyMap = valueOfStage(results, "sky_map");
  const source = valueOfStage(results, "source");
  const coherent = results.coherent?.value;
  const last = coherent?.peak ?? second;
  const steps = [first, second].map(({ networkSnr, loudest }) => iterationSummary(networkSnr.length, loudest));
  if (coherent) steps.push(...coherentSteps(coherent));
  const { logEvidence, demotions } = significanceOfResult(
    analysis,
    last,
    analysis.search?.searchedSeconds,
    SIGNAL_EVIDENCE,
  );
  const summary: Summary = {
    format_version: 1,
    preset: analysis.preset,
    waveform: coherent?.waveform ?? analysis.model.name,
    detectors: analysis.data.detectors.map(({ detector }) => detector),
    f_low: analysis.data.band.lowHz,
    f_high: analysis.data.band.highHz,
    signal_found: logEvidence >= SIGNAL_EVIDENCE,
    ...searchSummary(analysis, last.loudest),
    trigger: { ...first.trigger.binary, network_snr: first.trigger.networkSnr },
    iterations: steps,
    ...diagnosticsOf(analysis, results),
    ...(coherent?.full && fullSummary(analysis, coherent.full)),
    reduced_chi_squared: last.reducedChiSquared,
    posterior: Object.fromEntries(Object.entries(source.samples).map(([name, values]) => [name, intervalOf(values)])),
    sky: {
      area50: credibleArea(skyMap, 0.5),
      area90: credibleArea(skyMap, 0.9),
      distmean: skyMap.distanceMeanMpc,
      diststd: skyMap.distanceStdMpc,
    },
    p_terrestrial: analysis.settings.pTerrestrial ?? null,
    p_astro: source.classes,
    em_bright: source.properties,
    ...weightsSummary(analysis, source),
    ...costsOf(analysis, results),
  };
  const isMisfit = logEvidence + sum(demotions) / 2 >= SIGNAL_EVIDENCE;
  if (!summary.signal_found) summary.warnings.unshift(noSignalWarning(analysis, last.loudest, isMisfit));
  const iterations = [
    { bank: first, posterior: valueOfStage(results, "posterior_1") },
    { bank: second, posterior: valueOfStage(results, "posterior_2") },
  ];
  const coinc = { ...coincOf(analysis, last.loudest), reducedChiSquared: last.reducedChiSquared };
  return { summary, iterations, coinc, skyMap, source };
}
