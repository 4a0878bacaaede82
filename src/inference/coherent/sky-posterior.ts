// The sky map, marginalised over masses and spins. Each pixel is a Monte Carlo average over templates, arrival time and
// orientation. All pixels share their random numbers, so the map is smooth and its errors largely cancel.
import { countAtMost, joined, maximum, tabulate } from "../../numerics/arrays.ts";
import { quickExp } from "../../numerics/elementary.ts";
import type { Random } from "../../numerics/random.ts";
import { halton } from "../../numerics/random.ts";
import type { Team } from "../../numerics/team.ts";
import { thresholdHolding } from "../../numerics/weights.ts";
import {
  adaptiveSkyMap,
  type PixelEstimates,
  type PixelEstimator,
  type Refinement,
  skyMapOf,
} from "../../sky/adaptive-grid.ts";
import { pixelDirection } from "../../sky/healpix.ts";
import type { SkyMap } from "../../sky/sky-map.ts";
import { pixelProbabilities } from "../../sky/statistics.ts";
import { DistanceIntegral } from "./distance-integral.ts";
import { type Choice, choiceOf, type Geometry, LineOfSight } from "./line-of-sight.ts";
import type { Snapshot } from "./snapshots.ts";

/** Equally probable templates, each with the logarithm of its likelihood over the whole sky, which normalises it. */
export interface Ensemble {
  snapshots: Snapshot[];
  logLikelihoods: ArrayLike<number>;
}

/** Draws per pixel: to see whether it matters at all, to refine the grid, and for the map itself. */
const GLANCE_DRAWS = 8;
export const ROUGH_DRAWS = 32;
export const FINAL_DRAWS = 192;
/** A pixel whose glance lies this many e-folds under the best pixel gets no more. */
const NEGLIGIBLE_LOG_DENSITY = 18;
/** The pixels that hold this much of the map get all the final draws. */
const CAREFUL_PROBABILITY = 0.99;
const PIXELS_PER_PART = 128;

/** A pixel's value is its average, as a thin ring may miss its centre. These are its grandchildren, well spread. */
export const PLACES = [1, 7, 14, 8, 4, 13, 11, 2];

/** What a map is made from. */
export interface Averager {
  readonly geometry: Pick<Geometry, "detectors">;
  estimate(uniq: Float64Array, drawCountOf: (uniq: number) => number): PixelEstimates;
}

export class PixelAverager implements Averager {
  private readonly choices: Choice[];
  private readonly logNorms: Float64Array;
  private readonly sight: LineOfSight;
  private readonly distance: DistanceIntegral;

  constructor(
    readonly geometry: Geometry,
    { snapshots, logLikelihoods }: Ensemble,
    random: Random,
  ) {
    const shifts = [0, 1, 2].map(() => random.uniform());
    // Choices come in pairs, one of each kind of polarisation draw, which share a template and a time.
    const templateOf = (index: number): number => (index >> 1) % snapshots.length;
    this.choices = Array.from({ length: FINAL_DRAWS }, (_, index) => {
      const uniforms = shifts.map((shift, dimension) => (halton(index >> 1, dimension) + shift) % 1);
      return choiceOf(geometry, snapshots[templateOf(index)], index, uniforms);
    });
    this.logNorms = tabulate(FINAL_DRAWS, (index) => logLikelihoods[templateOf(index)]);
    this.sight = new LineOfSight(geometry);
    this.distance = new DistanceIntegral(geometry.distanceMaxMpc, geometry.distanceWeight);
  }

  estimate(uniq: Float64Array, drawCountOf: (uniq: number) => number): PixelEstimates {
    const column = (): Float64Array => new Float64Array(uniq.length);
    const estimates = { logDensity: column(), distanceMeanMpc: column(), distanceStdMpc: column() };
    for (let row = 0; row < uniq.length; row++) this.average(uniq[row], drawCountOf(uniq[row]), estimates, row);
    return estimates;
  }

