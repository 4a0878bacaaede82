import compiled from "#kernels/bank";
import { ArrayKernel, filled } from "../numerics/array-kernel.ts";
import { joined } from "../numerics/arrays.ts";
import type { Random } from "../numerics/random.ts";

/** A place in the universal space, where a squared distance is a mismatch. */
export type Point = [number, number, number];

const kernel = new ArrayKernel(compiled);

/** Of `draws` points that are uniform in a cube, those in the ball that it encloses, as x, y, z, x, y, z, ... */
export function pointsInBall(radius: number, draws: number, random: Random): Float64Array {
  const coordinates = new Float64Array(3 * draws);
  let end = 0;
  for (let draw = 0; draw < draws; draw++) {
    const x = random.between(-radius, radius);
    const y = random.between(-radius, radius);
    const z = random.between(-radius, radius);
    if (x * x + y * y + z * z > radius * radius) continue;
    coordinates[end++] = x;
    coordinates[end++] = y;
    coordinates[end++] = z;
  }
  return coordinates.subarray(0, end);
}

export function pointAt(coordinates: ArrayLike<number>, row: number): Point {
  return [coordinates[3 * row], coordinates[3 * row + 1], coordinates[3 * row + 2]];
}

/**
 * The rows of the trials that lie at least `distance` from the placed points and from each trial kept before them.
 * Distances count after each axis is stretched by `scale`.
 */
export function keepApart(placed: Point[], trials: ArrayLike<number>, distance: number, scale: Point): number[] {
  const kept = new Float64Array(trials.length / 3);
  const count = kernel.call("keepApart", joined([...placed, trials]), placed.length, distance, scale, filled(kept));
  return Array.from(kept.subarray(0, count));
}
