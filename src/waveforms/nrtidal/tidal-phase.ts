import { quickExp } from "../../numerics/elementary.ts";
import type { Tides } from "../full-binary.ts";
import type { ScaledBinary } from "../scaled-binary.ts";
import { loveStep, type Pade, padeOf } from "./fits.ts";

const SCAN_STEPS = 6;
const BISECTIONS = 16;
/** Relative to v, for a derivative. */
const SMALL_STEP = 1e-6;

const oneVelocity = new Float64Array(1);
const onePhase = new Float64Array(1);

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

  constructor(binary: ScaledBinary, tides: Tides, coupling: number) {
    const { height, steepness, centreMOmega } = loveStep(binary.x1 / binary.x2, coupling);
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

  /** Adds the phase at v = `scale` · `values`, up to but not including the index `end`. */
  addTo(phase: Float64Array, scale: number, values: Float64Array, end: number): void {
    // In local constants, V8 keeps these unboxed through the loop.
    const { scale: a0, n2: a2, n3: a3, n4: a4, n5: a5, n6: a6, d2: c2, d3: c3 } = this.first;
    const { scale: b0, n2: b2, n3: b3, n4: b4, n5: b5, n6: b6, d2, d3 } = this.second;
    const { height, steepness, odds, stepAtZero, slopeAtZero } = this;
    for (let index = 0; index < end; index++) {
      const v = scale * values[index];
      const v2 = v * v;
      const mOmega = 2 * v2 * v;
      const step = 1 / (1 + odds * quickExp(-steepness * mOmega));
      const enhancement = 1 + height * (step - stepAtZero - slopeAtZero * mOmega);
      const aboveFirst = a0 * (1 + v2 * (a2 + v * a3 + v2 * (a4 + v * a5 + v2 * a6)));
      const aboveSecond = b0 * (1 + v2 * (b2 + v * b3 + v2 * (b4 + v * b5 + v2 * b6)));
      const belowFirst = 1 + v2 * (c2 + v * c3);
      const belowSecond = 1 + v2 * (d2 + v * d3);
      const both = (aboveFirst * belowSecond + aboveSecond * belowFirst) / (belowFirst * belowSecond);
      phase[index] += enhancement * v2 * v2 * v * both;
    }
  }

  at(v: number): number {
    oneVelocity[0] = v;
    onePhase[0] = 0;
    this.addTo(onePhase, 1, oneVelocity, 1);
    return onePhase[0];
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
