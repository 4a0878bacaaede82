// What a compute thread of `watch` does. Each step stores its result, and returns at once if that is there already.
import { existsSync } from "node:fs";
import { rm } from "node:fs/promises";
import { threadId } from "node:worker_threads";
import { writeProducts as writeFolder } from "../candidate-files/products.ts";
import { keepRecent } from "../durable/recent.ts";
import { readShard, writePassingShard, writeShard } from "../durable/shard.ts";
import { InputError } from "../errors.ts";
import { type Analysis, prepareAnalysis } from "../follow-up/analysis.ts";
import { runAllStages } from "../follow-up/follow-up.ts";
import { analysisModel, type Settings } from "../follow-up/input.ts";
import type { SearchOutcome, StageName, StageResult, StageResults } from "../follow-up/results.ts";
import { findSignal } from "../follow-up/search/find-signal.ts";
import { runStage as computeStage, runStages, STAGE_INPUTS } from "../follow-up/stages.ts";
import { collectFollowUp } from "../follow-up/summary.ts";
import { writeAtomically } from "../formats/atomic-file.ts";
import { encodeCoinc } from "../formats/ligolw/coinc-writer.ts";
import { ALONE } from "../numerics/team.ts";
import { simulateCandidate } from "../simulation/candidate.ts";
import { injectionOf } from "../simulation/injection.ts";
import type { TriggerJob } from "./job.ts";
import { WatchLayout } from "./layout.ts";
import { type Delivery, loadUsable, type Read } from "./loading.ts";
import { eventOf, hasLeftTrigger } from "./louder.ts";
import { quickSettings, type Request, searches } from "./request.ts";
import { ownTerrestrial } from "./terrestrial.ts";

const TRIGGERS_KEPT = 4;
const FULL_RESULTS = "full.arrow";
const PROVISIONAL_WARNING = "This is the quick answer. The posterior with higher modes will take its place.";
const OTHER_PEAK_WARNING =
  "This is not the trigger's peak, so the trigger's false alarm rate and p_astro do not hold for it, and it is not uploaded.";

/** A copy of the strain, since a live system's files soon vanish. */
interface Loaded extends Read {
  search?: SearchOutcome;
  warning?: string;
}

export interface Task {
  out: string;
  job: TriggerJob;
}

interface Progress {
  analysis: Analysis;
  results: StageResults;
  warning?: string;
}

const recent = new Map<string, Progress>();

function workPath({ out, job }: Task, ...file: string[]): string {
  return new WatchLayout(out).work(job.name, ...file);
}

function stored<Value>(path: string): Value {
  const value = readShard<Value>(path);
  if (value !== undefined) return value;
  throw new InputError(`${path} is missing or damaged. Run follow-up on the trigger.`);
}

function progressOf(task: Task): Progress {
  let progress = recent.get(task.job.name);
  if (!progress) {
    const { candidate, settings, search, warning } = stored<Loaded>(workPath(task, "candidate.arrow"));
    progress = { analysis: prepareAnalysis(candidate, settings, ALONE, search), results: {}, warning };
  }
  keepRecent(recent, task.job.name, progress, TRIGGERS_KEPT);
  return progress;
}

/** From memory, from the disk, or else computed, with whatever it needs that a power cut has lost. */
function resultOf<Name extends StageName>(task: Task, stage: Name): StageResult<Name> {
  const { analysis, results } = progressOf(task);
  const path = workPath(task, `${stage}.arrow`);
  let result = (results[stage] as StageResult<Name> | undefined) ?? readShard<StageResult<Name>>(path);
  if (!result) {
    for (const input of STAGE_INPUTS[stage]) if (task.job.stages.includes(input)) resultOf(task, input);
    result = computeStage(stage, analysis, results);
    writePassingShard(path, result);
  }
  Object.assign(results, { [stage]: result });
  return result;
}

export async function loadStrain(task: Task, delivery: Delivery): Promise<void> {
  const request = stored<Request>(workPath(task, "request.arrow"));
  const quick = { ...request, settings: quickSettings(request.settings) };
  const { analysis, ...read } = await loadUsable(quick, workPath(task, "input", request.triggerFile), delivery);
  const begun = searches(read.settings) ? findSignal(read.candidate, read.settings) : { analysis, results: {} };
  const loaded: Loaded = { ...read, search: begun.analysis.search, warning: delivery.warning };
  keepRecent(recent, task.job.name, { ...begun, warning: loaded.warning }, TRIGGERS_KEPT);
  await writeShard(workPath(task, "candidate.arrow"), loaded);
}

