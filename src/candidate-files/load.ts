import { addSeconds, type GpsTime } from "../detectors/gps-time.ts";
import { type ByDetector, detectorEntries } from "../detectors/names.ts";
import { InputError } from "../errors.ts";
import type { Candidate } from "../follow-up/input.ts";
import { readNoiseCurves } from "../formats/noise/read.ts";
import { HIGHEST_RATE_HZ, LOWEST_RATE_HZ } from "../formats/strain/channels.ts";
import type { TimeSpan } from "../formats/strain/piece.ts";
import { readStrain } from "../formats/strain/read.ts";
import { readTrigger, type Trigger } from "../formats/trigger.ts";
import { rounded } from "../numerics/rounding.ts";
import type { StrainSeries } from "../signal/series.ts";
import type { Binary } from "../waveforms/binary.ts";
import { secondsToMerger } from "../waveforms/duration.ts";
import type { CandidateFiles } from "./files.ts";

const MOST_SECONDS_BEFORE = 259;
const SECONDS_AFTER = 40;

/** Read before the signal starts, for the noise estimate and for a bank's longer templates. */
const SPARE_SECONDS = 64;
const LOWEST_START_HZ = 10;

/** Reads a candidate's files: of the strain, only the stretch that a follow-up can use. */
export async function loadCandidate(files: CandidateFiles): Promise<Candidate> {
  if (files.strain.length === 0) throw new InputError("No strain was given. Give a file for each detector.");
  const { time, binary, hint, snr, noise: ownCurves } = await triggerOf(files);
  const strain = await readStrain(files.strain, {
    channels: files.channels,
    startTime: files.startTime,
    sampleRateHz: files.sampleRateHz,
    window: windowFor(time, binary),
    covering: time,
    detectors: files.detectors,
  });
  strain.forEach(requireUsableRate);
  requireStrainFor(files, strain);
  const curves = { ...ownCurves, ...(await readNoiseCurves(files, time)) };
  const noise = Object.fromEntries(detectorEntries(curves).filter(([name]) => hasStrain(strain, name)));
  const { notes, publishedSnr } = files;
  const triggers = binary ? [{ binary, ...(snr && { snr }) }] : [];
  return { time, triggers, ...(hint && { hint }), strain, noise, notes, publishedSnr };
}

async function triggerOf({ trigger }: CandidateFiles): Promise<Pick<Candidate, "time" | "hint"> & Partial<Trigger>> {
  return "path" in trigger ? readTrigger(trigger.path, trigger.coincId) : trigger;
}

/** On whole seconds, so that a file that starts on a second is cut on one. */
function windowFor(time: GpsTime, binary: Binary | undefined): TimeSpan {
  const signalSeconds = binary ? secondsToMerger(binary, LOWEST_START_HZ) : Number.POSITIVE_INFINITY;
  const before = Math.min(MOST_SECONDS_BEFORE, Math.ceil(SPARE_SECONDS + signalSeconds));
  const second = { epoch: time.epoch, offsetSeconds: 0 };
  return { start: addSeconds(second, -before), end: addSeconds(second, SECONDS_AFTER) };
}

function requireUsableRate({ origin, detector, sampleRateHz }: StrainSeries): void {
  if (sampleRateHz >= LOWEST_RATE_HZ && sampleRateHz <= HIGHEST_RATE_HZ) return;
  throw new InputError(
    `${origin}: ${detector}'s strain is sampled at ${rounded(sampleRateHz, 7)} Hz. Give ${LOWEST_RATE_HZ} to ${HIGHEST_RATE_HZ} Hz.`,
  );
}

function hasStrain(strain: StrainSeries[], name: string): boolean {
  return strain.some(({ detector }) => detector === name);
}

/** A curve or a channel for a detector with no strain is most likely a slip, which would drop that detector unseen. */
function requireStrainFor(files: CandidateFiles, strain: StrainSeries[]): void {
  const { psd = [], asd = [], channels = {}, detectors } = files;
  const absent = detectors?.find((detector) => !hasStrain(strain, detector));
  if (absent)
    throw new InputError(`--detectors names ${absent}, which has no strain. Add its strain, or leave it out.`);
  if (detectors) return;
  const mentioned: ByDetector<string> = {};
  for (const { detector, path } of [...psd, ...asd]) if (detector) mentioned[detector] = path;
  for (const [detector, name] of detectorEntries(channels)) mentioned[detector] = `--channel ${name}`;
  for (const [detector, where] of detectorEntries(mentioned)) {
    if (hasStrain(strain, detector)) continue;
    throw new InputError(`${where} is given for ${detector}, which has no strain. Add its strain, or leave this out.`);
  }
}
