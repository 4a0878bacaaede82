// Strain as text: time and strain in two columns, or strain alone under GWOSC's header.
import { basename } from "node:path";
import { addSeconds, type GpsTime, gpsTime, parseGpsTime, secondsBetween } from "../../detectors/gps-time.ts";
import { InputError } from "../../errors.ts";
import { detectorNamedIn, type FileOf } from "../detector-label.ts";
import { MAX_ARRAY_VALUES, MAX_STREAMED_BYTES } from "../limits.ts";
import { NumberList } from "../number-list.ts";
import { findColumn } from "../table/table.ts";
import { type Layout, layoutOf } from "../text/layout.ts";
import { parseNumber, plainDecimal } from "../text/numbers.ts";
import { cellsOfRow, firstLines, forEachRow, notANumber } from "../text/rows.ts";
import { FETCH_AGAIN } from "../wording.ts";
import { chooseChannels } from "./channels.ts";
import {
  cutToWindow,
  requireSensible,
  type Sampling,
  type StrainPiece,
  type StrainRequest,
  type TimeSpan,
} from "./piece.ts";
import { onEvenTimes } from "./sample-times.ts";

type Stretch = Omit<StrainPiece, "detector" | "origin">;

export async function readTextStrain(source: FileOf, { window }: StrainRequest): Promise<StrainPiece[]> {
  const { path } = source;
  const layout = layoutOfStrain(await firstLines(path), path);
  const stated = detectorNamedIn(layout.preamble.join(" "));
  const channel = {
    name: "strain",
    // In a comment, CE may be the noise curve that another detector was simulated with.
    detector: stated === "CE" && source.detector ? undefined : stated,
    sampleRateHz: 0,
    isFloat: true,
  };
  const [[detector]] = chooseChannels([channel], source);
  const stretch = await (layout.columnCount === 1 ? readOneColumn : readTwoColumns)(path, layout, window);
  return [{ detector, origin: path, ...stretch }];
}

function layoutOfStrain(lines: string[], path: string): Layout {
  const layout = layoutOf(lines, path);
  // A lone column with decimal commas, "-1,5e-21", would pass for two columns of which the first is no time.
  const rows = lines.slice(layout.preamble.length);
  const isLoneColumn = layout.delimiter === "," && /^\s*[+-]?\d,\d+e-\d+\s*$/i.test(rows[0]);
  return isLoneColumn ? layoutOf(lines, path, " ") : layout;
}

function numberIn(cell: string, lineNumber: number, layout: Layout, path: string): number {
  const value = parseNumber(cell, layout.mark);
  if (value === undefined) throw notANumber(path, `line ${lineNumber}`, cell);
  return value;
}

function keep(samples: NumberList, value: number, path: string): void {
  if (samples.length === MAX_ARRAY_VALUES) {
    throw new InputError(`${path}: it has over ${MAX_ARRAY_VALUES} samples, the limit. Give a shorter file.`);
  }
  samples.push(value);
}

async function readOneColumn(path: string, layout: Layout, window: TimeSpan | undefined): Promise<Stretch> {
  const sampling =
    samplingInHeader(layout.preamble.join(" ").replace(/\s+/g, " ")) ?? (await samplingInName(path, layout));
  requireSensible(sampling, path);
  const { first, count, timing } = cutToWindow(sampling, window);
  const samples = new NumberList();
  let rows = 0;
  // At the end of the data one row more is looked for, in case the header understates it.
  const lastRow = first + count === sampling.length ? sampling.length + 1 : first + count;
  await forEachRow(path, layout, MAX_STREAMED_BYTES, (row, lineNumber) => {
    if (rows >= first)
      keep(samples, numberIn(cellsOfRow(row, lineNumber, layout, path)[0], lineNumber, layout, path), path);
    return ++rows >= lastRow || count === 0 ? "stop" : undefined;
  });
  if (count > 0 && samples.length !== count) {
    const held = rows > sampling.length ? "more" : `only ${rows}`;
    throw new InputError(`${path}: its header promises ${sampling.length} samples, and it has ${held}. ${FETCH_AGAIN}`);
  }
  return { samples: samples.toArray().subarray(0, count), ...timing };
}

