// One run of the sampler over a space, with any marginalisation, and the samples that come of it.
import { tabulate } from "../../numerics/arrays.ts";
import type { Random } from "../../numerics/random.ts";
import { resampleIndices } from "../../numerics/weights.ts";
import type { SkyMap } from "../../sky/sky-map.ts";
import type { FullBinary } from "../../waveforms/full-binary.ts";
import type { PosteriorSamples } from "../parameters.ts";
import { type Diagnostics, sample, type Task } from "../sampler/sampler.ts";
import type { Estimate } from "../sampler/target.ts";
import { posteriorSamples, SAMPLE_COUNT } from "../samples.ts";
import type { ParameterSpace } from "../spaces/space.ts";
import type { MarginalLikelihood } from "./marginal.ts";

interface PosteriorTask<Evaluation extends Estimate> extends Task<FullBinary, Evaluation> {
  domain: ParameterSpace;
  likelihood: MarginalLikelihood<Evaluation>;
}

export interface Posterior extends Diagnostics {
  samples: PosteriorSamples;
  templates: number;
  mostLikely: FullBinary;
  /** Dear, so it is made only for the run that is kept. */
  skyMap(): SkyMap;
}

/** Undefined if the start lies far from the prior. */
export function samplePosterior<Evaluation extends Estimate>(
  task: PosteriorTask<Evaluation>,
  random: Random,
): Posterior | undefined {
  const sampling = sample(task, random);
  if (!sampling) return undefined;
  const { population, weights, ...diagnostics } = sampling;
  const rows = Array.from(resampleIndices(weights, SAMPLE_COUNT, random));
  const sources = rows.map((row) => population.sources[row]);
  const binaries = sources.map(({ binary }) => binary);
  const extrinsic = task.likelihood.extrinsicSamples(rows.map((row) => population.evaluations[row]));
  const columns = Object.entries(task.domain.columns).map(([name, pick]) => [
    name,
    tabulate(SAMPLE_COUNT, (row) => pick(sources[row])),
  ]);
  return {
    ...diagnostics,
    samples: {
      ...posteriorSamples(binaries, extrinsic.luminosity_distance),
      ...Object.fromEntries(columns),
      ...extrinsic,
    },
    templates: population.size,
    mostLikely: population.mostLikely(),
    skyMap: () => task.likelihood.skyMap((count) => population.typical(weights, count, random)),
  };
}
