// How well one template explains each detector's data.
import { secondsBetween } from "../detectors/gps-time.ts";
import { fitTemplate, type TemplateFit, templateSpectrum } from "../filter/template-fit.ts";
import { surprise } from "../signal/glitches.ts";
import type { ComplexArray } from "../signal/series.ts";
import { whitenedSpectrum } from "../signal/whitening.ts";
import type { Coinc } from "../sky/coinc.ts";
import type { FilterContext } from "./analysis.ts";

/** A template of a bank may miss this share of a true signal's squared SNR. */
export const MISMATCH_ALLOWANCE = 0.02;

export interface ChiSquared {
  value: number;
  freedom: number;
}

/** In the order of the data's detectors. */
export function templateFits(
  { data, model }: FilterContext,
  { binary, triggers }: Pick<Coinc, "binary" | "triggers">,
): TemplateFit[] {
  const { deltaFHz } = data;
  const whitened = data.detectors.map((detector) => whitenedSpectrum(detector, deltaFHz));
  const template = templateSpectrum(model, binary, {
    lowHz: data.band.lowHz,
    deltaFHz,
    binCount: whitened[0].real.length,
  });
  return data.detectors.map(({ noiseWeights }, index) =>
    fitTemplate(whitened[index], noiseWeights, template, secondsBetween(data.time, triggers[index].time)),
  );
}

/** The same for a signal that differs between the detectors: each one's own spectrum, and its arrival. */
export function signalFits(
  { data }: FilterContext,
  signals: { spectrum: ComplexArray; seconds: number }[],
): TemplateFit[] {
  return data.detectors.map((detector, index) => {
    const whitened = whitenedSpectrum(detector, data.deltaFHz);
    const { spectrum, seconds } = signals[index];
    const [real, imag] = [spectrum.real, spectrum.imag].map((part) => part.subarray(0, whitened.real.length));
    return fitTemplate(whitened, detector.noiseWeights, { real, imag }, seconds);
  });
}

/** About −ln of the chance that a signal in Gaussian noise fits this badly. */
export function misfitSurprise({ value, freedom }: ChiSquared, snr: number): number {
  return freedom > 0 ? surprise(value - freedom - MISMATCH_ALLOWANCE * snr ** 2, freedom) : 0;
}
