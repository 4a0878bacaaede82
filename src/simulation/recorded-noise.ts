import { InputError } from "../errors.ts";
import { sum } from "../numerics/arrays.ts";
import type { Random } from "../numerics/random.ts";
import { rounded } from "../numerics/rounding.ts";
import { findGaps, partsBetween } from "../signal/gaps.ts";
import { compared } from "../signal/inspection/comparison.ts";
import { findPassband } from "../signal/inspection/passband.ts";
import { measureSpectrum } from "../signal/inspection/spectrum.ts";
import { type NoiseCurve, restrictedTo } from "../signal/noise-curve.ts";
import { estimateNoise } from "../signal/noise-estimate.ts";
import type { StrainSeries } from "../signal/series.ts";
import type { Stretch } from "../signal/stretch.ts";

/** More data would hardly improve a noise estimate. */
const ESTIMATE_SECONDS = 512;
const ESTIMATE_BAND = { lowHz: 15, highHz: 2048 };
const USUAL_BAND = { lowHz: 20, highHz: 2048 };

const partsByRecording = new WeakMap<StrainSeries, Stretch[]>();
const curvesByRecording = new WeakMap<StrainSeries, NoiseCurve>();

function findUnbrokenParts({ samples, sampleRateHz, origin }: StrainSeries): Stretch[] {
  if (!Number.isInteger(Math.log2(sampleRateHz))) {
    throw new InputError(
      `${origin} is sampled at ${rounded(sampleRateHz, 7)} Hz. To inject into it, resample it to a power of two.`,
    );
  }
  // A noise estimate steps round time 0, where a candidate would be.
  const whole = { samples, sampleRateHz, startSeconds: 1 };
  return partsBetween(whole, findGaps(whole));
}

function unbrokenParts(recording: StrainSeries): Stretch[] {
  const parts = partsByRecording.get(recording) ?? findUnbrokenParts(recording);
  partsByRecording.set(recording, parts);
  return parts;
}

function estimatedCurve(recording: StrainSeries): NoiseCurve {
  const { origin, sampleRateHz } = recording;
  const [longest] = unbrokenParts(recording).toSorted((first, second) => second.samples.length - first.samples.length);
  const part = longest && { ...longest, samples: longest.samples.subarray(0, ESTIMATE_SECONDS * sampleRateHz) };
  const estimate = part && estimateNoise([part], ESTIMATE_BAND, `the noise estimated from ${origin}`);
  if (estimate) {
    // What a filter has emptied is no sensitivity.
    const { lowHz = 0, highHz = Infinity } = findPassband(
      compared(measureSpectrum([part], [], USUAL_BAND.highHz)),
      USUAL_BAND,
    );
    return restrictedTo(estimate.curve, { lowHz, highHz });
  }
  throw new InputError(`${origin} has too little strain without a gap to estimate its noise. Give a longer recording.`);
}

/** One estimate for the whole recording, from its longest part. */
export function curveOfRecording(recording: StrainSeries): NoiseCurve {
  const curve = curvesByRecording.get(recording) ?? estimatedCurve(recording);
  curvesByRecording.set(recording, curve);
  return curve;
}

/** A view of `seconds` of the recording, chosen evenly among all such stretches that have no gap. */
export function recordedStretch(recording: StrainSeries, seconds: number, random: Random): Float64Array {
  const length = seconds * recording.sampleRateHz;
  const parts = unbrokenParts(recording);
  const startCounts = parts.map(({ samples }) => Math.max(0, samples.length - length + 1));
  let start = random.index(sum(startCounts));
  for (const [index, { samples }] of parts.entries()) {
    if (start < startCounts[index]) return samples.subarray(start, start + length);
    start -= startCounts[index];
  }
  throw new InputError(
    `${recording.origin} has no ${seconds} s of strain without a gap, which this signal needs. Give a longer recording.`,
  );
}
