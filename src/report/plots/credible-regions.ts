import { filled } from "../../numerics/array-kernel.ts";
import { sum } from "../../numerics/arrays.ts";
import { thresholdHolding } from "../../numerics/weights.ts";
import type { Range } from "./axis.ts";
import { contours, type Grid } from "./contour.ts";
import type { Mark } from "./frame.ts";
import { reportKernel } from "./marks.ts";
import { BLUE } from "./palette.ts";
import { line, type Point, path, type Style, stepsThrough } from "./shapes.ts";

/** Of the 50% and the 90% region. */
export const REGION_FILLS = { inner: BLUE, outer: "#b9dcf2" };

const CELLS = 64;

/** The region in which a grid's values reach `level`. */
export function regionAbove(grid: Grid, level: number, style: Style): Mark {
  return (frame) => {
    const steps = contours(grid, level).map((outline) => `${stepsThrough(outline, frame)}Z`);
    return path("region", steps.join(""), { fillRule: "evenodd", strokeLinejoin: "round", ...style });
  };
}

/** The smallest region that holds `probability` of a density. */
export function credibleRegion(density: Grid, probability: number, style: Style): Mark | undefined {
  const { values } = density;
  const level = thresholdHolding(values, probability * sum(values), values);
  return level > 0 ? regionAbove(density, level, style) : undefined;
}

/**
 * A kernel density estimate. The kernel is tilted like the samples, so a thin ridge stays thin, and is mirrored at the
 * edges, so a posterior that leans on a bound is not pushed away from it.
 */
export function sampleDensity(xs: ArrayLike<number>, ys: ArrayLike<number>, x: Range, y: Range): Grid {
  const values = new Float64Array(CELLS * CELLS);
  reportKernel.call("sampleDensity", xs, ys, [...x, ...y], CELLS, filled(values));
  return { values, columns: CELLS, rows: CELLS, x, y };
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
