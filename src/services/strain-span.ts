import { clamp } from "../numerics/arrays.ts";
import type { Binary } from "../waveforms/binary.ts";
import { secondsToMerger } from "../waveforms/duration.ts";

const LOWEST_FREQUENCY_HZ = 20;
/** Room for the whitening filter at either end. */
const EDGE_SECONDS = 4;
/** A bank reaches lighter, and so longer, templates than its centre. */
const LENGTH_MARGIN = 1.25;
/** A follow-up's shortest buffer. */
const SHORTEST_SECONDS = 12;
/** No follow-up reads further back than this. */
export const LONGEST_SECONDS = 260;

/** Whole GPS seconds, from and to. */
export type Span = [number, number];

/** The strain without which a follow-up would lose signal. With no binary, the search may find the longest. */
export function spanNeeded(gpsSeconds: number, binary: Binary | undefined): Span {
  const signalSeconds = binary ? LENGTH_MARGIN * secondsToMerger(binary, LOWEST_FREQUENCY_HZ) : LONGEST_SECONDS;
  const before = clamp(signalSeconds + EDGE_SECONDS, SHORTEST_SECONDS, LONGEST_SECONDS);
  return [Math.floor(gpsSeconds - before), Math.ceil(gpsSeconds + EDGE_SECONDS)];
}