export async function runStage(task: Task, stage: StageName): Promise<{ louder: boolean }> {
  resultOf(task, stage);
  const { gracedb, falseAlarmRateHz } = task.job;
  const path = workPath(task, `${stage}.xml`);
  // Never written twice: GraceDB's copy is recognised by its bytes.
  if (gracedb && !existsSync(path)) {
    const event = eventOf(stage, progressOf(task).analysis, (name) => resultOf(task, name).value);
    if (event) await writeAtomically(path, encodeCoinc({ ...event, falseAlarmRateHz }));
  }
  return { louder: existsSync(path) };
}

/** The analysis as it was asked for. Its iterations are those of the quick answer. */
function fullAnalysis(task: Task): Analysis {
  const { analysis } = progressOf(task);
  const { waveform } = stored<Request>(workPath(task, "request.arrow")).settings;
  const settings = { ...analysis.settings, waveform };
  return { ...analysis, settings, model: analysisModel(settings) };
}

export async function runFullPosterior(task: Task): Promise<void> {
  const path = workPath(task, FULL_RESULTS);
  if (existsSync(path)) return;
  const iterations = { iteration_1: resultOf(task, "iteration_1"), iteration_2: resultOf(task, "iteration_2") };
  const earlier = { ...iterations, posterior_2: resultOf(task, "posterior_2") };
  const { coherent, sky_map, source } = runStages(["coherent", "sky_map", "source"], fullAnalysis(task), earlier);
  await writeShard(path, { coherent, sky_map, source });
}

/** With the full posterior in place of the quick one, once that is there. */
function latestProgress(task: Task): Progress & { isProvisional: boolean } {
  const progress = progressOf(task);
  const full = task.job.hasFullPosterior ? readShard<StageResults>(workPath(task, FULL_RESULTS)) : undefined;
  if (!full) return { ...progress, isProvisional: task.job.hasFullPosterior === true };
  return { ...progress, analysis: fullAnalysis(task), results: { ...progress.results, ...full }, isProvisional: false };
}

/** With another probability of noise than the flag's. Only the last stage reads it. */
function withTerrestrial(progress: Progress, pTerrestrial: number | undefined): Progress {
  if (pTerrestrial === progress.analysis.settings.pTerrestrial) return progress;
  const analysis = { ...progress.analysis, settings: { ...progress.analysis.settings, pTerrestrial } };
  const source = computeStage("source", analysis, progress.results);
  return { ...progress, analysis, results: { ...progress.results, source } };
}

export async function writeProducts(task: Task): Promise<void> {
  const { name, stages, falseAlarmRateHz } = task.job;
  const layout = new WatchLayout(task.out);
  const own = await ownTerrestrial(layout, task.job);
  for (const stage of stages) resultOf(task, stage);
  const progress = latestProgress(task);
  const isOtherPeak = hasLeftTrigger(progress.analysis);
  const pTerrestrial = isOtherPeak ? undefined : (own ?? progress.analysis.settings.pTerrestrial);
  const { analysis, results, warning } = withTerrestrial(progress, pTerrestrial);
  const followUp = collectFollowUp(analysis, results);
  if (warning) followUp.summary.warnings.push(warning);
  if (progress.isProvisional) followUp.summary.warnings.push(PROVISIONAL_WARNING);
  if (isOtherPeak) followUp.summary.warnings.push(OTHER_PEAK_WARNING);
  else followUp.coinc.falseAlarmRateHz = falseAlarmRateHz;
  await writeFolder(layout.products(name), analysis, followUp);
  recent.delete(name);
}

/** Follows up a simulated signal, so that the first real one finds the libraries loaded and the code compiled. */
export async function warmUp(out: string, settings: Settings): Promise<void> {
  const { preset, waveform } = quickSettings(settings);
  const injection = injectionOf({ mass1: 20, mass2: 12 });
  const { candidate } = simulateCandidate(injection, { detectors: ["H1", "L1"], seed: 1, networkSnr: 15 });
  const analysis = prepareAnalysis(candidate, { preset, waveform });
  const folder = new WatchLayout(out).work(`.warm-up-${threadId}`);
  await writeFolder(folder, analysis, runAllStages(analysis));
  await rm(folder, { recursive: true });
}
