// What the sky map reads of a coincidence: a short window of each detector's SNR series, all on one clock.
//
// The triggers are what BAYESTAR's "Interface definition for online detection pipelines" asks of a search: one for each
// detector, each with its peak's modulus, phase and time, and usually with a series of odd length about that peak.
// That document leaves open how much of a series counts and where the clock stands. Those choices move the Bayes
// factors, so `clockOf` and `halfWidthOf` make them as ligo.skymap 2.5 does, to give the same numbers.

import { DETECTORS, type Vector } from "../detectors/geometry.ts";
import { addSeconds, type GpsTime, secondsBetween } from "../detectors/gps-time.ts";
import type { DetectorName } from "../detectors/names.ts";
import { InputError } from "../errors.ts";
import { nextPowerOfTwo, sum } from "../numerics/arrays.ts";
import { SPEED_OF_LIGHT_METRES_PER_SECOND } from "../numerics/constants.ts";
import { rounded } from "../numerics/rounding.ts";
import { rotate } from "../signal/fft.ts";
import type { ComplexArray, SnrSeries } from "../signal/series.ts";
import { type Coinc, type DetectorTrigger, LOUDEST_SNR } from "./coinc.ts";
import {
  autocorrelation,
  finalFrequencyHz,
  type SignalPower,
  signalPowers,
  type TemplateOptions,
} from "./signal-power.ts";

export interface PeakWindow {
  detector: DetectorName;
  horizonMpc: number;
  timingSeconds: number;
  /** From the clock, in light seconds. */
  position: Vector;
  /** When the middle sample arrives, after the clock's time. */
  arrivalSeconds: number;
  snr: ComplexArray;
}

/** The windows have one length and one rate. */
export interface PeakWindows {
  /** The mean time of arrival. */
  time: GpsTime;
  sampleRateHz: number;
  windows: PeakWindow[];
}

/** A trigger, and what its template is like in that detector's noise. */
type Peak = DetectorTrigger & SignalPower;

/** The mean of some quantity over the detectors. */
type Clock = (quantity: (peak: Peak, index: number) => number) => number;

/** The interpolation needs four samples. */
const SHORTEST_WINDOW = 5;
/** A window outlasts the light's travel by this. */
const SPARE_SECONDS = 0.005;
/** A series that has to be made up has this many samples to a cycle of the template's last frequency. */
const SAMPLES_PER_CYCLE = 4;

/**
 * A peak is timed to timingSeconds / SNR. Weighing each detector by the inverse of that variance gives the place and
 * time at which the arrival is best known, whatever its direction.
 */
function clockOf(peaks: Peak[]): Clock {
  // The small addition keeps the mean defined when no detector heard anything.
  const precisions = peaks.map(({ snr, timingSeconds }) => (snr * snr + 1e-9) / timingSeconds ** 2);
  return (quantity) => sum(peaks.map((peak, index) => quantity(peak, index) * precisions[index])) / sum(precisions);
}

function positionOf({ detector }: Peak, mean: Clock): Vector {
  const along = (axis: number): number =>
    DETECTORS[detector].positionMetres[axis] - mean((other) => DETECTORS[other.detector].positionMetres[axis]);
  return [0, 1, 2].map((axis) => along(axis) / SPEED_OF_LIGHT_METRES_PER_SECOND) as Vector;
}

/** The seconds that one detector needs on each side: for any direction, and for a quarter period of a broad peak. */
function halfWidthOf(peak: Peak, mean: Clock): number {
  return Math.max(Math.hypot(...positionOf(peak, mean)) + SPARE_SECONDS, (Math.PI / 2) * peak.timingSeconds);
}

