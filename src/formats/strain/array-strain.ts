// Strain that someone saved as plain arrays, in HDF5 or with NumPy, with whatever they noted beside it.
import { type GpsTime, gpsTime, parseGpsTime } from "../../detectors/gps-time.ts";
import type { DetectorName } from "../../detectors/names.ts";
import { InputError } from "../../errors.ts";
import { columnOf, leafOf, type StoredArray } from "../binary-numbers.ts";
import { detectorNamedIn, type FileOf } from "../detector-label.ts";
import { simplified } from "../table/header.ts";
import { listed, printable } from "../wording.ts";
import { type Channel, chooseChannels, prefixOf } from "./channels.ts";
import { cutToWindow, rateFromStep, type StrainPiece, type StrainRequest } from "./piece.ts";
import { onEvenTimes } from "./sample-times.ts";
import { samplingOf } from "./timing.ts";

/** A single value, such as an attribute, with its name. */
export type Note = [name: string, value: number | string];

export interface ArrayFile {
  arrays: StoredArray[];
  /** The values that may describe an array, the nearest first. */
  notesOn(array: string): Note[];
}

// Case and underscores do not count, and a detector's name may stand before or after any of these.
const START_NAMES = [
  "starttime",
  "gpsstart",
  "gpsstarttime",
  "startgps",
  "start",
  "tstart",
  "t0",
  "epoch",
  "x0",
  "xstart",
];
const RATE_NAMES = ["samplerate", "samplingrate", "samplingfrequency", "samplefrequency", "srate", "fs", "rate"];
const STEP_NAMES = ["deltat", "dt", "dx", "xspacing"];
const TIME_NAMES = ["time", "times", "t", "gps", "gpstime", "gpstimes", "sampletimes", "timearray"];
const DETECTOR_KEYS = ["detector", "ifo"];

/** What is saved beside strain, and is none. */
const OTHER_ARRAY = /psd|asd|freq/i;

interface Series extends Channel {
  length: number;
  values(first?: number, count?: number): Float64Array;
  /** Where the series is two columns. */
  times?(): Float64Array;
}

export function strainInArrays(file: ArrayFile, source: FileOf, request: StrainRequest): StrainPiece[] {
  const { path } = source;
  const all = file.arrays.flatMap((array) => seriesOf(array, file) ?? []);
  const isTime = ({ name }: Series): boolean => TIME_NAMES.includes(bareName(name, detectorNamedIn(name)));
  const strain = all.filter((series) => !isTime(series) && !OTHER_ARRAY.test(leafOf(series.name)));
  if (strain.length === 0) {
    const held = listed(file.arrays.map(({ name, shape }) => `${name} (${shape.join(" × ") || 1})`));
    throw new InputError(
      `${path}: it holds no time series (its arrays: ${held}). Give an array for each detector, or two columns, time and strain.`,
    );
  }
  return chooseChannels(strain, source, request.channels).map(([detector, chosen]) => {
    const timeSeries = nearest(all.filter(isTime), chosen, detector);
    const times = chosen.times?.() ?? timeSeries?.values();
    const series = times
      ? evenlyTimed(chosen, times, path)
      : { ...chosen, ...notedTiming(file.notesOn(chosen.name), detector) };
    const { first, count, timing } = cutToWindow(samplingOf(series, detector, request, path), request.window);
    return { detector, samples: series.values(first, count), origin: path, ...timing };
  });
}

/** "H1/start_time" and "start_time_H1" are "starttime" for H1. */
function bareName(name: string, detector: DetectorName | undefined): string {
  const simple = simplified(leafOf(name));
  return detector ? simple.replace(detector.toLowerCase(), "") : simple;
}

/** A row or a column alone is the strain. Of two, the first is the time. */
function seriesOf({ name, shape, isFloat, numbers }: StoredArray, file: ArrayFile): Series | undefined {
  const length = Math.max(0, ...shape.slice(0, 2));
  const width = shape.length === 2 ? Math.min(...shape) : 1;
  if (shape.length > 2 || length <= 2 || width < 1 || width > 2) return undefined;
  const noted = file.notesOn(name).find(([key]) => DETECTOR_KEYS.includes(key.toLowerCase()))?.[1];
  const detector = prefixOf(leafOf(name)) ?? detectorNamedIn(name) ?? detectorNamedIn(String(noted));
  const channel = { name, detector, isFloat, length };
  if (width === 1 && shape[0] === length) return { ...channel, values: numbers };
  const line = (index: number): Float64Array =>
    shape[0] === length ? columnOf(numbers(), width, index) : numbers(index, 1);
  const values = (first = 0, count = length): Float64Array => line(width - 1).slice(first, first + count);
  return { ...channel, values, ...(width === 2 && { times: () => line(0) }) };
}

/** The times in the strain's own group, or else those named for its detector, or else those for all. */
function nearest(times: Series[], strain: Series, detector: DetectorName): Series | undefined {
  const groupOf = (name: string): string => name.slice(0, -leafOf(name).length);
  const possible = times.filter((series) => (series.detector ?? detector) === detector);
  const own = possible.filter(({ name }) => groupOf(name) === groupOf(strain.name));
  const candidates =
    own.length > 0 ? own : possible.filter(({ name }) => groupOf(strain.name).startsWith(groupOf(name)));
  return candidates.find((series) => series.detector) ?? candidates[0];
}

function evenlyTimed(series: Series, times: Float64Array, path: string): Series & { start: GpsTime } {
  if (times.length !== series.length || !times.every(Number.isFinite)) {
    throw new InputError(
      `${path}: its times do not match the ${series.length} samples of ${printable(series.name)}. Give a time for each.`,
    );
  }
  const seconds = times.map((time) => time - times[0]);
  const { start, sampleRateHz, samples } = onEvenTimes(gpsTime(times[0]), seconds, series.values(), path);
  const values = (first = 0, count = samples.length): Float64Array => samples.slice(first, first + count);
  return { ...series, start, sampleRateHz, length: samples.length, values };
}

function notedTiming(notes: Note[], detector: DetectorName): { start?: GpsTime; sampleRateHz?: number } {
  const own = notes.filter(([key]) => detectorNamedIn(key) === detector);
  const noted = (names: string[]): Note[1] | undefined =>
    [...own, ...notes].find(([key]) => names.includes(bareName(key, detector)))?.[1];
  const [start, rate, step] = [START_NAMES, RATE_NAMES, STEP_NAMES].map(noted);
  const stepSeconds = rate === undefined ? step : 1 / Number(rate);
  return {
    start: start === undefined ? undefined : timeOf(start),
    sampleRateHz: stepSeconds === undefined ? undefined : rateFromStep(Number(stepSeconds)),
  };
}

/** A string keeps the nanoseconds that a number loses. */
export function timeOf(value: string | number | undefined): GpsTime {
  return (typeof value === "string" ? parseGpsTime(value) : undefined) ?? gpsTime(Number(value));
}
