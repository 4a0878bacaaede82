// Banks in the space where a squared distance is a mismatch (Aubin et al., appendix A.2). They never depend on a seed.

import packedBalls from "#kernels/packed-balls";
import { TWO_PI } from "../numerics/constants.ts";
import { halton } from "../numerics/random.ts";
import { BALLS } from "./balls.ts";
import type { Point } from "./packing.ts";

export interface UniversalBank {
  points: Point[];
  /** S: each axis is stretched by this much in the projection. */
  scale: Point;
  /** The density with which points were placed, relative to that at the centre. */
  logDensityAt(point: Point): number;
}

const uniformBanks = new Map<string, UniversalBank>();

/** Points that fill a ball evenly. */
export function uniformBank(name: keyof typeof BALLS): UniversalBank {
  const bank = uniformBanks.get(name) ?? {
    points: JSON.parse(packedBalls[name]),
    scale: BALLS[name].scale,
    logDensityAt: () => 0,
  };
  uniformBanks.set(name, bank);
  return bank;
}

/** A Halton sequence made normal (Box and Muller): as even as a packing, with a density that is known exactly. */
function normalPoint(index: number): Point {
  const planeRadius = Math.sqrt(-2 * Math.log(halton(index, 0)));
  const angle = TWO_PI * halton(index, 1);
  const third = Math.sqrt(-2 * Math.log(halton(index, 2))) * Math.cos(TWO_PI * halton(index, 3));
  return [planeRadius * Math.cos(angle), planeRadius * Math.sin(angle), third];
}

const normalPoints: Point[] = [];

/** Points with the density exp(−|U|² / 2 width²): that of equation 16, with width = 1 / (√2 ρ̃). */
export function gaussianBank(count: number, width: number): UniversalBank {
  while (normalPoints.length < count) normalPoints.push(normalPoint(normalPoints.length));
  return {
    points: normalPoints.slice(0, count).map((point) => [width * point[0], width * point[1], width * point[2]]),
    scale: [1, 1, 1],
    logDensityAt: (point) => -(point[0] * point[0] + point[1] * point[1] + point[2] * point[2]) / (2 * width * width),
  };
}

/** The width of a bank that follows the likelihood, broadened and capped as in equation 17. */
export function likelihoodWidth(meanSnr: number): number {
  const safetyFactor = 0.4;
  const largestSnr = 15;
  const effectiveSnr = (largestSnr * safetyFactor * meanSnr) / (safetyFactor * meanSnr + largestSnr);
  return 1 / (Math.SQRT2 * effectiveSnr);
}
