import { secondsBetween } from "../detectors/gps-time.ts";
import { clamp, tabulate } from "../numerics/arrays.ts";
import { inverseRealFft } from "../signal/fft.ts";
import type { Band } from "../signal/network-data.ts";
import { complexZeros } from "../signal/series.ts";
import { WHITENED_TOP_HZ, type WhitenedSpectrum } from "../signal/whitening.ts";
import type { Coinc } from "../sky/coinc.ts";
import { secondsToMerger } from "../waveforms/duration.ts";
import type { Analysis } from "./analysis.ts";
import { loudestTrigger } from "./filtering.ts";
import type { WhitenedView } from "./results.ts";
import { templateFits } from "./template-fits.ts";

const SAMPLE_RATE_HZ = 4 * WHITENED_TOP_HZ;
const SECONDS_AFTER = 0.08;

/** Some samples of the time series below `highHz`, in units of the standard deviation that noise has there. */
function timeSeries(
  { real, imag, deltaFHz }: WhitenedSpectrum,
  { lowHz, highHz }: Band,
  first: number,
  count: number,
): Float64Array {
  const spectrum = complexZeros(SAMPLE_RATE_HZ / 2 / deltaFHz + 1);
  const endBin = Math.min(real.length, Math.ceil(highHz / deltaFHz));
  spectrum.real.set(real.subarray(0, endBin));
  spectrum.imag.set(imag.subarray(0, endBin));
  const series = inverseRealFft(spectrum);
  const noiseDeviation = (2 * Math.sqrt(Math.max(1, endBin - lowHz / deltaFHz))) / series.length;
  return tabulate(count, (sample) => series[(first + sample) & (series.length - 1)] / noiseDeviation);
}

/** For the eye: each detector's whitened strain around the merger, and the template that fits it. */
export function whitenedViews(analysis: Analysis, loudest: Coinc): WhitenedView[] {
  const peakSeconds = secondsBetween(analysis.data.time, loudestTrigger(loudest).time);
  const secondsBefore = clamp(secondsToMerger(loudest.binary, 30), 0.2, 0.5);
  const first = Math.round((peakSeconds - secondsBefore) * SAMPLE_RATE_HZ);
  const count = Math.round((secondsBefore + SECONDS_AFTER) * SAMPLE_RATE_HZ);
  const highHz = Math.min(350, analysis.model.endFrequencyHz(loudest.binary));
  return templateFits(analysis, loudest).map(({ fitted, residual }, index) => {
    const band = { lowHz: analysis.coverage[index].band.lowHz, highHz };
    const [template, noise] = [fitted, residual].map((spectrum) => timeSeries(spectrum, band, first, count));
    return {
      detector: loudest.triggers[index].detector,
      seconds: tabulate(count, (sample) => (first + sample) / SAMPLE_RATE_HZ - peakSeconds),
      strain: template.map((value, sample) => value + noise[sample]),
      template,
    };
  });
}
