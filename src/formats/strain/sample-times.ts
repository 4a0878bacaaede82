// Finds the even steps behind a column of printed, and so rounded, times.
import { addSeconds, type GpsTime, gpsSeconds } from "../../detectors/gps-time.ts";
import { InputError } from "../../errors.ts";
import { median, tabulate } from "../../numerics/arrays.ts";
import type { StrainSeries } from "../../signal/series.ts";
import { MAX_ARRAY_VALUES } from "../limits.ts";
import { requireSensible } from "./piece.ts";

/** How far rounding may move a time from its place. */
const LARGEST_ERROR_STEPS = 0.3;
const STEPS_SAMPLED = 1000;

/** `seconds` count from `reference`, the time of the file's first row. Rows that are left out become NaN. */
export function onEvenTimes(
  reference: GpsTime,
  seconds: Float64Array,
  values: Float64Array,
  origin: string,
): Pick<StrainSeries, "start" | "sampleRateHz" | "samples"> {
  const uneven = (index: number): InputError =>
    new InputError(
      `${origin}: its times do not rise in even steps near ${Number((gpsSeconds(reference) + seconds[index]).toFixed(6))}. ` +
        "Give GPS seconds in the first column, with at least six decimals, or as float64.",
    );
  const backwards = seconds.findIndex((time, index) => index > 0 && time <= seconds[index - 1]);
  if (backwards >= 0) throw uneven(backwards);

  const sampleRateHz = rateOf(seconds);
  requireSensible({ start: reference, sampleRateHz }, origin);
  const firstStep = Math.round(seconds[0] * sampleRateHz);
  const length = Math.round(seconds[seconds.length - 1] * sampleRateHz) - firstStep + 1;
  if (length > Math.min(MAX_ARRAY_VALUES, 1000 * values.length)) throw uneven(seconds.length - 1);
  const samples = new Float64Array(length).fill(Number.NaN);
  seconds.forEach((time, index) => {
    const step = Math.round(time * sampleRateHz);
    if (Math.abs(time * sampleRateHz - step) > LARGEST_ERROR_STEPS) throw uneven(index);
    if (!Number.isNaN(samples[step - firstStep])) throw uneven(index);
    samples[step - firstStep] = values[index];
  });
  return { start: addSeconds(reference, firstStep / sampleRateHz), sampleRateHz, samples };
}

/** From the steps that are not gaps, whose rounding errors cancel. A whole number of Hz is taken if it fits. */
function rateOf(seconds: Float64Array): number {
  const stepAt = (index: number): number => seconds[index + 1] - seconds[index];
  const usual = median(tabulate(Math.min(STEPS_SAMPLED, seconds.length - 1), stepAt));
  let [count, span] = [0, 0];
  for (let index = 0; index < seconds.length - 1; index++) {
    if (stepAt(index) > 1.6 * usual) continue;
    count++;
    span += stepAt(index);
  }
  const rate = count / span;
  const whole = Math.round(rate);
  const runs = seconds.length - count;
  return whole > 0 && Math.abs(whole - rate) * span < LARGEST_ERROR_STEPS * runs ? whole : rate;
}
