// The yardstick: every template at full length, in float64, with one long inverse transform per detector.
import { sum } from "../numerics/arrays.ts";
import { TWO_PI } from "../numerics/constants.ts";
import { LANES } from "../numerics/kernel.ts";
import { libraryInverseFft } from "../signal/library-fft.ts";
import type { DetectorData } from "../signal/network-data.ts";
import { type ComplexArray, complexZeros } from "../signal/series.ts";
import type { Binary } from "../waveforms/binary.ts";
import { binsHz, frequencyGrid } from "../waveforms/frequency-grid.ts";
import { Alignment } from "./alignment.ts";
import {
  type FilterSetup,
  FLOATS_PER_SAMPLE,
  halfLengthOf,
  lengthOf,
  type MatchedFilter,
  type SnrBatch,
} from "./filter.ts";

export class DirectFilter<Template = Binary> implements MatchedFilter<Template> {
  readonly inaccuracy = 0;
  private readonly firstBin: number;
  private readonly alignment: Alignment<Template>;

  constructor(readonly setup: FilterSetup<Template>) {
    const { band, deltaFHz, detectors } = setup.data;
    const firstBin = Math.ceil(band.lowHz / deltaFHz);
    const hz = binsHz(deltaFHz, firstBin, detectors[0].noiseWeights.length);
    const weights = hz.map((_, index) => sum(detectors.map(({ noiseWeights }) => noiseWeights[firstBin + index])));
    this.firstBin = firstBin;
    this.alignment = new Alignment(setup.model, setup.reference, frequencyGrid(hz), weights);
  }

  inaccuracyFor(): number {
    return 0;
  }

  run(templates: readonly Template[], visit: (batch: SnrBatch) => void): void {
    const { detectors } = this.setup.data;
    const floatsPerDetector = lengthOf(this.setup.window) * FLOATS_PER_SAMPLE;
    const series = new Float32Array(detectors.length * floatsPerDetector);
    const sigmasMpc = new Float32Array(detectors.length * LANES);
    const shiftsSeconds = new Float64Array(LANES);
    for (let firstTemplate = 0; firstTemplate < templates.length; firstTemplate += LANES) {
      const templateCount = Math.min(LANES, templates.length - firstTemplate);
      for (let lane = 0; lane < templateCount; lane++) {
        shiftsSeconds[lane] = this.alignment.align(templates[firstTemplate + lane]);
        const conjugate = this.conjugateTemplate();
        detectors.forEach((detector, index) => {
          const output = series.subarray(index * floatsPerDetector + lane);
          sigmasMpc[index * LANES + lane] = this.correlate(detector, conjugate, output);
        });
      }
      visit({ firstTemplate, templateCount, series, sigmasMpc, shiftsSeconds });
    }
  }

  /** h*(f) of the aligned template, moved to the centre of its window. */
  private conjugateTemplate(): ComplexArray {
    const { amplitude, turns, reference, grid } = this.alignment;
    const conjugate = complexZeros(amplitude.length);
    for (let index = 0; index < amplitude.length; index++) {
      const phase = reference.phase[index] + TWO_PI * (turns[index] + grid.hz[index] * this.setup.window.centreSeconds);
      conjugate.real[index] = amplitude[index] * Math.cos(phase);
      conjugate.imag[index] = amplitude[index] * Math.sin(phase);
    }
    return conjugate;
  }

  /** Writes z(t) = 4 ∫ d h* exp(2πi f t) / S df / σ into one lane, and returns σ. */
  private correlate(
    { weightedStrain, noiseWeights }: DetectorData,
    conjugate: ComplexArray,
    output: Float32Array,
  ): number {
    const { window, data } = this.setup;
    const length = window.sampleRateHz / data.deltaFHz;
    const product = new Float64Array(2 * length);
    let sigmaSquared = 0;
    for (let index = 0; index < conjugate.real.length; index++) {
      const bin = this.firstBin + index;
      const real = conjugate.real[index];
      const imag = conjugate.imag[index];
      // Frequencies above the sample rate fold back, which leaves every sample exact.
      const folded = 2 * (bin % length);
      product[folded] += weightedStrain.real[bin] * real - weightedStrain.imag[bin] * imag;
      product[folded + 1] += weightedStrain.real[bin] * imag + weightedStrain.imag[bin] * real;
      sigmaSquared += noiseWeights[bin] * (real * real + imag * imag);
    }
    const sigma = Math.sqrt(sigmaSquared);
    const correlation = libraryInverseFft(product);
    for (let sample = 0; sample < lengthOf(window); sample++) {
      const source = 2 * ((sample - halfLengthOf(window) + length) % length);
      output[sample * FLOATS_PER_SAMPLE] = (length * correlation[source]) / sigma;
      output[sample * FLOATS_PER_SAMPLE + LANES] = (length * correlation[source + 1]) / sigma;
    }
    return sigma;
  }
}
