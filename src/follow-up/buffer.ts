// Cuts a buffer out of each detector's strain, conditions and gates it, and weighs it by the noise.
import type { GpsTime } from "../detectors/gps-time.ts";
import { clamp, nextPowerOfTwo } from "../numerics/arrays.ts";
import { ConditionedStrain, TAPER_SECONDS } from "../signal/conditioning.ts";
import { loudestGlitch } from "../signal/glitches.ts";
import { type DetectorData, type NetworkData, overlaps, type Span } from "../signal/network-data.ts";
import { partOf } from "../signal/stretch.ts";
import { whitenedSpectrum } from "../signal/whitening.ts";
import type { Binary } from "../waveforms/binary.ts";
import { secondsToMerger } from "../waveforms/duration.ts";
import type { Warn } from "./cost.ts";
import type { NetworkMember } from "./network.ts";
import {
  describeSpan,
  LONGEST_BUFFER_SECONDS,
  SECONDS_AFTER_MERGER,
  SHORTEST_BUFFER_SECONDS,
} from "./usable-strain.ts";

const MOST_AUTOMATIC_GATES = 8;

interface Buffer {
  time: GpsTime;
  span: Span;
  deltaFHz: number;
  binCount: number;
  autoGate: boolean;
  timeDoubtSeconds: number;
}

function detectorData(member: NetworkMember, buffer: Buffer, warn: Warn): DetectorData {
  const { detector, band } = member;
  const { time, deltaFHz } = buffer;
  const strain = new ConditionedStrain(partOf(member.aroundSignal, buffer.span), member, deltaFHz, buffer.binCount);
  const { span, noiseWeights } = strain;
  strain.gate(member.gates);
  for (const gate of member.gates.filter((each) => !overlaps(each, span))) {
    warn(`${detector}: the gate at ${describeSpan(time, gate)} is outside the data analysed.`);
  }
  // What the tapers leave of the lines is no glitch.
  const untapered = { startSeconds: span.startSeconds + TAPER_SECONDS, endSeconds: span.endSeconds - TAPER_SECONDS };
  for (let gateCount = 0; ; gateCount++) {
    const data = { detector, noiseWeights, weightedStrain: strain.weighted() };
    const mayGate = buffer.autoGate && gateCount < MOST_AUTOMATIC_GATES;
    const glitch =
      mayGate && loudestGlitch(whitenedSpectrum(data, deltaFHz), band.lowHz, untapered, buffer.timeDoubtSeconds);
    if (!glitch) return data;
    strain.gate([glitch]);
    warn(`${detector}: gated a glitch of SNR ${glitch.snr.toFixed(0)} at ${describeSpan(time, glitch)}.`);
  }
}

interface BufferRequest {
  time: GpsTime;
  templates: Binary[];
  autoGate: boolean;
  /** How far from the time the merger may lie, up to a second. Automatic gates keep clear of all that. */
  timeDoubtSeconds?: number;
}

/** Conditions a buffer of 12 to 200 s, long enough for the longest of these templates. */
export function networkData(
  members: NetworkMember[],
  { time, templates, autoGate, timeDoubtSeconds = 0 }: BufferRequest,
  warn: Warn,
): NetworkData {
  const band = {
    lowHz: Math.min(...members.map((member) => member.band.lowHz)),
    highHz: Math.max(...members.map((member) => member.band.highHz)),
  };
  const longest = templates.reduce((seconds, binary) => Math.max(seconds, secondsToMerger(binary, band.lowHz)), 0);
  const seconds = clamp(
    Math.ceil(longest + TAPER_SECONDS + SECONDS_AFTER_MERGER),
    SHORTEST_BUFFER_SECONDS,
    LONGEST_BUFFER_SECONDS,
  );
  const deltaFHz = 1 / nextPowerOfTwo(seconds);
  const span = { startSeconds: SECONDS_AFTER_MERGER - seconds, endSeconds: SECONDS_AFTER_MERGER };
  const buffer = { time, span, deltaFHz, binCount: Math.ceil(band.highHz / deltaFHz), autoGate, timeDoubtSeconds };
  return { time, deltaFHz, band, detectors: members.map((member) => detectorData(member, buffer, warn)) };
}
