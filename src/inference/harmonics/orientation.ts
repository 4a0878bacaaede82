// For one direction and time: draws the polarization angle, the orbital phase and the distance near where the data want
// them, and gives the exact likelihood of that whole point with the weight that makes the draw unbiased.
import { clamp } from "../../numerics/arrays.ts";
import { TWO_PI } from "../../numerics/constants.ts";
import { quickCosine, quickExp, quickSine } from "../../numerics/elementary.ts";
import { FAINTEST_SNR } from "../coherent/distance-weights.ts";
import type { Network } from "./arrivals.ts";
import type { Response } from "./filter.ts";
import { NetworkSums } from "./network-sums.ts";
import type { SeriesWindow } from "./windows.ts";
import { DOMINANT } from "./workspace.ts";

/** For ψ, the branch, φ and the distance. */
export const UNIFORMS_PER_DRAW = 4;

/** The second harmonic is the same after a quarter turn of both φ and ψ. Only the others tell these branches apart. */
const BRANCHES = 4;
const QUARTER_TURN = Math.PI / 2;
const LEAST_BRANCH_CHANCE = 0.02;
const BRANCH_POWER = 0.9;
const LONGEST_STEP = 0.5;
/** The scale of a logistic distribution that covers a normal one of unit width. */
const LOGISTIC_SCALE = 0.65;

/** After `draw`, the likelihood's estimate is `weight` · exp(`logLikelihood`). Nothing is allocated. */
export class OrientationSampler {
  weight = 0;
  logLikelihood = 0;
  distanceMpc = 0;
  private radians = 0;
  private sign = 1;
  private readonly sums: NetworkSums;
  /** ⟨d|h⟩ and ⟨h|h⟩ at the last phase that was tried, each with its first two derivatives. */
  private readonly overlap = new Float64Array(3);
  private readonly norm = new Float64Array(3);
  /** By branch. */
  private readonly chances = new Float64Array(BRANCHES);
  private readonly steps = new Float64Array(BRANCHES);
  private readonly curvatures = new Float64Array(BRANCHES);

  constructor(
    windows: SeriesWindow[],
    private readonly prior: Pick<Network, "distanceMaxMpc" | "distanceWeight">,
  ) {
    this.sums = new NetworkSums(windows);
  }

  get phase(): number {
    return (this.radians + 2 * TWO_PI) % TWO_PI;
  }

  get psi(): number {
    return (Math.atan2(this.sign * this.sums.sine, this.sign * this.sums.cosine) / 2 + Math.PI) % Math.PI;
  }

  /** `power` is what the second harmonic's likelihood is raised to, as a guide. */
  draw(response: Response, sight: Float64Array, seconds: number, power: number, uniforms: Float64Array): void {
    this.weight = this.sums.draw(response, sight, seconds, power, uniforms[0]);
    if (this.weight > 0) this.weight *= this.drawPhase(uniforms[1], uniforms[2]);
    if (this.weight > 0) this.weight *= this.drawDistance(uniforms[3]);
    if (!(this.weight > 0)) this.weight = 0;
  }

  /** Each branch covers half a turn of φ, for one sign of (cos 2ψ, sin 2ψ). One step of Newton's finds its peak. */
  private drawPhase(branchUniform: number, uniform: number): number {
    const { overlap, norm, chances, steps, curvatures } = this;
    const { overlaps } = this.sums;
    const firstPeak = Math.atan2(overlaps[2 * DOMINANT + 1], overlaps[2 * DOMINANT]) / 2;
    let highest = 0;
    for (let branch = 0; branch < BRANCHES; branch++) {
      this.tryPhase(firstPeak + branch * QUARTER_TURN, branch);
      const nearness = Math.max(0, overlap[0]) / norm[0];
      const squaredSnr = nearness * overlap[0];
      const slope = nearness * (overlap[1] - (nearness * norm[1]) / 2);
      curvatures[branch] = 2 + Math.max(2 * squaredSnr, nearness * ((nearness * norm[2]) / 2 - overlap[2]));
      steps[branch] = clamp(slope / curvatures[branch], -LONGEST_STEP, LONGEST_STEP);
      chances[branch] = squaredSnr / 2 + steps[branch] * (slope - (curvatures[branch] * steps[branch]) / 2);
      highest = Math.max(highest, chances[branch]);
    }
    let total = 0;
    for (let branch = 0; branch < BRANCHES; branch++) {
      chances[branch] = LEAST_BRANCH_CHANCE + quickExp(Math.max(-30, BRANCH_POWER * (chances[branch] - highest)));
      total += chances[branch];
    }
    let branch = 0;
    for (let left = branchUniform * total - chances[0]; left > 0 && branch < BRANCHES - 1; left -= chances[branch])
      branch++;

    const scale = LOGISTIC_SCALE / Math.sqrt(curvatures[branch]) + Math.abs(steps[branch]) / 8;
    const offset = steps[branch] + scale * Math.log(uniform / (1 - uniform));
    if (!(Math.abs(offset) < QUARTER_TURN)) return 0;
    this.tryPhase(firstPeak + branch * QUARTER_TURN + offset, branch);
    return (scale * total) / (2 * TWO_PI * uniform * (1 - uniform) * chances[branch]);
  }