/** GWOSC writes "This file has 4096 samples per second" and "starting GPS 1126259447 duration 32". */
function samplingInHeader(header: string): Sampling | undefined {
  const rate = /\b(\d{1,9}) samples per second/i.exec(header);
  const span = /starting GPS ([\d.]+) duration ([\d.]+)/i.exec(header);
  const start = span && parseGpsTime(span[1]);
  if (!rate || !span || !start || !(Number(span[2]) > 0)) return undefined;
  return { start, sampleRateHz: Number(rate[1]), length: Math.round(Number(rate[1]) * Number(span[2])) };
}

/** LIGO's file names end in the GPS start and the duration. */
async function samplingInName(path: string, layout: Layout): Promise<Sampling> {
  const name = /-(\d{9,10})-([1-9]\d*)\.[a-z.]+$/i.exec(basename(path));
  if (!name) {
    throw new InputError(
      `${path}: one column of strain says neither its start nor its rate. Add a column of GPS times, or GWOSC's header: ` +
        '"# This file has 4096 samples per second" and "# starting GPS 1126259446 duration 32".',
    );
  }
  let length = 0;
  await forEachRow(path, layout, MAX_STREAMED_BYTES, () => {
    length++;
  });
  const sampleRateHz = length / Number(name[2]);
  // Any other rate is more likely a file that was cut short.
  if (Number.isInteger(Math.log2(sampleRateHz))) return { start: gpsTime(Number(name[1])), sampleRateHz, length };
  throw new InputError(
    `${path}: ${length} samples in the ${name[2]} s of its name is no usual rate, so it may be cut short. Add a column of GPS times.`,
  );
}

function timeAndStrainColumns({ header, columnCount }: Layout, origin: string): [number, number] {
  const names = header ?? [];
  const [time, strain] = [
    ["time", "times", "gps", "gps_time", "t"],
    ["strain", "h"],
  ].map((spellings) => names.indexOf(findColumn({ names, origin }, spellings) ?? "\n"));
  if (time >= 0 && strain >= 0) return [time, strain];
  if (columnCount === 2) return time === 1 || strain === 0 ? [1, 0] : [0, 1];
  throw new InputError(
    `${origin}: it has ${columnCount} columns. Give GPS time and strain, or name those two time and strain.`,
  );
}

async function readTwoColumns(path: string, layout: Layout, window: TimeSpan | undefined): Promise<Stretch> {
  const [timeColumn, strainColumn] = timeAndStrainColumns(layout, path);
  const [seconds, samples] = [new NumberList(), new NumberList()];
  let start: GpsTime | undefined;
  let latest = 0;
  await forEachRow(path, layout, MAX_STREAMED_BYTES, (row, lineNumber) => {
    const cells = cellsOfRow(row, lineNumber, layout, path);
    const time = numberIn(cells[timeColumn], lineNumber, layout, path);
    if (!Number.isFinite(time)) throw notANumber(path, `the time on line ${lineNumber}`, cells[timeColumn]);
    start ??= exactTime(cells[timeColumn], layout) ?? gpsTime(time);
    latest = time - start.epoch - start.offsetSeconds;
    if (window && latest < secondsBetween(start, window.start)) return;
    if (window && latest >= secondsBetween(start, window.end)) return samples.length > 0 ? "stop" : undefined;
    seconds.push(latest);
    keep(samples, numberIn(cells[strainColumn], lineNumber, layout, path), path);
  });
  if (!start) throw new InputError(`${path}: it holds no samples. ${FETCH_AGAIN}`);
  const stored = { start, end: addSeconds(start, latest) };
  if (samples.length < 2) return { samples: new Float64Array(0), start, sampleRateHz: 0, stored };
  return { ...onEvenTimes(start, seconds.toArray(), samples.toArray(), path), stored };
}

/** Keeps the digits that a float64 would lose, also in numpy's form, 1.126259446123456789e+09. */
function exactTime(cell: string, { mark }: Layout): GpsTime | undefined {
  const parts = /^(\d+)\.?(\d*)(?:e\+?(\d{1,2}))?$/.exec(plainDecimal(cell, mark) ?? "");
  if (!parts) return undefined;
  const shift = Number(parts[3] ?? 0);
  return parseGpsTime(`${parts[1]}${parts[2].slice(0, shift).padEnd(shift, "0")}.${parts[2].slice(shift)}`);
}
