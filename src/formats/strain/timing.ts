// When strain starts, and its rate: from the file, else from the user, else from the file's name.
import { basename } from "node:path";
import { type GpsTime, gpsTime, secondsBetween } from "../../detectors/gps-time.ts";
import type { DetectorName } from "../../detectors/names.ts";
import { InputError } from "../../errors.ts";
import { gpsText } from "../gps-text.ts";
import { type GivenTiming, requireSensible, type Sampling, type StrainPiece } from "./piece.ts";

/** Earlier times count from the first sample, or from the merger: they are no GPS times. */
const EARLIEST_GPS_SECONDS = 1e6;

/** LIGO's file names end in the GPS start and the duration. */
const SPAN_IN_NAME = /-(\d{9,10})-([1-9]\d*)\.[a-z\d.]+$/i;

const START_FLAG = '--start-time ("start_time" in a spec)';
const RATE_FLAG = '--sample-rate ("sample_rate" in a spec)';

function givenStart({ startTime }: GivenTiming, detector: DetectorName): GpsTime | undefined {
  return startTime && ("epoch" in startTime ? startTime : startTime[detector]);
}

function givenRateHz({ sampleRateHz }: GivenTiming, detector: DetectorName): number | undefined {
  return typeof sampleRateHz === "object" ? sampleRateHz[detector] : sampleRateHz;
}

/** The file's own start, unless that is no GPS time and the user gave one. */
export function startOf(stated: GpsTime, detector: DetectorName, given: GivenTiming): GpsTime {
  return stated.epoch < EARLIEST_GPS_SECONDS ? (givenStart(given, detector) ?? stated) : stated;
}

/** Fills in what a file does not state about its samples. */
export function samplingOf(
  stated: Partial<Sampling> & Pick<Sampling, "length">,
  detector: DetectorName,
  given: GivenTiming,
  path: string,
): Sampling {
  const { length } = stated;
  const [, namedStart, namedSeconds] = SPAN_IN_NAME.exec(basename(path)) ?? [];
  const start =
    (stated.start && startOf(stated.start, detector, given)) ??
    givenStart(given, detector) ??
    (namedStart ? gpsTime(Number(namedStart)) : undefined);
  const sampleRateHz =
    stated.sampleRateHz ??
    givenRateHz(given, detector) ??
    (namedSeconds ? usualRateHz(length, Number(namedSeconds), path) : undefined);
  if (!start && sampleRateHz === undefined) {
    throw new InputError(
      `${path}: this strain says neither its start nor its rate. Give ${START_FLAG} and ${RATE_FLAG}.`,
    );
  }
  if (!start) throw new InputError(`${path}: this strain does not say when it starts. Give ${START_FLAG}.`);
  if (sampleRateHz === undefined)
    throw new InputError(`${path}: this strain does not say its rate. Give ${RATE_FLAG}.`);
  requireSensible({ start, sampleRateHz }, path);
  return { start, sampleRateHz, length };
}

/** Any rate but a power of two is more likely a file that was cut short. */
function usualRateHz(length: number, seconds: number, path: string): number {
  if (Number.isInteger(Math.log2(length / seconds))) return length / seconds;
  throw new InputError(
    `${path}: ${length} samples in the ${seconds} s of its name is no usual rate, so it may be cut short. If it is whole, give ${RATE_FLAG}.`,
  );
}

/**
 * A start or a rate that the user gave never overrules a file's own, and is never dropped unseen: one for a detector
 * must hold for it, and one for all must hold for some. `firsts` has each detector's earliest piece.
 */
export function requireAgreement(firsts: StrainPiece[], given: GivenTiming): void {
  const contradicting = (isForAll: boolean, differs: (piece: StrainPiece) => boolean): StrainPiece | undefined =>
    isForAll && !firsts.every(differs) ? undefined : firsts.find(differs);

  const otherStart = contradicting("epoch" in (given.startTime ?? {}), ({ detector, stored, sampleRateHz }) => {
    const start = givenStart(given, detector) ?? stored.start;
    return Math.abs(secondsBetween(start, stored.start)) * sampleRateHz > 0.5;
  });
  if (otherStart) {
    const own = `it says that it starts at ${gpsText(otherStart.stored.start)}`;
    throw new InputError(`${otherStart.origin}: ${own}. Leave out ${START_FLAG}, which says otherwise.`);
  }
  const otherRate = contradicting(
    typeof given.sampleRateHz === "number",
    ({ detector, sampleRateHz }) => (givenRateHz(given, detector) ?? sampleRateHz) !== sampleRateHz,
  );
  if (otherRate) {
    const own = `it says that its rate is ${Number(otherRate.sampleRateHz.toPrecision(6))} Hz`;
    throw new InputError(`${otherRate.origin}: ${own}. Leave out ${RATE_FLAG}, which does not resample.`);
  }
}
