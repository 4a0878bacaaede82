// Quick estimates of a signal's power in a detector, Σ |h|² / PSD, each of which errs high.
import type { DetectorName } from "../detectors/names.ts";
import { countAtMost, logSpaced, sum } from "../numerics/arrays.ts";
import type { FrequencyGrid } from "../waveforms/frequency-grid.ts";
import { HARMONIC_NUMBERS, Harmonic, type HarmonicModel } from "../waveforms/harmonics/model.ts";
import { type Polarizations, polarizationsOf } from "../waveforms/harmonics/polarizations.ts";
import { project } from "../waveforms/harmonics/projection.ts";
import type { WaveformModel } from "../waveforms/model.ts";
import { DEFAULT_WAVEFORM, waveformModel } from "../waveforms/registry.ts";
import { endFrequencyOf } from "../waveforms/spectrum.ts";
import type { Injection } from "./injection.ts";
import { responseFactor, responseOf } from "./signal.ts";

/** It makes a signal once. Each detector then gives its weights on the cells of the grid, which are even in ln f. */
export type PowerBound = (injection: Injection) => (detector: DetectorName, weights: Float64Array) => number;

/** Room in the SNR for the grid's error. It is rough for a slow model's stand-in, and for what varies within a cell. */
const ALLOWANCE = { close: 1.01, rough: 1.1 };
const POINTS_PER_CELL = 16;

function dominantModeBound(model: WaveformModel, grid: FrequencyGrid, allowance: number): PowerBound {
  const amplitude = new Float64Array(grid.hz.length);
  const phase = new Float64Array(grid.hz.length);
  return (injection) => {
    if (model.withTides) model.withTides.evaluate(injection, grid, amplitude, phase);
    else model.evaluate(injection.binary, grid, amplitude, phase);
    const cells = Math.min(grid.hz.length, countAtMost(grid.hz, endFrequencyOf(model, injection)) + 1);
    return (detector, weights) => {
      let power = 0;
      for (let cell = 0; cell < cells; cell++) power += weights[cell] * amplitude[cell] * amplitude[cell];
      const { real, imag } = responseFactor(injection, detector);
      return allowance ** 2 * power * (real * real + imag * imag);
    };
  };
}

/** The root of the power of polarizations at 1 Mpc, which have the same number of points in every cell. */
function normOf(
  { plus, cross }: Polarizations,
  injection: Injection,
  detector: DetectorName,
  weights: Float64Array,
): number {
  const response = responseOf(injection, detector);
  const perCell = plus.real.length / weights.length;
  let power = 0;
  for (let point = 0; point < plus.real.length; point++) {
    const real = response.plus * plus.real[point] + response.cross * cross.real[point];
    const imag = response.plus * plus.imag[point] + response.cross * cross.imag[point];
    power += weights[Math.floor(point / perCell)] * (real * real + imag * imag);
  }
  return Math.sqrt(power / perCell) / injection.distanceMpc;
}

/** Harmonics interfere too quickly for the grid, but the norm of their sum is at most the sum of their norms. */
function harmonicByHarmonicBound(model: HarmonicModel, grid: FrequencyGrid): PowerBound {
  const signal = model.newSignal();
  const harmonics = HARMONIC_NUMBERS.map((m) => new Harmonic(m, grid));
  return (injection) => {
    signal.setUp(injection);
    for (const harmonic of harmonics) {
      signal.evaluate(harmonic);
      project(harmonic, injection);
    }
    return (detector, weights) =>
      (ALLOWANCE.rough * sum(harmonics.map((harmonic) => normOf(harmonic, injection, detector, weights)))) ** 2;
  };
}

/** The whole signal, on so many points that the interference averages out. */
function fineGridBound(model: WaveformModel, { hz }: FrequencyGrid): PowerBound {
  const toOutermost = (hz[1] / hz[0]) ** (0.5 - 0.5 / POINTS_PER_CELL);
  const fineHz = logSpaced(hz[0] / toOutermost, hz[hz.length - 1] * toOutermost, hz.length * POINTS_PER_CELL);
  return (injection) => {
    const polarizations = polarizationsOf(model, injection, injection, fineHz);
    return (detector, weights) => (ALLOWANCE.rough * normOf(polarizations, injection, detector, weights)) ** 2;
  };
}

/** From the quickest to the closest. */
export function powerBounds(model: WaveformModel, grid: FrequencyGrid): PowerBound[] {
  if (model.harmonics) return [harmonicByHarmonicBound(model.harmonics, grid), fineGridBound(model, grid)];
  if (model.interpolateAcross) return [dominantModeBound(waveformModel(DEFAULT_WAVEFORM), grid, ALLOWANCE.rough)];
  return [dominantModeBound(model, grid, ALLOWANCE.close)];
}
