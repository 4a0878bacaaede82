// The filter lines templates up by a straight line through their phases. Tides bend the phase so much that the peaks of
// different templates then lie milliseconds apart, and arrival times that are drawn for one would miss the others. The
// prior in time is uniform, so each template's series may be moved by any amount: here, to where its own peak is central.
import {
  FLOATS_PER_SAMPLE,
  halfLengthOf,
  lengthOf,
  type MatchedFilter,
  type SnrBatch,
  type TimeWindow,
} from "../../filter/filter.ts";
import { LANES } from "../../numerics/kernel.ts";

/** `first` is the index of a lane's first real part. */
function peakSample(series: Float32Array, first: number, length: number): number {
  let [peak, highest] = [0, 0];
  for (let sample = 0, at = first; sample < length; sample++, at += FLOATS_PER_SAMPLE) {
    const power = series[at] * series[at] + series[at + LANES] * series[at + LANES];
    if (!(power > highest)) continue;
    peak = sample;
    highest = power;
  }
  return peak;
}

/** Moves one lane earlier by `shift` samples, in place. What comes in from beyond the window is zero. */
function moveLane(series: Float32Array, first: number, length: number, shift: number): void {
  for (let step = 0; step < length; step++) {
    const sample = shift > 0 ? step : length - 1 - step;
    const at = first + sample * FLOATS_PER_SAMPLE;
    const from = at + shift * FLOATS_PER_SAMPLE;
    const isInside = sample + shift >= 0 && sample + shift < length;
    series[at] = isInside ? series[from] : 0;
    series[at + LANES] = isInside ? series[from + LANES] : 0;
  }
}

function centre({ series, shiftsSeconds, templateCount }: SnrBatch, window: TimeWindow, anchor: number): void {
  const length = lengthOf(window);
  const floatsPerDetector = length * FLOATS_PER_SAMPLE;
  for (let lane = 0; lane < templateCount; lane++) {
    const shift = peakSample(series, anchor * floatsPerDetector + lane, length) - halfLengthOf(window);
    if (shift === 0) continue;
    for (let first = lane; first < series.length; first += floatsPerDetector) moveLane(series, first, length, shift);
    shiftsSeconds[lane] += shift / window.sampleRateHz;
  }
}

/** The same filter, with each template's window centred on its peak in the detector `anchor`. */
export function withCentredPeaks<Template>(filter: MatchedFilter<Template>, anchor: number): MatchedFilter<Template> {
  return {
    setup: filter.setup,
    inaccuracy: filter.inaccuracy,
    inaccuracyFor: (template) => filter.inaccuracyFor(template),
    run: (templates, visit) =>
      filter.run(templates, (batch) => {
        centre(batch, filter.setup.window, anchor);
        visit(batch);
      }),
  };
}
