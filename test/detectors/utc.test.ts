import fc from "fast-check";
import { expect, it } from "vitest";
import { gpsSeconds, gpsTime } from "../../src/detectors/gps-time.ts";
import { formatUtc, parseTime } from "../../src/detectors/utc.ts";

it.each([
  ["2015-09-14T09:50:45.4", 1126259462.4],
  ["2015-09-14 09:50:45 UTC", 1126259462],
  ["2017-08-17T12:41:04.43Z", 1187008882.43],
  ["2016-12-31T23:59:60", 1167264017],
  ["2017-01-01T00:00:00+00:00", 1167264018],
  ["1126259462.42", 1126259462.42],
])("%s is GPS %d", (text, seconds) => {
  expect(gpsSeconds(parseTime(text))).toBeCloseTo(seconds, 5);
});

it.each([
  "2015-02-30T00:00:00",
  "2015-09-14T09:50:60",
  "2015-09-14T09:50:45+02:00",
  "2015-09-14",
  "1970-01-01T00:00:00",
])("%s is refused", (text) => expect(parseTime(text)).toBeUndefined());

it("reads back every time that it writes", () => {
  const nearLeap = fc.integer({ min: 1167264010, max: 1167264025 });
  fc.assert(
    fc.property(fc.oneof(fc.integer({ min: 0, max: 2e9 }), nearLeap), (seconds) => {
      expect(parseTime(formatUtc(gpsTime(seconds, 0.25)))).toEqual(gpsTime(seconds, 0.25));
    }),
    { seed: 1 },
  );
});
