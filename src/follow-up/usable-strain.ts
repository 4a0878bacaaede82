// Which part of one detector's strain, and which band, can be analysed; and the refusals when none can.
import { type GpsTime, gpsSeconds, secondsBetween } from "../detectors/gps-time.ts";
import type { DetectorName } from "../detectors/names.ts";
import { InputError } from "../errors.ts";
import { rounded } from "../numerics/rounding.ts";
import { TAPER_SECONDS } from "../signal/conditioning.ts";
import { bridged, findGaps, isNoiseFree, partsBetween } from "../signal/gaps.ts";
import { type Band, overlaps, type Span } from "../signal/network-data.ts";
import { highestUsableHz } from "../signal/resample.ts";
import type { StrainSeries } from "../signal/series.ts";
import { type Stretch, spanOf } from "../signal/stretch.ts";
import type { Binary } from "../waveforms/binary.ts";
import { frequencyBeforeMerger, secondsToMerger } from "../waveforms/duration.ts";
import type { Warn } from "./cost.ts";
import { noNoiseRefusal } from "./inspection/scale.ts";

export const SHORTEST_BUFFER_SECONDS = 12;
export const LONGEST_BUFFER_SECONDS = 200;
/** A buffer ends this long after the merger. */
export const SECONDS_AFTER_MERGER = 3;
/** The least data on either side of the merger: a taper, and the time that the filters look at. */
export const LEAST_SECONDS = TAPER_SECONDS + 0.5;

export interface StrainRequest {
  time: GpsTime;
  trigger: Binary;
  band: Band;
  gates: Span[];
  hasNoiseCurve: boolean;
}

export interface UsableStrain {
  detector: DetectorName;
  origin: string;
  band: Band;
  gates: Span[];
  /** The unbroken stretch that holds the signal. */
  aroundSignal: Stretch;
  /** Every unbroken stretch, for a noise estimate. */
  parts: Stretch[];
  /** From when the signal enters the band to just after the merger. */
  signal: Span;
  /** Whether it rings down to exact zeros, and was taken for a signal without noise. */
  noiseFree: boolean;
}

/** The detector has no data on the signal. */
export class GapError extends InputError {
  readonly gap: Span;

  constructor(message: string, gap: Span) {
    super(message);
    this.gap = gap;
  }
}

export function describeSpan(time: GpsTime, { startSeconds, endSeconds }: Span): string {
  return `GPS ${(gpsSeconds(time) + startSeconds).toFixed(3)} to ${(gpsSeconds(time) + endSeconds).toFixed(3)}`;
}

export function signalSpan(trigger: Binary, { lowHz }: Band): Span {
  return { startSeconds: -secondsToMerger(trigger, lowHz), endSeconds: 0.2 };
}

function requireTimeInside(name: string, time: GpsTime, whole: Span): void {
  if (whole.startSeconds <= -LEAST_SECONDS && whole.endSeconds >= LEAST_SECONDS) return;
  const where = whole.startSeconds <= 0 && whole.endSeconds >= 0 ? "too near the end of" : "outside";
  throw new InputError(
    `${name}: the time ${gpsSeconds(time).toFixed(3)} is ${where} the data, which cover ${describeSpan(time, whole)}. ` +
      `Check the time, or give strain with at least ${LEAST_SECONDS} s on either side of it.`,
  );
}

/** The frequency, rounded up to 0.1 Hz, at which the signal is clear of a taper that starts at this time. */
function lowestHzAfter(trigger: Binary, startSeconds: number): number {
  return Math.ceil(10 * frequencyBeforeMerger(trigger, -startSeconds - TAPER_SECONDS)) / 10;
}