  /** Fills one row of the estimates. */
  private average(uniq: number, drawCount: number, estimates: PixelEstimates, row: number): void {
    const { sight, distance } = this;
    const drawsPerPlace = 2 * Math.ceil(drawCount / (2 * PLACES.length));
    // The sums are kept relative to exp(scale), which follows the largest exponent.
    let scale = Number.NEGATIVE_INFINITY;
    let [total, distanceTotal, squaredTotal] = [0, 0, 0];
    let hasArrived = false;
    for (let index = 0; index < drawCount; index++) {
      if (index % drawsPerPlace === 0) sight.pointAt(pixelDirection(16 * uniq + PLACES[index / drawsPerPlace]));
      if (index % 2 === 0) hasArrived = sight.arrive(this.choices[index]);
      const weight = hasArrived ? sight.draw(this.choices[index]) : 0;
      if (!(weight > 0)) continue;
      distance.evaluate(sight.polarization.coherentSnr, sight.polarization.amplitudeMpc);
      const exponent = distance.exponent - this.logNorms[index];
      if (!(exponent > scale - 30)) continue;
      if (exponent > scale) {
        const shrink = Math.exp(scale - exponent);
        total *= shrink;
        distanceTotal *= shrink;
        squaredTotal *= shrink;
        scale = exponent;
      }
      const term = weight * distance.factor * quickExp(exponent - scale);
      total += term;
      distanceTotal += term * distance.meanDistanceMpc;
      squaredTotal += term * distance.meanSquaredDistance;
    }
    const mean = distanceTotal / total;
    estimates.logDensity[row] = scale + Math.log(total / drawCount);
    estimates.distanceMeanMpc[row] = mean;
    estimates.distanceStdMpc[row] = Math.sqrt(Math.max(squaredTotal / total - mean * mean, (1e-3 * mean) ** 2));
  }
}

/** The same estimates, with the pixels divided among a team. */
function sharedIn(team: Team, estimate: PixelEstimator): PixelEstimator {
  return (uniq) => {
    const parts = team.share(uniq.length, PIXELS_PER_PART, (first, end) => estimate(uniq.subarray(first, end)));
    return {
      logDensity: joined(parts.map(({ logDensity }) => logDensity)),
      distanceMeanMpc: joined(parts.map(({ distanceMeanMpc }) => distanceMeanMpc)),
      distanceStdMpc: joined(parts.map(({ distanceStdMpc }) => distanceStdMpc)),
    };
  };
}

/** A loud signal lies on thin rings, which take more pixels to follow, and finer ones. */
function refinementFor({ detectors }: Averager["geometry"], networkSnr: number): Refinement {
  if (detectors.length === 1) return { firstOrder: 3, rounds: 2, splitPerRound: 256 };
  if (networkSnr < 20) return { firstOrder: 4, rounds: 5, splitPerRound: 160 };
  return { firstOrder: 4, rounds: networkSnr < 40 ? 7 : 8, splitPerRound: networkSnr < 40 ? 384 : 768 };
}

/** A map from few draws: good enough to propose directions from, and to say where pixels must be small. */
export function roughSkyMap(averager: Averager, networkSnr: number, team: Team): SkyMap {
  const glance = sharedIn(team, (uniq) => averager.estimate(uniq, () => GLANCE_DRAWS));
  const look = sharedIn(team, (uniq) => averager.estimate(uniq, () => ROUGH_DRAWS));
  let best = Number.NEGATIVE_INFINITY;
  const estimate = (uniq: Float64Array): PixelEstimates => {
    const estimates = glance(uniq);
    const faintest = Math.max(best, maximum(estimates.logDensity)) - NEGLIGIBLE_LOG_DENSITY;
    const rows = uniq.map((_, row) => row).filter((row) => estimates.logDensity[row] >= faintest);
    const better = look(rows.map((row) => uniq[row]));
    rows.forEach((row, index) => {
      estimates.logDensity[row] = better.logDensity[index];
      estimates.distanceMeanMpc[row] = better.distanceMeanMpc[index];
      estimates.distanceStdMpc[row] = better.distanceStdMpc[index];
      best = Math.max(best, better.logDensity[index]);
    });
    return estimates;
  };
  return adaptiveSkyMap(estimate, refinementFor(averager.geometry, networkSnr)).map;
}

/** The posterior's own map, on the pixels of a rough one. */
export function finalSkyMap(averager: Averager, rough: SkyMap, team: Team): SkyMap {
  const careful = thresholdHolding(rough.probabilityPerSteradian, CAREFUL_PROBABILITY, pixelProbabilities(rough));
  const drawCountOf = (uniq: number): number => {
    const density = rough.probabilityPerSteradian[countAtMost(rough.uniq, uniq) - 1];
    if (density >= careful) return FINAL_DRAWS;
    return density > 1e-6 * careful ? ROUGH_DRAWS : GLANCE_DRAWS;
  };
  const estimate = sharedIn(team, (uniq) => averager.estimate(uniq, drawCountOf));
  return skyMapOf(rough.uniq, estimate(rough.uniq)).map;
}
