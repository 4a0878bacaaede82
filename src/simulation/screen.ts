// Most draws from a population are far too faint. This finds them in microseconds, without making any strain.
import { type ByDetector, type DetectorName, detectorEntries } from "../detectors/names.ts";
import { noiseQuadrature } from "../signal/noise-quadrature.ts";
import { frequencyGrid } from "../waveforms/frequency-grid.ts";
import type { WaveformModel } from "../waveforms/model.ts";
import type { NoiseSource } from "./candidate.ts";
import type { Injection } from "./injection.ts";
import { type PowerBound, powerBounds } from "./power-bounds.ts";
import type { Complex } from "./signal.ts";

/**
 * How far a search's squared SNR can rise above the true template's, by fitting noise with its masses, its spin and a
 * time in each detector. test/long/screen-margin.mjs measures that gain.
 */
const SEARCH_GAIN_BOUND = { shared: 18, perDetector: 7 };
/** Recorded noise cannot be drawn beforehand, so it is taken to add this much to the SNR. */
const RECORDED_NOISE_BOUND = 3;
const HIGHEST_HZ = 2048;

/**
 * The most that a search could report. For Gaussian noise it rests on the SNR that the true signal would show as a
 * template, given the noise's projections on it. A cut on the optimal SNR would drop the faint signals that noise lifts
 * over the threshold, and a correct posterior would then fail its P-P test.
 */
function loudestReport(generousSnrs: ByDetector<number>, projections: ByDetector<Complex>): number {
  let power = SEARCH_GAIN_BOUND.shared;
  let recordedPower = 0;
  for (const [detector, snr] of detectorEntries(generousSnrs)) {
    const projection = projections[detector];
    power += SEARCH_GAIN_BOUND.perDetector;
    // Noise that opposes a signal is loudest if the signal is fainter than its bound.
    if (projection) power += Math.max(snr + projection.real, -projection.real) ** 2 + projection.imag ** 2;
    else recordedPower += snr ** 2;
  }
  const recordedSnr = recordedPower > 0 ? Math.sqrt(recordedPower) + RECORDED_NOISE_BOUND : 0;
  return Math.sqrt(power + recordedSnr ** 2);
}

/** A heavy binary's SNR comes from a band as narrow as this. */
const NARROWEST_BAND_HZ = 20;

/**
 * By what factor an SNR may rise if the curve is estimated from this much strain, and comes out four standard deviations
 * low. A median over T seconds and B hertz has the relative variance 1 / (T B ln² 2).
 */
export function estimateGain(seconds: number | undefined): number {
  return seconds === undefined ? 1 : Math.sqrt(1 + 4 / (Math.LN2 * Math.sqrt(seconds * NARROWEST_BAND_HZ)));
}

export class Screen {
  private readonly bounds: PowerBound[];
  private readonly weights = new Map<DetectorName, Float64Array>();

  constructor(model: WaveformModel, sources: [DetectorName, NoiseSource][], fLowHz: number) {
    const band = { lowHz: fLowHz, highHz: HIGHEST_HZ };
    const rules = sources.map(([, { curve }]) => noiseQuadrature([{ curve, band }]));
    for (const [index, [detector]] of sources.entries()) this.weights.set(detector, rules[index].weights);
    this.bounds = powerBounds(model, frequencyGrid(rules[0].frequenciesHz));
  }

  /** Each detector's optimal SNR, erring high: by each of the model's bounds in turn. */
  *generousSnrs(injection: Injection, detectors: readonly DetectorName[]): Generator<ByDetector<number>> {
    for (const bound of this.bounds) {
      const powerIn = bound(injection);
      const snrs: ByDetector<number> = {};
      for (const [detector, weights] of this.weights) {
        if (detectors.includes(detector)) snrs[detector] = Math.sqrt(4 * powerIn(detector, weights));
      }
      yield snrs;
    }
  }

  /** Whether no search could find this signal above the threshold, in noise with these projections on it. */
  rulesOut(
    injection: Injection,
    detectors: readonly DetectorName[],
    projections: ByDetector<Complex>,
    threshold: number,
  ): boolean {
    for (const snrs of this.generousSnrs(injection, detectors)) {
      if (loudestReport(snrs, projections) < threshold) return true;
    }
    return false;
  }
}
