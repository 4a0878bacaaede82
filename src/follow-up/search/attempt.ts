// The two iterations from one trigger, and whether that trigger was good.
import { sum } from "../../numerics/arrays.ts";
import type { Analysis } from "../analysis.ts";
import type { Iteration, StageCost, StageResults } from "../results.ts";
import { type Significance, significanceOfResult } from "../significance.ts";
import { runStages, valueOfStage } from "../stages.ts";

/** A fainter peak may be a side peak that χ² cannot tell from the signal. */
const GOOD_EVIDENCE = 5;
/** A trigger with this share of the final SNR lay on the peak. */
const GOOD_SHARE = 0.8;
/** From a poorer one, the peak must be this far above noise, and well within the first bank. */
const EVIDENCE_FROM_AFAR = 20;
const BANK_INTERIOR = 0.8;
/** A side peak often lies at a body far lighter than any that is known. */
const ABSURD_MASS = 0.7;

/** An analysis, with the stages that have been run on it. */
export interface Begun {
  analysis: Analysis;
  results: StageResults;
}

export function attempt(analysis: Analysis): Begun {
  return { analysis, results: runStages(["iteration_1", "posterior_1", "iteration_2"], analysis, {}) };
}

export function significanceOfAttempt({ analysis, results }: Begun, seconds?: number, enough?: number): Significance {
  return significanceOfResult(analysis, valueOfStage(results, "iteration_2"), seconds, enough);
}

export function costOfAttempt({ analysis, results }: Begun): Omit<StageCost, "warnings"> {
  const costs = [analysis.cost, ...Object.values(results)];
  return {
    seconds: sum(costs.map(({ seconds }) => seconds)),
    cpuSeconds: sum(costs.map(({ cpuSeconds }) => cpuSeconds)),
  };
}

function isAtEdge({ universal, networkSnr, loudest }: Iteration): boolean {
  const radiusOf = (row: number): number => Math.hypot(universal[0][row], universal[1][row], universal[2][row]);
  const outermost = networkSnr.reduce((radius, _, row) => Math.max(radius, radiusOf(row)), 0);
  return radiusOf(networkSnr.indexOf(loudest.networkSnr)) > BANK_INTERIOR * outermost;
}

/** Why the trigger is not good, as a phrase; undefined if it is. */
export function doubtAbout(begun: Begun): string | undefined {
  const first = valueOfStage(begun.results, "iteration_1");
  const { loudest } = valueOfStage(begun.results, "iteration_2");
  const { logEvidence, fitsClosely } = significanceOfAttempt(begun, undefined, EVIDENCE_FROM_AFAR);
  const snr = loudest.networkSnr.toFixed(1);
  if (!fitsClosely) return `led to a peak of SNR ${snr} that fits badly`;
  if (logEvidence < GOOD_EVIDENCE) return `led to an SNR of only ${snr}`;
  if (first.trigger.networkSnr >= GOOD_SHARE * loudest.networkSnr) return undefined;
  const isAbsurd = loudest.binary.mass2 < ABSURD_MASS * Math.min(1, first.trigger.binary.mass2);
  if (logEvidence < EVIDENCE_FROM_AFAR || isAbsurd || isAtEdge(first))
    return `led only to a distant peak of SNR ${snr}`;
  return undefined;
}
