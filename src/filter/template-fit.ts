// How well one template explains one detector's whitened data.
import { changed, filled } from "../numerics/array-kernel.ts";
import { sum } from "../numerics/arrays.ts";
import { TWO_PI } from "../numerics/constants.ts";
import type { ComplexArray } from "../signal/series.ts";
import type { WhitenedSpectrum } from "../signal/whitening.ts";
import type { Binary } from "../waveforms/binary.ts";
import { binsHz, frequencyGrid } from "../waveforms/frequency-grid.ts";
import { complexSpectrum, type WaveformModel, waveformOn } from "../waveforms/model.ts";
import { bankKernel } from "./kernel.ts";

/** h(f) at the frequencies k Δf, zero below `lowHz`. */
export function templateSpectrum(
  model: WaveformModel,
  binary: Binary,
  { lowHz, deltaFHz, binCount }: { lowHz: number; deltaFHz: number; binCount: number },
): ComplexArray {
  const firstBin = Math.min(binCount, Math.ceil(lowHz / deltaFHz));
  const grid = frequencyGrid(binsHz(deltaFHz, firstBin, binCount));
  return complexSpectrum(waveformOn(model, binary, grid), firstBin, binCount);
}

export interface TemplateFit {
  /** The whitened template with the amplitude and phase that fit best, and the data less that. */
  fitted: WhitenedSpectrum;
  residual: WhitenedSpectrum;
}

export function fitTemplate(
  data: WhitenedSpectrum,
  noiseWeights: Float64Array,
  template: ComplexArray,
  arrivalSeconds: number,
): TemplateFit {
  const { deltaFHz } = data;
  const fitted = { real: template.real.slice(), imag: template.imag.slice(), deltaFHz };
  const residual = { real: data.real.slice(), imag: data.imag.slice(), deltaFHz };
  const [dataReal, dataImag] = [residual.real, residual.imag].map(changed);
  const [fittedReal, fittedImag] = [fitted.real, fitted.imag].map(changed);
  const weights = noiseWeights.subarray(0, data.real.length);
  bankKernel.call(
    "fitTemplate",
    dataReal,
    dataImag,
    fittedReal,
    fittedImag,
    weights,
    TWO_PI * deltaFHz * arrivalSeconds,
  );
  return { fitted, residual };
}

const CHI_SQUARED_BANDS = 16;
/** When no band is empty. */
export const CHI_SQUARED_FREEDOM: number = 2 * (CHI_SQUARED_BANDS - 1);

/**
 * Allen's χ² (2005): in bands that should each give an equal share of the SNR, how much of the residual looks like
 * the template. Gaussian noise gives 2 (bands − 1) degrees of freedom.
 */
export function chiSquared({ fitted, residual }: TemplateFit): { value: number; freedom: number } {
  const terms = new Float64Array(CHI_SQUARED_BANDS);
  bankKernel.call("chiSquared", fitted.real, fitted.imag, residual.real, residual.imag, filled(terms));
  const ofFilledBands = terms.filter((term) => term >= 0);
  return { value: sum(ofFilledBands), freedom: 2 * (ofFilledBands.length - 1) };
}
