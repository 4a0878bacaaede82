import { existsSync, readFileSync } from "node:fs";
import { type Analysis, prepareAnalysis } from "../../follow-up/analysis.ts";
import type { Settings } from "../../follow-up/input.ts";
import type { SearchOutcome, StageName, StageResult, StageResults } from "../../follow-up/results.ts";
import { findSignal } from "../../follow-up/search/find-signal.ts";
import { runStage, STAGE_INPUTS, stagesOf } from "../../follow-up/stages.ts";
import { ALONE } from "../../numerics/team.ts";
import type { Study } from "../spec/study.ts";
import { type Arm, type ListedCase, listedCase } from "../store/manifest.ts";
import { type StageStore, stageShards } from "../store/stage-store.ts";
import { type CaseInput, caseInput } from "./case-input.ts";
import { sharedStageName } from "./steps.ts";

/** Its first field is the nanoseconds for which the reading thread has run. */
const SCHEDULER_STATISTICS = "/proc/thread-self/schedstat";
const hasStatistics = existsSync(SCHEDULER_STATISTICS);

/** This thread's CPU time, which Node 20 does not give. Outside Linux, the wall clock stands in. */
function threadCpuSeconds(): number {
  if (!hasStatistics) return performance.now() / 1000;
  return Number.parseInt(readFileSync(SCHEDULER_STATISTICS, "latin1"), 10) / 1e9;
}

/** A result and its CPU seconds. The figure that a stage gives itself is the whole process's, all threads included. */
function withThreadCpu<Result>(work: () => Result): [Result, number] {
  const before = threadCpuSeconds();
  return [work(), threadCpuSeconds() - before];
}

/** One case while a thread works on it. Whatever it lacks in memory it reads from a shard, or else computes. */
export class CaseRun {
  private readonly results = new Map<string, StageResult<StageName>>();
  private readonly analyses = new Map<string, Analysis>();

  private constructor(
    readonly study: Study,
    readonly listed: ListedCase,
    readonly input: CaseInput,
    private readonly store: StageStore,
  ) {}

  /** Reads the event, or injects and searches. */
  static async open(study: Study, index: number, store = stageShards(study.campaign.folder, index)): Promise<CaseRun> {
    const listed = await listedCase(study.campaign, index);
    return new CaseRun(study, listed, await caseInput(study, index, listed, store), store);
  }

  analysisOf(arm: number): Analysis {
    const chosen = this.study.campaign.manifest.arms[arm];
    const settings = {
      ...this.input.settings,
      preset: chosen.preset,
      waveform: chosen.waveform_choice ? undefined : chosen.waveform,
    };
    // Arms that share their first iteration share the data and the bank that go into it.
    const name = sharedStageName(chosen, "iteration_1");
    let analysis = this.analyses.get(name);
    if (!analysis) {
      analysis = this.prepare(chosen, settings);
      this.analyses.set(name, analysis);
    }
    return { ...analysis, settings, preset: chosen.preset };
  }

  resultOf<Name extends StageName>(stage: Name, arm: number): StageResult<Name> {
    const name = sharedStageName(this.study.campaign.manifest.arms[arm], stage);
    let result = (this.results.get(name) as StageResult<Name> | undefined) ?? this.store.read<StageResult<Name>>(name);
    if (!result) {
      result = this.compute(stage, arm);
      this.store.write(name, result);
    }
    this.results.set(name, result);
    return result;
  }

  resultsOf(stages: readonly StageName[], arm: number): StageResults {
    return Object.fromEntries(stages.map((stage) => [stage, this.resultOf(stage, arm)]));
  }

  /** Stages that were stored with no search before them followed the trigger, and the later ones must too. */
  private prepare(arm: Arm, settings: Settings): Analysis {
    const { candidate } = this.input;
    const name = sharedStageName(arm, "signal_search");
    let stored = settings.search === "never" ? {} : this.store.read<{ search?: SearchOutcome }>(name);
    if (!stored && !this.store.read(sharedStageName(arm, "iteration_1"))) {
      const [{ search }, cpuSeconds] = withThreadCpu(() => findSignal(candidate, settings).analysis);
      stored = search ? { search: { ...search, cpuSeconds } } : {};
      this.store.write(name, stored);
    }
    const [prepared, cpuSeconds] = withThreadCpu(() => prepareAnalysis(candidate, settings, ALONE, stored?.search));
    return { ...prepared, cost: { ...prepared.cost, cpuSeconds } };
  }

  private compute<Name extends StageName>(stage: Name, arm: number): StageResult<Name> {
    const analysis = this.analysisOf(arm);
    const inputs = STAGE_INPUTS[stage].filter((input) => stagesOf(analysis.preset).includes(input));
    const earlier = this.resultsOf(inputs, arm);
    const [result, cpuSeconds] = withThreadCpu(() => runStage(stage, analysis, earlier));
    return { ...result, cpuSeconds };
  }
}
