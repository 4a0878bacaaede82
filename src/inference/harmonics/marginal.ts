// One source's likelihood, averaged over direction, time, polarization angle, orbital phase and distance. Hundreds of
// directions and times get a rough likelihood, by which a few are picked for the exact one. The estimate is unbiased.
import { LANES } from "../../numerics/kernel.ts";
import type { Random } from "../../numerics/random.ts";
import type { Estimate } from "../sampler/target.ts";
import type { ViewedBinary } from "../spaces/viewed.ts";
import { ArrivalSampler, type DirectionPool, guidingPower, type Network } from "./arrivals.ts";
import type { HarmonicFilter } from "./filter.ts";
import { FLOATS_PER_SIGHT } from "./kernels/layout.ts";
import { OrientationSampler, UNIFORMS_PER_DRAW } from "./orientation.ts";
import { kernel, MOST_DRAWS, POOL_SIZE } from "./workspace.ts";

/** This share of the picks ignores the rough likelihood, which knows nothing of the other harmonics. */
const BLIND_SHARE = 0.05;

/** All that a `ViewedBinary` leaves open. */
export interface Extrinsic {
  ra: number;
  dec: number;
  psi: number;
  phase: number;
  distanceMpc: number;
  /** The arrival at the first detector, from the candidate's time. */
  seconds: number;
}

/** With one extrinsic draw, chosen by its weight. */
export interface Evaluation extends Estimate, Extrinsic {
  /** Of the whole point. */
  pointLogLikelihood: number;
  /** How far towards either end of the first detector's window the arrival lies, from 0 to 1. */
  lateness: number;
  /** The relative variance of the estimate, from the draws and from the picks. */
  drawVariance: number;
  pickVariance: number;
  /** Counts the changes to the filter and the draws. */
  generation: number;
}

export interface Effort {
  /** A multiple of four. */
  drawCount: number;
  pickCount: number;
  generation: number;
}

export class Marginaliser {
  private readonly arrivals: ArrivalSampler;
  private readonly orientation: OrientationSampler;
  private readonly chances = new Float64Array(MOST_DRAWS);
  private readonly uniforms = new Float64Array(UNIFORMS_PER_DRAW);

  constructor(
    private readonly filter: HarmonicFilter,
    private readonly network: Network,
    private readonly pool: DirectionPool,
    private readonly effort: Effort,
  ) {
    this.arrivals = new ArrivalSampler(filter);
    this.orientation = new OrientationSampler(filter.windows, network);
  }

  evaluate(source: ViewedBinary, random: Random): Evaluation {
    const { filter, pool, orientation, chances } = this;
    const { drawCount, pickCount, generation } = this.effort;
    filter.run(source);
    const power = guidingPower(filter.response, this.network);
    const first = LANES * random.index((POOL_SIZE - drawCount) / LANES + 1);
    this.arrivals.draw(drawCount, random.uniform(), power);
    const drawVariance = this.findChances(first, power);
    const evaluation = { ...NO_SIGNAL, drawVariance, generation };
    if (!(drawVariance > 0)) return evaluation;

    // The sums are kept relative to exp(scale), which follows the largest log-likelihood.
    let scale = Number.NEGATIVE_INFINITY;
    let [total, squares] = [0, 0];
    let left = random.uniform() / pickCount;
    for (let draw = 0; draw < drawCount; draw++) {
      for (left -= chances[draw]; left < 0; left += 1 / pickCount) {
        this.orient(first, draw, power, random);
        if (orientation.weight === 0) continue;
        if (orientation.logLikelihood > scale) {
          const shrink = Math.exp(scale - orientation.logLikelihood);
          total *= shrink;
          squares *= shrink * shrink;
          scale = orientation.logLikelihood;
        }
        const weight = (orientation.weight * pool.weights[first + draw] * this.arrivals.weights[draw]) / chances[draw];
        const term = weight * Math.exp(orientation.logLikelihood - scale);
        total += term;
        squares += term * term;
        if (random.uniform() * total < term) this.keep(evaluation, first, draw);
      }
    }
    if (!(total > 0)) return evaluation;
    evaluation.logLikelihood = scale + Math.log(total / (drawCount * pickCount));
    evaluation.pickVariance = squares / (total * total) - 1 / pickCount;
    return evaluation;
  }

  /** Each draw's chance of being picked. Returns the sum of their squares. */
  private findChances(first: number, power: number): number {
    const { series, stations, sights, seconds, squaredSnrs, guides } = this.filter.workspace.shared;
    const { chances, pool, arrivals } = this;
    const { drawCount } = this.effort;
    const { length } = this.filter.windows;
    const stretch = sights.subarray(first * length * FLOATS_PER_SIGHT);
    kernel.functions.guide(series, stations, length, stretch, seconds, drawCount, power, squaredSnrs, guides);
    let [total, squares] = [0, 0];
    for (let draw = 0; draw < drawCount; draw++) {
      chances[draw] = guides[draw] * pool.weights[first + draw] * arrivals.weights[draw];
      total += chances[draw];
      squares += chances[draw] * chances[draw];
    }
    const scale = (1 - BLIND_SHARE) / total;
    for (let draw = 0; draw < drawCount; draw++) chances[draw] = scale * chances[draw] + BLIND_SHARE / drawCount;
    return squares / (total * total);
  }

  private orient(first: number, draw: number, power: number, random: Random): void {
    const { filter, uniforms } = this;
    const sight = this.pool.sights[first + draw];
    const seconds = this.arrivals.seconds[draw];
    for (let detector = 0; detector < filter.windows.length; detector++) {
      filter.complete(detector, seconds + sight[detector * FLOATS_PER_SIGHT]);
    }
    for (let index = 0; index < UNIFORMS_PER_DRAW; index++) uniforms[index] = random.uniform();
    this.orientation.draw(filter.response, sight, seconds, power, uniforms);
  }

  private keep(evaluation: Evaluation, first: number, draw: number): void {
    const { orientation, filter } = this;
    const seconds = this.arrivals.seconds[draw];
    evaluation.ra = this.pool.directions[first + draw].ra;
    evaluation.dec = this.pool.directions[first + draw].dec;
    evaluation.psi = orientation.psi;
    evaluation.phase = orientation.phase;
    evaluation.distanceMpc = orientation.distanceMpc;
    evaluation.seconds = filter.setup.reference.seconds + seconds - filter.response.shiftSeconds;
    evaluation.pointLogLikelihood = orientation.logLikelihood;
    evaluation.lateness = (Math.abs(seconds) * filter.windows[0].rateHz) / (filter.windows[0].centre - 1);
  }
}

const NO_SIGNAL: Evaluation = {
  logLikelihood: Number.NEGATIVE_INFINITY,
  pointLogLikelihood: Number.NEGATIVE_INFINITY,
  ra: Number.NaN,
  dec: Number.NaN,
  psi: Number.NaN,
  phase: Number.NaN,
  distanceMpc: Number.NaN,
  seconds: Number.NaN,
  lateness: Number.NaN,
  drawVariance: Number.NaN,
  pickVariance: Number.NaN,
  generation: 0,
};
