// The spectrum of strain as it was given, before any filter of ours. Raw strain is 10^5 times louder below 10 Hz than
// in the band, so the window is sin⁴, whose leakage falls with the fifth power of the distance.
import { filled } from "../../numerics/array-kernel.ts";
import { joined, quantile, sum } from "../../numerics/arrays.ts";
import { signalKernel } from "../kernel.ts";
import { CLIPPED_AT_MEDIANS } from "../kernels/layout.ts";
import { overlaps, type Span } from "../network-data.ts";
import type { NoiseCurve } from "../noise-curve.ts";
import { partOf, type Stretch, spanOf } from "../stretch.ts";
import { medianBias } from "../welch.ts";

/** One-sided PSDs at the frequencies k Δf. */
export interface StrainSpectrum {
  sampleRateHz: number;
  deltaFHz: number;
  segmentCount: number;
  /** The median over the segments that hold no burst. */
  median: Float64Array;
  /** The mean, with loud segments clipped. It scatters less. */
  mean: Float64Array;
  /** The loudest segment's, bursts included. */
  peak: Float64Array;
}

/** Long segments resolve notches and lines. The longest that gives enough is used. */
const SEGMENT_SECONDS = [4, 2, 1, 0.5];
const ENOUGH_SEGMENTS = 16;
const MOST_SEGMENTS = 28;
const FEWEST_SEGMENTS = 5;
/** A segment holds a burst if one of these octaves has this many times its usual power. */
const OCTAVES_FROM_HZ = [32, 64, 128, 256];
const BURST = 4;
const BINS_PER_OCTAVE = 48;
/** The window is so narrow that segments which start a third of their length apart are nearly independent. */
const STEPS_PER_SEGMENT = 3;
/** The mean of sin⁸. */
const WINDOW_POWER = 35 / 128;
/** The share of a bin's power that the window moves 0, 1, 2, ... bins, for a line anywhere within that bin. */
const WINDOW_SHARES = [0.495, 0.228, 0.0235, 1e-3, 1e-5, 5e-7, 6e-8, 1e-8];
/** Times within one such block of the strain choose the same segments. */
const BLOCK_SECONDS = 16;

function segmentsOf(parts: Stretch[], seconds: number, gates: Span[]): Stretch[] {
  const { sampleRateHz } = parts[0];
  const length = 2 ** Math.round(Math.log2(seconds * sampleRateHz));
  return parts.flatMap((part) => {
    const segments: Stretch[] = [];
    for (let first = 0; first + length <= part.samples.length; first += Math.floor(length / STEPS_PER_SEGMENT)) {
      const startSeconds = part.startSeconds + first / sampleRateHz;
      segments.push(partOf(part, { startSeconds, endSeconds: startSeconds + length / sampleRateHz }));
    }
    return segments.filter((segment) => !gates.some((gate) => overlaps(gate, spanOf(segment))));
  });
}

/** The segments nearest to the candidate, in order. */
function chosenSegments(parts: Stretch[], gates: Span[]): Stretch[] {
  let segments: Stretch[] = [];
  for (const seconds of SEGMENT_SECONDS) {
    segments = segmentsOf(parts, seconds, gates);
    if (segments.length >= ENOUGH_SEGMENTS) break;
  }
  if (segments.length === 0) return gates.length > 0 ? chosenSegments(parts, []) : [];
  const { startSeconds } = parts[0];
  const centreSeconds = startSeconds + BLOCK_SECONDS * Math.floor(-startSeconds / BLOCK_SECONDS);
  const before = segments.filter((segment) => segment.startSeconds < centreSeconds).length;
  const first = Math.max(0, Math.min(before - MOST_SEGMENTS / 2, segments.length - MOST_SEGMENTS));
  return segments.slice(first, first + MOST_SEGMENTS);
}

/** The geometric mean of some of the powers in an octave. */
function octaveLevel(powers: Float64Array, firstBin: number): number {
  const stride = Math.ceil(firstBin / BINS_PER_OCTAVE);
  let [total, count] = [0, 0];
  for (let bin = firstBin; bin < Math.min(2 * firstBin, powers.length); bin += stride) {
    total += Math.log(powers[bin]);
    count++;
  }
  return Math.exp(total / count);
}

