// Cuts a buffer out of each detector's strain, conditions and gates it, and weighs it by the noise.
import type { GpsTime } from "../detectors/gps-time.ts";
import { InputError } from "../errors.ts";
import { clamp, median, nextPowerOfTwo, tabulate } from "../numerics/arrays.ts";
import { ConditionedStrain, TAPER_SECONDS } from "../signal/conditioning.ts";
import { loudestGlitch } from "../signal/glitches.ts";
import { type Band, type DetectorData, type NetworkData, overlaps, type Span } from "../signal/network-data.ts";
import { partOf } from "../signal/stretch.ts";
import { energySeries, type WhitenedSpectrum, whitenedSpectrum } from "../signal/whitening.ts";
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
const USUAL_LEVELS = { lowest: 0.6, highest: 1.5 };

interface Buffer {
  time: GpsTime;
  span: Span;
  deltaFHz: number;
  binCount: number;
  autoGate: boolean;
  timeDoubtSeconds: number;
}

/** The data's power over the noise curve's, as a median over frequency, which no line moves. */
function levelOverFrequency({ real, imag, deltaFHz }: WhitenedSpectrum, seconds: number): number {
  const powers: number[] = [];
  for (let bin = 0; bin < real.length; bin += Math.ceil(real.length / 4096)) {
    if (real[bin] !== 0) powers.push(real[bin] ** 2 + imag[bin] ** 2);
  }
  return median(powers) / (2 * Math.LN2 * deltaFHz * seconds);
}

/** The same as a median over time, which no signal moves. */
function levelOverTime(whitened: WhitenedSpectrum, band: Band, { startSeconds, endSeconds }: Span): number {
  const { energies, sampleRateHz, noisePerSecond } = energySeries(whitened, band);
  const first = Math.round(startSeconds * sampleRateHz);
  const count = Math.floor((endSeconds - startSeconds) * sampleRateHz);
  const within = tabulate(count, (index) => energies[(first + index) & (energies.length - 1)]);
  return (median(within) * sampleRateHz) / (Math.LN2 * noisePerSecond);
}

function checkNoiseLevel({ detector, origin, curve }: NetworkMember, level: number, warn: Warn): void {
  const finding = `${origin} (${detector}) has ${level.toPrecision(2)} times the noise power of ${curve.origin}`;
  if (level > 100) {
    throw new InputError(
      `${finding}. Check that this is strain, not whitened or scaled, and that the curve is this detector's.`,
    );
  }
  if (level > USUAL_LEVELS.highest || level < USUAL_LEVELS.lowest)
    warn(`${finding}. Unless that is meant, SNRs and error bars are wrong: check the curve.`);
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
    const whitened = whitenedSpectrum(data, deltaFHz);
    const mayGate = buffer.autoGate && gateCount < MOST_AUTOMATIC_GATES;
    const glitch = mayGate ? loudestGlitch(whitened, band.lowHz, untapered, buffer.timeDoubtSeconds) : undefined;
    if (!glitch) {
      // The tapers take the power of about 0.7 s from each end.
      let level = levelOverFrequency(whitened, span.endSeconds - span.startSeconds - 1.4 * TAPER_SECONDS);
      // A very loud signal outweighs a short buffer's noise at most frequencies.
      if (level > USUAL_LEVELS.highest) level = Math.min(level, levelOverTime(whitened, band, untapered));
      checkNoiseLevel(member, level, warn);
      return data;
    }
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
