import type { Content } from "../markup.ts";

/** Where a panel's axes lie, in pixels from its top left. */
export interface Frame {
  left: number;
  right: number;
  top: number;
  bottom: number;
  /** From a value to its pixel. */
  x(value: number): number;
  y(value: number): number;
}

/** Draws something in a frame, as SVG. It is not clipped: keep it inside the axes. */
export type Mark = (frame: Frame) => Content;

/** A tenth of a pixel is enough, and halves the size of a page. */
export function rounded(pixels: number): number {
  return Math.round(10 * pixels) / 10;
}
