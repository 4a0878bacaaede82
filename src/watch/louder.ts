// Which of a trigger's templates become events on GraceDB.
import { chiSquared } from "../filter/template-fit.ts";
import type { Analysis } from "../follow-up/analysis.ts";
import type { MeasuredTemplate, StageName, StageValues } from "../follow-up/results.ts";
import { SIGNAL_EVIDENCE, significanceOfResult } from "../follow-up/significance.ts";
import { coincOf } from "../follow-up/stages.ts";
import { templateFits } from "../follow-up/template-fits.ts";
import type { Coinc } from "../sky/coinc.ts";

type ValueOf = <Name extends StageName>(stage: Name) => StageValues[Name];

/** What the search said of its trigger, its false alarm rate and p_astro, does not hold for any other peak. */
export function hasLeftTrigger({ search }: Analysis): boolean {
  return search?.start !== undefined;
}

/** An iteration's loudest template, if it beats the search's on the same data and all those before it. */
function louderTemplate(stage: StageName, valueIn: ValueOf): MeasuredTemplate | undefined {
  const { trigger, loudest: first } = valueIn("iteration_1");
  const ifLouder = (template: MeasuredTemplate, ...rivals: MeasuredTemplate[]): MeasuredTemplate | undefined =>
    rivals.every((rival) => template.networkSnr > rival.networkSnr) ? template : undefined;
  if (stage === "iteration_1") return ifLouder(first, trigger);
  if (stage === "iteration_2") return ifLouder(valueIn(stage).loudest, trigger, first);
  // The products go to the last event. If the posterior has moved to another peak, that must be the last, louder or not.
  const peak = stage === "coherent" ? valueIn(stage).peak?.loudest : undefined;
  if (!peak) return undefined;
  return [first, valueIn("iteration_2").loudest, peak].some((one) => ifLouder(one, trigger)) ? peak : undefined;
}

/** The event that this stage gives, if any. Some template is louder than the search's even in noise or on a glitch. */
export function eventOf(stage: StageName, analysis: Analysis, valueIn: ValueOf): Coinc | undefined {
  const loudest = hasLeftTrigger(analysis) ? undefined : louderTemplate(stage, valueIn);
  if (!loudest) return undefined;
  const tests = templateFits(analysis, loudest).map(chiSquared);
  const reducedChiSquared = Object.fromEntries(
    tests.flatMap(({ value, freedom }, index) =>
      freedom > 0 ? [[loudest.triggers[index].detector, value / freedom]] : [],
    ),
  );
  const { logEvidence } = significanceOfResult(
    analysis,
    { loudest, reducedChiSquared },
    analysis.search?.searchedSeconds,
  );
  return logEvidence >= SIGNAL_EVIDENCE ? { ...coincOf(analysis, loudest), reducedChiSquared } : undefined;
}
