// What the sky map reads of a coincidence: a short window of each detector's SNR series, all on one clock.
//
// A peak is an event in space and time. A plane wave passes the weighted mean of such events whatever its direction, so the
// sum over arrival times is taken there. The weights, and the length of a window, are conventions of ligo.skymap 2.5: they
// set the prior in time, so they must be the same for the Bayes factors to be.
import { DETECTORS, type Vector } from "../detectors/geometry.ts";
import { addSeconds, type GpsTime, secondsBetween } from "../detectors/gps-time.ts";
import type { DetectorName } from "../detectors/names.ts";
import { dot, nextPowerOfTwo, sum, tabulate } from "../numerics/arrays.ts";
import { SPEED_OF_LIGHT_METRES_PER_SECOND } from "../numerics/constants.ts";
import type { ComplexArray } from "../signal/series.ts";
import type { Coinc } from "./coinc.ts";
import { peakSeriesOf, requireOneTriggerEach, sharedEachSide } from "./peak-series.ts";
import { finalFrequencyHz, signalPowers, type TemplateOptions } from "./signal-power.ts";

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

/** A window outlasts the light's travel by this. */
const SPARE_SECONDS = 0.005;
/** A series that has to be made up has this many samples to a cycle of the template's last frequency. */
const SAMPLES_PER_CYCLE = 4;
/** Keeps the weights defined when no detector heard anything. */
const LEAST_SQUARED_SNR = 1e-9;

/** One coordinate of every detector's event, counted from its mean. */
function fromMean(coordinates: Float64Array, weights: Float64Array): Float64Array {
  const mean = dot(coordinates, weights) / sum(weights);
  return coordinates.map((coordinate) => coordinate - mean);
}

export function peakWindowsOf(coinc: Coinc, options: TemplateOptions): PeakWindows {
  const { triggers } = coinc;
  const byDetector = (valueAt: (index: number) => number): Float64Array => tabulate(triggers.length, valueAt);
  requireOneTriggerEach(triggers);
  const powers = signalPowers(coinc, options);
  // A peak is timed to timingSeconds / SNR, and weighs the inverse of that variance.
  const weights = byDetector(
    (index) => (triggers[index].snr ** 2 + LEAST_SQUARED_SNR) / powers[index].timingSeconds ** 2,
  );
  const [x, y, z] = [0, 1, 2].map((axis) => {
    const metres = byDetector((index) => DETECTORS[triggers[index].detector].positionMetres[axis]);
    return fromMean(metres, weights).map((offset) => offset / SPEED_OF_LIGHT_METRES_PER_SECOND);
  });

  // A window holds the arrival from any direction, and a quarter period of a broad peak.
  const travelSeconds = Math.max(...byDetector((index) => Math.hypot(x[index], y[index], z[index])));
  const broadestSeconds = (Math.PI / 2) * Math.max(...powers.map(({ timingSeconds }) => timingSeconds));
  const halfWidthSeconds = Math.max(travelSeconds + SPARE_SECONDS, broadestSeconds);
  const sampleRateHz = triggers[0].series?.sampleRateHz ?? SAMPLES_PER_CYCLE * nextPowerOfTwo(finalFrequencyHz(coinc));
  const eachSide = sharedEachSide(triggers, Math.ceil(halfWidthSeconds * sampleRateHz) - 1);
  const peaks = triggers.map((trigger, index) => peakSeriesOf(trigger, powers[index], { sampleRateHz, eachSide }));

  const [{ middleTime }] = peaks;
  const t = fromMean(
    byDetector((index) => secondsBetween(middleTime, peaks[index].middleTime)),
    weights,
  );
  const windows = triggers.map(({ detector }, index): PeakWindow => {
    const { horizonMpc, timingSeconds } = powers[index];
    const position: Vector = [x[index], y[index], z[index]];
    return { detector, horizonMpc, timingSeconds, position, arrivalSeconds: t[index], snr: peaks[index] };
  });
  return { time: addSeconds(middleTime, -t[0]), sampleRateHz, windows };
}
