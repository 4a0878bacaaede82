import { type ByDetector, type DetectorName, detectorEntries } from "../detectors/names.ts";
import { InputError } from "../errors.ts";
import type { Candidate } from "../follow-up/input.ts";
import { Random } from "../numerics/random.ts";
import { inverseRealFft } from "../signal/fft.ts";
import type { NoiseCurve } from "../signal/noise-curve.ts";
import type { ComplexArray, StrainSeries } from "../signal/series.ts";
import { LOUDEST_SNR } from "../sky/coinc.ts";
import { describeBinary } from "../waveforms/binary.ts";
import { requireTaken, takes } from "../waveforms/extras.ts";
import { requireInRange } from "../waveforms/model.ts";
import { DEFAULT_WAVEFORM, waveformModel } from "../waveforms/registry.ts";
import { GaussianNoise } from "./gaussian-noise.ts";
import type { Injection } from "./injection.ts";
import { defaultNoiseCurve } from "./noise-curves.ts";
import { recordedStretch } from "./recorded-noise.ts";
import { type SEGMENT_SECONDS, type Segment, segmentFor } from "./segment.ts";
import { type Complex, detectorSpectrum, type Radiation, radiationOf } from "./signal.ts";

export const DEFAULT_F_LOW_HZ = 20;

/** A detector's noise: Gaussian with the curve's spectrum, or stretches of a recording that the curve describes. */
export interface NoiseSource {
  curve: NoiseCurve;
  recording?: StrainSeries;
}

export interface SimulationOptions {
  detectors: readonly DetectorName[];
  seed: number | string;
  /** With "none", the strain is the signal alone. */
  noise?: "gaussian" | "none";
  /** Moves the source to the distance at which it has this optimal SNR. */
  networkSnr?: number;
  waveform?: string;
  /** The signal is whole from here up, and SNRs are counted from here. */
  fLowHz?: number;
  /** Counts the phase from the reference frequency, as LAL does. Models with tides or higher modes always do. */
  hasReferencePhase?: boolean;
  /** A power of two. A recording keeps its own rate. */
  sampleRateHz?: number;
  /** The strain lasts this long, unless the signal needs more. */
  leastSeconds?: (typeof SEGMENT_SECONDS)[number];
  /** Detectors left out get Gaussian noise with their default curve. */
  sources?: ByDetector<NoiseSource>;
  /** What Gaussian noise adds to the true template's complex SNR, where that was drawn beforehand. */
  noiseProjections?: ByDetector<Complex>;
}

export interface Simulation {
  /** Its one trigger is the truth, and its noise curves are the true ones. */
  candidate: Candidate;
  /** At its final distance. */
  injection: Injection;
  optimalSnr: ByDetector<number>;
  networkSnr: number;
}

/** One detector's part of a simulation. */
interface Channel extends NoiseSource {
  detector: DetectorName;
  segment: Segment;
  radiation: Radiation;
  gaussian: GaussianNoise;
}

function channelsFor(injection: Injection, options: SimulationOptions): Channel[] {
  const { waveform = DEFAULT_WAVEFORM, fLowHz = DEFAULT_F_LOW_HZ } = options;
  const model = waveformModel(waveform);
  requireInRange(model, injection.binary);
  requireTaken(model, injection);
  const recipe = { model, fLowHz, hasReferencePhase: options.hasReferencePhase || takes(model, "tides") };
  const shortest = segmentFor(injection, model, fLowHz, options.leastSeconds);
  const radiationByRate = new Map<number, Radiation>();
  return options.detectors.map((detector) => {
    const source: NoiseSource = options.sources?.[detector] ?? { curve: defaultNoiseCurve(detector) };
    const sampleRateHz = source.recording?.sampleRateHz ?? options.sampleRateHz ?? shortest.sampleRateHz;
    const segment = { ...shortest, sampleRateHz };
    const radiation = radiationByRate.get(sampleRateHz) ?? radiationOf(injection, segment, recipe);
    radiationByRate.set(sampleRateHz, radiation);
    return { ...source, detector, segment, radiation, gaussian: new GaussianNoise(source.curve, segment, fLowHz) };
  });
}

