// Which of a file's series is each detector's strain.

import { basename } from "node:path";
import { type ByDetector, DETECTOR_NAMES, type DetectorName, detectorEntries } from "../../detectors/names.ts";
import { InputError } from "../../errors.ts";
import { rounded } from "../../numerics/rounding.ts";
import { detectorNamedIn, type FileOf } from "../detector-label.ts";
import { listed, printable } from "../wording.ts";

export const LOWEST_RATE_HZ = 512;
export const HIGHEST_RATE_HZ = 16384;

export interface Channel {
  name: string;
  /** Where the file itself says so. It may be one that we do not know, such as H2. */
  detector?: string;
  sampleRateHz?: number;
  isFloat: boolean;
}

/** The "H1" of "H1:GDS-CALIB_STRAIN". */
export function prefixOf(channelName: string): string | undefined {
  return /^([A-Z]\d|CE):/i.exec(channelName)?.[1].toUpperCase();
}

export function chooseChannels<Found extends Channel>(
  channels: Found[],
  file: FileOf,
  requested: ByDetector<string> = {},
): [DetectorName, Found][] {
  if (file.detector) return [[file.detector, channelFor(file.detector, channels, file.path, requested)]];

  const named = detectorEntries(requested).filter(([detector, name]) => findNamed(channels, detector, name));
  const held = DETECTOR_NAMES.filter((detector) => channels.some((channel) => channel.detector === detector));
  const detectors = named.length > 0 ? named.map(([detector]) => detector) : held;
  if (detectors.length === 0) detectors.push(detectorFromName(channels, file.path));
  return detectors.map((detector) => [detector, channelFor(detector, channels, file.path, requested)]);
}

function detectorFromName(channels: Channel[], path: string): DetectorName {
  if (channels.every((channel) => channel.detector)) {
    throw new InputError(
      `${path}: it holds ${describe(channels)}, of no detector that chirpscan knows. Give ${DETECTOR_NAMES.join(", ")}.`,
    );
  }
  const detector = detectorNamedIn(basename(path));
  if (detector) return detector;
  throw new InputError(`${path}: neither the file nor its name says which detector it is from. Give it as H1=${path}.`);
}

function findNamed<Found extends Channel>(channels: Found[], detector: DetectorName, name: string): Found | undefined {
  const spellings = [name, `${detector}:${name}`, name.replace(`${detector}:`, "")].map((text) => text.toLowerCase());
  return channels.find(
    (channel) => (channel.detector ?? detector) === detector && spellings.includes(channel.name.toLowerCase()),
  );
}

function channelFor<Found extends Channel>(
  detector: DetectorName,
  channels: Found[],
  path: string,
  requested: ByDetector<string>,
): Found {
  const own = channels.filter((channel) => (channel.detector ?? detector) === detector);
  if (own.length === 0) {
    const others = [...new Set(channels.map((channel) => channel.detector ?? ""))];
    throw new InputError(
      `${path}: it is given for ${detector} but holds data of ${listed(others)}. Check which file goes with which detector.`,
    );
  }
  const name = requested[detector];
  // A lone series with no channel name, as in a GWOSC or text file, has nothing to compare with.
  if (own.length === 1 && (name === undefined || !prefixOf(own[0].name))) return own[0];
  if (name !== undefined) {
    const found = findNamed(own, detector, name);
    if (found) return found;
    throw new InputError(`${path}: it has no channel ${printable(name)}. Give --channel one of ${describe(own)}.`);
  }
  const possible = own.filter(
    (channel) => channel.isFloat && (channel.sampleRateHz ?? LOWEST_RATE_HZ) >= LOWEST_RATE_HZ,
  );
  const likely = possible.filter(({ name }) => name === detector || /strain|hoft|hrec|:h_\d+hz/i.test(name));
  if (likely.length === 1) return likely[0];
  throw new InputError(
    `${path}: it is unclear which channel is ${detector}'s strain. Give --channel one of ${describe(own)}.`,
  );
}

/** The fastest first, since strain is among them. */
function describe(channels: Channel[]): string {
  const byRate = channels.toSorted((a, b) => (b.sampleRateHz ?? 0) - (a.sampleRateHz ?? 0));
  return listed(
    byRate.map(({ name, sampleRateHz }) => (sampleRateHz ? `${name} (${rounded(sampleRateHz, 7)} Hz)` : name)),
  );
}
