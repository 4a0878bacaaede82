// The likelihood of masses, spins and tides, marginalised over the extrinsic parameters.
import type { SkyMap } from "../../sky/sky-map.ts";
import type { FullBinary } from "../../waveforms/full-binary.ts";
import type { PosteriorSamples } from "../parameters.ts";
import type { Estimate, Likelihood, Typical } from "../sampler/target.ts";

/** At least the direction, inclination and distance, and whatever else a marginalisation can draw. */
export type ExtrinsicSamples = Required<Pick<PosteriorSamples, "luminosity_distance" | "ra" | "dec" | "theta_jn">> &
  Partial<PosteriorSamples>;

/** An `Evaluation` holds whatever the marginalisation needs to draw a source's extrinsic parameters later. */
export interface MarginalLikelihood<Evaluation extends Estimate> extends Likelihood<FullBinary, Evaluation> {
  /** One draw for each evaluation. */
  extrinsicSamples(evaluations: Evaluation[]): ExtrinsicSamples;
  /** `typical` draws as many sources from the posterior as the map wants. */
  skyMap(typical: (count: number) => Typical<FullBinary>[]): SkyMap;
}
