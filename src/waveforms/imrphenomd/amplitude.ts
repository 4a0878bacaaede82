// Equation numbers are those of Khan et al. 2016 (arXiv:1508.07253).
import { countAtMost } from "../../numerics/arrays.ts";
import type { FrequencyGrid } from "../frequency-grid.ts";
import { type AmplitudeSeries, fillInspiralAmplitude, inspiralAmplitudeAt, MF_POWER_IN_V } from "../inspiral-series.ts";
import { postNewtonianAmplitude } from "../post-newtonian.ts";
import { fillRingdownAmplitude, peakMf, type RingdownAmplitude, ringdownAmplitudeAt } from "../ringdown-amplitude.ts";
import { newtonianAmplitude, type ScaledBinary } from "../scaled-binary.ts";
import { quarticBridge } from "../tangent.ts";
import { FITS, type FitPoint, fitted } from "./fits.ts";
import type { QuasinormalMode } from "./quasinormal-mode.ts";

const INSPIRAL_END_MF = 0.014;

/** Equation 30. */
function inspiralAmplitude(binary: ScaledBinary, point: FitPoint): AmplitudeSeries {
  const series = postNewtonianAmplitude(binary);
  series[7] = fitted(FITS.rho1, point) * MF_POWER_IN_V[7];
  series[8] = fitted(FITS.rho2, point) * MF_POWER_IN_V[8];
  series[9] = fitted(FITS.rho3, point) * MF_POWER_IN_V[9];
  return series;
}

/** Equation 19. */
export function ringdownAmplitude(point: FitPoint, mode: QuasinormalMode): RingdownAmplitude {
  const widthMf = fitted(FITS.gamma3, point) * mode.dampingMf;
  return {
    height: fitted(FITS.gamma1, point) / widthMf,
    decay: fitted(FITS.gamma2, point),
    centreMf: mode.mf,
    widthMf,
  };
}

export function fillAmplitude(
  binary: ScaledBinary,
  point: FitPoint,
  ringdown: RingdownAmplitude,
  grid: FrequencyGrid,
  amplitude: Float64Array,
): void {
  const { hz, inspiralAmplitude: powerLaw } = grid;
  const inspiral = inspiralAmplitude(binary, point);
  const ringdownStartMf = peakMf(ringdown);
  const inspiralEnd = countAtMost(hz, INSPIRAL_END_MF / binary.seconds);
  const ringdownStart = countAtMost(hz, ringdownStartMf / binary.seconds);
  fillInspiralAmplitude(inspiral, binary, grid, inspiralEnd, amplitude);
  fillRingdownAmplitude(ringdown, binary, grid, ringdownStart, amplitude);

  // Equation 21: between the two, a quartic through one fitted value.
  const halfWidthMf = (ringdownStartMf - INSPIRAL_END_MF) / 2;
  const left = inspiralAmplitudeAt(inspiral, INSPIRAL_END_MF);
  const right = ringdownAmplitudeAt(ringdown, ringdownStartMf);
  const { 0: c0, 1: c1, 2: c2, 3: c3, 4: c4 } = quarticBridge(left, fitted(FITS.v2, point), right, halfWidthMf);
  const scale = newtonianAmplitude(binary);
  const stepPerHz = binary.seconds / halfWidthMf;
  const middle = INSPIRAL_END_MF / halfWidthMf + 1;
  for (let index = inspiralEnd; index < ringdownStart; index++) {
    const s = hz[index] * stepPerHz - middle;
    amplitude[index] = scale * powerLaw[index] * (c0 + s * (c1 + s * (c2 + s * (c3 + s * c4))));
  }
}
