// What every stage shares: the conditioned data, with one noise curve per detector, and the first bank.
import { type Metric, metricAt } from "../bank/metric.ts";
import { type LocalBank, projectBank } from "../bank/projection.ts";
import type { GpsTime } from "../detectors/gps-time.ts";
import { type ByDetector, detectorEntries } from "../detectors/names.ts";
import { InputError } from "../errors.ts";
import { logChirpTimePrior, logLikelihoods } from "../inference/bank-posterior.ts";
import { indexOfMaximum } from "../numerics/arrays.ts";
import { ALONE, type Team } from "../numerics/team.ts";
import type { NetworkData } from "../signal/network-data.ts";
import type { NoiseCurve } from "../signal/noise-curve.ts";
import { type NoiseQuadrature, noiseQuadrature } from "../signal/noise-quadrature.ts";
import { type Binary, checkedBinary } from "../waveforms/binary.ts";
import { requireInRange, type WaveformModel } from "../waveforms/model.ts";
import { DEFAULT_WAVEFORM, waveformModel } from "../waveforms/registry.ts";
import { networkData } from "./buffer.ts";
import { type Warn, withCost } from "./cost.ts";
import {
  analysisModel,
  type Candidate,
  DEFAULT_PRESET,
  type PresetName,
  referenceHzOf,
  type SearchTrigger,
  type Settings,
} from "./input.ts";
import { requireStillEarth } from "./inspection/rotation.ts";
import { lowHzAfterSearch, type NetworkMember, networkOf } from "./network.ts";
import { BANK_RECIPES } from "./presets.ts";
import type { SearchOutcome, StageCost } from "./results.ts";

/** Conditioned data, and all else that a filter needs but its templates. */
export interface FilterContext {
  data: NetworkData;
  noise: NoiseQuadrature;
  model: WaveformModel;
  settings: Settings;
}

export interface Analysis extends FilterContext {
  preset: PresetName;
  seed: number;
  /** The search's loudest. */
  trigger: Binary;
  curves: ByDetector<NoiseCurve>;
  publishedSnr?: number;
  /** In the order of `data.detectors`: each one's band, the time that the signal spends in it, and its checks. */
  coverage: Pick<NetworkMember, "band" | "signal" | "spectrum" | "findings">[];
  firstMetric: Metric;
  firstBank: LocalBank;
  /** The time that the user gave, which a search may have left. */
  givenTime: GpsTime;
  search?: SearchOutcome;
  team: Team;
  /** Told what a long stage is doing. */
  onProgress?: (message: string) => void;
  cost: StageCost;
}

const DEFAULT_SEED = 1;
const LEAST_BAND_RATIO = 1.25;

/** A model that is integrated numerically or tapered is too rough to differentiate, and a metric only guides the placement. */
export function placementMetric(centre: Binary, { model, noise }: Pick<FilterContext, "model" | "noise">): Metric {
  return metricAt(centre, model.interpolateAcross || model.withTides ? waveformModel(DEFAULT_WAVEFORM) : model, noise);
}

/** The tidal model can end below the band, at an extreme mass ratio. Such a template has no norm, so it is left out. */
export function heardOnly(model: WaveformModel, { frequenciesHz }: NoiseQuadrature): WaveformModel {
  const isHeard = (binary: Binary): boolean => model.endFrequencyHz(binary) > LEAST_BAND_RATIO * frequenciesHz[0];
  return {
    ...model,
    outOfRange: (binary) => model.outOfRange(binary) ?? (isHeard(binary) ? undefined : "it ends below the band"),
  };
}

/** The trigger with the highest posterior density (equation 9), where the search gave SNRs to judge by. */
function mostProbable(triggers: SearchTrigger[]): Binary {
  const detectors = detectorEntries(triggers[0].snr ?? {}).map(([name]) => name);
  if (detectors.length === 0) return triggers[0].binary;
  const logLikelihood = logLikelihoods(detectors.map((name) => triggers.map(({ snr }) => snr?.[name] ?? 0)));
  const logPosterior = triggers.map(({ binary }, index) => logLikelihood[index] + logChirpTimePrior(binary));
  return triggers[indexOfMaximum(logPosterior)].binary;
}

/** The search's triggers that the model covers. It must cover the loudest. */
function checkedTriggers({ triggers }: Candidate, model: WaveformModel): SearchTrigger[] {
  if (triggers.length === 0)
    throw new InputError("The candidate has no trigger. Give both masses, or allow a search with --search auto.");
  const checked = triggers.map((trigger) => ({ ...trigger, binary: checkedBinary(trigger.binary, "The trigger") }));
  requireInRange(model, checked[0].binary);
  return checked.filter(({ binary }) => model.outOfRange(binary) === undefined);
}

function requireReferenceInSignal(referenceHz: number, model: WaveformModel, trigger: Binary): void {
  const endHz = model.endFrequencyHz(trigger);
  if (referenceHz < endHz) return;
  throw new InputError(
    `The reference frequency is ${referenceHz} Hz, but this signal has ended by ${endHz.toFixed(0)} Hz. Give a lower --f-ref.`,
  );
}

type Conditioned = Omit<Analysis, "givenTime" | "team" | "cost">;

function analysisOf(candidate: Candidate, settings: Settings, warn: Warn): Conditioned {
  const { preset = DEFAULT_PRESET, seed = DEFAULT_SEED, autoGate = true } = settings;
  const named = analysisModel(settings);
  const triggers = checkedTriggers(candidate, named);
  const trigger = triggers[0].binary;
  if (named.harmonics) requireReferenceInSignal(referenceHzOf(settings), named, trigger);
  const members = networkOf({ ...candidate, triggers }, named, settings, warn);
  requireStillEarth(members, trigger);
  const noise = noiseQuadrature(members);
  const model = named.withTides ? heardOnly(named, noise) : named;

  const recipe = BANK_RECIPES[preset];
  const centre = recipe.centre === "loudest" ? trigger : mostProbable(triggers);
  const firstMetric = placementMetric(centre, { model, noise });
  const firstBank = projectBank(recipe.firstBank(), { centre, carried: trigger, metric: firstMetric, model });
  const templates = firstBank.templates.map(({ binary }) => binary);
  const data = networkData(members, { time: candidate.time, templates, autoGate }, warn);

  const curves = Object.fromEntries(members.map(({ detector, curve }) => [detector, curve]));
  const coverage = members.map(({ band, signal, spectrum, findings }) => ({ band, signal, spectrum, findings }));
  return { data, noise, model, settings, preset, seed, trigger, curves, coverage, firstMetric, firstBank };
}

/**
 * Checks and conditions a candidate, from its trigger or from where a search has put it. The same input always gives
 * the same analysis, so it need not be stored.
 */
export function prepareAnalysis(
  candidate: Candidate,
  settings: Settings = {},
  team: Team = ALONE,
  search?: SearchOutcome,
): Analysis {
  const { time, triggers, gates = [] } = { ...candidate, ...search?.start };
  const fLowHz = settings.fLowHz ?? (search?.start && lowHzAfterSearch(triggers[0].binary));
  const adapted = { ...settings, fLowHz, gates: [...(settings.gates ?? []), ...gates] };
  const { value, ...cost } = withCost((warn) => analysisOf({ ...candidate, time, triggers }, adapted, warn));
  return { ...value, settings, givenTime: candidate.time, publishedSnr: candidate.publishedSnr, search, team, cost };
}
