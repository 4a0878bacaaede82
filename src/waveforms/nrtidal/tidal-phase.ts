import { quickExp } from "../../numerics/elementary.ts";
import type { Tides } from "../full-binary.ts";
import type { ScaledBinary } from "../scaled-binary.ts";
import { effectiveCoupling, loveStep, type Pade, padeOf } from "./fits.ts";

const SCAN_STEPS = 6;
const BISECTIONS = 16;
/** Relative to v, for a derivative. */
const SMALL_STEP = 1e-6;

function numerator({ scale, n2, n3, n4, n5, n6 }: Pade, v: number): number {
  return scale * (1 + v * v * (n2 + v * (n3 + v * (n4 + v * (n5 + v * n6)))));
}

function denominator({ d2, d3 }: Pade, v: number): number {
  return 1 + v * v * (d2 + v * d3);
}

/** The phase that the tides of both bodies add, as a function of v = (π M f)^(1/3). */
export class TidalPhase {
  private readonly first: Pade;
  private readonly second: Pade;
  private readonly height: number;
  private readonly steepness: number;
  /** The logistic step is 1 / (1 + odds · exp(−steepness · M ω)). */
  private readonly odds: number;
  /** Its tangent at zero frequency is taken out, so that slow tides stay static. */
  private readonly stepAtZero: number;
  private readonly slopeAtZero: number;

  constructor(binary: ScaledBinary, tides: Tides) {
    const { height, steepness, centreMOmega } = loveStep(binary.x1 / binary.x2, effectiveCoupling(binary, tides));
    const odds = Math.exp(steepness * centreMOmega);
    const stepAtZero = 1 / (1 + odds);
    this.first = padeOf(binary.x1, tides.lambda1);
    this.second = padeOf(binary.x2, tides.lambda2);
    this.height = height;
    this.steepness = steepness;
    this.odds = odds;
    this.stepAtZero = stepAtZero;
    this.slopeAtZero = steepness * stepAtZero * (1 - stepAtZero);
  }

  at(v: number): number {
    const { first, second } = this;
    const vCubed = v * v * v;
    const mOmega = 2 * vCubed;
    const step = 1 / (1 + this.odds * quickExp(-this.steepness * mOmega));
    const enhancement = 1 + this.height * (step - this.stepAtZero - this.slopeAtZero * mOmega);
    const belowFirst = denominator(first, v);
    const belowSecond = denominator(second, v);
    const above = numerator(first, v) * belowSecond + numerator(second, v) * belowFirst;
    return (enhancement * vCubed * v * v * above) / (belowFirst * belowSecond);
  }

  /** The derivative with respect to v. */
  slopeAt(v: number): number {
    return (this.at(v * (1 + SMALL_STEP)) - this.at(v * (1 - SMALL_STEP))) / (2 * v * SMALL_STEP);
  }

  /** With strong tides the fit turns round near the merger, and runs into a pole. The first such turn, if any. */
  turnBetween(lowV: number, highV: number): number | undefined {
    if (!this.fallsAt(lowV)) return lowV;
    let width = (highV - lowV) / SCAN_STEPS;
    let steps = 0;
    while (steps < SCAN_STEPS && this.fallsAt(lowV + (steps + 1) * width)) steps++;
    if (steps === SCAN_STEPS) return undefined;
    let falling = lowV + steps * width;
    for (let bisection = 0; bisection < BISECTIONS; bisection++) {
      width /= 2;
      if (this.fallsAt(falling + width)) falling += width;
    }
    return falling;
  }

  private fallsAt(v: number): boolean {
    return denominator(this.first, v) > 0 && denominator(this.second, v) > 0 && this.slopeAt(v) < 0;
  }
}
