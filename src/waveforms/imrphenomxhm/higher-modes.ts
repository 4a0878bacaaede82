// All that sets the four higher modes apart from each other.
import type { Fit } from "../imrphenomxas/fit.ts";
import type { ScaledBinary } from "../scaled-binary.ts";
import type { AmplitudeFit } from "./amplitude-fit.ts";
import * as amplitude21 from "./fits/amplitude-21.ts";
import * as amplitude32 from "./fits/amplitude-32.ts";
import * as amplitude33 from "./fits/amplitude-33.ts";
import * as amplitude44 from "./fits/amplitude-44.ts";
import * as phase21 from "./fits/phase-21.ts";
import * as phase32 from "./fits/phase-32.ts";
import * as phase33 from "./fits/phase-33.ts";
import * as phase44 from "./fits/phase-44.ts";
import * as quasinormal from "./fits/quasinormal-modes.ts";
import { isPositive21, type ModeSeries, series21, series32, series33, series44 } from "./post-newtonian.ts";

export interface HigherMode {
  l: number;
  m: number;
  quasinormal: quasinormal.QuasinormalMode;
  series(binary: ScaledBinary): ModeSeries;
  /** The mode's sign in LAL's convention, which the phase carries. */
  isPositive(binary: ScaledBinary): boolean;
  inspiralAmplitudes: readonly AmplitudeFit[];
  /** Fractions of the way from inspiral to ringdown. An end that stands twice is joined with a continuous slope. */
  bridgeNodes: readonly number[];
  bridgeAmplitudes: readonly AmplitudeFit[];
  intermediateSlopes: readonly Fit[];
}

/** A mode whose ringdown is one quasinormal mode. */
export interface UnmixedMode extends HigherMode {
  ringdownAmplitudes: readonly AmplitudeFit[];
  /** The multiple of the ringdown phase's fitted term in 1 / (M f). */
  ringdownInverse: number;
}

const EVERY_FIFTH = [0, 0, 1 / 5, 2 / 5, 3 / 5, 4 / 5, 1, 1];

export const MODE_21: UnmixedMode = {
  l: 2,
  m: 1,
  quasinormal: quasinormal.MODE_21,
  series: series21,
  isPositive: isPositive21,
  inspiralAmplitudes: amplitude21.INSPIRAL,
  // This amplitude can dip to zero, and a polynomial of higher degree would ring.
  bridgeNodes: [0, 1 / 5, 3 / 5, 1, 1],
  bridgeAmplitudes: amplitude21.INTERMEDIATE,
  intermediateSlopes: phase21.INTERMEDIATE,
  ringdownAmplitudes: amplitude21.RINGDOWN,
  ringdownInverse: 1 / 3,
};

export const MODE_33: UnmixedMode = {
  l: 3,
  m: 3,
  quasinormal: quasinormal.MODE_33,
  series: series33,
  isPositive: () => false,
  inspiralAmplitudes: amplitude33.INSPIRAL,
  bridgeNodes: EVERY_FIFTH,
  bridgeAmplitudes: amplitude33.INTERMEDIATE,
  intermediateSlopes: phase33.INTERMEDIATE,
  ringdownAmplitudes: amplitude33.RINGDOWN,
  ringdownInverse: 2,
};

export const MODE_32: HigherMode = {
  l: 3,
  m: 2,
  quasinormal: quasinormal.MODE_32,
  series: series32,
  isPositive: () => false,
  inspiralAmplitudes: amplitude32.INSPIRAL,
  bridgeNodes: EVERY_FIFTH,
  bridgeAmplitudes: amplitude32.INTERMEDIATE,
  intermediateSlopes: phase32.INTERMEDIATE,
};

export const MODE_44: UnmixedMode = {
  l: 4,
  m: 4,
  quasinormal: quasinormal.MODE_44,
  series: series44,
  isPositive: () => true,
  inspiralAmplitudes: amplitude44.INSPIRAL,
  bridgeNodes: EVERY_FIFTH,
  bridgeAmplitudes: amplitude44.INTERMEDIATE,
  intermediateSlopes: phase44.INTERMEDIATE,
  ringdownAmplitudes: amplitude44.RINGDOWN,
  ringdownInverse: 2,
};
