import { clamp, sorted, sum } from "../../numerics/arrays.ts";
import type { Range } from "./axis.ts";
import { contours, type Grid } from "./contour.ts";
import type { Mark } from "./frame.ts";
import { BLUE } from "./palette.ts";
import { line, type Point, path, type Style, stepsThrough } from "./shapes.ts";

/** Of the 50% and the 90% region. */
export const REGION_FILLS = { inner: BLUE, outer: "#b9dcf2" };

const CELLS = 64;
const KERNEL_REACH_CELLS = 8;

/** The region in which a grid's values reach `level`. */
export function regionAbove(grid: Grid, level: number, style: Style): Mark {
  return (frame) => {
    const steps = contours(grid, level).map((outline) => `${stepsThrough(outline, frame)}Z`);
    return path("region", steps.join(""), { fillRule: "evenodd", strokeLinejoin: "round", ...style });
  };
}

/** The smallest region that holds `probability` of a density. */
export function credibleRegion(density: Grid, probability: number, style: Style): Mark | undefined {
  const ascending = sorted(density.values);
  let outside = (1 - probability) * sum(ascending);
  let cell = 0;
  for (; cell < ascending.length - 1 && outside >= ascending[cell]; cell++) outside -= ascending[cell];
  return ascending[cell] > 0 ? regionAbove(density, ascending[cell], style) : undefined;
}

/**
 * A kernel density estimate. The kernel is tilted like the samples, so a thin ridge stays thin, and is mirrored at the
 * edges, so a posterior that leans on a bound is not pushed away from it.
 */
export function sampleDensity(xs: ArrayLike<number>, ys: ArrayLike<number>, x: Range, y: Range): Grid {
  const counts = new Float64Array(CELLS * CELLS);
  const cellOf = (value: number, [low, high]: Range): number =>
    clamp(Math.floor((CELLS * (value - low)) / (high - low)), 0, CELLS - 1);
  for (let index = 0; index < xs.length; index++) {
    const inside = xs[index] >= x[0] && xs[index] <= x[1] && ys[index] >= y[0] && ys[index] <= y[1];
    if (inside) counts[cellOf(ys[index], y) * CELLS + cellOf(xs[index], x)]++;
  }
  const kernel = kernelFor(counts);
  const values = new Float64Array(counts.length);
  for (let cell = 0; cell < counts.length; cell++) {
    if (counts[cell] === 0) continue;
    const [column, row] = [cell % CELLS, Math.floor(cell / CELLS)];
    for (const { right, up, weight } of kernel) {
      values[mirrored(row + up) * CELLS + mirrored(column + right)] += weight * counts[cell];
    }
  }
  return { values, columns: CELLS, rows: CELLS, x, y };
}

function mirrored(index: number): number {
  if (index < 0) return -1 - index;
  return index < CELLS ? index : 2 * CELLS - 1 - index;
}

/** A Gaussian with 4% of the samples' covariance, which widens a region by 2%, and at least most of a cell wide. */
function kernelFor(counts: Float64Array): { right: number; up: number; weight: number }[] {
  const total = sum(counts);
  const mean = (of: (column: number, row: number) => number): number =>
    counts.reduce(
      (partial, count, cell) => partial + (count && count * of(cell % CELLS, Math.floor(cell / CELLS))),
      0,
    ) / total;
  const [meanColumn, meanRow] = [mean((column) => column), mean((_, row) => row)];
  const across = 0.6 + 0.04 * mean((column) => (column - meanColumn) ** 2);
  const along = 0.6 + 0.04 * mean((_, row) => (row - meanRow) ** 2);
  const tilt = 0.04 * mean((column, row) => (column - meanColumn) * (row - meanRow));

  const kernel = [];
  for (let up = -KERNEL_REACH_CELLS; up <= KERNEL_REACH_CELLS; up++) {
    for (let right = -KERNEL_REACH_CELLS; right <= KERNEL_REACH_CELLS; right++) {
      const distanceSquared =
        (along * right ** 2 - 2 * tilt * right * up + across * up ** 2) / (across * along - tilt ** 2);
      if (distanceSquared < 9) kernel.push({ right, up, weight: Math.exp(-distanceSquared / 2) });
    }
  }
  return kernel;
}

/** Covers the part of the plane of the masses where the secondary would be the heavier. */
export function beyondEqualMasses(primary: Range, secondary: Range): Mark | undefined {
  const first = Math.max(primary[0], secondary[0]);
  const last = Math.min(primary[1], secondary[1]);
  if (first >= last) return undefined;
  const corners: Point[] = [
    [primary[0], first],
    [first, first],
    [last, last],
    [last, secondary[1]],
    [primary[0], secondary[1]],
  ];
  return line(corners, { fill: "#eceff3", stroke: "none" });
}
