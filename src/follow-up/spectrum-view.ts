// For the eye: each detector's spectrum as it was given, over the curve that weighed it.
import type { DetectorName } from "../detectors/names.ts";
import { logSpaced, sum, tabulate } from "../numerics/arrays.ts";
import { binsWithin } from "../signal/inspection/comparison.ts";
import { expectedSpectrum } from "../signal/inspection/spectrum.ts";
import type { Band } from "../signal/network-data.ts";
import type { Analysis } from "./analysis.ts";

/** Amplitude spectral densities, in 1/√Hz. */
export interface SpectrumView {
  detector: DetectorName;
  frequenciesHz: Float64Array;
  strain: Float64Array;
  /** Infinity where the strain was not used. */
  curve: Float64Array;
  band: Band;
}

const POINTS = 320;
const USUAL_START_HZ = 10;

export function spectrumViews({ data, coverage, curves }: Analysis): SpectrumView[] {
  return data.detectors.flatMap(({ detector }, index) => {
    const { band, spectrum } = coverage[index];
    const curve = curves[detector];
    if (!curve) return [];
    const { deltaFHz, mean } = spectrum;
    const edgesHz = logSpaced(Math.min(USUAL_START_HZ, 0.7 * band.lowHz), mean.length * deltaFHz, POINTS + 1);
    const steps = Array.from({ length: POINTS }, (_, point) =>
      binsWithin(spectrum, { lowHz: edgesHz[point], highHz: edgesHz[point + 1] }),
    ).filter(([first, end]) => end > first);
    const asdOf = (psd: Float64Array): Float64Array =>
      tabulate(steps.length, (step) => {
        const values = psd.subarray(...steps[step]);
        return Math.sqrt(sum(values) / values.length);
      });
    const frequenciesHz = tabulate(steps.length, (step) => (deltaFHz * (sum(steps[step]) - 1)) / 2);
    return { detector, frequenciesHz, strain: asdOf(mean), curve: asdOf(expectedSpectrum(curve, spectrum)), band };
  });
}
