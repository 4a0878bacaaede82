import { TWO_PI } from "../../numerics/constants.ts";
import { polynomial, polynomialSlope, polynomialThrough } from "../../numerics/polynomial.ts";
import type { FrequencyGrid } from "../frequency-grid.ts";
import { sevenSixthsPower } from "../imrphenomxas/amplitude.ts";
import type { Tangent } from "../tangent.ts";
import { fittedAmplitude } from "./amplitude-fit.ts";
import type { Coalescence } from "./coalescence.ts";
import type { HigherMode } from "./higher-modes.ts";
import type { ModeSeries } from "./post-newtonian.ts";

/** The amplitude over the (2,2) mode's leading term: the series, plus v⁷ times a quadratic in v. */
export interface InspiralAmplitude {
  series: ModeSeries;
  added: number[];
  endMf: number;
  endVelocity: number;
}

/** The nodes' velocities, over that at the inspiral's end. */
const NODE_FRACTIONS = [Math.cbrt(1 / 2), Math.cbrt(3 / 4), 1];

/** η at a mass ratio of 20, beyond which the inspiral ends sooner. */
const ETA_OF_BLEND = 20 / 21 ** 2;

/** The minimum-energy orbit, which gives way to a fit of its own around a mass ratio of 50. */
function inspiralEndMf(m: number, { binary: { eta, chi1 }, landmarks }: Coalescence): number {
  const comparable = (m / 2) * landmarks.minimumEnergyMf;
  if (eta > ETA_OF_BLEND) return comparable;
  const ofSpin =
    (0.011671068725758493 + chi1 * (-0.0000858396080377194 + 0.000316707064291237 * chi1)) /
    (1.2857082764038923 - 0.9977728883419751 * chi1);
  const extreme = 1.25 * m * ofSpin * (0.8447212540381764 + 6.2873167352395125 * eta);
  const share = (1 + Math.tanh((eta - 0.0192234) / 0.004)) / 2;
  return share * comparable + (1 - share) * extreme;
}

function modulus(real: number, imaginary: number): number {
  return Math.sqrt(real * real + imaginary * imaginary);
}

/** The three added orders are set so that the amplitude takes its fitted values at three nodes. */
export function inspiralAmplitude(mode: HigherMode, coalescence: Coalescence): InspiralAmplitude {
  const { binary, points } = coalescence;
  const series = mode.series(binary);
  const endMf = inspiralEndMf(mode.m, coalescence);
  const endVelocity = Math.cbrt((TWO_PI * endMf) / mode.m);
  const endPower = sevenSixthsPower(endMf);
  const velocities = [0, 0, 0];
  const residuals = [0, 0, 0];
  for (let node = 0; node < NODE_FRACTIONS.length; node++) {
    const fraction = NODE_FRACTIONS[node];
    const v = fraction * endVelocity;
    const vCubed = v * v * v;
    const power = endPower * fraction * fraction * fraction * Math.sqrt(fraction);
    const wanted = power * fittedAmplitude(mode.inspiralAmplitudes[node], points, binary.eta);
    const known = series.scale * modulus(polynomial(series.real, v), polynomial(series.imaginary, v));
    velocities[node] = v;
    residuals[node] = (wanted - known) / (vCubed * vCubed * v);
  }
  return { series, added: polynomialThrough(velocities, residuals), endMf, endVelocity };
}

export function endOfInspiral({ series, added, endMf, endVelocity: v }: InspiralAmplitude): Tangent {
  const real = polynomial(series.real, v);
  const imaginary = polynomial(series.imaginary, v);
  const size = modulus(real, imaginary);
  const sizeSlope = (real * polynomialSlope(series.real, v) + imaginary * polynomialSlope(series.imaginary, v)) / size;
  const v6 = v * v * v * v * v * v;
  const quadratic = polynomial(added, v);
  const perVelocity = series.scale * sizeSlope + v6 * (7 * quadratic + v * polynomialSlope(added, v));
  return { value: series.scale * size + v6 * v * quadratic, slope: (v * perVelocity) / (3 * endMf) };
}

/** Fills `amplitude` up to, but not including, the index `end`. The leading term is `leading` · f^(−7/6). */
export function fillInspiral(
  { series, added, endMf, endVelocity }: InspiralAmplitude,
  seconds: number,
  leading: number,
  { cubeRoot, inspiralAmplitude }: FrequencyGrid,
  end: number,
  amplitude: Float64Array,
): void {
  const { scale } = series;
  const { 1: c1, 2: c2, 3: c3, 4: c4, 5: c5, 6: c6 } = series.real;
  const { 4: s4, 5: s5, 6: s6 } = series.imaginary;
  const { 0: c7, 1: c8, 2: c9 } = added;
  const velocityAtOneHz = endVelocity * Math.cbrt(seconds / endMf);
  for (let index = 0; index < end; index++) {
    const v = velocityAtOneHz * cubeRoot[index];
    const vCubed = v * v * v;
    const real = c1 + v * (c2 + v * (c3 + v * (c4 + v * (c5 + v * c6))));
    const imaginary = vCubed * (s4 + v * (s5 + v * s6));
    const relative = v * (scale * modulus(real, imaginary) + vCubed * vCubed * (c7 + v * (c8 + v * c9)));
    amplitude[index] = relative > 0 ? leading * inspiralAmplitude[index] * relative : 0;
  }
}
