// Where in time to look for a candidate, and what one template finds there.
import { lightTravelSeconds } from "../detectors/geometry.ts";
import { secondsBetween } from "../detectors/gps-time.ts";
import { DirectFilter } from "../filter/direct.ts";
import { FastFilter } from "../filter/fast.ts";
import type { FilterSetup, MatchedFilter, TimeWindow } from "../filter/filter.ts";
import { probesOf } from "../filter/probes.ts";
import { type BankPeaks, bankPeaks, triggersAt } from "../filter/triggers.ts";
import { clamp, nextPowerOfTwo, sum } from "../numerics/arrays.ts";
import type { DetectorTrigger } from "../sky/coinc.ts";
import type { Binary } from "../waveforms/binary.ts";
import { frequencyGrid } from "../waveforms/frequency-grid.ts";
import { waveformOn } from "../waveforms/model.ts";
import type { FilterContext } from "./analysis.ts";
import type { MeasuredTemplate } from "./results.ts";

/** A search gives its time to some milliseconds, a catalogue to 0.1 s, and either may mean another detector's. */
export const WIDE_WINDOW: TimeWindow = { centreSeconds: 0, halfWidthSeconds: 0.15, sampleRateHz: 2048 };

/** Noise alone reaches this network SNR somewhere in a bank, so a fainter peak does not say when the signal came. */
export const CONVINCING_SNR = 7;

const SERIES_RATE_HZ = 4096;
const SERIES_HALF_WIDTH_SECONDS = 0.06;

/** The kind of filter that the settings ask for, on the context's data, for any model. */
export function filterOfModel<Template>(
  { data, noise, settings }: FilterContext,
  request: Omit<FilterSetup<Template>, "data" | "noise">,
): MatchedFilter<Template> {
  const setup = { data, noise, ...request };
  return settings.filter === "direct" ? new DirectFilter(setup) : new FastFilter(setup);
}

/** A filter for a bank, with the context's model. */
export function filterFor(
  context: FilterContext,
  request: Omit<FilterSetup, "data" | "noise" | "model" | "probes">,
): MatchedFilter {
  return filterOfModel(context, { ...request, model: context.model, probes: probesOf(request.templates) });
}

/** ∫ f^order |h|² / S df, over all detectors. */
export function frequencyMoment({ model, noise }: FilterContext, binary: Binary, order: number): number {
  const hz = noise.frequenciesHz;
  const { amplitude } = waveformOn(model, binary, frequencyGrid(hz));
  return sum(noise.weights.map((weight, index) => weight * amplitude[index] ** 2 * hz[index] ** order));
}

/** The standard deviation in frequency of a template's squared SNR. Its peak is about 1 / 2π of that wide in time. */
function bandwidthHz(context: FilterContext, binary: Binary): number {
  const [total, first, second] = [0, 1, 2].map((order) => frequencyMoment(context, binary, order));
  return Math.sqrt(second / total - (first / total) ** 2);
}

/** Fast enough that peaks are interpolated to 0.1%. That error goes with the sixth power of frequency. */
function peakRateHz(context: FilterContext, binary: Binary): number {
  const typicalHz = (frequencyMoment(context, binary, 6) / frequencyMoment(context, binary, 0)) ** (1 / 6);
  return clamp(nextPowerOfTwo(8 * typicalHz), 1024, 4096);
}

/** Around the candidate's time, for when no peak has been found yet. */
export function wideWindow(context: FilterContext, binary: Binary): TimeWindow {
  return { ...WIDE_WINDOW, sampleRateHz: peakRateHz(context, binary) };
}

export function loudestTrigger({ triggers }: { triggers: DetectorTrigger[] }): DetectorTrigger {
  return triggers.reduce((loudest, trigger) => (trigger.snr > loudest.snr ? trigger : loudest));
}

/** Around the loudest detector's peak: as far as light travels to any other, and a few widths of a peak. */
export function windowAround(context: FilterContext, measured: MeasuredTemplate): TimeWindow {
  const { detector, time } = loudestTrigger(measured);
  const travelSeconds = Math.max(...measured.triggers.map((other) => lightTravelSeconds(detector, other.detector)));
  return {
    centreSeconds: secondsBetween(context.data.time, time),
    halfWidthSeconds: travelSeconds + 0.006 + 0.4 / bandwidthHz(context, measured.binary),
    sampleRateHz: peakRateHz(context, measured.binary),
  };
}

/** One template of a filtered bank, filtered again for its SNR series around the peaks that the bank found. */
export function measuredTemplate(
  context: FilterContext,
  binary: Binary,
  bank: BankPeaks,
  row: number,
): MeasuredTemplate {
  const peaks = bank.snrs.map((snrs, detector) => ({ snr: snrs[row], seconds: bank.seconds[detector][row] }));
  const first = Math.min(...peaks.map(({ seconds }) => seconds));
  const last = Math.max(...peaks.map(({ seconds }) => seconds));
  const window = {
    centreSeconds: (first + last) / 2,
    halfWidthSeconds: (last - first) / 2 + SERIES_HALF_WIDTH_SECONDS + 2 / SERIES_RATE_HZ,
    sampleRateHz: SERIES_RATE_HZ,
  };
  const networkSnr = bank.networkSnr[row];
  const filter = filterFor(context, { reference: binary, templates: [binary], window, expectedSnr: networkSnr });
  return { binary, networkSnr, triggers: triggersAt(filter, peaks, SERIES_HALF_WIDTH_SECONDS) };
}

/** The first look: one template, over all the time that the candidate's may be wrong by. */
export function locate(context: FilterContext, binary: Binary): MeasuredTemplate {
  const request = {
    reference: binary,
    templates: [binary],
    window: wideWindow(context, binary),
    expectedSnr: CONVINCING_SNR,
  };
  return measuredTemplate(context, binary, bankPeaks(filterFor(context, request)), 0);
}