/** The segments that a loud signal or a glitch fills an octave of. A few such would take up half of a short file. */
function withBursts(periodograms: Float64Array[], deltaFHz: number): Float64Array[] {
  const octaves = OCTAVES_FROM_HZ.map((lowHz) => {
    const levels = periodograms.map((powers) => octaveLevel(powers, Math.round(lowHz / deltaFHz)));
    return { levels, usual: quantile(levels, 0.25) };
  });
  const bursts = periodograms.filter((_, index) => octaves.some(({ levels, usual }) => levels[index] > BURST * usual));
  return periodograms.length - bursts.length >= FEWEST_SEGMENTS ? bursts : [];
}

function spectrumOf(segments: Stretch[], highestHz: number): StrainSpectrum {
  const { sampleRateHz, samples } = segments[0];
  const deltaFHz = sampleRateHz / samples.length;
  const binCount = Math.min(samples.length / 2, Math.ceil(highestHz / deltaFHz));
  const window = new Float64Array(samples.length);
  signalKernel.call("fillWindow", filled(window));
  const periodograms = segments.map((segment) => {
    const powers = new Float64Array(binCount);
    signalKernel.call("periodogram", segment.samples, window, filled(powers));
    return powers;
  });
  const bursts = withBursts(periodograms, deltaFHz);
  const quiet = periodograms.filter((powers) => !bursts.includes(powers));
  const [median, mean, peak] = [0, 1, 2].map(() => new Float64Array(binCount));
  const quietFirst = joined([...quiet, ...bursts]);
  signalKernel.call("summarisePeriodograms", quietFirst, quiet.length, filled(median), filled(mean), filled(peak));
  const toPsd = 2 / (sampleRateHz * WINDOW_POWER * samples.length);
  const toMedianPsd = toPsd / medianBias(quiet.length);
  const toMeanPsd = toPsd / (1 - 2 ** -CLIPPED_AT_MEDIANS);
  for (let bin = 0; bin < binCount; bin++) {
    median[bin] *= toMedianPsd;
    mean[bin] *= toMeanPsd;
    peak[bin] *= toPsd;
  }
  return { sampleRateHz, deltaFHz, segmentCount: quiet.length, median, mean, peak };
}

/** A search conditions the same strain several times. The key holds samples, in case they were changed in place. */
const lastMeasured = new WeakMap<ArrayBufferLike, { key: string; spectrum: StrainSpectrum }>();

/** The spectrum of up to 40 s around the candidate, clear of the gates. The parts must hold at least a second. */
export function measureSpectrum(parts: Stretch[], gates: Span[], highestHz: number): StrainSpectrum {
  const segments = chosenSegments(parts, gates);
  const marks = segments.map(({ samples }) => [samples.byteOffset, samples.length, sum(samples.subarray(0, 16))]);
  const key = [highestHz, parts[0].sampleRateHz, marks].join();
  const { buffer } = parts[0].samples;
  const last = lastMeasured.get(buffer);
  if (last?.key === key) return last.spectrum;
  const spectrum = spectrumOf(segments, highestHz);
  lastMeasured.set(buffer, { key, spectrum });
  return spectrum;
}

/** What the spectrum of noise with this curve would be. Infinity where the curve does not say. */
export function expectedSpectrum(curve: NoiseCurve, { deltaFHz, median }: StrainSpectrum): Float64Array {
  const seen = new Float64Array(median.length);
  signalKernel.call("throughWindow", curve.frequenciesHz, curve.psd, deltaFHz, WINDOW_SHARES, filled(seen));
  return seen;
}

/** How many independent powers lie behind the mean of some neighbouring bins. The window ties about three together. */
export function independentPowers({ segmentCount }: StrainSpectrum, binCount: number): number {
  return 0.85 * segmentCount * Math.max(1, (binCount + 1) / 3);
}
