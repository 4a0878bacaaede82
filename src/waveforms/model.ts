import { InputError } from "../errors.ts";
import { filled } from "../numerics/array-kernel.ts";
import { type ComplexArray, complexZeros } from "../signal/series.ts";
import { type Binary, describeBinary } from "./binary.ts";
import type { FrequencyGrid } from "./frequency-grid.ts";
import { waveformKernel } from "./frequency-grid.ts";
import type { FullBinary } from "./full-binary.ts";
import type { HarmonicModel } from "./harmonics/model.ts";

/**
 * The dominant mode of an aligned-spin binary at 1 Mpc, face on, in LAL's Fourier convention:
 * h+(f) = amplitude · exp(−i phase) and h×(f) = −i h+(f). The merger is near time 0, so that
 * d(phase)/df / 2π is the (negative) time at which the signal passes f. A `Template` is what the model is given.
 */
export interface WaveformModel<Template = Binary> {
  readonly name: string;

  /** Why the model does not cover this binary, as a phrase; undefined if it does. Cheap: called per template. */
  outOfRange(template: Template): string | undefined;

  /** Above this frequency the signal has died away, or the model no longer holds. */
  endFrequencyHz(template: Template): number;

  /**
   * Fills the first `grid.hz.length` entries with the amplitude (strain per Hz) and the unwrapped phase (radians).
   * Both are finite and smooth at every frequency, past `endFrequencyHz` too, since the filter interpolates them.
   */
  evaluate(template: Template, grid: FrequencyGrid, amplitude: Float64Array, phase: Float64Array): void;

  /** Present on a model that is too slow to call per template: a quick stand-in that holds across one bank. */
  interpolateAcross?(bank: BankOutline<Template>): WaveformModel<Template>;

  /** Present on a model of neutron stars: the same model, with each body's tides. Without them, as in a bank, Λ is 0. */
  readonly withTides?: WaveformModel<FullBinary>;

  /** Present on a model with higher modes: the whole signal. The members above give its dominant mode, without precession. */
  readonly harmonics?: HarmonicModel;
}

/** The templates that a stand-in must cover, and how much each frequency matters. */
export interface BankOutline<Template = Binary> {
  templates: readonly Template[];
  grid: FrequencyGrid;
  /** Δf / PSD at each frequency of the grid, summed over detectors; zero outside the band. */
  noiseWeights: Float64Array;
  /** The network SNR expected, which sets the accuracy needed. */
  networkSnr: number;
}

export interface Waveform {
  amplitude: Float64Array;
  phase: Float64Array;
}

/** `evaluate` into fresh arrays, for use off the hot path. */
export function waveformOn<Template>(
  model: WaveformModel<Template>,
  template: Template,
  grid: FrequencyGrid,
): Waveform {
  const amplitude = new Float64Array(grid.hz.length);
  const phase = new Float64Array(grid.hz.length);
  model.evaluate(template, grid, amplitude, phase);
  return { amplitude, phase };
}

/** amplitude · exp(−i phase) from `firstBin` on, in a spectrum that is zero elsewhere. */
export function complexSpectrum({ amplitude, phase }: Waveform, firstBin: number, binCount: number): ComplexArray {
  const spectrum = complexZeros(binCount);
  const [real, imag] = [spectrum.real, spectrum.imag].map((part) => part.subarray(firstBin, firstBin + phase.length));
  waveformKernel.call("toComplex", amplitude, phase, filled(real), filled(imag));
  return spectrum;
}

export function requireInRange(model: WaveformModel, binary: Binary): void {
  const reason = model.outOfRange(binary);
  if (reason === undefined) return;
  throw new InputError(
    `${model.name} does not cover ${describeBinary(binary)}: ${reason}. Check the values, or choose another waveform.`,
  );
}
