// What BAYESTAR's "Interface definition for online detection pipelines" asks of a search, and nothing more: one trigger
// for each detector, and for all or none of them an SNR series, at one rate, whose middle sample is the peak's.
import { addSeconds, type GpsTime } from "../detectors/gps-time.ts";
import { InputError } from "../errors.ts";
import { rounded } from "../numerics/rounding.ts";
import { rotate } from "../signal/fft.ts";
import type { ComplexArray, SnrSeries } from "../signal/series.ts";
import { type DetectorTrigger, LOUDEST_SNR } from "./coinc.ts";
import { autocorrelation, type SignalPower } from "./signal-power.ts";

/** The middle sample of a trigger's series, and as many on each side of it. */
export interface PeakSeries extends ComplexArray {
  middleTime: GpsTime;
}

/** The interpolation needs four samples. */
const FEWEST_EACH_SIDE = 2;

function samplesEachSide({ real }: SnrSeries): number {
  return Math.floor((real.length - 1) / 2);
}

function describeSeries({ detector, series }: DetectorTrigger): string {
  return `${detector} has ${series?.real.length} samples at ${rounded(series?.sampleRateHz ?? 0, 7)} Hz`;
}

export function requireOneTriggerEach(triggers: DetectorTrigger[]): void {
  if (triggers.length === 0 || new Set(triggers.map(({ detector }) => detector)).size < triggers.length) {
    throw new InputError("A sky map needs one trigger for each detector, and at least one detector.");
  }
  const bare = triggers.find(({ series }) => !series);
  if (bare && triggers.some(({ series }) => series)) {
    throw new InputError(`${bare.detector} has no SNR series, but other detectors do. Give one for all or none.`);
  }
}

/** The `wanted` number of samples on each side of the peak, or fewer if every series has just so many. */
export function sharedEachSide(triggers: DetectorTrigger[], wanted: number): number {
  const available = triggers.map(({ series }) => Math.min(wanted, series ? samplesEachSide(series) : wanted));
  const [first] = triggers;
  const odd = triggers.find(
    ({ series }, index) => available[index] !== available[0] || series?.sampleRateHz !== first.series?.sampleRateHz,
  );
  if (odd) {
    throw new InputError(
      `The SNR series are unequal: ${describeSeries(first)}, and ${describeSeries(odd)}. ` +
        "Give every detector the same rate and length.",
    );
  }
  if (available[0] >= FEWEST_EACH_SIDE || !first.series) return Math.max(FEWEST_EACH_SIDE, available[0]);
  throw new InputError(`The SNR series are too short: ${describeSeries(first)}. Give 30 ms on each side of the peak.`);
}

function middleOf(series: SnrSeries, eachSide: number): PeakSeries {
  const middle = samplesEachSide(series);
  const [real, imag] = [series.real, series.imag].map((part) =>
    part.subarray(middle - eachSide, middle + eachSide + 1),
  );
  return { real, imag, middleTime: addSeconds(series.start, middle / series.sampleRateHz) };
}

/** Without noise, a series is the template's autocorrelation times the peak. */
function withoutNoise(
  trigger: DetectorTrigger,
  power: SignalPower,
  sampleRateHz: number,
  eachSide: number,
): PeakSeries {
  const { snr, phase, time } = trigger;
  const shape = autocorrelation(power, sampleRateHz, eachSide);
  rotate(shape, { real: snr * Math.cos(phase), imag: snr * Math.sin(phase) }, 0);
  return { ...shape, middleTime: time };
}

export function peakSeriesOf(
  trigger: DetectorTrigger,
  power: SignalPower,
  { sampleRateHz, eachSide }: { sampleRateHz: number; eachSide: number },
): PeakSeries {
  const peak = trigger.series
    ? middleOf(trigger.series, eachSide)
    : withoutNoise(trigger, power, sampleRateHz, eachSide);
  let highest = 0;
  for (let sample = 0; sample < peak.real.length; sample++) {
    highest = Math.max(highest, peak.real[sample] ** 2 + peak.imag[sample] ** 2);
  }
  if (highest <= LOUDEST_SNR ** 2) return peak;
  throw new InputError(
    `The SNR of ${trigger.detector} is ${Math.sqrt(highest).toPrecision(4)} at its peak, and a sky map needs a number up to ` +
      `${LOUDEST_SNR}. Check how the strain, its noise curve or the SNR series was normalised, or the distance of an injection.`,
  );
}
