import { type GpsTime, gpsTime } from "../detectors/gps-time.ts";
import { clamp, nextPowerOfTwo } from "../numerics/arrays.ts";
import { secondsToMerger } from "../waveforms/duration.ts";
import { binsHz, type FrequencyGrid, frequencyGrid } from "../waveforms/frequency-grid.ts";
import { HARMONIC_NUMBERS } from "../waveforms/harmonics/model.ts";
import type { WaveformModel } from "../waveforms/model.ts";
import { endFrequencyOf } from "../waveforms/spectrum.ts";
import type { Injection } from "./injection.ts";

/** The data to simulate. Its length and rate are powers of two. */
export interface Segment {
  start: GpsTime;
  seconds: number;
  sampleRateHz: number;
}

/** The data go on for this long after the whole second in which the merger falls has begun. */
const SECONDS_AFTER = 4;
/** These hold the follow-up's shortest and longest buffers, of 12 and 200 s. */
const SHORTEST_SECONDS = 16;
const LONGEST_SECONDS = 256;
export const SEGMENT_SECONDS = [SHORTEST_SECONDS, 32, 64, 128, LONGEST_SECONDS] as const;

/** The shortest segment that holds the signal from `fLowHz`, with room for a bank's longer templates and for tapers. */
export function segmentFor(
  injection: Injection,
  model: WaveformModel,
  fLowHz: number,
  leastSeconds = SHORTEST_SECONDS,
): Segment {
  const { binary, time } = injection;
  const highestHarmonic = model.harmonics ? Math.max(...HARMONIC_NUMBERS) : 2;
  const secondsBefore = 1.2 * secondsToMerger(binary, (2 / highestHarmonic) * fLowHz) + 4;
  const seconds = clamp(nextPowerOfTwo(secondsBefore + SECONDS_AFTER), leastSeconds, LONGEST_SECONDS);
  const sampleRateHz = endFrequencyOf(model, injection) < 900 ? 2048 : 4096;
  return { start: gpsTime(time.epoch + SECONDS_AFTER - seconds), seconds, sampleRateHz };
}

/** How many Fourier bins the segment has, from 0 Hz to the Nyquist frequency. */
export function binCount({ seconds, sampleRateHz }: Segment): number {
  return (seconds * sampleRateHz) / 2 + 1;
}

export function binFrequenciesHz(segment: Segment): Float64Array {
  return binsHz(1 / segment.seconds, 0, binCount(segment));
}

/** By the segment's length. Each starts at bin 1 and serves every lower rate too. */
const grids = new Map<number, FrequencyGrid>();

/** The frequencies of bins `first` (at least 1) up to but not including `end`. */
export function gridOfBins(segment: Segment, first: number, end: number): FrequencyGrid {
  let grid = grids.get(segment.seconds);
  if (!grid || grid.hz.length < end - 1) {
    grid = frequencyGrid(binFrequenciesHz(segment).subarray(1));
    grids.set(segment.seconds, grid);
  }
  const part = (values: Float64Array): Float64Array => values.subarray(first - 1, end - 1);
  return {
    hz: part(grid.hz),
    cubeRoot: part(grid.cubeRoot),
    inverseCubeRoot: part(grid.inverseCubeRoot),
    inspiralAmplitude: part(grid.inspiralAmplitude),
    log: part(grid.log),
  };
}
