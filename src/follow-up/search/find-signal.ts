// From what the user knows to the analysis of the signal: by their trigger if it is good, and else by a search.
import { InputError } from "../../errors.ts";
import { ALONE, type Team } from "../../numerics/team.ts";
import { prepareAnalysis } from "../analysis.ts";
import { withCost } from "../cost.ts";
import { checkedHint } from "../given-masses.ts";
import { analysisModel, type Candidate, type Settings, timeWindowOf } from "../input.ts";
import type { SearchOutcome } from "../results.ts";
import { SIGNAL_EVIDENCE } from "../significance.ts";
import { valueOfStage } from "../stages.ts";
import { attempt, type Begun, costOfAttempt, doubtAbout, significanceOfAttempt } from "./attempt.ts";
import { findingNote, gateNote } from "./notes.ts";
import { type Findings, type GatedPeak, searchWholeSpace } from "./search.ts";

/** In log evidence. The trigger is left only for a peak that is clearly another, and for noise only reluctantly. */
const BETTER_SIGNAL = 1;
const BETTER_NOISE = 5;
/** A search that is over sooner than this says nothing. */
const QUIET_SECONDS = 1.5;
const PROGRESS_SECONDS = 1;

export interface SearchOptions {
  team?: Team;
  /** Told every second or so what a long search is looking for, and how far a long sampler has got. */
  onProgress?: (message: string) => void;
}

function progressReporter(onProgress: SearchOptions["onProgress"]): (label: string) => void {
  const startMilliseconds = performance.now();
  let dueSeconds = QUIET_SECONDS;
  return (label) => {
    const seconds = (performance.now() - startMilliseconds) / 1000;
    if (seconds < dueSeconds) return;
    dueSeconds = seconds + PROGRESS_SECONDS;
    onProgress?.(`Searching, ${seconds.toFixed(0)} s so far: ${label}.`);
  };
}

/** The attempt from the best peak. A peak of noise that cannot be followed up, as beside a gap, gives way to the next. */
function attemptFrom(peaks: GatedPeak[], prepare: (peak: GatedPeak) => Begun["analysis"]): [Begun, GatedPeak] {
  const [peak, ...others] = peaks;
  if (!peak) throw new InputError("The band holds too little of any binary to search for. Widen --f-low and --f-high.");
  try {
    return [attempt(prepare(peak)), peak];
  } catch (error) {
    if (!(error instanceof InputError) || peak.logEvidence >= SIGNAL_EVIDENCE || others.length === 0) throw error;
    return attemptFrom(others, prepare);
  }
}

/** Whether a peak of this evidence takes the place of the one that the trigger led to. */
function beats(logEvidence: number, given: Begun | undefined, { searchedSeconds }: Findings): boolean {
  if (!given) return true;
  const lead = logEvidence - significanceOfAttempt(given, searchedSeconds).logEvidence;
  return lead > (logEvidence >= SIGNAL_EVIDENCE ? BETTER_SIGNAL : BETTER_NOISE);
}

function begin(candidate: Candidate, settings: Settings, options: SearchOptions): Begun {
  const { team = ALONE } = options;
  const { search: when = "auto" } = settings;
  const windowSeconds = timeWindowOf(settings);
  checkedHint(candidate.hint ?? {}, "The hint");
  if (when === "never") return { analysis: prepareAnalysis(candidate, settings, team), results: {} };
  const given = candidate.triggers.length > 0 ? attempt(prepareAnalysis(candidate, settings, team)) : undefined;
  const doubt = given && doubtAbout(given);
  if (given && !doubt && when === "auto") return given;

  const onPass = progressReporter(options.onProgress);
  const { value: findings, ...cost } = withCost(() => searchWholeSpace(candidate, settings, { team, onPass }));
  const { peaks, searchedSeconds, templates } = findings;
  const search: SearchOutcome = { ...cost, windowSeconds, searchedSeconds, templates };
  const choose = ({ analysis, results }: Begun, outcome: SearchOutcome, dropped?: Begun): Begun => {
    const lost = dropped ? costOfAttempt(dropped) : { seconds: 0, cpuSeconds: 0 };
    const total = { seconds: outcome.seconds + lost.seconds, cpuSeconds: outcome.cpuSeconds + lost.cpuSeconds };
    return { analysis: { ...analysis, search: { ...outcome, ...total } }, results };
  };
  // A coarse peak is a little fainter than its follow-up will be, so any signal is tried.
  const best = peaks[0]?.logEvidence ?? Number.NEGATIVE_INFINITY;
  if (given && best < SIGNAL_EVIDENCE && !beats(best, given, findings)) return choose(given, search);

  const startAt = ({ time, triggers, gates }: GatedPeak): SearchOutcome => ({
    ...search,
    start: { time, triggers, gates },
  });
  const [found, peak] = attemptFrom(peaks, (each) => prepareAnalysis(candidate, settings, team, startAt(each)));
  const { logEvidence } = significanceOfAttempt(found, searchedSeconds);
  if (given && !beats(logEvidence, given, findings)) return choose(given, search, found);
  const { loudest } = valueOfStage(found.results, "iteration_2");
  const warnings = peak.gates.map((gate) => gateNote(gate, loudest));
  if (logEvidence >= SIGNAL_EVIDENCE && (given || candidate.hint)) {
    warnings.unshift(findingNote(candidate, loudest, doubt));
  }
  return choose(found, { ...startAt(peak), warnings }, given);
}

export function findSignal(candidate: Candidate, settings: Settings, options: SearchOptions = {}): Begun {
  // Settings that will be refused should not cost a search first.
  analysisModel(settings);
  const { analysis, results } = begin(candidate, settings, options);
  return { analysis: { ...analysis, onProgress: options.onProgress }, results };
}
