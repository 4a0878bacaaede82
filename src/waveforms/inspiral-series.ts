// The inspiral of every frequency-domain model is a series in v = (π M f)^(1/3). These are its loops.
import { polynomial, polynomialSlope } from "../numerics/polynomial.ts";
import type { FrequencyGrid } from "./frequency-grid.ts";
import { newtonianAmplitude, type ScaledBinary } from "./scaled-binary.ts";
import type { Tangent } from "./tangent.ts";

/** phase = scale · v⁻⁵ Σ (terms[k] + logTerms[k] ln v) vᵏ */
export interface PhaseSeries {
  scale: number;
  /** Orders 0 to 11 at least. Order 5 is a constant phase, and order 8 a shift in time. */
  terms: number[];
  /** Orders 0 to 8, of which 5, 6 and 8 may be other than zero. */
  logTerms: number[];
}

/** amplitude / Newtonian amplitude = Σ series[k] vᵏ, for k from 0 to 9. Orders 0 and 1 are 1 and 0. */
export type AmplitudeSeries = number[];

/** (M f)^(k/3) / vᵏ, to turn the coefficient of a power of M f into that of a power of v. */
export const MF_POWER_IN_V: readonly number[] = Array.from({ length: 12 }, (_, order) => Math.PI ** (-order / 3));

export function inspiralPhaseAt({ scale, terms, logTerms }: PhaseSeries, mf: number): Tangent {
  const v = Math.cbrt(Math.PI * mf);
  const logV = Math.log(v);
  const logFactor = polynomial(logTerms, v);
  const series = polynomial(terms, v) + logV * logFactor;
  const perLogV = v * (polynomialSlope(terms, v) + logV * polynomialSlope(logTerms, v)) + logFactor;
  const leading = scale / (Math.PI * mf * v * v);
  return { value: leading * series, slope: (leading * (perLogV - 5 * series)) / (3 * mf) };
}

export function inspiralAmplitudeAt(series: AmplitudeSeries, mf: number): Tangent {
  const v = Math.cbrt(Math.PI * mf);
  return { value: polynomial(series, v), slope: (v * polynomialSlope(series, v)) / (3 * mf) };
}

/** Adds offset + slope · M f to the phase. */
export function addLine(series: PhaseSeries, offset: number, slope: number): void {
  series.terms[5] += offset / series.scale;
  series.terms[8] += slope / (Math.PI * series.scale);
}

/** Fills `phase` with orders 0 to 11 up to, but not including, the index `end`. */
export function fillInspiralPhase(
  { scale, terms, logTerms }: PhaseSeries,
  { velocityAtOneHz }: ScaledBinary,
  { cubeRoot, inverseCubeRoot, log }: FrequencyGrid,
  end: number,
  phase: Float64Array,
): void {
  // By key, here and below: an array pattern would run an iterator, which is slow to compile.
  const { 0: c0, 2: c2, 3: c3, 4: c4, 5: c5, 6: c6, 7: c7, 8: c8, 9: c9, 10: c10, 11: c11 } = terms;
  const { 5: log5, 6: log6, 8: log8 } = logTerms;
  const inverseVelocityAtOneHz = 1 / velocityAtOneHz;
  const logVelocityAtOneHz = Math.log(velocityAtOneHz);
  for (let index = 0; index < end; index++) {
    const v = velocityAtOneHz * cubeRoot[index];
    const u = inverseVelocityAtOneHz * inverseCubeRoot[index];
    const logV = logVelocityAtOneHz + log[index] * (1 / 3);
    const falling = u * (c4 + u * (c3 + u * (c2 + u * u * c0)));
    const rising = c5 + v * (c6 + v * (c7 + v * (c8 + v * (c9 + v * (c10 + v * c11)))));
    const logarithmic = logV * (log5 + v * (log6 + v * v * log8));
    phase[index] = scale * (falling + rising + logarithmic);
  }
}

/** Fills `amplitude` up to, but not including, the index `end`. */
export function fillInspiralAmplitude(
  series: AmplitudeSeries,
  binary: ScaledBinary,
  { cubeRoot, inspiralAmplitude }: FrequencyGrid,
  end: number,
  amplitude: Float64Array,
): void {
  const { 2: c2, 3: c3, 4: c4, 5: c5, 6: c6, 7: c7, 8: c8, 9: c9 } = series;
  const { velocityAtOneHz } = binary;
  const scale = newtonianAmplitude(binary);
  for (let index = 0; index < end; index++) {
    const v = velocityAtOneHz * cubeRoot[index];
    const highOrders = c6 + v * (c7 + v * (c8 + v * c9));
    const correction = v * v * (c2 + v * (c3 + v * (c4 + v * (c5 + v * highOrders))));
    amplitude[index] = scale * inspiralAmplitude[index] * (1 + correction);
  }
}
