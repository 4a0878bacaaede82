// A model's strain with LALSuite's origins of time and phase. No result of an analysis depends on those.
import { tabulate } from "../numerics/arrays.ts";
import { TWO_PI } from "../numerics/constants.ts";
import { type FrequencyGrid, frequencyGrid } from "./frequency-grid.ts";
import type { FullBinary } from "./full-binary.ts";
import { type Polarizations, polarizationsOf } from "./harmonics/polarizations.ts";
import { type Waveform, type WaveformModel, waveformOn } from "./model.ts";
import type { View } from "./spin-angles.ts";

/** What LAL does to a model of the dominant mode beyond its amplitude and phase. */
export interface LalConventions {
  /** The waveform is zero above `endFrequencyHz`. */
  readonly zeroPastEnd?: boolean;
  /** A constant is added to the phase, to give it this value at the reference frequency. */
  readonly phaseAtReference?: number;
  /** With no reference frequency, LAL leaves this model's phase as it is. For the others it takes the lowest frequency. */
  readonly needsNoReference?: boolean;
  /** LAL's time 0 on the model's own clock, when it is asked for frequencies up to `lastHz`. */
  timeOriginSeconds?(source: FullBinary, lastHz: number): number;
}

type LalModel = WaveformModel & LalConventions;

/** The dominant mode, with tides if the model has them. */
export function dominantModeOn(model: WaveformModel, source: FullBinary, grid: FrequencyGrid): Waveform {
  return model.withTides ? waveformOn(model.withTides, source, grid) : waveformOn(model, source.binary, grid);
}

export function endFrequencyOf(model: WaveformModel, source: FullBinary): number {
  return model.withTides?.endFrequencyHz(source) ?? model.endFrequencyHz(source.binary);
}

/** What LAL adds to the dominant mode's phase, to set it at the source's reference frequency. */
export function referencePhaseOffset(model: LalModel, source: FullBinary): number {
  if (model.phaseAtReference === undefined) return 0;
  const grid = frequencyGrid(Float64Array.of(source.inPlaneSpins.referenceHz));
  return model.phaseAtReference - dominantModeOn(model, source, grid).phase[0];
}

/**
 * Both polarizations at 1 Mpc, at ascending frequencies, as LAL's SimInspiralChooseFDWaveformSequence gives them.
 * `hasReference` is false for its reference frequency of 0, where the source's is the lowest frequency.
 */
export function lalPolarizations(
  model: LalModel,
  source: FullBinary,
  view: View,
  hz: Float64Array,
  hasReference = true,
): Polarizations {
  if (model.harmonics) return polarizationsOf(model, source, view, hz);
  const { amplitude, phase } = dominantModeOn(model, source, frequencyGrid(hz));
  const offset = (hasReference || !model.needsNoReference ? referencePhaseOffset(model, source) : 0) - 2 * view.phase;
  const perHz = TWO_PI * (model.timeOriginSeconds?.(source, hz[hz.length - 1]) ?? 0);
  const lastHz = model.zeroPastEnd ? endFrequencyOf(model, source) : Number.POSITIVE_INFINITY;
  const size = (index: number): number => (hz[index] <= lastHz ? amplitude[index] : 0);
  const angle = (index: number): number =>
    phase[index] + offset - perHz * (hz[index] - source.inPlaneSpins.referenceHz);
  const real = tabulate(hz.length, (index) => size(index) * Math.cos(angle(index)));
  const imag = tabulate(hz.length, (index) => -size(index) * Math.sin(angle(index)));
  const cosine = Math.cos(view.inclination);
  const ofPlus = (1 + cosine * cosine) / 2;
  return {
    plus: { real: real.map((value) => ofPlus * value), imag: imag.map((value) => ofPlus * value) },
    cross: { real: imag.map((value) => cosine * value), imag: real.map((value) => -cosine * value) },
  };
}
