import type { Random } from "../numerics/random.ts";
import type { Point } from "./packing.ts";

/** The rows of a rotation matrix drawn uniformly, from a unit quaternion. */
function randomRotation(random: Random): Point[] {
  const parts = [random.normal(), random.normal(), random.normal(), random.normal()];
  const [w, x, y, z] = parts.map((part) => part / Math.hypot(...parts));
  return [
    [1 - 2 * (y * y + z * z), 2 * (x * y - w * z), 2 * (x * z + w * y)],
    [2 * (x * y + w * z), 1 - 2 * (x * x + z * z), 2 * (y * z - w * x)],
    [2 * (x * z - w * y), 2 * (y * z + w * x), 1 - 2 * (x * x + y * y)],
  ];
}

/**
 * The points within `radius` of the origin of a body-centred cubic lattice, turned and shifted at random. No lattice
 * reaches a minimal match with fewer templates, so search banks are built on it (Roy et al. 2017).
 */
export function latticePatch(minimalMatch: number, radius: number, random: Random): Point[] {
  // The deepest holes lie √5 / 4 of the cube's side from the nearest points.
  const side = (4 * Math.sqrt(1 - minimalMatch)) / Math.sqrt(5);
  const rotation = randomRotation(random);
  const shift = [random.uniform(), random.uniform(), random.uniform()];
  const reach = Math.ceil(radius / side) + 1;
  const width = 2 * reach + 1;
  const points: Point[] = [];
  for (let cube = 0; cube < width ** 3; cube++) {
    const corner = [1, width, width * width].map(
      (place, axis) => (Math.floor(cube / place) % width) - reach - shift[axis],
    );
    for (const offset of [0, 0.5]) {
      const [x, y, z] = corner.map((steps) => side * (steps + offset));
      if (x * x + y * y + z * z >= radius * radius) continue;
      const turned = (row: Point): number => row[0] * x + row[1] * y + row[2] * z;
      points.push([turned(rotation[0]), turned(rotation[1]), turned(rotation[2])]);
    }
  }
  return points;
}
