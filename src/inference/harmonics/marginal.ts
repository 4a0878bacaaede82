// One source's likelihood, averaged over direction, time, polarization angle, orbital phase and distance. Hundreds of
// directions and times get a rough likelihood, by which some are picked for the exact one. The estimate is unbiased.
import { quickExp } from "../../numerics/elementary.ts";
import { LANES } from "../../numerics/kernel.ts";
import type { Random } from "../../numerics/random.ts";
import type { Estimate } from "../sampler/target.ts";
import type { ViewedBinary } from "../spaces/viewed.ts";
import { ArrivalSampler, type DirectionPool, guidingPower, type Network, sightPlace } from "./arrivals.ts";
import type { HarmonicFilter } from "./filter.ts";
import { FLOATS_PER_SIGHT, UNIFORMS_PER_DRAW } from "./kernels/layout.ts";
import { Orientations } from "./orientation.ts";
import { kernel, MOST_DRAWS, MOST_PICKS, POOL_SIZE } from "./workspace.ts";

/** This share of the picks ignores the rough likelihood, which knows nothing of the other harmonics. */
const BLIND_SHARE = 0.05;
/** A pick this many e-folds under the best adds nothing. */
const NEGLIGIBLE_LOG_LIKELIHOOD = 40;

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
  /** Multiples of four. */
  drawCount: number;
  pickCount: number;
  generation: number;
}

export class Marginaliser {
  private readonly arrivals: ArrivalSampler;
  private readonly orientations: Orientations;
  private readonly chances = new Float64Array(MOST_DRAWS);
  /** By pick: its draw, and its term of the estimate. */
  private readonly picks = new Int32Array(MOST_PICKS);
  private readonly terms = new Float64Array(MOST_PICKS);
  private readonly uniforms = new Float64Array(UNIFORMS_PER_DRAW);

  constructor(
    private readonly filter: HarmonicFilter,
    private readonly network: Network,
    private readonly pool: DirectionPool,
    private readonly effort: Effort,
  ) {
    this.arrivals = new ArrivalSampler(filter);
    this.orientations = new Orientations(filter, network, "spread");
  }

  evaluate(source: ViewedBinary, random: Random): Evaluation {
    const { filter, orientations, picks, terms, uniforms } = this;
    const { drawCount, pickCount, generation } = this.effort;
    filter.run(source);
    const power = guidingPower(filter, this.network);
    const first = LANES * random.index((POOL_SIZE - drawCount) / LANES + 1);
    this.arrivals.draw(drawCount, random.uniform(), power);
    const roughVariance = this.findChances(first, power);
    const evaluation = { ...NO_SIGNAL, drawVariance: roughVariance, generation };
    if (!(roughVariance > 0)) return evaluation;

    this.pick(first, random.uniform());
    for (let index = 0; index < UNIFORMS_PER_DRAW; index++) uniforms[index] = random.uniform();
    orientations.draw(filter.workspace.shared.pickedSights, pickCount, power, uniforms);
    const logScale = this.findTerms(first);
    // A draw's picks follow one another. The products of their terms measure the variance that more picks cannot cure.
    let [total, squares, products, ofDraw] = [0, 0, 0, 0];
    for (let pick = 0; pick < pickCount; pick++) {
      if (pick > 0 && picks[pick] !== picks[pick - 1]) ofDraw = 0;
      products += 2 * terms[pick] * ofDraw;
      ofDraw += terms[pick];
      total += terms[pick];
      squares += terms[pick] * terms[pick];
    }
    if (!(total > 0)) return evaluation;
    evaluation.logLikelihood = logScale + Math.log(total / (drawCount * pickCount));
    evaluation.drawVariance = Math.max(roughVariance, products / (total * total));
    evaluation.pickVariance = squares / (total * total) - 1 / pickCount;
    let kept = 0;
    for (let left = random.uniform() * total - terms[0]; left >= 0 && kept < pickCount - 1; left -= terms[kept]) kept++;
    this.keep(evaluation, first, kept);
    return evaluation;
  }

  /** Each draw's chance of being picked. Returns the sum of their squares. */
  private findChances(first: number, power: number): number {
    const { series, stations, sights, seconds, squaredSnrs, guides } = this.filter.workspace.shared;
    const { chances, pool, arrivals } = this;
    const { drawCount } = this.effort;
    const { length } = this.filter.windows;
    const stretch = sights.subarray(first * length * FLOATS_PER_SIGHT);
    kernel.functions.guide(
      series,
      stations,
      length,
      stretch,
      seconds,
      drawCount,
      this.filter.guiding,
      power,
      squaredSnrs,
      guides,
    );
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

  /** At the quantiles (index + offset) / count of the chances. */
  private pick(first: number, offset: number): void {
    const { sights, pickedSights } = this.filter.workspace.shared;
    const { chances, picks, arrivals, orientations } = this;
    const { drawCount, pickCount } = this.effort;
    const detectorCount = this.filter.windows.length;
    let [draw, reached] = [0, chances[0]];
    for (let pick = 0; pick < pickCount; pick++) {
      while (reached * pickCount <= pick + offset && draw < drawCount - 1) reached += chances[++draw];
      picks[pick] = draw;
      orientations.seconds[pick] = arrivals.seconds[draw];
      const from = sightPlace(first + draw, detectorCount);
      const to = sightPlace(pick, detectorCount);
      for (let at = 0; at < detectorCount * FLOATS_PER_SIGHT * LANES; at += LANES)
        pickedSights[to + at] = sights[from + at];
    }
  }

  /** The terms are relative to the largest likelihood, whose logarithm is returned. */
  private findTerms(first: number): number {
    const { orientations, picks, terms, chances, pool, arrivals } = this;
    const { logLikelihoods } = orientations;
    const { pickCount } = this.effort;
    let logScale = Number.NEGATIVE_INFINITY;
    for (let pick = 0; pick < pickCount; pick++) {
      const draw = picks[pick];
      terms[pick] = (orientations.weightOf(pick) * pool.weights[first + draw] * arrivals.weights[draw]) / chances[draw];
      if (terms[pick] > 0 && logLikelihoods[pick] > logScale) logScale = logLikelihoods[pick];
    }
    for (let pick = 0; pick < pickCount; pick++) {
      const exponent = logLikelihoods[pick] - logScale;
      terms[pick] = terms[pick] > 0 && exponent > -NEGLIGIBLE_LOG_LIKELIHOOD ? terms[pick] * quickExp(exponent) : 0;
    }
    return logScale;
  }

  private keep(evaluation: Evaluation, first: number, pick: number): void {
    const { orientations, filter } = this;
    const { ra, dec } = this.pool.directions[first + this.picks[pick]];
    const { psi, phase } = orientations.anglesOf(pick);
    const seconds = orientations.seconds[pick];
    evaluation.ra = ra;
    evaluation.dec = dec;
    evaluation.psi = psi;
    evaluation.phase = phase;
    evaluation.distanceMpc = orientations.distancesMpc[pick];
    evaluation.seconds = filter.setup.reference.seconds + seconds - filter.response.shiftSeconds;
    evaluation.pointLogLikelihood = orientations.logLikelihoods[pick];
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
