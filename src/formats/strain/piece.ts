import { addSeconds, type GpsTime, secondsBetween } from "../../detectors/gps-time.ts";
import type { ByDetector } from "../../detectors/names.ts";
import { InputError } from "../../errors.ts";
import { clamp } from "../../numerics/arrays.ts";
import { rounded } from "../../numerics/rounding.ts";
import type { StrainSeries } from "../../signal/series.ts";
import { LATEST_GPS_SECONDS } from "../limits.ts";

export interface TimeSpan {
  start: GpsTime;
  end: GpsTime;
}

/** For strain that holds neither: one value for all detectors, or one for each. */
export interface GivenTiming {
  /** Of the first sample. */
  startTime?: GpsTime | ByDetector<GpsTime>;
  sampleRateHz?: number | ByDetector<number>;
}

export interface StrainRequest extends GivenTiming {
  /** With or without the detector's prefix. */
  channels?: ByDetector<string>;
  /** Only this stretch is read. */
  window?: TimeSpan;
}

/** What one file, or one frame of it, has inside the window: perhaps no samples at all. */
export interface StrainPiece extends StrainSeries {
  /** All that it has, for messages. */
  stored: TimeSpan;
}

/** Evenly spaced samples as a file describes them. */
export interface Sampling {
  start: GpsTime;
  sampleRateHz: number;
  length: number;
}

/** Takes out the rounding that a stored step such as 0.000244141 has. */
export function rateFromStep(stepSeconds: number): number {
  const rate = 1 / stepSeconds;
  return Math.abs(rate - Math.round(rate)) < 1e-5 * rate ? Math.round(rate) : rate;
}

export function requireSensible({ start, sampleRateHz }: Omit<Sampling, "length">, origin: string): void {
  if (!(Math.abs(start.epoch) < LATEST_GPS_SECONDS)) {
    throw new InputError(`${origin}: it starts at ${start.epoch}, which is no GPS time. Save it with GPS seconds.`);
  }
  if (!(sampleRateHz > 1e-6 && sampleRateHz < 1e9)) {
    throw new InputError(
      `${origin}: its sample rate is ${rounded(sampleRateHz, 7)} Hz. Save it with the time step in seconds.`,
    );
  }
}

/** The samples that cover the window, and the times that go with them. */
export function cutToWindow(
  { start, sampleRateHz, length }: Sampling,
  window: TimeSpan | undefined,
): { first: number; count: number; timing: Pick<StrainPiece, "start" | "sampleRateHz" | "stored"> } {
  const indexAt = (time: GpsTime): number => clamp(secondsBetween(start, time) * sampleRateHz, 0, length);
  const first = window ? Math.floor(indexAt(window.start)) : 0;
  const end = window ? Math.ceil(indexAt(window.end)) : length;
  const stored = { start, end: addSeconds(start, length / sampleRateHz) };
  return {
    first,
    count: end - first,
    timing: { start: addSeconds(start, first / sampleRateHz), sampleRateHz, stored },
  };
}
