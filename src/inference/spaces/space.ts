import type { Random } from "../../numerics/random.ts";
import type { Binary } from "../../waveforms/binary.ts";
import type { FullBinary } from "../../waveforms/full-binary.ts";
import type { WaveformModel } from "../../waveforms/model.ts";
import type { AnyParameter } from "../parameters.ts";
import type { Domain, Point } from "../sampler/target.ts";
import type { Prior } from "./prior.ts";

export interface SpaceRequest {
  model: WaveformModel;
  prior: Prior;
  /** Where the posterior is expected. It only shapes proposals. */
  nearChirpMass: number;
}

/** What is sampled with one model, under one prior. Its coordinates are regular everywhere, at equal masses too. */
export interface ParameterSpace extends Domain<FullBinary> {
  readonly dimension: number;
  /** The dominant harmonic of this space's sources. */
  readonly model: WaveformModel<FullBinary>;
  /** The posterior's columns, beyond those that a bank has too. Between them all, they must give a source back. */
  readonly columns: Partial<Record<AnyParameter, (source: FullBinary) => number>>;
  /** The inverse of `sourceAt`, which holds outside the prior too. A coordinate that this source does not use is drawn. */
  pointOf(source: FullBinary, random: Random): Point;
  /** A source like a bank's template, with all that a bank leaves out drawn from the prior. */
  drawAround(template: Binary, random: Random): FullBinary;
  /** The few of these sources that are hardest to filter. */
  probesOf(sources: FullBinary[]): FullBinary[];
}
