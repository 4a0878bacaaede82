import { gpsSeconds, secondsBetween } from "../../detectors/gps-time.ts";
import { InputError } from "../../errors.ts";
import { rounded } from "../../numerics/rounding.ts";
import type { StrainSeries } from "../../signal/series.ts";
import { MAX_ARRAY_VALUES } from "../limits.ts";
import { listed } from "../wording.ts";
import type { StrainPiece, TimeSpan } from "./piece.ts";
import { mergedFlags } from "./quality.ts";

/** Two starts that were each rounded to a float64 GPS time differ by up to 238 ns. */
const ALIGNMENT_SECONDS = 1e-6;

/** Gaps may be this long in all, 512 s at 16 kHz, or as long as the data. */
const MOST_MISSING_SAMPLES = 2 ** 23;

/** One detector's pieces, in any order, as one series. What lies between them is NaN. */
export function joinPieces(pieces: StrainPiece[], window: TimeSpan | undefined): StrainSeries {
  const used = pieces.filter((piece) => piece.samples.length > 0).sort((a, b) => secondsBetween(b.start, a.start));
  if (used.length === 0) throw outsideData(pieces, window);
  const { detector, start, sampleRateHz } = used[0];
  const origins = [...new Set(used.map((piece) => piece.origin))];
  const origin = origins.length > 2 ? `${origins[0]} to ${origins.at(-1)}` : origins.join(" and ");
  const samples = used.length === 1 ? used[0].samples : joinedSamples(used, origin);
  for (const infinity of [Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY]) {
    for (let at = samples.indexOf(infinity); at >= 0; at = samples.indexOf(infinity, at)) samples[at] = Number.NaN;
  }
  const qualityFlags = mergedFlags(used.flatMap((piece) => piece.qualityFlags ?? []));
  return { detector, start, sampleRateHz, samples, origin, ...(qualityFlags.length > 0 && { qualityFlags }) };
}

function joinedSamples(pieces: StrainPiece[], origin: string): Float64Array {
  const offsets = pieces.map((piece) => offsetOf(piece, pieces[0]));
  const length = pieces.reduce((end, piece, index) => Math.max(end, offsets[index] + piece.samples.length), 0);
  if (length > MAX_ARRAY_VALUES) {
    throw new InputError(`${origin}: the strain spans over ${MAX_ARRAY_VALUES} samples. Give consecutive files only.`);
  }
  const held = pieces.reduce((total, piece) => total + piece.samples.length, 0);
  if (length - held > Math.max(held, MOST_MISSING_SAMPLES)) {
    const spans = describeSpans(pieces.map((piece) => piece.stored));
    throw new InputError(
      `${origin}: the strain is in stretches far apart (GPS ${spans}). Give consecutive files only.`,
    );
  }
  const joined = new Float64Array(length).fill(Number.NaN);
  pieces.forEach(({ samples, detector }, pieceIndex) => {
    for (let index = 0; index < samples.length; index++) {
      const at = offsets[pieceIndex] + index;
      if (Number.isNaN(joined[at])) joined[at] = samples[index];
      else if (joined[at] !== samples[index] && !Number.isNaN(samples[index])) {
        const time = (gpsSeconds(pieces[0].start) + at / pieces[0].sampleRateHz).toFixed(3);
        throw new InputError(
          `${origin}: there are two different values of ${detector}'s strain at ${time}. Give one version of the data.`,
        );
      }
    }
  });
  return joined;
}

function offsetOf(piece: StrainPiece, first: StrainPiece): number {
  const both = `${first.origin} and ${piece.origin}`;
  if (piece.sampleRateHz !== first.sampleRateHz) {
    const rates = `${rounded(first.sampleRateHz, 7)} Hz and ${rounded(piece.sampleRateHz, 7)} Hz`;
    throw new InputError(`${both}: ${piece.detector}'s strain is at ${rates}. Give one rate for each detector.`);
  }
  const offset = secondsBetween(first.start, piece.start) * first.sampleRateHz;
  if (Math.abs(offset - Math.round(offset)) > ALIGNMENT_SECONDS * first.sampleRateHz) {
    throw new InputError(`${both}: their samples are not a whole number of steps apart. Check their start times.`);
  }
  return Math.round(offset);
}

/** "1126259446 to 1126259478", for each stretch without a break. */
export function describeSpans(spans: TimeSpan[]): string {
  const merged: [number, number][] = [];
  for (const { start, end } of spans.toSorted((a, b) => secondsBetween(b.start, a.start))) {
    const last = merged.at(-1);
    if (last && gpsSeconds(start) <= last[1] + ALIGNMENT_SECONDS) last[1] = Math.max(last[1], gpsSeconds(end));
    else merged.push([gpsSeconds(start), gpsSeconds(end)]);
  }
  return listed(merged.map((times) => times.map((time) => Number(time.toFixed(3))).join(" to ")));
}

export function outsideData(pieces: StrainPiece[], wanted: TimeSpan | string | undefined): InputError {
  const origins = listed([...new Set(pieces.map((piece) => piece.origin))]);
  if (!wanted) return new InputError(`${origins}: the series has no samples. Check that this is the right file.`);
  const held = describeSpans(pieces.map((piece) => piece.stored));
  const missing = typeof wanted === "string" ? wanted : describeSpans([wanted]);
  return new InputError(
    `${origins}: ${pieces[0].detector}'s strain covers GPS ${held}, and ${missing} is outside it. ` +
      "Check the time, or give the file that holds it.",
  );
}
