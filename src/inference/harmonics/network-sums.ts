// For one direction and time: draws the polarization angle, and sums the detectors' overlaps and norms for it.
import { quickCosine, quickSine } from "../../numerics/elementary.ts";
import { NORM_TERMS, NORMS_PER_DETECTOR, type Response } from "./filter.ts";
import { FLOATS_PER_SIGHT, FLOATS_PER_TIME, FLOATS_PER_WAVE } from "./kernels/layout.ts";
import type { SeriesWindow } from "./windows.ts";
import { DOMINANT } from "./workspace.ts";

const REGULARISER = 1e-6;

/** The results are fields, so that nothing is allocated. */
export class NetworkSums {
  /** By harmonic, the real and imaginary part of Z. At 1 Mpc, ⟨d|h⟩ is Re Σ Z exp(−imφ). */
  readonly overlaps = new Float64Array(8);
  /** The terms of ⟨h|h⟩ in φ. */
  readonly norms = new Float64Array(NORM_TERMS);
  /** Of twice the polarization angle, up to a common sign. */
  cosine = 0;
  sine = 0;
  /** By harmonic: Z at ψ = 0, and at ψ = π/4. Those are A and B. */
  private readonly atZero = new Float64Array(8);
  private readonly atEighth = new Float64Array(8);

  constructor(private readonly windows: SeriesWindow[]) {}

  /** Returns the prior's density of the angle over the proposal's; 0 if an arrival falls outside its series. */
  draw(response: Response, sight: Float64Array, seconds: number, power: number, uniform: number): number {
    if (!this.sumOverlaps(response.series, sight, seconds)) return 0;
    const weight = this.drawAngle(response.norms, sight, power, uniform);
    const { cosine, sine, overlaps, norms, atZero, atEighth } = this;
    const given = response.norms;
    for (let part = 0; part < overlaps.length; part++) overlaps[part] = cosine * atZero[part] + sine * atEighth[part];
    for (let term = 0; term < NORM_TERMS; term++) norms[term] = 0;
    for (let detector = 0; detector < this.windows.length; detector++) {
      const at = detector * FLOATS_PER_SIGHT;
      const plus = cosine * sight[at + 1] + sine * sight[at + 2];
      const cross = cosine * sight[at + 2] - sine * sight[at + 1];
      for (let term = 0, place = detector * NORMS_PER_DETECTOR; term < NORM_TERMS; term++, place += 3) {
        norms[term] += plus * (plus * given[place] + cross * given[place + 2]) + cross * cross * given[place + 1];
      }
    }
    return weight;
  }

  private sumOverlaps(series: Float32Array, sight: Float64Array, seconds: number): boolean {
    const { atZero, atEighth, windows } = this;
    for (let part = 0; part < atZero.length; part++) {
      atZero[part] = 0;
      atEighth[part] = 0;
    }
    for (let detector = 0; detector < windows.length; detector++) {
      const { rateHz, centre, lastPosition, firstSample } = windows[detector];
      const position = (seconds + sight[detector * FLOATS_PER_SIGHT]) * rateHz + centre;
      if (!(position >= 1 && position <= lastPosition)) return false;
      const plus = sight[detector * FLOATS_PER_SIGHT + 1];
      const cross = sight[detector * FLOATS_PER_SIGHT + 2];
      // The cubic B-spline through samples at −1, 0, 1 and 2.
      const x = position - (position | 0);
      const rest = 1 - x;
      const first = (rest * rest * rest) / 6;
      const second = 2 / 3 + x * x * (x / 2 - 1);
      const fourth = (x * x * x) / 6;
      const third = 1 - first - second - fourth;
      const start = (firstSample + (position | 0) - 1) * FLOATS_PER_TIME;
      for (let part = 0; part < atZero.length; part++) {
        const at = start + (part >> 1) * FLOATS_PER_WAVE + (part & 1);
        const early = first * series[at] + second * series[at + FLOATS_PER_TIME];
        const ofPlus = early + third * series[at + 2 * FLOATS_PER_TIME] + fourth * series[at + 3 * FLOATS_PER_TIME];
        const next = at + 2;
        const before = first * series[next] + second * series[next + FLOATS_PER_TIME];
        const ofCross =
          before + third * series[next + 2 * FLOATS_PER_TIME] + fourth * series[next + 3 * FLOATS_PER_TIME];
        atZero[part] += plus * ofPlus + cross * ofCross;
        atEighth[part] += cross * ofPlus - plus * ofCross;
      }
    }
    return true;
  }

  /**
   * With u = (cos 2ψ, sin 2ψ), the second harmonic's squared SNR is uᵀQu / uᵀGu. It falls from its peak λ as uᵀ(λG − Q)u.
   * The draw has the density 1 / uᵀΛu, a wrapped Cauchy distribution as wide as that peak.
   */
  private drawAngle(norms: Float64Array, sight: Float64Array, power: number, uniform: number): number {
    let gramA = 0;
    let gramB = 0;
    let gramMixed = 0;
    for (let detector = 0; detector < this.windows.length; detector++) {
      const plus = sight[detector * FLOATS_PER_SIGHT + 1];
      const cross = sight[detector * FLOATS_PER_SIGHT + 2];
      const at = detector * NORMS_PER_DETECTOR + 3 * NORM_TERMS;
      const mixed = plus * cross * norms[at + 2];
      gramA += plus * plus * norms[at] + cross * cross * norms[at + 1] + mixed;
      gramB += cross * cross * norms[at] + plus * plus * norms[at + 1] - mixed;
      gramMixed += plus * cross * (norms[at] - norms[at + 1]) + ((cross * cross - plus * plus) * norms[at + 2]) / 2;
    }
    const trace = gramA + gramB;
    gramA += REGULARISER * trace;
    gramB += REGULARISER * trace;
    const aReal = this.atZero[2 * DOMINANT];
    const aImag = this.atZero[2 * DOMINANT + 1];
    const bReal = this.atEighth[2 * DOMINANT];
    const bImag = this.atEighth[2 * DOMINANT + 1];
    const aPower = aReal * aReal + aImag * aImag;
    const bPower = bReal * bReal + bImag * bImag;
    const inPhase = aReal * bReal + aImag * bImag;
    const outOfPhase = aImag * bReal - aReal * bImag;
    const inverse = 1 / (gramA * gramB - gramMixed * gramMixed);
    const mean = inverse * ((gramB * aPower + gramA * bPower) / 2 - gramMixed * inPhase);
    const peak = mean + Math.sqrt(Math.max(0, mean * mean - inverse * outOfPhase * outOfPhase));

    // Λ = L Lᵀ, with L = [[first, 0], [mixed, second]]. An even direction e gives u along L⁻ᵀ e.
    const scale = (2 * power) / trace;
    const first = Math.sqrt(1 + scale * (peak * gramA - aPower));
    const mixed = (scale * (peak * gramMixed - inPhase)) / first;
    const second = Math.sqrt(1 + scale * (peak * gramB - bPower) - mixed * mixed);
    const sine = quickSine(Math.PI * uniform) / second;
    const cosine = (quickCosine(Math.PI * uniform) - mixed * sine) / first;
    const inverseSquared = 1 / (cosine * cosine + sine * sine);
    this.cosine = cosine * Math.sqrt(inverseSquared);
    this.sine = sine * Math.sqrt(inverseSquared);
    return inverseSquared / (first * second);
  }
}