/** The samples less than `halfWidthSeconds` from the peak. With no series, those that it would have without noise. */
function samplesAround(peak: Peak, halfWidthSeconds: number, madeUpRateHz: number): SnrSeries {
  const { series, snr, phase, time } = peak;
  const sampleRateHz = series?.sampleRateHz ?? madeUpRateHz;
  const eachSide = Math.ceil(halfWidthSeconds * sampleRateHz) - 1;
  if (!series) {
    const shape = autocorrelation(peak, sampleRateHz, eachSide);
    rotate(shape, { real: snr * Math.cos(phase), imag: snr * Math.sin(phase) }, 0);
    return { ...shape, sampleRateHz, start: addSeconds(time, -eachSide / sampleRateHz) };
  }
  const unused = Math.max(0, Math.floor(series.real.length / 2) - eachSide);
  const [real, imag] = [series.real, series.imag].map((part) => part.subarray(unused, part.length - unused));
  return { real, imag, sampleRateHz, start: addSeconds(series.start, unused / sampleRateHz) };
}

function requireOnePerDetector({ triggers }: Coinc): void {
  if (triggers.length === 0 || new Set(triggers.map(({ detector }) => detector)).size < triggers.length) {
    throw new InputError("A sky map needs one trigger for each detector, and at least one detector.");
  }
  const bare = triggers.filter(({ series }) => !series);
  if (bare.length === 0 || bare.length === triggers.length) return;
  throw new InputError(`${bare[0].detector} has no SNR series, but other detectors do. Give one for all or none.`);
}

type NamedSeries = SnrSeries & { detector: DetectorName };

function requireUsable(series: NamedSeries, first: NamedSeries): void {
  const sizeOf = (one: NamedSeries): string =>
    `${one.detector} has ${one.real.length} samples at ${rounded(one.sampleRateHz, 7)} Hz`;
  const { detector, real, imag, sampleRateHz } = series;
  if (real.length !== first.real.length || sampleRateHz !== first.sampleRateHz) {
    throw new InputError(
      `The SNR series are unequal: around the peak ${sizeOf(first)}, and ${sizeOf(series)}. ` +
        "Give every detector the same rate and length.",
    );
  }
  if (real.length < SHORTEST_WINDOW) {
    throw new InputError(`The SNR series are too short: ${sizeOf(series)}. Give 30 ms on each side of the peak.`);
  }
  const loudest = real.reduce((largest, value, sample) => Math.max(largest, Math.hypot(value, imag[sample])), 0);
  if (loudest <= LOUDEST_SNR) return;
  throw new InputError(
    `The SNR of ${detector} is ${loudest.toPrecision(4)} at its peak, and a sky map needs a number up to ${LOUDEST_SNR}. ` +
      "Check how the strain, its noise curve or the SNR series was normalised, or the distance of an injection.",
  );
}

export function peakWindowsOf(coinc: Coinc, options: TemplateOptions): PeakWindows {
  requireOnePerDetector(coinc);
  const peaks = signalPowers(coinc, options).map((power, index): Peak => ({ ...coinc.triggers[index], ...power }));
  const mean = clockOf(peaks);
  const halfWidthSeconds = Math.max(...peaks.map((peak) => halfWidthOf(peak, mean)));
  const madeUpRateHz = SAMPLES_PER_CYCLE * nextPowerOfTwo(finalFrequencyHz(coinc));
  const cut = peaks.map((peak) => ({
    detector: peak.detector,
    ...samplesAround(peak, halfWidthSeconds, madeUpRateHz),
  }));
  const [first] = cut;
  for (const series of cut) requireUsable(series, first);

  const lagSeconds = (index: number): number => secondsBetween(first.start, cut[index].start);
  const meanLagSeconds = mean((_, index) => lagSeconds(index));
  const windows = peaks.map((peak, index) => ({
    detector: peak.detector,
    horizonMpc: peak.horizonMpc,
    timingSeconds: peak.timingSeconds,
    position: positionOf(peak, mean),
    arrivalSeconds: lagSeconds(index) - meanLagSeconds,
    snr: cut[index],
  }));
  const { start, sampleRateHz, real } = first;
  return { time: addSeconds(start, meanLagSeconds + (real.length - 1) / (2 * sampleRateHz)), sampleRateHz, windows };
}
