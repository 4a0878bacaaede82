// A multi-order sky map, sampled on the even grids from which contours are traced.
import { clamp, indexOfMaximum, tabulate } from "../../numerics/arrays.ts";
import { thresholdHolding } from "../../numerics/weights.ts";
import { type Direction, pixelDirection, rowsHolding } from "../../sky/healpix.ts";
import type { SkyMap } from "../../sky/sky-map.ts";
import { pixelProbabilities } from "../../sky/statistics.ts";
import { extentOf, type Range } from "../plots/axis.ts";
import type { Grid } from "../plots/contour.ts";
import { degreesBetween, directionNear, directionOnMollweide, mollweide } from "./projections.ts";

/** On Mollweide's ellipse: about 1.2°. */
const ALL_SKY_CELL = 1 / 70;
/** More than the radius of the coarsest pixels. */
const ALL_SKY_MARGIN = 8 * ALL_SKY_CELL;
const CLOSE_UP_CELLS = 90;
const WIDEST_CLOSE_UP_DEGREES = 40;

/** Grids hold the square root of the density, which is nearer to linear across a contour. */
export class SkyRaster {
  readonly peak: Direction;
  /** The values on the 50% and 90% contours. */
  readonly levels: { inner: number; outer: number };
  private readonly crediblePixels: { direction: Direction; value: number }[] = [];

  constructor(private readonly map: SkyMap) {
    const { uniq, probabilityPerSteradian: densities } = map;
    const probabilities = pixelProbabilities(map);
    const level = (probability: number): number => Math.sqrt(thresholdHolding(densities, probability, probabilities));
    this.levels = { inner: level(0.5), outer: level(0.9) };
    this.peak = pixelDirection(uniq[indexOfMaximum(densities)]);
    for (let row = 0; row < uniq.length; row++) {
      const value = Math.sqrt(densities[row]);
      if (value >= this.levels.outer) this.crediblePixels.push({ direction: pixelDirection(uniq[row]), value });
    }
  }

  /** On Mollweide's ellipse, but only the band of declination that holds the 90% region. */
  allSky(): Grid {
    const points = this.crediblePixels.map(({ direction }) => mollweide(direction));
    const [lowest, highest] = extentOf(
      tabulate(points.length, (pixel) => points[pixel][1]),
      0,
    );
    const band: Range = [Math.max(-1, lowest - ALL_SKY_MARGIN), Math.min(1, highest + ALL_SKY_MARGIN)];
    const [columns, rows] = [4, band[1] - band[0]].map((length) => Math.round(length / ALL_SKY_CELL));
    const grid = this.sampled(columns, rows, [-2, 2], band, directionOnMollweide);

    // A region thinner than a cell can slip between the samples: draw it in where they missed it.
    const { values } = grid;
    const samples = values.slice();
    for (let pixel = 0; pixel < points.length; pixel++) {
      const { 0: x, 1: y } = points[pixel];
      const { value } = this.crediblePixels[pixel];
      const cell = cellAt((y - band[0]) / (band[1] - band[0]), rows) * columns + cellAt((x + 2) / 4, columns);
      if (this.isThin(samples, cell, columns)) values[cell] = Math.max(values[cell], value);
    }
    return grid;
  }

  /** Degrees east and north of the peak, out to the edge of the part of the 90% region that is near it. */
  closeUp(): Grid {
    const reach = this.crediblePixels.reduce((farthest, { direction }) => {
      const degrees = degreesBetween(direction, this.peak);
      return degrees < 2 * WIDEST_CLOSE_UP_DEGREES ? Math.max(farthest, degrees) : farthest;
    }, 0);
    const half = clamp(1.15 * reach, 0.1, WIDEST_CLOSE_UP_DEGREES);
    const directionAt = (east: number, north: number): Direction => directionNear(this.peak, east, north);
    return this.sampled(CLOSE_UP_CELLS, CLOSE_UP_CELLS, [-half, half], [-half, half], directionAt);
  }

  private isThin(samples: Float64Array, cell: number, columns: number): boolean {
    if (samples[cell] >= this.levels.outer) return false;
    return [-columns, -1, 1, columns].filter((step) => samples[cell + step] >= this.levels.outer).length < 2;
  }

  private sampled(
    columns: number,
    rows: number,
    x: Range,
    y: Range,
    directionAt: (x: number, y: number) => Direction | undefined,
  ): Grid {
    const ra = new Float64Array(columns * rows).fill(Number.NaN);
    const dec = ra.slice();
    for (let row = 0; row < rows; row++) {
      const height = y[0] + ((y[1] - y[0]) * (row + 0.5)) / rows;
      for (let column = 0; column < columns; column++) {
        const direction = directionAt(x[0] + ((x[1] - x[0]) * (column + 0.5)) / columns, height);
        if (!direction) continue;
        ra[row * columns + column] = direction.ra;
        dec[row * columns + column] = direction.dec;
      }
    }
    const { uniq, probabilityPerSteradian: densities } = this.map;
    const values = rowsHolding(uniq, { ra, dec }).map((pixel) => (pixel < 0 ? 0 : Math.sqrt(densities[pixel])));
    return { values, columns, rows, x, y };
  }
}

function cellAt(fraction: number, cells: number): number {
  return clamp(Math.floor(fraction * cells), 0, cells - 1);
}
