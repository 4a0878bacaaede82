// Parsers for the values of flags that several commands share.
import { InvalidArgumentError } from "commander";
import type { GpsTime } from "../../../src/detectors/gps-time.ts";
import { adviceOnDetector, DETECTOR_NAMES, type DetectorName, isDetectorName } from "../../../src/detectors/names.ts";
import { parseTime, TIME_REMEDY } from "../../../src/detectors/utc.ts";

export function numberValue(text: string): number {
  const value = /^\s*[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?\s*$/i.test(text) ? Number(text) : Number.NaN;
  if (!Number.isFinite(value)) throw new InvalidArgumentError("Give a number, such as 1.4.");
  return value;
}

export function positiveValue(text: string): number {
  const value = numberValue(text);
  if (value <= 0) throw new InvalidArgumentError("Give a number above 0.");
  return value;
}

export function wholeValue(text: string): number {
  const value = numberValue(text);
  if (!Number.isSafeInteger(value) || value < 0) throw new InvalidArgumentError("Give a whole number, 0 or more.");
  return value;
}

export function countValue(text: string): number {
  const value = numberValue(text);
  if (!Number.isSafeInteger(value) || value < 1) throw new InvalidArgumentError("Give a whole number, 1 or more.");
  return value;
}

export function gpsValue(text: string): GpsTime {
  const time = parseTime(text);
  if (!time) throw new InvalidArgumentError(TIME_REMEDY);
  return time;
}

/** Takes "H1 L1", "H1,L1" and "H1L1" alike. */
export function detectorsValue(text: string, earlier: DetectorName[] = []): DetectorName[] {
  const names = text.toUpperCase().split(/,|(?<=\d|CE)(?=[A-Z])/);
  const unknown = names.find((name) => !isDetectorName(name));
  if (unknown !== undefined) throw new InvalidArgumentError(adviceOnDetector(unknown));
  return DETECTOR_NAMES.filter((name) => names.includes(name) || earlier.includes(name));
}
