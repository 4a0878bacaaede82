import { median, sum, tabulate } from "../numerics/arrays.ts";
import { HIGH_PASS_RAMP_SECONDS, highPassed } from "./conditioning.ts";
import { highPassGain } from "./high-pass.ts";
import { type Band, overlaps, type Span } from "./network-data.ts";
import type { NoiseCurve } from "./noise-curve.ts";
import { partOf, type Stretch, spanOf } from "./stretch.ts";
import { medianWelch } from "./welch.ts";

/** Long segments resolve lines; short ones are many. The longest that gives enough is used. */
const SEGMENT_SECONDS = [4, 2, 1];
const ENOUGH_SEGMENTS = 24;
const FEWEST_SEGMENTS = 7;

/** A loud merger must not count as noise. */
const MERGER: Span = { startSeconds: -0.3, endSeconds: 0.2 };

export interface NoiseEstimate {
  curve: NoiseCurve;
  segmentCount: number;
}

/** Segments that overlap by half, clear of the merger and of the ends, where the high-pass ramps. */
function segmentsOf(stretch: Stretch, seconds: number): Float64Array[] {
  const whole = spanOf(stretch);
  const segments: Float64Array[] = [];
  const lastStart = whole.endSeconds - HIGH_PASS_RAMP_SECONDS - seconds;
  for (let start = whole.startSeconds + HIGH_PASS_RAMP_SECONDS; start <= lastStart; start += seconds / 2) {
    const span = { startSeconds: start, endSeconds: start + seconds };
    if (!overlaps(span, MERGER)) segments.push(partOf(stretch, span).samples);
  }
  return segments;
}

/**
 * Averages the continuum over ±4% in frequency and leaves lines as they are. The scatter of a Welch estimate from
 * half a minute of data would otherwise inflate the variance of the SNR by a quarter.
 */
function withSmoothContinuum(psd: Float64Array): Float64Array {
  const reachAt = (bin: number): number => Math.min(16, Math.floor(0.04 * bin), psd.length - 1 - bin);
  const around = (values: Float64Array, bin: number): Float64Array =>
    values.subarray(bin - reachAt(bin), bin + reachAt(bin) + 1);
  const isContinuum = tabulate(psd.length, (bin) => Number(psd[bin] <= 2.5 * median(around(psd, bin))));
  const continuum = tabulate(psd.length, (bin) => isContinuum[bin] * psd[bin]);
  return tabulate(psd.length, (bin) =>
    isContinuum[bin] ? sum(around(continuum, bin)) / sum(around(isContinuum, bin)) : psd[bin],
  );
}

/** Decimated strain fades out below its Nyquist frequency. That is no sensitivity, so those bins are not used. */
function discardRollOff(psd: Float64Array, nyquistBin: number): void {
  const first = Math.floor(0.7 * nyquistBin);
  if (first >= psd.length) return;
  const level = median(psd.subarray(Math.floor(0.5 * nyquistBin), first));
  const faded = psd.findIndex((value, bin) => bin >= first && value < 0.3 * level);
  if (faded >= 0) psd.fill(Number.POSITIVE_INFINITY, faded);
}

/** A median Welch estimate from stretches without gaps; undefined if they are too short for one. */
export function estimateNoise(parts: Stretch[], band: Band, origin: string): NoiseEstimate | undefined {
  const filtered = parts.map((part) => highPassed(part, band));
  const { sampleRateHz, cornerHz } = filtered[0];
  const choices = SEGMENT_SECONDS.map((seconds) => filtered.flatMap((part) => segmentsOf(part, seconds)));
  const segments = choices.find((choice) => choice.length >= ENOUGH_SEGMENTS) ?? choices[choices.length - 1];
  if (segments.length < FEWEST_SEGMENTS) return undefined;

  const deltaFHz = sampleRateHz / segments[0].length;
  const binCount = Math.min(segments[0].length / 2, Math.ceil(band.highHz / deltaFHz) + 1);
  const frequenciesHz = tabulate(binCount, (bin) => bin * deltaFHz);
  const measured = medianWelch(segments, sampleRateHz, binCount);
  const psd = withSmoothContinuum(measured).map((value, bin) => {
    const hz = frequenciesHz[bin];
    return hz < cornerHz || !(value > 0) ? Infinity : value / highPassGain(hz, sampleRateHz, cornerHz) ** 2;
  });
  discardRollOff(psd, parts[0].sampleRateHz / 2 / deltaFHz);
  return { curve: { frequenciesHz, psd, origin }, segmentCount: segments.length };
}
