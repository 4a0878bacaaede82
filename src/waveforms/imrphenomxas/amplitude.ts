import { countAtMost } from "../../numerics/arrays.ts";
import { polynomialThrough } from "../../numerics/polynomial.ts";
import type { FrequencyGrid } from "../frequency-grid.ts";
import { type AmplitudeSeries, fillInspiralAmplitude, inspiralAmplitudeAt } from "../inspiral-series.ts";
import { postNewtonianAmplitude } from "../post-newtonian.ts";
import { fillRingdownAmplitude, peakMf, type RingdownAmplitude, ringdownAmplitudeAt } from "../ringdown-amplitude.ts";
import { newtonianAmplitude, type ScaledBinary } from "../scaled-binary.ts";
import { quarticBridge, type Tangent } from "../tangent.ts";
import * as fits from "./amplitude-fits.ts";
import { type FitPoint, type FitPoints, fitted } from "./fit.ts";
import type { Landmarks } from "./landmarks.ts";

const INSPIRAL_NODES = [
  { velocityFraction: Math.cbrt(1 / 2), residual: fits.INSPIRAL_HALF },
  { velocityFraction: Math.cbrt(3 / 4), residual: fits.INSPIRAL_THREE_QUARTERS },
  { velocityFraction: 1, residual: fits.INSPIRAL_END },
];

/** IMRPhenomD's series, with the spin terms at 2.5PN and 3PN order that were derived after it. */
function updatedPostNewtonianAmplitude(binary: ScaledBinary): AmplitudeSeries {
  const { x1, x2, eta, delta, chi1, chi2 } = binary;
  const series = postNewtonianAmplitude(binary);
  const sum = chi1 + chi2;
  const difference = delta * (chi1 - chi2);
  const sumOfSquares = chi1 * chi1 + chi2 * chi2;
  const differenceOfSquares = sum * difference;
  const cubic = x1 * x1 * x1 * chi1 * chi1 * chi1 + x2 * x2 * x2 * chi2 * chi2 * chi2;
  series[5] += ((1 - 3 * eta) * sum + (1 - eta) * difference) / 16 + (3 / 8) * cubic;
  series[6] +=
    Math.PI * ((17 / 6) * eta * sum - (65 / 24) * (sum + difference)) +
    (-(128495 / 8064) + (346121 / 8064) * eta - (3653 / 576) * eta * eta) * sumOfSquares +
    (-(128495 / 8064) + (12733 / 1152) * eta) * differenceOfSquares +
    (-(10113 / 224) + (619 / 288) * eta) * eta * chi1 * chi2;
  return series;
}

/** Three more orders are set so that the series takes its fitted values at three nodes. */
function inspiralAmplitude(binary: ScaledBinary, point: FitPoint, endMf: number): AmplitudeSeries {
  const endVelocity = Math.cbrt(Math.PI * endMf);
  const velocities = [0, 0, 0];
  const residuals = [0, 0, 0];
  for (let node = 0; node < INSPIRAL_NODES.length; node++) {
    const v = INSPIRAL_NODES[node].velocityFraction * endVelocity;
    const vCubed = v * v * v;
    velocities[node] = v;
    residuals[node] = fitted(INSPIRAL_NODES[node].residual, point) / (vCubed * vCubed * v);
  }
  const series = updatedPostNewtonianAmplitude(binary);
  const added = polynomialThrough(velocities, residuals);
  for (let order = 0; order < added.length; order++) series[7 + order] = added[order];
  return series;
}

function ringdownAmplitude(point: FitPoint, { ringdownMf, dampingMf }: Landmarks): RingdownAmplitude {
  const ringdown = {
    height: 1,
    decay: fitted(fits.RINGDOWN_DECAY, point),
    centreMf: ringdownMf,
    widthMf: fitted(fits.RINGDOWN_WIDTH, point) * dampingMf,
  };
  ringdown.height = fitted(fits.RINGDOWN_PEAK, point) / ringdownAmplitudeAt(ringdown, peakMf(ringdown)).value;
  return ringdown;
}

export function sevenSixthsPower(x: number): number {
  return x * Math.sqrt(Math.cbrt(x));
}

/** The tangent of (M f)^(7/6) / relative, which is the reciprocal of the whole amplitude, up to a constant. */
function reciprocal(relative: Tangent, mf: number): Tangent {
  const value = sevenSixthsPower(mf) / relative.value;
  return { value, slope: value * (7 / (6 * mf) - relative.slope / relative.value) };
}

/** The amplitude at every frequency, in three pieces. */
export interface DominantAmplitude {
  inspiral: AmplitudeSeries;
  inspiralEndMf: number;
  /** Between the other two, the amplitude is the reciprocal of this quartic, which passes through one fitted value. */
  bridge: number[];
  ringdownStartMf: number;
  ringdown: RingdownAmplitude;
}

export function dominantAmplitude(binary: ScaledBinary, points: FitPoints, landmarks: Landmarks): DominantAmplitude {
  const inspiralEndMf = 0.75 * landmarks.minimumEnergyMf + 0.25 * landmarks.iscoMf;
  const inspiral = inspiralAmplitude(binary, points.postNewtonian, inspiralEndMf);
  const ringdown = ringdownAmplitude(points.mean, landmarks);
  const ringdownStartMf = peakMf(ringdown);
  const left = reciprocal(inspiralAmplitudeAt(inspiral, inspiralEndMf), inspiralEndMf);
  const right = reciprocal(ringdownAmplitudeAt(ringdown, ringdownStartMf), ringdownStartMf);
  const middle = 1 / fitted(fits.INTERMEDIATE, points.mean);
  const bridge = quarticBridge(left, middle, right, (ringdownStartMf - inspiralEndMf) / 2);
  return { inspiral, inspiralEndMf, bridge, ringdownStartMf, ringdown };
}

export function fillAmplitude(
  { inspiral, inspiralEndMf, bridge, ringdownStartMf, ringdown }: DominantAmplitude,
  binary: ScaledBinary,
  grid: FrequencyGrid,
  amplitude: Float64Array,
): void {
  const { hz } = grid;
  const inspiralEnd = countAtMost(hz, inspiralEndMf / binary.seconds);
  const ringdownStart = countAtMost(hz, ringdownStartMf / binary.seconds);
  fillInspiralAmplitude(inspiral, binary, grid, inspiralEnd, amplitude);
  fillRingdownAmplitude(ringdown, binary, grid, ringdownStart, amplitude);

  const { 0: c0, 1: c1, 2: c2, 3: c3, 4: c4 } = bridge;
  const halfWidthMf = (ringdownStartMf - inspiralEndMf) / 2;
  const scale = newtonianAmplitude(binary) * sevenSixthsPower(binary.seconds);
  const stepPerHz = binary.seconds / halfWidthMf;
  const middle = inspiralEndMf / halfWidthMf + 1;
  for (let index = inspiralEnd; index < ringdownStart; index++) {
    const s = hz[index] * stepPerHz - middle;
    amplitude[index] = scale / (c0 + s * (c1 + s * (c2 + s * (c3 + s * c4))));
  }
}
