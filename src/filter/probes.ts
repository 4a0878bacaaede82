import { chirpTimesOf } from "../bank/chirp-times.ts";
import { filled } from "../numerics/array-kernel.ts";
import { type Binary, totalMass } from "../waveforms/binary.ts";
import { bankKernel } from "./kernel.ts";

/** Of the 27 steps of −1, 0 or 1 along three axes, these 13 are the opposites of the last 13. */
const DIRECTIONS = Float64Array.from(
  Array.from({ length: 13 }, (_, step) => [1, 3, 9].map((place) => (Math.floor(step / place) % 3) - 1)).flat(),
);

/**
 * A few templates from the edges of a bank, which are the hardest to filter. A group delay is nearly linear in the
 * chirp times, so it is largest at the extreme in some direction: 26 directions are tried, and both ends in mass.
 */
export function probesOf(templates: readonly Binary[]): Binary[] {
  const axes = [0, 1, 2].map(() => new Float64Array(templates.length));
  let heaviest = templates[0];
  let lightest = templates[0];
  for (let row = 0; row < templates.length; row++) {
    const template = templates[row];
    const chirpTimes = chirpTimesOf(template);
    for (let axis = 0; axis < 3; axis++) axes[axis][row] = chirpTimes[axis];
    if (totalMass(template) > totalMass(heaviest)) heaviest = template;
    if (totalMass(template) < totalMass(lightest)) lightest = template;
  }
  const rows = new Float64Array((2 * DIRECTIONS.length) / 3);
  bankKernel.call("extremeRows", axes[0], axes[1], axes[2], DIRECTIONS, filled(rows));
  return [...new Set([...Array.from(rows, (row) => templates[row]), heaviest, lightest])];
}
