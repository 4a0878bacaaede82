// The patch of a search's bank that lies around one binary.
import { joined } from "../numerics/arrays.ts";
import type { Random } from "../numerics/random.ts";
import type { Binary } from "../waveforms/binary.ts";
import { keepApart, type Point, pointAt, pointsInBall } from "./packing.ts";
import type { Projection } from "./projection.ts";

/** In universal coordinates. The metric puts a template this far out at a match of 0.5. */
export const PATCH_RADIUS = 0.7;
/** About 25 trials in the volume that one template covers. */
const HOLE_TRIALS = 6000;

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

/**
 * As MBTA's banks are made (Roy et al. 2019): a lattice, then random templates wherever it leaves a hole, which is
 * along the edges of the physical region. More rounds of those are tried only while there is no template at all.
 */
export function latticeBank(
  projection: Projection,
  { minimalMatch, mostRounds }: { minimalMatch: number; mostRounds: number },
  random: Random,
): Binary[] {
  const isPhysical = (point: Point): boolean => projection.binaryAt(point) !== undefined;
  const lattice = latticePatch(minimalMatch, PATCH_RADIUS, random).filter(isPhysical);
  for (let round = 0; round < mostRounds; round++) {
    const drawn = pointsInBall(PATCH_RADIUS, HOLE_TRIALS, random);
    const trials = Array.from({ length: drawn.length / 3 }, (_, row) => pointAt(drawn, row)).filter(isPhysical);
    const holes = keepApart(lattice, joined(trials), Math.sqrt(1 - minimalMatch), [1, 1, 1]);
    const templates = [...lattice, ...holes.map((row) => trials[row])].flatMap((at) => projection.binaryAt(at) ?? []);
    if (templates.length > 0) return templates;
  }
  return [];
}
