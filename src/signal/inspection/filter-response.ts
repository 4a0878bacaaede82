// The digital filters that people put strain through. Each is a low-pass prototype in x, with its corner at |x| = 1.
import { sum, tabulate } from "../../numerics/arrays.ts";
import type { Band } from "../network-data.ts";
import type { ComplexArray } from "../series.ts";

export interface FilterDesign {
  /** "window" stands for every FIR filter: its amplitude falls as the normal distribution's tail, over 1 / order. */
  family: "Butterworth" | "Chebyshev" | "window";
  order: number;
  /** The depth of a Chebyshev filter's ripple in one pass. */
  rippleDb: number;
  /** Forwards and then backwards shifts no phase. Forwards alone does. */
  passes: 1 | 2;
}

/** The corners are 0 Hz for a low-pass and Infinity for a high-pass. */
export interface StrainFilter extends Band {
  design: FilterDesign;
  sampleRateHz: number;
}

/** The frequency of the analogue filter that the bilinear transform takes to this one. */
export function warped(hz: number, sampleRateHz: number): number {
  return hz < sampleRateHz / 2 ? Math.tan((Math.PI * hz) / sampleRateHz) : Number.POSITIVE_INFINITY;
}

/** x at a warped frequency, given the warped corners. */
function prototypeFrequency(frequency: number, low: number, high: number): number {
  return Number.isFinite(high) ? (frequency - (low * high) / frequency) / (high - low) : -low / frequency;
}

function chebyshevPolynomial(order: number, x: number): number {
  let previous = 1;
  let present = x;
  for (let degree = 1; degree < order; degree++) {
    const next = 2 * x * present - previous;
    previous = present;
    present = next;
  }
  return present;
}

/** ε², where the power gain ripples between 1 and 1 / (1 + ε²). */
function squaredRipple({ rippleDb }: FilterDesign): number {
  return 10 ** (rippleDb / 10) - 1;
}

/** The normal distribution's upper tail, to 2e-4, as a logistic function of a cubic. */
function normalTail(deviations: number): number {
  return 1 / (1 + Math.exp(1.5976 * deviations + 0.070566 * deviations * deviations * deviations));
}

/** The factor on the PSD, as a function of the warped frequency. */
export function powerGainOf({ design, lowHz, highHz, sampleRateHz }: StrainFilter): (frequency: number) => number {
  const { family, order, passes } = design;
  const [low, high] = [warped(lowHz, sampleRateHz), warped(highHz, sampleRateHz)];
  const ripple = squaredRipple(design);
  const ofOnePass = (frequency: number): number => {
    if (family === "window") {
      const rising = low > 0 ? normalTail(order * (1 - frequency / low)) : 1;
      const falling = Number.isFinite(high) ? normalTail(order * (frequency / high - 1)) : 1;
      return (rising * falling) ** 2;
    }
    const x = prototypeFrequency(frequency, low, high);
    return 1 / (1 + (family === "Chebyshev" ? ripple * chebyshevPolynomial(order, x) ** 2 : x ** (2 * order)));
  };
  return (frequency) => ofOnePass(frequency) ** passes;
}

/** The factor by which some filters multiply the PSD at each frequency. */
export function powerGains(filters: StrainFilter[], frequenciesHz: Float64Array): Float64Array {
  const gains = new Float64Array(frequenciesHz.length).fill(1);
  for (const filter of filters) {
    const gainAt = powerGainOf(filter);
    frequenciesHz.forEach((hz, index) => {
      gains[index] *= gainAt(warped(hz, filter.sampleRateHz));
    });
  }
  return gains;
}

/** The least gain between the corners of a filter that ripples. */
export function rippleTrough(design: FilterDesign): number {
  return (1 + squaredRipple(design)) ** -design.passes;
}

/** A window only delays the strain, which moves no parameter but the time. */
export function shiftsPhase({ design }: StrainFilter): boolean {
  return design.passes === 1 && design.family !== "window";
}

/** The phase that some filters add at each frequency: −Σ arg(i x − pole), with the poles on a circle or an ellipse. */
function phaseShifts(filters: StrainFilter[], frequenciesHz: Float64Array): Float64Array {
  const radians = new Float64Array(frequenciesHz.length);
  for (const { design, lowHz, highHz, sampleRateHz } of filters.filter(shiftsPhase)) {
    const spread = Math.asinh(1 / Math.sqrt(squaredRipple(design))) / design.order;
    const [width, height] = design.family === "Chebyshev" ? [Math.sinh(spread), Math.cosh(spread)] : [1, 1];
    const angles = tabulate(design.order, (pole) => (Math.PI * (2 * pole + 1)) / (2 * design.order));
    const [low, high] = [warped(lowHz, sampleRateHz), warped(highHz, sampleRateHz)];
    const [dampings, heights] = [angles.map(Math.sin), angles.map(Math.cos)];
    frequenciesHz.forEach((hz, index) => {
      const x = prototypeFrequency(warped(hz, sampleRateHz), low, high);
      radians[index] -= sum(dampings.map((damping, pole) => Math.atan2(x - height * heights[pole], width * damping)));
    });
  }
  return radians;
}

/** Divides a spectrum at the frequencies k Δf by the filters' response, in place. It must be zero where they stop. */
export function undoFilters({ real, imag }: ComplexArray, filters: StrainFilter[], deltaFHz: number): void {
  if (filters.length === 0) return;
  const first = real.findIndex((value) => value !== 0);
  const end = real.findLastIndex((value) => value !== 0) + 1;
  const frequenciesHz = tabulate(end - Math.max(0, first), (index) => (first + index) * deltaFHz);
  const radians = phaseShifts(filters, frequenciesHz);
  powerGains(filters, frequenciesHz).forEach((gain, index) => {
    const bin = first + index;
    const cosine = Math.cos(radians[index]) / Math.sqrt(gain);
    const sine = Math.sin(radians[index]) / Math.sqrt(gain);
    const turnedReal = real[bin] * cosine + imag[bin] * sine;
    imag[bin] = imag[bin] * cosine - real[bin] * sine;
    real[bin] = turnedReal;
  });
}
