// A body's spin from whichever of its forms a table has.
import { combined } from "./columns.ts";
import type { Quantities } from "./quantities.ts";

export type Body = 1 | 2;
export const BODIES = [1, 2] as const;

export const isSpin = (value: number): boolean => Math.abs(value) <= 1;

/** The angle from the orbital angular momentum, which a table may give past a rounded π. */
export const isPolarAngle = (angle: number): boolean => angle >= 0 && angle < 3.15;

/** The part along the orbital angular momentum. */
export function alignedSpin(given: Quantities, body: Body, holds?: typeof isSpin): Float64Array | undefined {
  if (given.has(`spin_${body}z`)) return given.take(`spin_${body}z`, holds);
  if (given.has(`a_${body}`, `tilt_${body}`)) {
    return combined(given.take(`a_${body}`, holds), given.take(`tilt_${body}`), (size, tilt) => size * Math.cos(tilt));
  }
  return hasSignedMagnitudes(given) ? given.take(`a_${body}`, holds) : undefined;
}

/** LALInference's aligned-spin runs have no tilts, and keep the sign in the magnitude. */
export function hasSignedMagnitudes(given: Quantities): boolean {
  return BODIES.some((body) => given.peek(`a_${body}`)?.some((value) => value < 0));
}

/**
 * The x and y parts in LALSuite's frame, from a table that has them; one that it lacks is zero. cogwheel's frame
 * keeps the line of sight in its y-z plane, so it is LALSuite's turned by the phase.
 */
export function cartesianInPlane(
  given: Quantities,
  body: Body,
  phases: () => Float64Array,
): [x: Float64Array, y: Float64Array] | undefined {
  const zeros = new Float64Array(given.rowCount);
  if (given.has(`spin_${body}x`) || given.has(`spin_${body}y`)) {
    return [given.take(`spin_${body}x`) ?? zeros, given.take(`spin_${body}y`) ?? zeros];
  }
  if (!given.has(`s${body}x_n`) && !given.has(`s${body}y_n`)) return undefined;
  const [x, y] = [given.take(`s${body}x_n`) ?? zeros, given.take(`s${body}y_n`) ?? zeros];
  const phase = phases();
  return [
    phase.map((angle, row) => Math.cos(angle) * x[row] + Math.sin(angle) * y[row]),
    phase.map((angle, row) => Math.cos(angle) * y[row] - Math.sin(angle) * x[row]),
  ];
}
