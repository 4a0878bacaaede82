// What the direct and the fast filter have in common.
import { LANES } from "../numerics/kernel.ts";
import type { NetworkData } from "../signal/network-data.ts";
import type { NoiseQuadrature } from "../signal/noise-quadrature.ts";
import type { Binary } from "../waveforms/binary.ts";
import type { WaveformModel } from "../waveforms/model.ts";

/** The part of each SNR series that is wanted, in seconds from the candidate's time. */
export interface TimeWindow {
  centreSeconds: number;
  halfWidthSeconds: number;
  /** A power of two. */
  sampleRateHz: number;
}

export interface FilterSetup<Template = Binary> {
  data: NetworkData;
  noise: NoiseQuadrature;
  model: WaveformModel<Template>;
  /** The template whose peak the window is placed for. Every other one's window moves by its best-fit time shift. */
  reference: Template;
  /** The templates that the filter must be accurate for. */
  templates: readonly Template[];
  /** The few of them that are hardest to filter, from which the fast filter plans its nodes. */
  probes: readonly Template[];
  window: TimeWindow;
  /** The network SNR expected: a louder signal needs a more accurate filter. */
  expectedSnr: number;
}

/** The SNR series of up to four consecutive templates, side by side. It is overwritten by the next batch. */
export interface SnrBatch {
  firstTemplate: number;
  templateCount: number;
  /** By detector, then by time: four real parts, then four imaginary parts. */
  series: Float32Array;
  /** By detector, then by lane: the template's norm, which is the distance at which it has an SNR of 1. */
  sigmasMpc: Float32Array;
  /** By lane: how far the template's window lies after the reference's. */
  shiftsSeconds: Float64Array;
}

export interface MatchedFilter<Template = Binary> {
  readonly setup: FilterSetup<Template>;
  /** The worst of `inaccuracyFor` among the set-up's probes. */
  readonly inaccuracy: number;
  /** The share of this template's amplitude that the filter gets wrong, over what is acceptable: good below 1. */
  inaccuracyFor(template: Template): number;
  /** Filters templates in order, handing over each batch as it is ready. `visit` must not run another filter. */
  run(templates: readonly Template[], visit: (batch: SnrBatch) => void): void;
}

export const FLOATS_PER_SAMPLE = 2 * LANES;

/** The series have this many samples on either side of the window's centre. */
export function halfLengthOf(window: TimeWindow): number {
  return Math.ceil(window.halfWidthSeconds * window.sampleRateHz);
}

export function lengthOf(window: TimeWindow): number {
  return 2 * halfLengthOf(window) + 1;
}
