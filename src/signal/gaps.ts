import { signalKernel } from "./kernel.ts";
import type { Span } from "./network-data.ts";
import { indexAt, partOf, type Stretch, spanOf } from "./stretch.ts";

/** Noise is never exactly zero for this many samples in a row. */
const SHORTEST_RUN_OF_ZEROS = 16;
const SAMPLES_PER_SCAN = 16384;

/** The spans with no data, in order: NaN, infinity, or a run of zeros. */
export function findGaps({ samples, sampleRateHz, startSeconds }: Stretch): Span[] {
  const gaps: Span[] = [];
  for (let index = leadingMeasured(samples); index < samples.length; index++) {
    if (isMeasured(samples[index])) continue;
    const first = index;
    let onlyZeros = true;
    for (; index < samples.length && !isMeasured(samples[index]); index++) onlyZeros &&= samples[index] === 0;
    if (onlyZeros && index - first < SHORTEST_RUN_OF_ZEROS) continue;
    gaps.push({ startSeconds: startSeconds + first / sampleRateHz, endSeconds: startSeconds + index / sampleRateHz });
  }
  return gaps;
}

/** How many samples come before the first that is not measured: usually all. It copies a little at a time. */
function leadingMeasured(samples: Float64Array): number {
  for (let first = 0; first < samples.length; first += SAMPLES_PER_SCAN) {
    const part = samples.subarray(first, first + SAMPLES_PER_SCAN);
    const measured = signalKernel.call("firstUnmeasured", part);
    if (measured < part.length) return first + measured;
  }
  return samples.length;
}

function isMeasured(sample: number): boolean {
  return sample !== 0 && Number.isFinite(sample);
}

/** The parts between the gaps, in order. */
export function partsBetween(stretch: Stretch, gaps: Span[]): Stretch[] {
  const whole = spanOf(stretch);
  const starts = [whole.startSeconds, ...gaps.map((gap) => gap.endSeconds)];
  const ends = [...gaps.map((gap) => gap.startSeconds), whole.endSeconds];
  return starts
    .map((startSeconds, index) => partOf(stretch, { startSeconds, endSeconds: ends[index] }))
    .filter((part) => part.samples.length > 0);
}

/** A copy with straight lines across the gaps, so that a filter can run over them before they are gated. */
export function bridged(stretch: Stretch, gaps: Span[]): Stretch {
  const samples = stretch.samples.slice();
  for (const gap of gaps) {
    const first = indexAt(stretch, gap.startSeconds);
    const end = indexAt(stretch, gap.endSeconds);
    const before = samples[first - 1] ?? 0;
    const slope = ((samples[end] ?? 0) - before) / (end - first + 1);
    for (let index = first; index < end; index++) samples[index] = before + slope * (index - first + 1);
  }
  return { ...stretch, samples };
}

/** Whether this is a signal alone, with no noise: it rings down to nothing, and zeros follow to the end. */
export function isNoiseFree({ samples }: Stretch): boolean {
  if (samples.at(-1) !== 0 || !samples.every(Number.isFinite)) return false;
  const last = samples.findLastIndex((sample) => sample !== 0);
  const peakOf = (values: Float64Array): number => values.reduce((peak, value) => Math.max(peak, Math.abs(value)), 0);
  return last >= 0 && peakOf(samples.subarray(Math.max(0, last - 8))) < 0.01 * peakOf(samples);
}
