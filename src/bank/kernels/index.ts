// AssemblyScript. Points are kept in cubes whose side is the distance, so each is compared with few others.
import { Filled, Numbers } from "../../numerics/kernels/heap";

export { freeArrays, newArray } from "../../numerics/kernels/heap";

/** Cubes along each axis. Space wraps round, which only ever adds neighbours that are then found to be far. */
const SIDE = 32;

function cubeAt(x: i32, y: i32, z: i32): i32 {
  return (x & (SIDE - 1)) + SIDE * ((y & (SIDE - 1)) + SIDE * (z & (SIDE - 1)));
}

class Grid {
  /** A linked list per cube: one more than the index of its latest point, and of the one before each point. */
  private latest: StaticArray<i32> = new StaticArray<i32>(SIDE * SIDE * SIDE);
  private earlier: StaticArray<i32>;
  private points: Numbers;
  private distance: f64;

  constructor(points: Numbers, distance: f64) {
    this.earlier = new StaticArray<i32>(points.length / 3);
    this.points = points;
    this.distance = distance;
  }

  add(point: i32): void {
    const cube = cubeAt(this.cellOf(point, 0), this.cellOf(point, 1), this.cellOf(point, 2));
    this.earlier[point] = this.latest[cube];
    this.latest[cube] = point + 1;
  }

  excludes(point: i32): bool {
    const x = this.cellOf(point, 0);
    const y = this.cellOf(point, 1);
    const z = this.cellOf(point, 2);
    // The point's own cube comes first, as the most likely to exclude it.
    if (this.holdsNeighbour(cubeAt(x, y, z), point)) return true;
    for (let atZ = z - 1; atZ <= z + 1; atZ++) {
      for (let atY = y - 1; atY <= y + 1; atY++) {
        for (let atX = x - 1; atX <= x + 1; atX++) {
          if (inline.always(this.holdsNeighbour(cubeAt(atX, atY, atZ), point))) return true;
        }
      }
    }
    return false;
  }

  private holdsNeighbour(cube: i32, point: i32): bool {
    const points = this.points;
    for (let link = this.latest[cube]; link > 0; link = this.earlier[link - 1]) {
      const x = points[3 * point] - points[3 * (link - 1)];
      const y = points[3 * point + 1] - points[3 * (link - 1) + 1];
      const z = points[3 * point + 2] - points[3 * (link - 1) + 2];
      if (x * x + y * y + z * z < this.distance * this.distance) return true;
    }
    return false;
  }

  private cellOf(point: i32, axis: i32): i32 {
    return <i32>Math.floor(this.points[3 * point + axis] / this.distance);
  }
}

/** Of the points after the first `placedCount`, lists those that are kept, and returns how many. */
export function keepApart(points: Numbers, placedCount: i32, distance: f64, scale: Numbers, kept: Filled): i32 {
  for (let index = 0; index < points.length; index++) points[index] *= scale[index % 3];
  const grid = new Grid(points, distance);
  let keptCount = 0;
  for (let point = 0; point < placedCount; point++) grid.add(point);
  for (let point = placedCount; 3 * point < points.length; point++) {
    if (grid.excludes(point)) continue;
    grid.add(point);
    kept[keptCount++] = point - placedCount;
  }
  return keptCount;
}
