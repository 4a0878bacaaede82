// The evenly filled balls of the first iteration. They never depend on a seed, so the build packs them, once.
import { Random } from "../numerics/random.ts";
import { keepApart, type Point, pointAt, pointsInBall } from "./packing.ts";

export interface Ball {
  count: number;
  minimalMatch: number;
  scale: Point;
}

/** Sections 2 and 5.1 of the paper. */
export const BALLS = {
  paper: { count: 4000, minimalMatch: 0.98, scale: [1, 1, 2] },
  o4c: { count: 2000, minimalMatch: 0.98, scale: [1, 1, 1] },
} satisfies Record<string, Ball>;

/** The share of space that the exclusion spheres fill. Random packing jams at 0.38, and is slow near that. */
const PACKING_FRACTION = 0.345;
const DRAWS_PER_ROUND = 40000;

/** No two points are closer than the minimal match allows, once the ball is stretched. */
export function packBall({ count, minimalMatch, scale }: Ball): Point[] {
  const exclusion = Math.sqrt(1 - minimalMatch);
  const radius = (exclusion / 2) * Math.cbrt(count / (PACKING_FRACTION * scale[0] * scale[1] * scale[2]));
  const random = new Random("universal bank");
  const points: Point[] = [];
  while (points.length < count) {
    const trials = pointsInBall(radius, DRAWS_PER_ROUND, random);
    for (const row of keepApart(points, trials, exclusion, scale)) points.push(pointAt(trials, row));
  }
  return points.slice(0, count);
}
