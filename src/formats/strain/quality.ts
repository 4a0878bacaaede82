// GWOSC's data-quality and injection masks: one word per second, in which a set bit means that all is well.
import { addSeconds, gpsTime, secondsBetween } from "../../detectors/gps-time.ts";
import type { QualityFlag } from "../../signal/series.ts";
import type { Hdf5File } from "../hdf5/file.ts";
import { cutToWindow, type Sampling, type TimeSpan } from "./piece.ts";

const MASKS = [
  { values: "quality/simple/DQmask", names: "quality/simple/DQShortnames" },
  { values: "quality/injections/Injmask", names: "quality/injections/InjShortnames" },
];

/**
 * The bits that bear on a binary's signal. The burst search's vetoes do not, and continuous-wave injections
 * are on for most of a run.
 */
const WHEN_UNSET = new Map([
  ["DATA", "is marked as having no data"],
  ["CBC_CAT1", "fails CBC_CAT1"],
  ["CBC_CAT2", "fails CBC_CAT2"],
  ["CBC_CAT3", "fails CBC_CAT3"],
  ["NO_CBC_HW_INJ", "holds a CBC hardware injection"],
  ["NO_BURST_HW_INJ", "holds a burst hardware injection"],
  ["NO_DETCHAR_HW_INJ", "holds a detector-characterisation hardware injection"],
]);

export function gwoscQualityFlags(file: Hdf5File, window: TimeSpan | undefined): QualityFlag[] {
  return MASKS.flatMap(({ values, names }) => {
    const length = file.describe(values)?.shape?.[0];
    if (length === undefined) return [];
    const stepSeconds = Number(file.attribute(values, "Xspacing") ?? 1);
    const start = gpsTime(Number(file.attribute(values, "Xstart") ?? file.numbers("meta/GPSstart")[0]));
    const { first, count, timing } = cutToWindow({ start, sampleRateHz: 1 / stepSeconds, length }, window);
    return flagsFromMask(file.numbers(values, first, count), file.strings(names), timing);
  });
}

export function flagsFromMask(
  words: Float64Array,
  bitNames: string[],
  timing: Omit<Sampling, "length">,
): QualityFlag[] {
  return bitNames.flatMap((name, bit) => {
    const description = WHEN_UNSET.get(name.trim());
    if (!description) return [];
    return unsetStretches(words, bit, timing).map((span) => ({ description, ...span }));
  });
}

export function unsetStretches(
  words: Float64Array,
  bit: number,
  { start, sampleRateHz }: Omit<Sampling, "length">,
): Pick<QualityFlag, "start" | "durationSeconds">[] {
  return unsetRuns(words, bit).map(([from, to]) => ({
    start: addSeconds(start, from / sampleRateHz),
    durationSeconds: (to - from) / sampleRateHz,
  }));
}

/** In order of time, with a flag that runs on from one frame or file into the next as one. */
export function mergedFlags(flags: QualityFlag[]): QualityFlag[] {
  const merged: QualityFlag[] = [];
  for (const flag of flags.toSorted((a, b) => secondsBetween(b.start, a.start))) {
    const last = merged.findLast(({ description }) => description === flag.description);
    const sinceLast = last ? secondsBetween(last.start, flag.start) : 0;
    if (!last || sinceLast > last.durationSeconds) merged.push({ ...flag });
    else last.durationSeconds = Math.max(last.durationSeconds, sinceLast + flag.durationSeconds);
  }
  return merged;
}

function unsetRuns(words: Float64Array, bit: number): [number, number][] {
  const runs: [number, number][] = [];
  words.forEach((word, index) => {
    if ((word >>> bit) & 1) return;
    const last = runs.at(-1);
    if (last?.[1] === index) last[1]++;
    else runs.push([index, index + 1]);
  });
  return runs;
}