function signalIn({ radiation, detector, segment }: Channel, injection: Injection): ComplexArray {
  return detectorSpectrum(radiation, injection, detector, segment);
}

function movedToSnr(injection: Injection, channels: Channel[], networkSnr: number): Injection {
  const presentSnr = Math.hypot(
    ...channels.map((channel) => channel.gaussian.optimalSnr(signalIn(channel, injection))),
  );
  if (presentSnr === 0) {
    throw new InputError(
      `A binary with ${describeBinary(injection.binary)} ends below the band, so no distance gives it an SNR. ` +
        "Give lower masses, a lower starting frequency or another waveform.",
    );
  }
  return { ...injection, distanceMpc: (injection.distanceMpc * presentSnr) / networkSnr };
}

function addInto(total: Float64Array, values: Float64Array): void {
  for (let index = 0; index < total.length; index++) total[index] += values[index];
}

function timeSamples(spectrum: ComplexArray, { sampleRateHz }: Segment): Float64Array {
  const samples = inverseRealFft(spectrum);
  for (let index = 0; index < samples.length; index++) samples[index] *= sampleRateHz;
  return samples;
}

function noisySamples(channel: Channel, signal: ComplexArray, options: SimulationOptions): Float64Array {
  const { detector, segment, gaussian, recording } = channel;
  if (options.noise === "none") return timeSamples(signal, segment);
  const random = new Random("noise", options.seed, detector);
  if (recording) {
    const recorded = recordedStretch(recording, segment.seconds, random);
    const samples = timeSamples(signal, segment);
    addInto(samples, recorded);
    return samples;
  }
  const projection = options.noiseProjections?.[detector];
  const data = projection ? gaussian.drawGiven(projection, signal, random) : gaussian.draw(random);
  addInto(data.real, signal.real);
  addInto(data.imag, signal.imag);
  return timeSamples(data, segment);
}

/** The strain that detectors would record around an injection. The same seed gives the same noise. */
export function simulateCandidate(given: Injection, options: SimulationOptions): Simulation {
  const channels = channelsFor(given, options);
  const injection = options.networkSnr === undefined ? given : movedToSnr(given, channels, options.networkSnr);
  const optimalSnr: ByDetector<number> = {};
  const noise: ByDetector<NoiseCurve> = {};
  const strain = channels.map((channel): StrainSeries => {
    const { detector, segment } = channel;
    const signal = signalIn(channel, injection);
    optimalSnr[detector] = channel.gaussian.optimalSnr(signal);
    noise[detector] = channel.curve;
    const samples = noisySamples(channel, signal, options);
    const origin = `the simulated ${detector} strain`;
    return { detector, start: segment.start, sampleRateHz: segment.sampleRateHz, samples, origin };
  });
  return {
    candidate: { time: injection.time, triggers: [{ binary: injection.binary }], strain, noise },
    injection,
    optimalSnr,
    networkSnr: Math.hypot(...detectorEntries(optimalSnr).map(([, snr]) => snr)),
  };
}

/** Why a follow-up could not take so loud a signal, and the remedy; undefined if it could. */
export function excessLoudness({ injection, optimalSnr }: Simulation): string | undefined {
  const [[detector, snr]] = detectorEntries(optimalSnr).sort(([, first], [, second]) => second - first);
  if (snr <= LOUDEST_SNR) return undefined;
  const { binary, distanceMpc } = injection;
  const [givenMpc, nearestMpc] = [distanceMpc, (1.1 * distanceMpc * snr) / LOUDEST_SNR].map((mpc) =>
    Number(mpc.toPrecision(2)),
  );
  return (
    `At a distance of ${givenMpc} Mpc, the injection with ${describeBinary(binary)} has an SNR of ${snr.toFixed(0)} in ` +
    `${detector}, and a follow-up takes up to ${LOUDEST_SNR}. Place it at ${nearestMpc} Mpc or farther, and check that distances are in Mpc.`
  );
}
