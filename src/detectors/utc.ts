import { countAtMost } from "../numerics/arrays.ts";
import { type GpsTime, gpsTime, parseGpsTime } from "./gps-time.ts";

const GPS_EPOCH_UNIX_SECONDS = Date.UTC(1980, 0, 6) / 1000;
const UNIX_EPOCH_MODIFIED_JULIAN_DATE = 40587;
export const DAY_SECONDS = 86400;

/** The months that began just after a leap second, since the GPS epoch (IERS Bulletin C). */
const MONTHS_AFTER_LEAPS = [
  ...["1981-07", "1982-07", "1983-07", "1985-07", "1988-01", "1990-01", "1991-01", "1992-07", "1993-07"],
  ...["1994-07", "1996-01", "1997-07", "1999-01", "2006-01", "2009-01", "2012-07", "2015-07", "2017-01"],
];

/** The GPS second that UTC calls 23:59:60, for each leap. */
const LEAP_GPS_SECONDS = MONTHS_AFTER_LEAPS.map(
  (month, earlierLeaps) => Date.parse(`${month}-01T00:00:00Z`) / 1000 - GPS_EPOCH_UNIX_SECONDS + earlierLeaps,
);

/** Days of UTC since 1858-11-17. A leap second repeats the second before it. */
export function modifiedJulianDate(time: GpsTime): number {
  return UNIX_EPOCH_MODIFIED_JULIAN_DATE + (unixSecond(time.epoch) + time.offsetSeconds) / DAY_SECONDS;
}

/** UTC to the microsecond, such as "2015-09-14T09:50:45.420000". */
export function formatUtc(time: GpsTime): string {
  const microseconds = Math.round(time.offsetSeconds * 1e6);
  const gpsSecond = time.epoch + Math.floor(microseconds / 1e6);
  const text = new Date(1000 * unixSecond(gpsSecond)).toISOString();
  const second = LEAP_GPS_SECONDS.includes(gpsSecond) ? "60" : text.slice(-7, -5);
  return `${text.slice(0, -7)}${second}.${String(microseconds % 1e6).padStart(6, "0")}`;
}

function unixSecond(gpsSecond: number): number {
  return GPS_EPOCH_UNIX_SECONDS + gpsSecond - countAtMost(LEAP_GPS_SECONDS, gpsSecond);
}

/** Reads UTC such as "2015-09-14T09:50:45.4", with a space for the T or a closing Z too; undefined if it is no such time. */
export function parseUtc(text: string): GpsTime | undefined {
  const match = /^\s*(\d{4}-\d\d-\d\d)[T ](\d\d:\d\d):(\d\d)(\.\d*)?\s*(?:Z|UTC|\+00:?00)?\s*$/i.exec(text);
  if (!match) return undefined;
  const [, date, minute, second, fraction = ""] = match;
  const minuteStart = Date.parse(`${date}T${minute}:00Z`) / 1000 - GPS_EPOCH_UNIX_SECONDS;
  const leaps = LEAP_GPS_SECONDS.filter((leap, earlierLeaps) => leap - earlierLeaps <= minuteStart).length;
  const epoch = minuteStart + leaps + Number(second);
  // The way back refuses 30 February, and a 60th second in a minute that had none.
  if (!(epoch >= 0) || !formatUtc(gpsTime(epoch)).startsWith(`${date}T${minute}:${second}`)) return undefined;
  return gpsTime(epoch, Number(`0${fraction}`));
}

/** GPS seconds or UTC. */
export function parseTime(text: string): GpsTime | undefined {
  return parseGpsTime(text) ?? parseUtc(text);
}

export const TIME_REMEDY = "Give GPS seconds, such as 1126259462.42, or UTC, such as 2015-09-14T09:50:45.4.";
