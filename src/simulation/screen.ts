// Most draws from a population are far too faint. This finds them in microseconds, without making any strain.
import type { ByDetector, DetectorName } from "../detectors/names.ts";
import { countAtMost, sum } from "../numerics/arrays.ts";
import { noiseQuadrature } from "../signal/noise-quadrature.ts";
import { type FrequencyGrid, frequencyGrid } from "../waveforms/frequency-grid.ts";
import { HARMONIC_NUMBERS, Harmonic, type HarmonicModel } from "../waveforms/harmonics/model.ts";
import { project } from "../waveforms/harmonics/projection.ts";
import type { WaveformModel } from "../waveforms/model.ts";
import { DEFAULT_WAVEFORM, waveformModel } from "../waveforms/registry.ts";
import { endFrequencyOf } from "../waveforms/spectrum.ts";
import type { NoiseSource } from "./candidate.ts";
import type { Injection } from "./injection.ts";
import { type Complex, responseFactor, responseOf } from "./signal.ts";

/**
 * How far a search's squared SNR can rise above the true template's, by fitting noise with its masses, its spin and a
 * time in each detector. test/long/screen-margin.mjs measures that gain.
 */
const SEARCH_GAIN_BOUND = { shared: 18, perDetector: 7 };
/** Recorded noise cannot be drawn beforehand, so it is taken to add this much to the SNR. */
const RECORDED_NOISE_BOUND = 3;
/** Room for the grid's error. It is rough for an orbit that precesses between cells, and for a slow model's stand-in. */
const SNR_ALLOWANCE = { close: 1.01, rough: 1.1 };
const HIGHEST_HZ = 2048;

/** The power Σ |h|² / PSD of a signal in one detector, erring high, from that detector's weights on the grid. */
type PowerBound = (detector: DetectorName, weights: Float64Array) => number;

function dominantModeBound(model: WaveformModel, grid: FrequencyGrid): (injection: Injection) => PowerBound {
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
      return power * (real * real + imag * imag);
    };
  };
}

/** Harmonics interfere too quickly for the grid, but the norm of their sum is at most the sum of their norms. */
function harmonicBound(model: HarmonicModel, grid: FrequencyGrid): (injection: Injection) => PowerBound {
  const signal = model.newSignal();
  const harmonics = HARMONIC_NUMBERS.map((m) => new Harmonic(m, grid));
  return (injection) => {
    signal.setUp(injection);
    for (const harmonic of harmonics) {
      signal.evaluate(harmonic);
      project(harmonic, injection);
    }
    return (detector, weights) => {
      const response = responseOf(injection, detector);
      const norms = harmonics.map(({ plus, cross }) => {
        let power = 0;
        for (let cell = 0; cell < weights.length; cell++) {
          const real = response.plus * plus.real[cell] + response.cross * cross.real[cell];
          const imag = response.plus * plus.imag[cell] + response.cross * cross.imag[cell];
          power += weights[cell] * (real * real + imag * imag);
        }
        return Math.sqrt(power);
      });
      return (sum(norms) / injection.distanceMpc) ** 2;
    };
  };
}

export class Screen {
  private readonly hasHarmonics: boolean;
  private readonly allowance: number;
  private readonly boundFor: (injection: Injection) => PowerBound;
  private readonly weights = new Map<DetectorName, Float64Array>();

  constructor(model: WaveformModel, sources: [DetectorName, NoiseSource][], fLowHz: number) {
    const band = { lowHz: fLowHz, highHz: HIGHEST_HZ };
    const rules = sources.map(([, { curve }]) => noiseQuadrature([{ curve, band }]));
    for (const [index, [detector]] of sources.entries()) this.weights.set(detector, rules[index].weights);
    const grid = frequencyGrid(rules[0].frequenciesHz);
    const quick = model.interpolateAcross ? waveformModel(DEFAULT_WAVEFORM) : model;
    this.hasHarmonics = model.harmonics !== undefined;
    this.allowance = quick === model && !model.harmonics?.precesses ? SNR_ALLOWANCE.close : SNR_ALLOWANCE.rough;
    this.boundFor = model.harmonics ? harmonicBound(model.harmonics, grid) : dominantModeBound(quick, grid);
  }

  /** Each detector's optimal SNR, erring high. */
  generousSnrs(injection: Injection, detectors: readonly DetectorName[]): ByDetector<number> {
    const powerIn = this.boundFor(injection);
    const snrs: ByDetector<number> = {};
    for (const [detector, weights] of this.weights) {
      if (detectors.includes(detector)) snrs[detector] = this.allowance * Math.sqrt(4 * powerIn(detector, weights));
    }
    return snrs;
  }

  /**
   * The most that a search could report. For Gaussian noise it rests on the SNR that the true template would show,
   * given the noise's projections on it. A cut on the optimal SNR would drop the faint signals that noise lifts over
   * the threshold, and a correct posterior would then fail its P-P test.
   */
  snrBound(injection: Injection, detectors: readonly DetectorName[], projections: ByDetector<Complex>): number {
    const snrs = this.generousSnrs(injection, detectors);
    let gaussianPower = 0;
    let recordedPower = 0;
    for (const detector of detectors) {
      const snr = snrs[detector] ?? 0;
      const projection = projections[detector];
      if (!projection) {
        recordedPower += snr ** 2;
        continue;
      }
      // The bound on harmonics can be far too high, and noise that opposes a signal is loudest with a faint one.
      const inPhase = this.hasHarmonics ? Math.max(snr + projection.real, -projection.real) : snr + projection.real;
      gaussianPower += inPhase ** 2 + projection.imag ** 2;
    }
    const recordedSnr = recordedPower > 0 ? Math.sqrt(recordedPower) + RECORDED_NOISE_BOUND : 0;
    const gain = SEARCH_GAIN_BOUND.shared + SEARCH_GAIN_BOUND.perDetector * detectors.length;
    return Math.sqrt(gaussianPower + recordedSnr ** 2 + gain);
  }
}
