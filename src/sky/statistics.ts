// What ligo.skymap's `crossmatch` reports of a map. Pixels are searched from the most probable per steradian down.
import { filled } from "../numerics/array-kernel.ts";
import { evenlySpaced, interpolate, sum } from "../numerics/arrays.ts";
import { thresholdHolding } from "../numerics/weights.ts";
import { type Direction, mapKernel, pixelAreaSteradians, rowsHolding } from "./healpix.ts";
import type { SkyMap } from "./sky-map.ts";
import { momentsFromAnsatz } from "./sky-map.ts";

export interface Crossmatch {
  /** In square degrees, up to and including the source's pixel. */
  searchedArea: number;
  searchedProb: number;
  /** The marginal probability of a distance below the source's. */
  searchedProbDist: number;
}

/** On an even grid from 0. `cumulative` rises from 0 to 1. */
export interface MarginalDistance {
  distancesMpc: Float64Array;
  density: Float64Array;
  cumulative: Float64Array;
}

const SQUARE_DEGREES_PER_STERADIAN = (180 / Math.PI) ** 2;
const DISTANCE_NODES = 1000;

/** The area in square degrees of the smallest region that holds this probability. */
export function credibleArea(map: SkyMap, probability: number): number {
  const threshold = thresholdHolding(map.probabilityPerSteradian, probability, pixelProbabilities(map));
  const above = heldAbove(map, threshold);
  // The last pixel counts in part.
  const steradians = above.steradians + (threshold > 0 ? (probability - above.probability) / threshold : 0);
  return Math.min(steradians, 4 * Math.PI) * SQUARE_DEGREES_PER_STERADIAN;
}

export function crossmatch(map: SkyMap, source: Direction & { distanceMpc: number }): Crossmatch {
  const sourceRow = rowHolding(map, source);
  const density = map.probabilityPerSteradian[sourceRow];
  const above = heldAbove(map, density);
  // Other pixels of the same density are searched first half of the time.
  const levelSteradians = (above.tiedSteradians + pixelAreaSteradians(map.uniq[sourceRow])) / 2;
  const { distancesMpc, cumulative } = marginalDistance(map);
  return {
    searchedArea: (above.steradians + levelSteradians) * SQUARE_DEGREES_PER_STERADIAN,
    searchedProb: Math.min(above.probability + levelSteradians * density, 1),
    searchedProbDist: interpolate(distancesMpc, cumulative, source.distanceMpc),
  };
}

/** The row of the map whose pixel holds a direction. */
export function rowHolding(map: SkyMap, { ra, dec }: Direction): number {
  const [row] = rowsHolding(map.uniq, { ra: [ra], dec: [dec] });
  if (row >= 0) return row;
  throw new Error(`The sky map has no pixel at right ascension ${ra} and declination ${dec}.`);
}

/** The distribution of distance, summed over the sky. */
export function marginalDistance(map: SkyMap): MarginalDistance {
  const { mean, std } = momentsFromAnsatz(map.distanceMuMpc, map.distanceSigmaMpc);
  const density = new Float64Array(DISTANCE_NODES);
  const farthestMpc = mapKernel.call("marginalDensity", pixelProbabilities(map), mean, std, filled(density));
  const distancesMpc = evenlySpaced(0, farthestMpc, DISTANCE_NODES);
  const stepMpc = distancesMpc[1];

  const scale = 1 / (sum(density) - density[DISTANCE_NODES - 1] / 2);
  const cumulative = new Float64Array(DISTANCE_NODES);
  for (let node = 1; node < DISTANCE_NODES; node++) {
    cumulative[node] = Math.min(1, cumulative[node - 1] + (scale * (density[node - 1] + density[node])) / 2);
  }
  cumulative[DISTANCE_NODES - 1] = 1;
  return { distancesMpc, density: density.map((value) => (value * scale) / stepMpc), cumulative };
}

export function pixelProbabilities(map: Pick<SkyMap, "uniq" | "probabilityPerSteradian">): Float64Array {
  const probabilities = new Float64Array(map.uniq.length);
  mapKernel.call("pixelProbabilities", map.uniq, map.probabilityPerSteradian, filled(probabilities));
  return probabilities;
}

/** Of the pixels above a density, and in `tiedSteradians` of those exactly at it. */
function heldAbove(map: SkyMap, density: number): { steradians: number; probability: number; tiedSteradians: number } {
  const sums = new Float64Array(3);
  mapKernel.call("heldAbove", map.uniq, map.probabilityPerSteradian, density, filled(sums));
  return { steradians: sums[0], probability: sums[1], tiedSteradians: sums[2] };
}
