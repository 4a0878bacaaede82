// What a compute thread of `watch` does. Each step stores its result, and returns at once if that is there already.
import { existsSync } from "node:fs";
import { rm } from "node:fs/promises";
import { threadId } from "node:worker_threads";
import type { FileOf } from "../candidate-files/files.ts";
import { loadCandidate } from "../candidate-files/load.ts";
import { writeProducts as writeFolder } from "../candidate-files/products.ts";
import { keepRecent } from "../durable/recent.ts";
import { readShard, writePassingShard, writeShard } from "../durable/shard.ts";
import { InputError } from "../errors.ts";
import { type Analysis, prepareAnalysis } from "../follow-up/analysis.ts";
import { runAllStages } from "../follow-up/follow-up.ts";
import type { Candidate, Settings } from "../follow-up/input.ts";
import type { MeasuredTemplate, StageName, StageResult, StageResults } from "../follow-up/results.ts";
import { coincOf, runStage as computeStage, STAGE_INPUTS } from "../follow-up/stages.ts";
import { collectFollowUp } from "../follow-up/summary.ts";
import { writeAtomically } from "../formats/atomic-file.ts";
import { encodeCoinc } from "../formats/ligolw/coinc-writer.ts";
import { simulateCandidate } from "../simulation/candidate.ts";
import { injectionOf } from "../simulation/injection.ts";
import type { TriggerJob } from "./job.ts";
import { WatchLayout } from "./layout.ts";
import { forDetectorsOf, type Request } from "./request.ts";

const TRIGGERS_KEPT = 4;

/** A copy of the strain, since a live system's files soon vanish. */
interface Loaded {
  candidate: Candidate;
  settings: Settings;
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

function progressOf(task: Task, loaded?: Loaded): Progress {
  let progress = recent.get(task.job.name);
  if (!progress) {
    const { candidate, settings, warning } = loaded ?? stored<Loaded>(workPath(task, "candidate.arrow"));
    progress = { analysis: prepareAnalysis(candidate, settings), results: {}, warning };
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

/** The stage's loudest template, if it beats the search's on the same data and all those before it. */
function louderTemplate(task: Task, stage: StageName): MeasuredTemplate | undefined {
  if (stage !== "iteration_1" && stage !== "iteration_2") return undefined;
  const first = resultOf(task, "iteration_1").value;
  const rivals = stage === "iteration_1" ? [first.trigger] : [first.trigger, first.loudest];
  const { loudest } = resultOf(task, stage).value;
  return rivals.every((rival) => loudest.networkSnr > rival.networkSnr) ? loudest : undefined;
}

export async function loadStrain(task: Task, strain: FileOf[], warning?: string): Promise<void> {
  const request = stored<Request>(workPath(task, "request.arrow"));
  const { triggerFile, settings, ...files } = forDetectorsOf(strain, request);
  const trigger = { path: workPath(task, "input", triggerFile) };
  const candidate = await loadCandidate({ ...files, strain, trigger });
  const loaded: Loaded = { candidate, settings, warning };
  recent.delete(task.job.name);
  progressOf(task, loaded);
  await writeShard(workPath(task, "candidate.arrow"), loaded);
}

export async function runStage(task: Task, stage: StageName): Promise<{ louder: boolean }> {
  resultOf(task, stage);
  const louder = louderTemplate(task, stage);
  const path = workPath(task, `${stage}.xml`);
  // Never written twice: GraceDB's copy is recognised by its bytes.
  if (louder && task.job.gracedb && !existsSync(path)) {
    const { falseAlarmRateHz } = task.job;
    await writeAtomically(path, encodeCoinc({ ...coincOf(progressOf(task).analysis, louder), falseAlarmRateHz }));
  }
  return { louder: louder !== undefined };
}

export async function writeProducts(task: Task): Promise<void> {
  const { name, stages, falseAlarmRateHz } = task.job;
  for (const stage of stages) resultOf(task, stage);
  const { analysis, results, warning } = progressOf(task);
  const followUp = collectFollowUp(analysis, results);
  if (warning) followUp.summary.warnings.push(warning);
  followUp.coinc.falseAlarmRateHz = falseAlarmRateHz;
  await writeFolder(new WatchLayout(task.out).products(name), analysis, followUp);
  recent.delete(name);
}

/** Follows up a simulated signal, so that the first real one finds the libraries loaded and the code compiled. */
export async function warmUp(out: string, settings: Settings): Promise<void> {
  const { preset, waveform } = settings;
  const injection = injectionOf({ mass1: 20, mass2: 12 });
  const { candidate } = simulateCandidate(injection, { detectors: ["H1", "L1"], seed: 1, networkSnr: 15 });
  const analysis = prepareAnalysis(candidate, { preset, waveform });
  const folder = new WatchLayout(out).work(`.warm-up-${threadId}`);
  await writeFolder(folder, analysis, runAllStages(analysis));
  await rm(folder, { recursive: true });
}
