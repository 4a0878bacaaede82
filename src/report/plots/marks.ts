import compiled from "#kernels/report";
import { ArrayKernel, filled } from "../../numerics/array-kernel.ts";
import type { Range } from "./axis.ts";
import type { Mark } from "./frame.ts";
import { type Pen, VERMILION } from "./palette.ts";
import { circle, line, type Point, path } from "./shapes.ts";

export const reportKernel = new ArrayKernel(compiled);

interface Binning {
  domain: Range;
  bins: number;
  log?: boolean;
  weights?: ArrayLike<number>;
  /** Whether the end bins take the values beyond them, which are otherwise left out. */
  overflow?: boolean;
}

/** The outline of a histogram, from the axis up and back to it. */
export function histogramOutline(values: ArrayLike<number>, binning: Binning): Point[] {
  const { domain, bins, log, weights, overflow } = binning;
  const [low, high] = log ? domain.map(Math.log) : domain;
  const heights = new Float64Array(bins);
  const positions = log ? Float64Array.from(values, Math.log) : values;
  reportKernel.call("histogram", positions, weights ?? [], low, high, overflow ?? false, filled(heights));
  return Array.from({ length: bins + 1 }, (_, edge): Point[] => {
    const position = low + ((high - low) * edge) / bins;
    const x = log ? Math.exp(position) : position;
    return [
      [x, heights[edge - 1] ?? 0],
      [x, heights[edge] ?? 0],
    ];
  }).flat();
}

/** A ring around one point, which shows on any ground. */
export function ring(point: Point): Mark {
  const ground = circle(point, 7, { stroke: "#fff", strokeWidth: 3.6 });
  const stroke = circle(point, 7, { stroke: VERMILION, strokeWidth: 1.8 });
  return (frame) => [ground(frame), stroke(frame)];
}

export function peakOf(curve: Point[]): number {
  return curve.reduce((peak, [, y]) => Math.max(peak, y), 0);
}

/** A curve that starts and ends on the axis, with a tint beneath it. */
export function shadedCurve(curve: Point[], pen: Pen, fillOpacity = 0.12): Mark {
  return line(curve, { ...pen, strokeWidth: 1.6, strokeLinejoin: "miter", fill: pen.stroke, fillOpacity });
}

interface DotStyle {
  colour: string;
  diameter?: number;
  opacity?: number;
  /** How many are overlaid. Beyond three, each is thinned more, as they hide one another. */
  clouds?: number;
}

/**
 * Any number of dots as one path. Those that would hide behind an earlier one, or fall outside the axes, are left out:
 * so the size of a figure has a bound, and no outlier is lost to thinning.
 */
export function dotCloud(xs: ArrayLike<number>, ys: ArrayLike<number>, style: DotStyle): Mark {
  const { colour, diameter = 3.6, opacity = 1, clouds = 1 } = style;
  const cell = 0.7 * diameter * Math.sqrt(Math.max(1, clouds / 3));
  return (frame) => {
    const { left, right, top, bottom } = frame;
    const columns = Math.round(right / cell) + 1;
    const taken = new Uint8Array(columns * (Math.round(bottom / cell) + 1));
    let dots = "";
    for (let index = 0; index < xs.length; index++) {
      const x = frame.x(xs[index]);
      const y = frame.y(ys[index]);
      if (!(x >= left && x <= right && y >= top && y <= bottom)) continue;
      const place = Math.round(y / cell) * columns + Math.round(x / cell);
      if (taken[place]) continue;
      taken[place] = 1;
      dots += `M${Math.round(2 * x) / 2},${Math.round(2 * y) / 2}h0`;
    }
    return path("dots", dots, { stroke: colour, strokeWidth: diameter, strokeLinecap: "round", opacity });
  };
}
