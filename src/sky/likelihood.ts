// BAYESTAR's posterior for a direction (Singer and Price 2016): the coherent likelihood of the SNR series, summed over
// arrival time, phase, distance, inclination and polarisation. This file hands the series to the kernel in kernels/.
import compiled from "#kernels/sky";
import { DETECTORS } from "../detectors/geometry.ts";
import { greenwichSiderealRadians } from "../detectors/sidereal-time.ts";
import { clamp, indexOfMaximum, sum, tabulate } from "../numerics/arrays.ts";
import { TWO_PI } from "../numerics/constants.ts";
import { Kernel, LANES } from "../numerics/kernel.ts";
import type { PixelEstimates, PixelEstimator } from "./adaptive-grid.ts";
import { ORIENTATIONS, RECORD_LENGTH } from "./kernels/layout.ts";
import { orientationTable } from "./orientations.ts";
import type { PeakWindow, PeakWindows } from "./peak-windows.ts";
import { CUBIC_FLOATS, fillCubics } from "./snr-cubics.ts";

type PixelArrays = PixelEstimates & { uniq: Int32Array };

/** BAYESTAR scales every SNR by this, to allow for a template that is not the signal. */
const SNR_SCALE = 0.83;
/** Steps of this many standard deviations sum a Gaussian to 0.5%. */
const STEP_IN_WIDTHS = 1.8;
/** Noise alone gives peaks this sharp, so a fainter signal allows no longer step. */
const NOISE_PEAK_SNR = 4;
/** One detector's antenna pattern is smooth, so 192 pixels integrate it. */
const SINGLE_DETECTOR_ORDER = 2;
/** One round of the adaptive grid. */
const MOST_PIXELS = 3072;

const kernel = new Kernel(compiled);

/**
 * The Bayes factor against noise per steradian, and the moments of distance, for a prior uniform in volume out to
 * `farthestMpc`. The estimator works in the kernel's memory, so it lasts only until this file is next called.
 */
export function skyEstimator(peaks: PeakWindows, farthestMpc: number): PixelEstimator {
  const { uniq, logDensity, distanceMeanMpc: mean, distanceStdMpc: std } = loadWindows(peaks, farthestMpc);
  const { measureBackground, estimatePixels } = kernel.functions;
  measureBackground();
  return (pixels: Float64Array): PixelEstimates => {
    const count = pixels.length;
    uniq.set(pixels);
    estimatePixels(uniq, count, logDensity, mean, std);
    return {
      logDensity: logDensity.slice(0, count),
      distanceMeanMpc: mean.slice(0, count),
      distanceStdMpc: std.slice(0, count),
    };
  };
}

/** The logarithm of the Bayes factor of a signal in this one detector, against noise. */
export function logBayesAlone(window: PeakWindow, peaks: PeakWindows, farthestMpc: number): number {
  loadWindows({ ...peaks, windows: [window] }, farthestMpc);
  return kernel.functions.logSkyIntegral(SINGLE_DETECTOR_ORDER);
}

function loadWindows(peaks: PeakWindows, farthestMpc: number): PixelArrays {
  const { windows, sampleRateHz } = peaks;
  const samples = windows[0].snr.real.length;
  const stride = timeStride(peaks);
  const times = Math.ceil(samples / stride);
  // Each series has room on both sides for a whole sum of zeros.
  const margin = (times + LANES) * stride;
  const originOf = (index: number): number => (3 * index + 1) * margin;
  const records = windows.flatMap(({ detector, horizonMpc, position, arrivalSeconds }, index) => [
    ...DETECTORS[detector].response.flat().map((entry) => (entry * SNR_SCALE * horizonMpc) / farthestMpc),
    ...position.map((seconds) => seconds * sampleRateHz),
    arrivalSeconds * sampleRateHz,
    originOf(index),
  ]);
  const orientations = orientationTable();
  const memory = kernel.allocate({
    orientations: [Float32Array, orientations.length],
    records: [Float64Array, windows.length * RECORD_LENGTH],
    cubics: [Float32Array, 3 * margin * windows.length * CUBIC_FLOATS],
    bounds: [Float32Array, times + LANES],
    matches: [Float32Array, times * ORIENTATIONS],
    uniq: [Int32Array, MOST_PIXELS],
    logDensity: [Float64Array, MOST_PIXELS],
    distanceMeanMpc: [Float64Array, MOST_PIXELS],
    distanceStdMpc: [Float64Array, MOST_PIXELS],
  });
  memory.orientations.set(orientations);
  memory.records.set(records);
  for (const [index, { snr }] of windows.entries()) fillCubics(memory.cubics, originOf(index), snr, SNR_SCALE, stride);

  const { functions } = kernel;
  functions.ensureTable();
  functions.useOrientations(memory.orientations);
  functions.useDetectors(memory.records, windows.length, greenwichSiderealRadians(peaks.time), margin);
  functions.useSeries(memory.cubics, stride);
  functions.useTimes(times, memory.bounds, memory.matches);
  // The priors of distance, time and direction. BAYESTAR divides by 2π once more, and so do we, to match its LOGBSN.
  functions.usePrior(farthestMpc, Math.log((3 * stride) / (samples * 4 * Math.PI * TWO_PI)));
  return memory;
}

/** How many samples the sum over time may step at once: the likelihood of a heavy or faint signal is many samples wide. */
function timeStride({ windows, sampleRateHz }: PeakWindows): number {
  const curvature = SNR_SCALE ** 2 * sum(windows.map((window) => peakCurvature(window, sampleRateHz)));
  return clamp(Math.floor(STEP_IN_WIDTHS / Math.sqrt(curvature)), 1, Math.ceil(windows[0].snr.real.length / 16));
}

/** −d²(|ρ|² / 2) / dn² at a detector's peak: as the template's bandwidth predicts, or as measured if that is more. */
function peakCurvature({ snr: { real, imag }, timingSeconds }: PeakWindow, sampleRateHz: number): number {
  const power = tabulate(real.length, (sample) => real[sample] ** 2 + imag[sample] ** 2);
  const peak = clamp(indexOfMaximum(power), 1, power.length - 2);
  const predicted = Math.max(power[peak], NOISE_PEAK_SNR ** 2) / (timingSeconds * sampleRateHz) ** 2;
  return Math.max(predicted, power[peak] - (power[peak - 1] + power[peak + 1]) / 2);
}
