import { countAtMost } from "../../numerics/arrays.ts";
import { quickExp } from "../../numerics/elementary.ts";
import type { FrequencyGrid } from "../frequency-grid.ts";
import { newtonianAmplitude, type ScaledBinary } from "../scaled-binary.ts";
import { AMPLITUDE_FIT } from "./fits.ts";

/** The model has no signal after the merger: it fades from the merger's frequency to this many times that. */
export const TAPER_END = 1.2;

/** Planck's taper, which falls from 1 to 0 as `part` goes from 0 to 1, with every derivative continuous. */
function planckTaper(part: number): number {
  if (part >= 1) return 0;
  return 1 / (1 + quickExp(1 / (1 - part) - 1 / part));
}

const highPowersByGrid = new WeakMap<Float64Array, Float64Array>();

/** Thousands of templates share a grid, so its one irrational power is kept. */
function highPowersOf(cubeRoot: Float64Array): Float64Array {
  let powers = highPowersByGrid.get(cubeRoot);
  if (!powers) {
    powers = cubeRoot.map((root) => root ** AMPLITUDE_FIT.highPower);
    highPowersByGrid.set(cubeRoot, powers);
  }
  return powers;
}

/** Turns the amplitude of two black holes into that of bodies with this tidal coupling. */
export function addTidalAmplitude(
  binary: ScaledBinary,
  coupling: number,
  mergerHz: number,
  { hz, cubeRoot, inspiralAmplitude }: FrequencyGrid,
  amplitude: Float64Array,
): void {
  const { n2, nHigh, highPower, d8 } = AMPLITUDE_FIT;
  const { velocityAtOneHz, eta } = binary;
  const scale = 9 * coupling * Math.sqrt(6 / (5 * Math.PI * eta)) * newtonianAmplitude(binary);
  const ofHighPower = nHigh * velocityAtOneHz ** highPower;
  const highPowers = highPowersOf(cubeRoot);
  const end = countAtMost(hz, TAPER_END * mergerHz);
  for (let index = 0; scale > 0 && index < end; index++) {
    const v = velocityAtOneHz * cubeRoot[index];
    const v2 = v * v;
    const v8 = v2 * v2 * (v2 * v2);
    const above = 1 + n2 * v2 + ofHighPower * highPowers[index];
    amplitude[index] -= (scale * inspiralAmplitude[index] * v8 * v2 * above) / (1 + d8 * v8);
  }
  for (let index = countAtMost(hz, mergerHz); index < end; index++) {
    amplitude[index] *= planckTaper(Math.max(0, hz[index] / mergerHz - 1) / (TAPER_END - 1));
  }
  amplitude.fill(0, end, hz.length);
}
