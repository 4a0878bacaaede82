// Strain as text: time and strain in two columns, or strain alone with or without GWOSC's header.
import { addSeconds, type GpsTime, gpsTime, parseGpsTime, secondsBetween } from "../../detectors/gps-time.ts";
import type { DetectorName } from "../../detectors/names.ts";
import { InputError } from "../../errors.ts";
import { detectorNamedIn, type FileOf } from "../detector-label.ts";
import { MAX_ARRAY_VALUES, MAX_STREAMED_BYTES } from "../limits.ts";
import { NumberList } from "../number-list.ts";
import { findColumn } from "../table/table.ts";
import { type Layout, layoutOf } from "../text/layout.ts";
import { parseNumber, plainDecimal } from "../text/numbers.ts";
import { cellsOfRow, forEachRow, notANumber } from "../text/rows.ts";
import { FETCH_AGAIN } from "../wording.ts";
import { chooseChannels } from "./channels.ts";
import { cutToWindow, type Sampling, type StrainPiece, type StrainRequest } from "./piece.ts";
import { onEvenTimes } from "./sample-times.ts";
import { samplingOf, startOf } from "./timing.ts";

type Stretch = Omit<StrainPiece, "detector" | "origin">;

/** `lines` are the first of the file. */
export async function readTextStrain(source: FileOf, lines: string[], request: StrainRequest): Promise<StrainPiece[]> {
  const { path } = source;
  const layout = layoutOfStrain(lines, path);
  const stated = detectorNamedIn(layout.preamble.join(" "));
  const channel = {
    name: "strain",
    // In a comment, CE may be the noise curve that another detector was simulated with.
    detector: stated === "CE" && source.detector ? undefined : stated,
    isFloat: true,
  };
  const [[detector]] = chooseChannels([channel], source);
  const stretch = await (layout.columnCount === 1 ? readOneColumn : readTwoColumns)(path, layout, detector, request);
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

async function readOneColumn(
  path: string,
  layout: Layout,
  detector: DetectorName,
  request: StrainRequest,
): Promise<Stretch> {
  const header = layout.preamble.join(" ").replace(/\s+/g, " ");
  const stated = samplingInHeader(header) ?? { length: await countRows(path, layout) };
  const sampling = samplingOf(stated, detector, request, path);
  const { first, count, timing } = cutToWindow(sampling, request.window);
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

async function countRows(path: string, layout: Layout): Promise<number> {
  let rows = 0;
  await forEachRow(path, layout, MAX_STREAMED_BYTES, () => {
    rows++;
  });
  return rows;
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

async function readTwoColumns(
  path: string,
  layout: Layout,
  detector: DetectorName,
  request: StrainRequest,
): Promise<Stretch> {
  const { window } = request;
  const [timeColumn, strainColumn] = timeAndStrainColumns(layout, path);
  const [seconds, samples] = [new NumberList(), new NumberList()];
  let firstTime: GpsTime | undefined;
  let start: GpsTime | undefined;
  let latest = 0;
  await forEachRow(path, layout, MAX_STREAMED_BYTES, (row, lineNumber) => {
    const cells = cellsOfRow(row, lineNumber, layout, path);
    const time = numberIn(cells[timeColumn], lineNumber, layout, path);
    if (!Number.isFinite(time)) throw notANumber(path, `the time on line ${lineNumber}`, cells[timeColumn]);
    firstTime ??= exactTime(cells[timeColumn], layout) ?? gpsTime(time);
    start ??= startOf(firstTime, detector, request);
    latest = time - firstTime.epoch - firstTime.offsetSeconds;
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
