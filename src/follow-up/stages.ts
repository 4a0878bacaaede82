// The stages of a follow-up, as functions of plain data. One command runs them in a row, a campaign one by one.
import type { Coinc } from "../sky/coinc.ts";
import { localize } from "../sky/localize.ts";
import type { SkyMap } from "../sky/sky-map.ts";
import type { Analysis } from "./analysis.ts";
import { type Warn, withCost } from "./cost.ts";
import { checkDataQuality } from "./data-quality.ts";
import { warnOfMissingPhysics } from "./doubt.ts";
import { fullPosterior } from "./full-posterior.ts";
import type { PresetName } from "./input.ts";
import { bankPosterior, firstIteration, secondIteration } from "./iterations.ts";
import { chosenPosterior } from "./model-choice.ts";
import { posteriorPeak } from "./posterior-peak.ts";
import type { MeasuredTemplate, StageName, StageResult, StageResults, StageValues } from "./results.ts";
import { bankSamples, describeSource } from "./source.ts";
import { warnOfMissingTides } from "./tides.ts";

/** In the order in which they run. `trigger_sky_map` is in no preset: campaigns add it, after `iteration_1`. */
export function stagesOf(preset: PresetName): StageName[] {
  const iterations: StageName[] = ["iteration_1", "posterior_1", "iteration_2", "posterior_2"];
  return [...iterations, ...(preset === "coherent" ? (["coherent"] as const) : []), "sky_map", "source"];
}

/** The earlier stages that each one reads, of those that its preset has. */
export const STAGE_INPUTS: Record<StageName, StageName[]> = {
  iteration_1: [],
  posterior_1: ["iteration_1"],
  iteration_2: ["iteration_1", "posterior_1"],
  posterior_2: ["iteration_2"],
  coherent: ["iteration_1", "iteration_2"],
  trigger_sky_map: ["iteration_1"],
  sky_map: ["iteration_2", "coherent"],
  source: ["iteration_2", "posterior_2", "coherent", "sky_map"],
};

export function valueOfStage<Name extends StageName>(results: StageResults, name: Name): StageValues[Name] {
  const result: StageResult<Name> | undefined = results[name];
  if (!result) throw new Error(`The stage ${name} has not run yet.`);
  return result.value;
}

export function coincOf({ curves }: Analysis, { binary, triggers }: MeasuredTemplate): Coinc {
  return { binary, triggers, noise: curves };
}

function templateSkyMap(analysis: Analysis, template: MeasuredTemplate): SkyMap {
  return localize(coincOf(analysis, template), { model: analysis.model, fLowHz: analysis.data.band.lowHz });
}

type Earlier = <Name extends StageName>(name: Name) => StageValues[Name];
type Stage<Name extends StageName> = (analysis: Analysis, earlier: Earlier, warn: Warn) => StageValues[Name];

const STAGES: { [Name in StageName]: Stage<Name> } = {
  iteration_1(analysis, _earlier, warn) {
    // Conditioning is no stage of its own, since its result is never stored.
    for (const warning of analysis.cost.warnings) warn(warning);
    return firstIteration(analysis, warn);
  },
  posterior_1: (_analysis, earlier) => bankPosterior(earlier("iteration_1")),
  iteration_2(analysis, earlier, warn) {
    const iteration = secondIteration(analysis, earlier("iteration_1"), earlier("posterior_1"), warn);
    return { ...iteration, reducedChiSquared: checkDataQuality(analysis, iteration.loudest, warn) };
  },
  posterior_2: (_analysis, earlier) => bankPosterior(earlier("iteration_2")),
  coherent(analysis, earlier, warn) {
    const iterations = [earlier("iteration_1"), earlier("iteration_2")];
    if (analysis.model.harmonics) return fullPosterior(analysis, iterations, warn);
    const posterior = chosenPosterior(analysis, iterations, warn);
    const peak = posteriorPeak(analysis, posterior, earlier("iteration_2").loudest, warn);
    return peak ? { ...posterior, peak } : posterior;
  },
  trigger_sky_map: (analysis, earlier) => templateSkyMap(analysis, earlier("iteration_1").trigger),
  sky_map(analysis, earlier) {
    if (analysis.preset === "coherent") return earlier("coherent").skyMap;
    return templateSkyMap(analysis, earlier("iteration_2").loudest);
  },
  source(analysis, earlier, warn) {
    const bank = earlier("iteration_2");
    const samples =
      analysis.preset === "coherent"
        ? earlier("coherent").samples
        : bankSamples(analysis, { bank, posterior: earlier("posterior_2"), map: earlier("sky_map") }, warn);
    warnOfMissingTides(analysis, samples, bank.loudest.networkSnr, warn);
    if (analysis.preset === "coherent") warnOfMissingPhysics(analysis, earlier("coherent").peak ?? bank, warn);
    return describeSource(analysis, samples, warn);
  },
};

export function runStage<Name extends StageName>(
  name: Name,
  analysis: Analysis,
  earlier: StageResults,
): StageResult<Name> {
  const stage: Stage<Name> = STAGES[name];
  return withCost((warn) => stage(analysis, (input) => valueOfStage(earlier, input), warn));
}

/** The earlier results, and those of the stages that they lack. */
export function runStages(names: StageName[], analysis: Analysis, earlier: StageResults): StageResults {
  const results = { ...earlier };
  for (const name of names) {
    if (!results[name]) Object.assign(results, { [name]: runStage(name, analysis, results) });
  }
  return results;
}
