// V8 calls out to C for Math.exp and Math.atan. These are inlined into a loop, and take about a third of the time.
import { tabulate } from "./arrays.ts";

const LARGEST_EXPONENT = 40;
const EXPONENT_SPAN = 640;
const FRACTION_BITS = 6;
const STEPS_PER_UNIT = 2 ** FRACTION_BITS;
const WHOLE_POWERS = tabulate(EXPONENT_SPAN + 1, (whole) => Math.exp(LARGEST_EXPONENT - whole));
const FRACTIONAL_POWERS = tabulate(STEPS_PER_UNIT, (step) => Math.exp(-step / STEPS_PER_UNIT));

/** eˣ to a relative 1e-12: two tabulated factors, and a Taylor series for what is left. */
export function quickExp(x: number): number {
  const depth = LARGEST_EXPONENT - x;
  if (!(depth >= 0 && depth < EXPONENT_SPAN)) return Math.exp(x);
  const steps = (depth * STEPS_PER_UNIT + 0.5) | 0;
  const rest = steps * (1 / STEPS_PER_UNIT) - depth;
  const series = 1 + rest * (1 + rest * (1 / 2 + rest * (1 / 6 + rest * (1 / 24))));
  return WHOLE_POWERS[steps >> FRACTION_BITS] * FRACTIONAL_POWERS[steps & (STEPS_PER_UNIT - 1)] * series;
}

const LARGEST_TANGENT = 32;
const NODES_PER_UNIT = 16;
const ANGLES = tabulate(2 * LARGEST_TANGENT * NODES_PER_UNIT + 1, (node) =>
  Math.atan(node / NODES_PER_UNIT - LARGEST_TANGENT),
);

/** atan x to 1e-11 radians: the nearest tabulated angle, and a Taylor series for the angle from there. */
export function quickAtan(x: number): number {
  let angle: number;
  let tangent: number;
  if (Math.abs(x) < LARGEST_TANGENT) {
    const node = ((x + LARGEST_TANGENT) * NODES_PER_UNIT + 0.5) | 0;
    const nearest = node * (1 / NODES_PER_UNIT) - LARGEST_TANGENT;
    angle = ANGLES[node];
    tangent = (x - nearest) / (1 + x * nearest);
  } else {
    angle = x > 0 ? Math.PI / 2 : -Math.PI / 2;
    tangent = -1 / x;
  }
  const square = tangent * tangent;
  return angle + tangent * (1 - square * (1 / 3 - square * (1 / 5)));
}

const STEPS_PER_TURN = 512;
const STEP_RADIANS = (2 * Math.PI) / STEPS_PER_TURN;
const SINES = tabulate(STEPS_PER_TURN, (step) => Math.sin(step * STEP_RADIANS));

/** The nearest tabulated angle, and Taylor series for the angle from there. */
function sineAfterSteps(radians: number, addedSteps: number): number {
  const steps = Math.floor(radians * (1 / STEP_RADIANS) + 0.5);
  const rest = radians - steps * STEP_RADIANS;
  const square = rest * rest;
  const place = (steps | 0) + addedSteps;
  const sine = SINES[place & (STEPS_PER_TURN - 1)];
  const cosine = SINES[(place + STEPS_PER_TURN / 4) & (STEPS_PER_TURN - 1)];
  return sine * (1 - square * (1 / 2 - square * (1 / 24))) + cosine * rest * (1 - square * (1 / 6));
}

/** sin x to 1e-13, plus the rounding of x. */
export function quickSine(radians: number): number {
  return sineAfterSteps(radians, 0);
}

export function quickCosine(radians: number): number {
  return sineAfterSteps(radians, STEPS_PER_TURN / 4);
}
