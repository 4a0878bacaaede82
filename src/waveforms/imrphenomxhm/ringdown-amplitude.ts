// A higher mode's ringdown, in the units of `fittedAmplitude`. The curve is the (2,2) mode's, but it is the amplitude
// itself, not a factor of the leading term, and it ends in a plain exponential.
import { countAtMost } from "../../numerics/arrays.ts";
import { quickExp } from "../../numerics/elementary.ts";
import { type RingdownAmplitude, ringdownAmplitudeAt } from "../ringdown-amplitude.ts";
import { type AmplitudeFit, fittedAmplitude } from "./amplitude-fit.ts";
import type { Coalescence, Ringing } from "./coalescence.ts";

export interface ModeRingdown {
  curve: RingdownAmplitude;
  /** From here on, the amplitude is tailHeight · exp(tailRate · (M f − tailMf)). */
  tailMf: number;
  tailHeight: number;
  tailRate: number;
}

export function withTail(curve: RingdownAmplitude, { ringdownMf, dampingMf }: Ringing): ModeRingdown {
  const tailMf = ringdownMf + 2 * dampingMf;
  const { value, slope } = ringdownAmplitudeAt(curve, tailMf);
  return { curve, tailMf, tailHeight: value, tailRate: slope / value };
}

/** Fills `amplitude`, from the index `start` to the end of `hz`, with `unit` times the ringdown. */
export function fillRingdown(
  { curve, tailMf, tailHeight, tailRate }: ModeRingdown,
  unit: number,
  seconds: number,
  hz: Float64Array,
  start: number,
  amplitude: Float64Array,
): void {
  const tailStart = Math.max(start, countAtMost(hz, tailMf / seconds));
  const { decay } = curve;
  const height = unit * curve.height;
  const widthsPerHz = seconds / curve.widthMf;
  const centreInWidths = curve.centreMf / curve.widthMf;
  for (let index = start; index < tailStart; index++) {
    const z = hz[index] * widthsPerHz - centreInWidths;
    amplitude[index] = (height * quickExp(-decay * z)) / (1 + z * z);
  }
  for (let index = tailStart; index < hz.length; index++) {
    amplitude[index] = unit * tailHeight * quickExp(tailRate * (seconds * hz[index] - tailMf));
  }
}

/** Outside the calibration the third fitted value can be too high for a curve that peaks and falls. It is then lowered. */
function fallingValue(below: number, above: number): number {
  let value = above * below >= 1 ? 0.5 / below : above;
  if (value > 1) value = 0.5;
  return below < 1 ? Math.min(value, below) : value;
}

/** The curve through three fitted values: at the ringdown frequency, and one damping frequency to either side. */
export function ringdownThrough(
  fits: readonly AmplitudeFit[],
  { binary: { eta }, points }: Coalescence,
  ringing: Ringing,
): ModeRingdown {
  const height = fittedAmplitude(fits[1], points, eta);
  const below = fittedAmplitude(fits[0], points, eta) / height;
  const above = fallingValue(below, fittedAmplitude(fits[2], points, eta) / height);
  // For a width of w damping frequencies, below · above = (1 + 1 / w²)⁻² and below / above = exp(2 decay / w).
  const width = 1 / Math.sqrt(Math.max(Number.EPSILON, 1 / Math.sqrt(below * above) - 1));
  const decay = (width / 2) * Math.log(below / above);
  return withTail({ height, decay, centreMf: ringing.ringdownMf, widthMf: width * ringing.dampingMf }, ringing);
}
