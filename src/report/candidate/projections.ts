import { TWO_PI } from "../../numerics/constants.ts";
import type { Direction } from "../../sky/healpix.ts";
import type { Point } from "../plots/shapes.ts";

export const DEGREE = Math.PI / 180;

/** Mollweide's equal-area projection onto the ellipse |x| ≤ 2, |y| ≤ 1, with 12 h in the middle and east to the left. */
export function mollweide({ ra, dec }: Direction): Point {
  // Newton's method for 2θ + sin 2θ = π sin(dec). It only creeps up on the poles, where θ is known.
  const target = Math.PI * Math.sin(dec);
  let doubled = Math.abs(Math.cos(dec)) < 1e-6 ? Math.sign(dec) * Math.PI : dec;
  for (let step = 0; step < 30 && Math.abs(doubled + Math.sin(doubled) - target) > 1e-9; step++) {
    doubled -= (doubled + Math.sin(doubled) - target) / (1 + Math.cos(doubled));
  }
  return [2 * (1 - ra / Math.PI) * Math.cos(doubled / 2), Math.sin(doubled / 2)];
}

/** Undefined outside the ellipse. */
export function directionOnMollweide(x: number, y: number): Direction | undefined {
  const cosine = Math.sqrt(1 - y * y);
  const ra = Math.PI * (1 - x / (2 * cosine));
  if (!(ra >= 0 && ra <= TWO_PI)) return undefined;
  return { ra, dec: Math.asin((2 * (Math.asin(y) + y * cosine)) / Math.PI) };
}

/** The direction this many degrees east and north of `centre`, on an azimuthal equidistant projection. */
export function directionNear(centre: Direction, east: number, north: number): Direction {
  const distance = Math.sqrt(east * east + north * north) * DEGREE;
  const scale = distance === 0 ? 0 : (Math.sin(distance) * DEGREE) / distance;
  const sinDec = Math.sin(centre.dec);
  const cosDec = Math.cos(centre.dec);
  const up = Math.cos(distance) * sinDec + scale * north * cosDec;
  const outward = Math.cos(distance) * cosDec - scale * north * sinDec;
  return { ra: centre.ra + Math.atan2(scale * east, outward), dec: Math.asin(Math.max(-1, Math.min(1, up))) };
}

export function degreesBetween(first: Direction, second: Direction): number {
  const along = Math.cos(first.dec) * Math.cos(second.dec) * Math.cos(first.ra - second.ra);
  return Math.acos(Math.min(1, Math.sin(first.dec) * Math.sin(second.dec) + along)) / DEGREE;
}
