import { countAtMost } from "../../numerics/arrays.ts";
import { polynomialTouching } from "../../numerics/polynomial.ts";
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
  /** The amplitude over the (2,2) mode's leading term, as a polynomial of degree 7 at most in the fraction of the way. */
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

  const values = [0, 0, 0, 0, 0, 0, 0, 0];
  let node = 0;
  const start = endOfInspiral(inspiral);
  values[node++] = start.value;
  if (bridgeNodes[node] === 0) values[node++] = start.slope * spanMf;
  for (const fit of bridgeAmplitudes) {
    const mf = inspiral.endMf + bridgeNodes[node] * spanMf;
    values[node++] = sevenSixthsPower(mf) * fittedAmplitude(fit, points, binary.eta);
  }
  const endPower = sevenSixthsPower(endMf);
  values[node++] = endPower * ringdown.value;
  values[node] = endPower * (ringdown.slope + (7 * ringdown.value) / (6 * endMf)) * spanMf;
  return { inspiral, bridge: polynomialTouching(bridgeNodes, values), endMf };
}

/** The (2,2) mode's leading-order amplitude at 1 Mpc, over f^(−7/6). */
function leadingAmplitude(binary: ScaledBinary): number {
  return MODE_OVER_FACE_ON * newtonianAmplitude(binary);
}

/** The unit of `fittedAmplitude`, in strain per Hz at 1 Mpc. */
export function amplitudeUnit(binary: ScaledBinary): number {
  return leadingAmplitude(binary) * sevenSixthsPower(binary.seconds);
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

  const { 0: c0, 1: c1, 2: c2, 3: c3, 4: c4, 5: c5, 6: c6, 7: c7 } = bridge;
  const fractionPerHz = binary.seconds / (endMf - inspiral.endMf);
  const fractionAtZero = -inspiral.endMf / (endMf - inspiral.endMf);
  for (let index = start; index < end; index++) {
    const s = fractionAtZero + fractionPerHz * hz[index];
    const relative = c0 + s * (c1 + s * (c2 + s * (c3 + s * (c4 + s * (c5 + s * (c6 + s * c7))))));
    amplitude[index] = relative > 0 ? leading * inspiralAmplitude[index] * relative : 0;
  }
  return end;
}
