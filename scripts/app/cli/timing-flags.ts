// The flags for strain that holds neither its start nor its rate.
import type { Command } from "commander";
import type { GpsTime } from "../../../src/detectors/gps-time.ts";
import { DETECTOR_NAMES } from "../../../src/detectors/names.ts";
import type { GivenTiming } from "../../../src/formats/strain/piece.ts";
import { eachValue, forAllOrEach, type ValueFor, valueFor } from "./analysis-flags.ts";
import { gpsValue, positiveValue } from "./options.ts";

export interface TimingFlags {
  startTime?: ValueFor<GpsTime>[];
  sampleRate?: ValueFor<number>[];
}

export function addTimingFlags(command: Command): Command {
  return command
    .option(
      "--start-time <[IFO=]gps...>",
      "of the first sample, for strain that does not say",
      eachValue(valueFor(gpsValue)),
    )
    .option("--sample-rate <[IFO=]hz...>", "for strain that does not say", eachValue(valueFor(positiveValue)));
}

export function timingFrom({ startTime = [], sampleRate = [] }: TimingFlags): GivenTiming {
  return {
    startTime: forAllOrEach("--start-time", startTime, DETECTOR_NAMES),
    sampleRateHz: forAllOrEach("--sample-rate", sampleRate, DETECTOR_NAMES),
  };
}