  private tryPhase(radians: number, branch: number): void {
    const { overlaps, norms } = this.sums;
    const sign = 1 - 2 * (branch & 1);
    const cos1 = quickCosine(radians);
    const sin1 = quickSine(radians);
    const cos2 = cos1 * cos1 - sin1 * sin1;
    const sin2 = 2 * sin1 * cos1;
    const cos3 = cos2 * cos1 - sin2 * sin1;
    const sin3 = sin2 * cos1 + cos2 * sin1;
    const cos4 = cos2 * cos2 - sin2 * sin2;
    const sin4 = 2 * sin2 * cos2;

    const first = overlaps[0] * cos1 + overlaps[1] * sin1;
    const second = overlaps[2] * cos2 + overlaps[3] * sin2;
    const third = overlaps[4] * cos3 + overlaps[5] * sin3;
    const fourth = overlaps[6] * cos4 + overlaps[7] * sin4;
    const lowSlope = overlaps[1] * cos1 - overlaps[0] * sin1 + 2 * (overlaps[3] * cos2 - overlaps[2] * sin2);
    const highSlope = 3 * (overlaps[5] * cos3 - overlaps[4] * sin3) + 4 * (overlaps[7] * cos4 - overlaps[6] * sin4);
    this.overlap[0] = sign * (first + second + third + fourth);
    this.overlap[1] = sign * (lowSlope + highSlope);
    this.overlap[2] = -sign * (first + 4 * second + 9 * third + 16 * fourth);

    const oneApart = norms[1] * cos1 + norms[2] * sin1;
    const twoApart = norms[3] * cos2 + norms[4] * sin2;
    const threeApart = norms[5] * cos3 + norms[6] * sin3;
    const nearSlope = norms[2] * cos1 - norms[1] * sin1 + 2 * (norms[4] * cos2 - norms[3] * sin2);
    this.norm[0] = norms[0] + oneApart + twoApart + threeApart;
    this.norm[1] = nearSlope + 3 * (norms[6] * cos3 - norms[5] * sin3);
    this.norm[2] = -(oneApart + 4 * twoApart + 9 * threeApart);
    this.radians = radians;
    this.sign = sign;
  }

  /** In the optimal SNR ρ, distance² is 3 ρ₀³ / ρ⁴ from its value ρ₀ at the farthest distance, and ln L is xρ − ρ² / 2. */
  private drawDistance(uniform: number): number {
    const amplitudeMpc = Math.sqrt(this.norm[0]);
    const matched = this.overlap[0] / amplitudeMpc;
    const farthest = amplitudeMpc / this.prior.distanceMaxMpc;
    const least = Math.max(FAINTEST_SNR, farthest);
    // The prior widens a faint peak, and a limit short of the peak narrows what is left of it.
    const scale = (LOGISTIC_SCALE * (1 + 8 / (matched * matched + 4))) / (1 + Math.max(0, least - matched) / 3);
    const centre = Math.max(matched - 4 / Math.max(matched, 2), least - scale);
    const above = uniform / (1 + quickExp(Math.max(-40, (least - centre) / scale)));
    const snr = centre + scale * Math.log((1 - above) / above);
    const ratio = farthest / snr;
    this.distanceMpc = amplitudeMpc / snr;
    this.logLikelihood = snr * (matched - snr / 2);
    const weight = this.prior.distanceWeight?.(this.distanceMpc) ?? 1;
    return (3 * weight * ratio * ratio * ratio * scale) / (snr * uniform * (1 - above));
  }
}