function bandFor(name: string, stretch: Stretch, { trigger, band }: StrainRequest, warn: Warn): Band {
  const earliest = Math.max(stretch.startSeconds, SECONDS_AFTER_MERGER - LONGEST_BUFFER_SECONDS);
  const lowHz = Math.max(band.lowHz, lowestHzAfter(trigger, earliest));
  if (lowHz > band.lowHz) {
    const limit = earliest === stretch.startSeconds ? "the data hold" : "the longest buffer holds";
    warn(
      `${name}: the signal lasts ${secondsToMerger(trigger, band.lowHz).toFixed(1)} s from ${rounded(band.lowHz)} Hz, but ${limit} ` +
        `only ${(-earliest).toFixed(1)} s before the merger. The low frequency was raised to ${lowHz} Hz.`,
    );
  }
  return { lowHz, highHz: Math.min(band.highHz, highestUsableHz(stretch.sampleRateHz)) };
}

function gapRefusal(name: string, detector: DetectorName, gap: Span, { time, trigger }: StrainRequest): GapError {
  const cause = `${name} has a gap (NaN or zeros) on the signal, at ${describeSpan(time, gap)}.`;
  if (gap.endSeconds >= -LEAST_SECONDS) return new GapError(`${cause} To use ${detector}, give other strain.`, gap);
  const later = `--f-low ${detector}=${lowestHzAfter(trigger, gap.endSeconds)}`;
  return new GapError(`${cause} To use ${detector}, start after it with ${later}, or cover it with --gate.`, gap);
}

export function usableStrain(strain: StrainSeries, request: StrainRequest, warn: Warn): UsableStrain {
  const { detector, origin, sampleRateHz, samples } = strain;
  const { time, gates } = request;
  const name = `${origin} (${detector})`;
  let stretch: Stretch = { startSeconds: secondsBetween(time, strain.start), sampleRateHz, samples };
  requireTimeInside(name, time, spanOf(stretch));
  const band = bandFor(name, stretch, request, warn);
  const signal = signalSpan(request.trigger, band);

  // A detector that goes down may fade to zeros too, but does so before the merger.
  const lastSeconds = stretch.startSeconds + samples.findLastIndex((sample) => sample !== 0) / sampleRateHz;
  const noiseFree = request.hasNoiseCurve && lastSeconds > -signal.endSeconds && isNoiseFree(stretch);
  if (noiseFree) warn(`${name} rings down to exact zeros, so it is taken for a signal without noise.`);
  const allGaps = noiseFree ? [] : findGaps(stretch);
  const isGated = (gap: Span): boolean =>
    gates.some((gate) => gate.startSeconds <= gap.startSeconds && gap.endSeconds <= gate.endSeconds);
  const gaps = allGaps.filter((gap) => !isGated(gap));
  if (gaps.length < allGaps.length) stretch = bridged(stretch, allGaps.filter(isGated));

  const needed = {
    startSeconds: Math.min(signal.startSeconds - TAPER_SECONDS, -LEAST_SECONDS),
    endSeconds: LEAST_SECONDS,
  };
  const onSignal = gaps.findLast((gap) => overlaps(gap, needed));
  if (onSignal && onSignal.startSeconds > -LEAST_SECONDS && isNoiseFree(stretch)) throw noNoiseRefusal(name);
  if (onSignal) throw gapRefusal(name, detector, onSignal, request);
  if (gaps.length > 0) {
    const which = gaps.length === 1 ? "a gap" : `${gaps.length} gaps, the first`;
    warn(`${name}: stepped round ${which} (NaN or zeros) at ${describeSpan(time, gaps[0])}, away from the signal.`);
  }
  for (const flag of strain.qualityFlags ?? []) {
    const startSeconds = secondsBetween(time, flag.start);
    const span = { startSeconds, endSeconds: startSeconds + flag.durationSeconds };
    if (overlaps(span, needed)) warn(`${name} ${flag.description} at ${describeSpan(time, span)}, during the signal.`);
  }
  const parts = partsBetween(stretch, gaps);
  const [aroundSignal] = parts.filter((part) => overlaps(spanOf(part), signal));
  return { detector, origin, band, gates, aroundSignal, parts, signal, noiseFree };
}
