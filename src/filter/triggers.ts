// From a filter's SNR series to triggers.
import { addSeconds } from "../detectors/gps-time.ts";
import { joined } from "../numerics/arrays.ts";
import { LANES } from "../numerics/kernel.ts";
import { ALONE, type Team } from "../numerics/team.ts";
import { type ComplexArray, complexZeros } from "../signal/series.ts";
import type { DetectorTrigger } from "../sky/coinc.ts";
import type { Binary } from "../waveforms/binary.ts";
import {
  FLOATS_PER_SAMPLE,
  halfLengthOf,
  lengthOf,
  type MatchedFilter,
  type SnrBatch,
  type TimeWindow,
} from "./filter.ts";
import { NetworkPeakFinder } from "./peaks.ts";

/** The network's peak of each template. Lists of arrays have one array per detector. */
export interface BankPeaks {
  networkSnr: Float64Array;
  snrs: Float64Array[];
  /** From the candidate's time. */
  seconds: Float64Array[];
}

function secondsAt(window: TimeWindow, position: number): number {
  return window.centreSeconds + (position - halfLengthOf(window)) / window.sampleRateHz;
}

const TEMPLATES_PER_PART = 256;

/** Filters the templates that the filter was set up for. */
export function bankPeaks(filter: MatchedFilter, team: Team = ALONE): BankPeaks {
  const { templates, data } = filter.setup;
  const parts = team.share(templates.length, TEMPLATES_PER_PART, (first, end) =>
    peaksOf(filter, templates.slice(first, end)),
  );
  return {
    networkSnr: joined(parts.map(({ networkSnr }) => networkSnr)),
    snrs: data.detectors.map((_, detector) => joined(parts.map(({ snrs }) => snrs[detector]))),
    seconds: data.detectors.map((_, detector) => joined(parts.map(({ seconds }) => seconds[detector]))),
  };
}

function peaksOf(filter: MatchedFilter, templates: Binary[]): BankPeaks {
  const { window, data } = filter.setup;
  const column = (): Float64Array => new Float64Array(templates.length);
  const peaks = { networkSnr: column(), snrs: data.detectors.map(column), seconds: data.detectors.map(column) };
  const finder = new NetworkPeakFinder(filter.setup);
  filter.run(templates, (batch) => {
    finder.load(batch);
    for (let lane = 0; lane < batch.templateCount; lane++) {
      const template = batch.firstTemplate + lane;
      peaks.networkSnr[template] = finder.find(lane);
      for (let detector = 0; detector < data.detectors.length; detector++) {
        peaks.snrs[detector][template] = finder.snrs[detector];
        peaks.seconds[detector][template] = secondsAt(window, finder.positions[detector]) + batch.shiftsSeconds[lane];
      }
    }
  });
  return peaks;
}

/** One detector's series of one template, copied out of a batch. */
export function seriesOf(batch: SnrBatch, window: TimeWindow, detector: number, lane: number): ComplexArray {
  const series = complexZeros(lengthOf(window));
  for (let sample = 0; sample < series.real.length; sample++) {
    const at = (detector * series.real.length + sample) * FLOATS_PER_SAMPLE + lane;
    series.real[sample] = batch.series[at];
    series.imag[sample] = batch.series[at + LANES];
  }
  return series;
}

/** The phase between two samples, which turns by far less than half a turn from one to the next. */
function phaseAt({ real, imag }: ComplexArray, position: number): number {
  const below = Math.floor(position);
  const cross = real[below] * imag[below + 1] - imag[below] * real[below + 1];
  const dot = real[below] * real[below + 1] + imag[below] * imag[below + 1];
  const phase = Math.atan2(imag[below], real[below]) + (position - below) * Math.atan2(cross, dot);
  return Math.atan2(Math.sin(phase), Math.cos(phase));
}

/**
 * The reference template's triggers at known peaks, each with its series around the nearest sample.
 * The filter's window must reach `halfWidthSeconds` beyond every peak.
 */
export function triggersAt(
  filter: MatchedFilter,
  peaks: { snr: number; seconds: number }[],
  halfWidthSeconds: number,
): DetectorTrigger[] {
  const { reference, window, data } = filter.setup;
  const { sampleRateHz } = window;
  const halfLength = Math.floor(halfWidthSeconds * sampleRateHz);
  let triggers: DetectorTrigger[] = [];
  filter.run([reference], (batch) => {
    triggers = peaks.map(({ snr, seconds }, index) => {
      const whole = seriesOf(batch, window, index, 0);
      const position = (seconds - secondsAt(window, 0)) * sampleRateHz;
      const first = Math.round(position) - halfLength;
      const end = first + 2 * halfLength + 1;
      const start = addSeconds(data.time, secondsAt(window, first));
      return {
        detector: data.detectors[index].detector,
        snr,
        phase: phaseAt(whole, position),
        time: addSeconds(data.time, seconds),
        series: { start, sampleRateHz, real: whole.real.slice(first, end), imag: whole.imag.slice(first, end) },
      };
    });
  });
  return triggers;
}
