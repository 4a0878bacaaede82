import { countAtMost } from "../../numerics/arrays.ts";
import { polynomialTouching } from "../../numerics/collocation.ts";
import type { FrequencyGrid } from "../frequency-grid.ts";
import { sevenSixthsPower } from "../imrphenomxas/amplitude.ts";
import { newtonianAmplitude, type ScaledBinary } from "../scaled-binary.ts";
import type { Tangent } from "../tangent.ts";
import { fittedAmplitude } from "./amplitude-fit.ts";
import { type Coalescence, MODE_OVER_FACE_ON } from "./coalescence.ts";
import type { HigherMode } from "./higher-modes.ts";
import { endOfInspiral, fillInspiral, type InspiralAmplitude, inspiralAmplitude } from "./inspiral-amplitude.ts";

/** A higher mode's amplitude before its ringdown, which starts at `endMf`. */
export interface EarlyAmplitude {
  inspiral: InspiralAmplitude;
  /** The amplitude over the (2,2) mode's leading term, as a polynomial in the fraction of the way to `endMf`. */
  bridge: number[];
  endMf: number;
}

/** The bridge passes through the mode's fitted values, and meets the ringdown, whose tangent is given, smoothly. */
export function earlyAmplitude(
  mode: HigherMode,
  coalescence: Coalescence,
  endMf: number,
  ringdown: Tangent,
): EarlyAmplitude {
  const { binary, points } = coalescence;
  const { bridgeNodes, bridgeAmplitudes } = mode;
  const inspiral = inspiralAmplitude(mode, coalescence);
  const spanMf = endMf - inspiral.endMf;

  const start = endOfInspiral(inspiral);
  const values = bridgeNodes[1] === 0 ? [start.value, start.slope * spanMf] : [start.value];
  for (let node = 0; node < bridgeAmplitudes.length; node++) {
    const mf = inspiral.endMf + bridgeNodes[values.length] * spanMf;
    values.push(sevenSixthsPower(mf) * fittedAmplitude(bridgeAmplitudes[node], points, binary.eta));
  }
  const endPower = sevenSixthsPower(endMf);
  values.push(endPower * ringdown.value, endPower * (ringdown.slope + (7 * ringdown.value) / (6 * endMf)) * spanMf);
  return { inspiral, bridge: polynomialTouching(bridgeNodes, values), endMf };
}

/** The (2,2) mode's leading-order amplitude at 1 Mpc, over f^(−7/6). */
export function leadingAmplitude(binary: ScaledBinary): number {
  return MODE_OVER_FACE_ON * newtonianAmplitude(binary);
}

/** Returns the first index that it left for the ringdown. As in LAL, an amplitude that dips below zero is zero. */
export function fillEarlyAmplitude(
  { inspiral, bridge, endMf }: EarlyAmplitude,
  binary: ScaledBinary,
  grid: FrequencyGrid,
  amplitude: Float64Array,
): number {
  const { hz, inspiralAmplitude } = grid;
  const leading = leadingAmplitude(binary);
  const start = countAtMost(hz, inspiral.endMf / binary.seconds);
  const end = Math.max(start, countAtMost(hz, endMf / binary.seconds));
  fillInspiral(inspiral, binary.seconds, leading, grid, start, amplitude);

  const { 0: c0, 1: c1, 2: c2, 3: c3, 4: c4, 5: c5 = 0, 6: c6 = 0, 7: c7 = 0 } = bridge;
  const fractionPerHz = binary.seconds / (endMf - inspiral.endMf);
  const fractionAtZero = -inspiral.endMf / (endMf - inspiral.endMf);
  for (let index = start; index < end; index++) {
    const s = fractionAtZero + fractionPerHz * hz[index];
    const relative = c0 + s * (c1 + s * (c2 + s * (c3 + s * (c4 + s * (c5 + s * (c6 + s * c7))))));
    amplitude[index] = relative > 0 ? leading * inspiralAmplitude[index] * relative : 0;
  }
  return end;
}
