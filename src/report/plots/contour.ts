import type { Range } from "./axis.ts";
import type { Point } from "./shapes.ts";

/** Values at the centres of equal cells, row by row from the lowest y. */
export interface Grid {
  values: Float64Array;
  columns: number;
  rows: number;
  x: Range;
  y: Range;
}

/**
 * The closed outlines, holes included, of where a grid reaches `level`. They are interpolated linearly between the
 * centres of cells, and follow the grid's edge where they meet it.
 */
export function contours(grid: Grid, level: number): Point[][] {
  const { values, columns } = grid;
  const outlines: Point[][] = [];
  // Every outline passes the left side of some cell. These are the cells for which one has.
  const passed = new Uint8Array(values.length);
  for (let cell = 0; cell < values.length; cell++) {
    if (!(values[cell] >= level) || passed[cell]) continue;
    if (cell % columns === 0 || !(values[cell - 1] >= level)) outlines.push(outlineFrom(grid, level, cell, passed));
  }
  return outlines;
}

/** Walks along the cells that are inside, always facing a neighbour that is outside. */
function outlineFrom({ values, columns, rows, x, y }: Grid, level: number, start: number, passed: Uint8Array): Point[] {
  const valueAt = (column: number, row: number): number =>
    column >= 0 && column < columns && row >= 0 && row < rows ? values[row * columns + column] : Number.NaN;
  const outline: Point[] = [];
  let column = start % columns;
  let row = Math.floor(start / columns);
  let facingX = -1;
  let facingY = 0;
  do {
    if (facingX === -1) passed[row * columns + column] = 1;
    const inside = valueAt(column, row);
    const crossing = (inside - level) / (inside - valueAt(column + facingX, row + facingY));
    const fraction = Number.isNaN(crossing) ? 0.5 : crossing;
    outline.push([
      x[0] + ((x[1] - x[0]) * (column + 0.5 + fraction * facingX)) / columns,
      y[0] + ((y[1] - y[0]) * (row + 0.5 + fraction * facingY)) / rows,
    ]);
    const alongX = 0 - facingY;
    const alongY = facingX;
    if (!(valueAt(column + alongX, row + alongY) >= level)) {
      // Round the outside of a corner.
      facingX = alongX;
      facingY = alongY;
      continue;
    }
    column += alongX;
    row += alongY;
    if (valueAt(column + facingX, row + facingY) >= level) {
      // Round the inside of one.
      column += facingX;
      row += facingY;
      facingX = 0 - alongX;
      facingY = 0 - alongY;
    }
  } while (facingX !== -1 || row * columns + column !== start);
  return outline;
}
