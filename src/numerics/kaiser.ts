import { scaledBesselI0 } from "./bessel.ts";

function besselI0(x: number): number {
  return Math.exp(x) * scaledBesselI0(x);
}

/** The Kaiser window on −1 ≤ position ≤ 1, not normalised: its peak is I0(shape). */
export function kaiser(position: number, shape: number): number {
  return Math.abs(position) > 1 ? 0 : besselI0(shape * Math.sqrt(1 - position * position));
}

/**
 * The weight of a sample at some distance, in samples, when interpolating a band-limited function.
 * With a half-width of 12, the error is 1e-5 up to 0.367 cycles per sample.
 */
export function sincWeight(distance: number, halfWidth: number): number {
  const shape = 10;
  const sinc = distance === 0 ? 1 : Math.sin(Math.PI * distance) / (Math.PI * distance);
  return (sinc * kaiser(distance / halfWidth, shape)) / besselI0(shape);
}
