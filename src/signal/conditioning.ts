import { changed, filled } from "../numerics/array-kernel.ts";
import { tabulate } from "../numerics/arrays.ts";
import { TWO_PI } from "../numerics/constants.ts";
import { inverseRealFft, realFft } from "./fft.ts";
import { FLAT_FROM_CORNERS, highPass, highPassGain } from "./high-pass.ts";
import { type StrainFilter, undoFilters } from "./inspection/filter-response.ts";
import { signalKernel } from "./kernel.ts";
import { type Leakage, leakageOf, strongLines } from "./lines.ts";
import type { Band, Span } from "./network-data.ts";
import type { NoiseCurve } from "./noise-curve.ts";
import { atPowerOfTwoRate } from "./resample.ts";
import { type ComplexArray, complexZeros } from "./series.ts";
import { type Stretch, silence, spanOf, taperEnds } from "./stretch.ts";

/** The strain is faded in and out over this time before the high-pass, which would ring at a step. */
export const HIGH_PASS_RAMP_SECONDS = 0.5;
export const TAPER_SECONDS = 1;
export const GATE_TAPER_SECONDS = 0.25;
/** Lines are turned down to this many times the continuum while a gate is applied. */
const GATED_LINE_PROMINENCE = 30;

export interface HighPassed extends Stretch {
  cornerHz: number;
}

/** A filtered copy, at a rate that is a power of two. */
export function highPassed(stretch: Stretch, band: Band): HighPassed {
  const copy = atPowerOfTwoRate(stretch);
  const cornerHz = 0.75 * band.lowHz;
  taperEnds(copy, HIGH_PASS_RAMP_SECONDS);
  highPass(copy.samples, copy.sampleRateHz, cornerHz);
  return { ...copy, cornerHz };
}

/** The spectrum of a stretch of strain, high-passed, tapered, and padded with zeros to 1 / Δf. */
export class ConditionedStrain {
  readonly span: Span;
  /** 4 Δf / S at the frequencies k Δf; zero outside the band and where the curve is unusable. */
  readonly noiseWeights: Float64Array;
  private readonly sampleRateHz: number;
  private readonly cornerHz: number;
  /** Those that the strain had gone through before it was given. */
  private readonly filters: StrainFilter[];
  private readonly leakage: Leakage;
  private spectrum: ComplexArray;

  constructor(
    stretch: Stretch,
    { curve, band, filters }: { curve: NoiseCurve; band: Band; filters: StrainFilter[] },
    private readonly deltaFHz: number,
    binCount: number,
  ) {
    const strain = highPassed(stretch, band);
    taperEnds(strain, TAPER_SECONDS);
    this.span = spanOf(strain);
    this.sampleRateHz = strain.sampleRateHz;
    this.cornerHz = strain.cornerHz;
    this.filters = filters;
    const padded = new Float64Array(strain.sampleRateHz / deltaFHz);
    padded.set(strain.samples);
    this.spectrum = realFft(padded);
    this.leakage = leakageOf(
      strongLines(curve),
      deltaFHz,
      this.span.endSeconds - this.span.startSeconds,
      TAPER_SECONDS,
    );
    this.noiseWeights = this.weightsFor(curve, band, binCount);
  }

  /** Sets spans of the strain to zero. */
  gate(spans: Span[]): void {
    if (spans.length === 0) return;
    this.scaleLines(-1);
    const samples = inverseRealFft(this.spectrum);
    const stretch = { startSeconds: this.span.startSeconds, sampleRateHz: this.sampleRateHz, samples };
    for (const span of spans) silence(stretch, span, GATE_TAPER_SECONDS);
    this.spectrum = realFft(samples);
    this.scaleLines(1);
  }

  /** 4 Δf d(f) / S(f), with every filter undone and time counted from the candidate's. */
  weighted(): ComplexArray {
    const { noiseWeights, sampleRateHz, cornerHz, deltaFHz } = this;
    const weighted = complexZeros(noiseWeights.length);
    // Another detector's band may reach past this one's highest frequency.
    weighted.real.set(this.spectrum.real.subarray(0, noiseWeights.length));
    weighted.imag.set(this.spectrum.imag.subarray(0, noiseWeights.length));
    const gains = tabulate(Math.ceil((FLAT_FROM_CORNERS * cornerHz) / deltaFHz) + 1, (bin) =>
      highPassGain(bin * deltaFHz, sampleRateHz, cornerHz),
    );
    const shiftRadians = -TWO_PI * deltaFHz * this.span.startSeconds;
    const [real, imag] = [weighted.real, weighted.imag].map(changed);
    signalKernel.call("weigh", real, imag, noiseWeights, gains, sampleRateHz, shiftRadians);
    undoFilters(weighted, this.filters, deltaFHz);
    return weighted;
  }

  private weightsFor(curve: NoiseCurve, band: Band, binCount: number): Float64Array {
    const { deltaFHz } = this;
    const weights = new Float64Array(binCount);
    const firstBin = Math.ceil(band.lowHz / deltaFHz);
    const inBand = weights.subarray(firstBin, Math.ceil(band.highHz / deltaFHz));
    signalKernel.call("weightsOfCurve", curve.frequenciesHz, curve.psd, deltaFHz, firstBin, filled(inBand));
    for (const [bin, leaked] of this.leakage.psd) {
      if (bin < binCount) weights[bin] = Math.min(weights[bin], (4 * deltaFHz) / leaked);
    }
    return weights;
  }

  private scaleLines(direction: 1 | -1): void {
    const { real, imag } = this.spectrum;
    for (const [bin, prominence] of this.leakage.prominence) {
      if (bin >= real.length) continue;
      const factor = (1 + prominence / GATED_LINE_PROMINENCE) ** (direction / 2);
      real[bin] *= factor;
      imag[bin] *= factor;
    }
  }
}
