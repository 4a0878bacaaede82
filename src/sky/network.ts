// A coincidence as the sky map needs it: SNR series of one length, timed against the centre of the network.
import { DETECTORS, type Vector } from "../detectors/geometry.ts";
import { addSeconds, type GpsTime, secondsBetween } from "../detectors/gps-time.ts";
import type { DetectorName } from "../detectors/names.ts";
import { InputError } from "../errors.ts";
import { nextPowerOfTwo, sum } from "../numerics/arrays.ts";
import { SPEED_OF_LIGHT_METRES_PER_SECOND } from "../numerics/constants.ts";
import type { ComplexArray, SnrSeries } from "../signal/series.ts";
import { type Coinc, type DetectorTrigger, LOUDEST_SNR } from "./coinc.ts";
import {
  autocorrelation,
  finalFrequencyHz,
  type SignalPower,
  signalPowers,
  type TemplateOptions,
} from "./signal-power.ts";

export interface Station {
  detector: DetectorName;
  horizonMpc: number;
  timingSeconds: number;
  /** From the centre of the network, in light seconds. */
  position: Vector;
  /** When the middle sample arrives, after the network's time. */
  arrivalSeconds: number;
  snr: ComplexArray;
}

export interface Network {
  /** The mean time of arrival. It and the centre weigh each detector by how well it times the signal. */
  time: GpsTime;
  sampleRateHz: number;
  stations: Station[];
}

const SPARE_SECONDS = 0.005;
/** The interpolation needs four samples. */
const SHORTEST_SERIES = 5;

export function networkOf(coinc: Coinc, options: TemplateOptions): Network {
  const { triggers } = coinc;
  if (triggers.length === 0 || new Set(triggers.map(({ detector }) => detector)).size < triggers.length) {
    throw new InputError("A sky map needs one trigger for each detector, and at least one detector.");
  }
  const powers = signalPowers(coinc, options);
  // The small addition keeps the weights defined when no detector heard anything.
  const weights = triggers.map(({ snr }, index) => (snr * snr + 1e-9) / powers[index].timingSeconds ** 2);
  const weightedMean = (values: number[]): number =>
    sum(values.map((value, index) => value * weights[index])) / sum(weights);

  const sites = triggers.map(({ detector }) => DETECTORS[detector].positionMetres);
  const centre = [0, 1, 2].map((axis) => weightedMean(sites.map((site) => site[axis])));
  const positions = sites.map(
    (site) => site.map((metres, axis) => (metres - centre[axis]) / SPEED_OF_LIGHT_METRES_PER_SECOND) as Vector,
  );
  // Room for any direction, and for a quarter period of the envelope of a narrow-band signal.
  const reachSeconds = Math.max(
    ...positions.map((position) => Math.hypot(...position) + SPARE_SECONDS),
    ...powers.map(({ timingSeconds }) => (Math.PI / 2) * timingSeconds),
  );

  const given = triggers.some(({ series }) => series);
  const series = triggers.map((trigger, index) =>
    given
      ? trimmedSeries(trigger, reachSeconds)
      : noiselessSeries(trigger, powers[index], 4 * nextPowerOfTwo(finalFrequencyHz(coinc)), reachSeconds),
  );
  requireUsable(triggers, series);
  const { sampleRateHz, start, real } = series[0];
  const arrivals = series.map((one) => secondsBetween(start, one.start));
  const meanArrival = weightedMean(arrivals);
  return {
    time: addSeconds(start, meanArrival + (real.length - 1) / (2 * sampleRateHz)),
    sampleRateHz,
    stations: triggers.map(({ detector }, index) => ({
      detector,
      horizonMpc: powers[index].horizonMpc,
      timingSeconds: powers[index].timingSeconds,
      position: positions[index],
      arrivalSeconds: arrivals[index] - meanArrival,
      snr: series[index],
    })),
  };
}

function samplesWithin(seconds: number, sampleRateHz: number): number {
  return Math.ceil(seconds * sampleRateHz) - 1;
}

function trimmedSeries({ detector, series }: DetectorTrigger, reachSeconds: number): SnrSeries {
  if (!series) throw new InputError(`${detector} has no SNR series, but other detectors do. Give one for all or none.`);
  const { sampleRateHz, real, imag } = series;
  const cut = Math.max(0, Math.floor(real.length / 2) - samplesWithin(reachSeconds, sampleRateHz));
  return {
    start: addSeconds(series.start, cut / sampleRateHz),
    sampleRateHz,
    real: real.subarray(cut, real.length - cut),
    imag: imag.subarray(cut, real.length - cut),
  };
}

/** What the series would be with no noise, given only its peak. */
function noiselessSeries(
  { snr, phase, time }: DetectorTrigger,
  power: SignalPower,
  sampleRateHz: number,
  reachSeconds: number,
): SnrSeries {
  const reach = samplesWithin(reachSeconds, sampleRateHz);
  const { real, imag } = autocorrelation(power, sampleRateHz, reach);
  const peakReal = snr * Math.cos(phase);
  const peakImag = snr * Math.sin(phase);
  return {
    start: addSeconds(time, -reach / sampleRateHz),
    sampleRateHz,
    real: real.map((value, sample) => peakReal * value - peakImag * imag[sample]),
    imag: real.map((value, sample) => peakImag * value + peakReal * imag[sample]),
  };
}

function requireUsable(triggers: DetectorTrigger[], series: SnrSeries[]): void {
  const describe = (index: number): string =>
    `${triggers[index].detector} has ${series[index].real.length} samples at ${series[index].sampleRateHz} Hz`;
  series.forEach(({ real, imag, sampleRateHz }, index) => {
    if (real.length !== series[0].real.length || sampleRateHz !== series[0].sampleRateHz) {
      throw new InputError(
        `The SNR series are unequal: around the peak ${describe(0)}, and ${describe(index)}. ` +
          "Give every detector the same rate and length.",
      );
    }
    if (real.length < SHORTEST_SERIES) {
      throw new InputError(`The SNR series are too short: ${describe(index)}. Give 30 ms on each side of the peak.`);
    }
    const absurd = real.findIndex((value, sample) => !(Math.hypot(value, imag[sample]) <= LOUDEST_SNR));
    if (absurd >= 0) {
      throw new InputError(
        `The SNR of ${triggers[index].detector} is ${Math.hypot(real[absurd], imag[absurd]).toPrecision(4)} near its ` +
          `peak, and a sky map needs a number up to ${LOUDEST_SNR}. Check how the SNR series was normalised.`,
      );
    }
  });
}
