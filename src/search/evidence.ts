// A quick estimate of a peak's Bayes factor against Gaussian noise, under the search's prior. It ranks peaks where the
// SNR cannot: noise reaches a higher SNR among 10⁵ light templates than a real heavy binary may have.
import { delayInFrameSeconds, responseInFrame, waveFrame } from "../detectors/antenna.ts";
import { secondsBetween } from "../detectors/gps-time.ts";
import { indexOfMaximum, sum } from "../numerics/arrays.ts";
import { TWO_PI } from "../numerics/constants.ts";
import { quickExp } from "../numerics/elementary.ts";
import { halton, Random } from "../numerics/random.ts";
import type { DetectorTrigger } from "../sky/coinc.ts";
import { type Binary, chirpMass } from "../waveforms/binary.ts";
import { Ladder, type Sketcher } from "./ladder.ts";
import { binaryOf, drawShape, KIND_SHARES, type Kind, SLICE_COUNT, shapeOf, sliceAround } from "./space.ts";

const SHAPE_DRAWS = 150;
const SOURCE_DRAWS = 1500;
/** Arrival times in the loudest detector: this many on either side of its peak, a millisecond or so apart. */
const TIME_STEPS = 3;
const SAMPLES_PER_TIME_STEP = 3;
/** As in the coherent stage, sources reach out to where the best placed one has this network SNR. */
const FAINTEST_SNR = 3;
/** The draws miss the narrow peak of a loud signal. Agreeing with another detector by chance is about e⁻⁷ likely. */
const LOG_CHANCE_AGREEMENT = -7;
/** The mean of the cubed response of one detector, over directions and orientations. */
const MEAN_CUBED_RESPONSE = 0.086;
/** Far under that of the lightest binary in today's detectors. */
const LEAST_LOG_PRIOR_SHARE = -30;

/** ln ∫ prior · exp(−ρ² mismatch), over all masses and spins: the share of the prior that fits about as well. */
export function logPriorShare(binary: Binary, networkSnr: number, sketcher: Sketcher): number {
  const chirp = chirpMass(binary);
  const slice = sliceAround(chirp);
  const ladder = new Ladder(shapeOf(binary), slice, sketcher);
  const random = new Random("prior share");
  // The binary itself counts as one unusual draw, for where no draw comes near.
  let shapeShare = KIND_SHARES.unusual / SHAPE_DRAWS;
  for (const kind of Object.keys(KIND_SHARES) as Kind[]) {
    for (let draw = 0; draw < SHAPE_DRAWS; draw++) {
      const mismatch = ladder.mismatchWith(sketcher.sketch(binaryOf(drawShape(kind, slice, random), chirp)));
      if (mismatch < 1) shapeShare += (KIND_SHARES[kind] / SHAPE_DRAWS) * Math.exp(-mismatch * networkSnr ** 2);
    }
  }
  const slicesAlongLadder = Math.sqrt(Math.PI) / (networkSnr * ladder.length);
  const share = (shapeShare * Math.min(SLICE_COUNT, slicesAlongLadder || 1)) / SLICE_COUNT;
  return Math.max(LEAST_LOG_PRIOR_SHARE, Math.log(share));
}

/**
 * The likelihood of a coherent SNR ρ, averaged over phase and over distance with density D², for a source whose
 * response is that of the best placed one: 3 ρ₀³ ρ⁻⁵ exp(ρ² / 2), with the exponential left to the caller.
 */
function amplitudeFactor(snrSquared: number): number {
  const bounded = Math.max(snrSquared, FAINTEST_SNR ** 2);
  return (3 * FAINTEST_SNR ** 3) / (bounded * bounded * Math.sqrt(bounded));
}

function networkPowerOf(triggers: DetectorTrigger[]): number {
  return sum(triggers.map(({ snr }) => snr ** 2));
}

/** From the mean over sources of the sum over times, in units of exp(ρ² / 2). */
function logOfMean(mean: number, triggers: DetectorTrigger[]): number {
  const [{ sampleRateHz }] = triggers.flatMap(({ series }) => series ?? []);
  return networkPowerOf(triggers) / 2 + Math.log((mean * SAMPLES_PER_TIME_STEP) / sampleRateHz);
}

function logByChance(triggers: DetectorTrigger[]): number {
  const alone = MEAN_CUBED_RESPONSE * amplitudeFactor(networkPowerOf(triggers));
  return logOfMean(alone, triggers) + LOG_CHANCE_AGREEMENT * (triggers.length - 1);
}

/** A direction, an inclination, and twice a polarization angle. */
interface SourceDraw {
  frame: ReturnType<typeof waveFrame>;
  cosInclination: number;
  cosine: number;
  sine: number;
}

let drawnSources: SourceDraw[] | undefined;

function sourceDraws(): SourceDraw[] {
  drawnSources ??= Array.from({ length: SOURCE_DRAWS }, (_, draw) => ({
    frame: waveFrame(TWO_PI * halton(draw, 0), Math.asin(2 * halton(draw, 1) - 1), 0),
    cosInclination: 2 * halton(draw, 2) - 1,
    cosine: Math.cos(TWO_PI * halton(draw, 3)),
    sine: Math.sin(TWO_PI * halton(draw, 3)),
  }));
  return drawnSources;
}

/**
 * ln ∫ dt of one template's likelihood, averaged over direction, orientation, phase and distance. It is high only if
 * the detectors agree in time, phase and amplitude. The triggers need their SNR series.
 * `sensitivities` are the template's norms, in any one unit.
 */
export function logCoherentSeconds(triggers: DetectorTrigger[], sensitivities: number[]): number {
  const anchor = triggers[indexOfMaximum(triggers.map(({ snr }) => snr))];
  const allSeries = triggers.flatMap(({ series }) => series ?? []);
  const [{ sampleRateHz }] = allSeries;
  const networkPower = networkPowerOf(triggers);
  const shares = sensitivities.map((sensitivity) => sensitivity / Math.hypot(...sensitivities));
  const anchorSamples = allSeries.map(({ start }) => secondsBetween(start, anchor.time) * sampleRateHz);
  const times = 2 * TIME_STEPS + 1;
  const [overlapsReal, overlapsImag] = [new Float64Array(times), new Float64Array(times)];
  let total = 0;
  for (const { frame, cosInclination, cosine, sine } of sourceDraws()) {
    const anchorDelaySeconds = delayInFrameSeconds(anchor.detector, frame);
    let responseSquared = 0;
    overlapsReal.fill(0);
    overlapsImag.fill(0);
    for (let index = 0; index < triggers.length; index++) {
      const { detector } = triggers[index];
      const series = allSeries[index];
      const { plus, cross } = responseInFrame(detector, frame);
      const real = (shares[index] * (plus * cosine + cross * sine) * (1 + cosInclination ** 2)) / 2;
      const imag = shares[index] * (cross * cosine - plus * sine) * cosInclination;
      responseSquared += real * real + imag * imag;
      const delaySamples = (delayInFrameSeconds(detector, frame) - anchorDelaySeconds) * sampleRateHz;
      const first = Math.round(anchorSamples[index] + delaySamples) - TIME_STEPS * SAMPLES_PER_TIME_STEP;
      for (let time = 0, sample = first; time < times; time++, sample += SAMPLES_PER_TIME_STEP) {
        if (sample < 0 || sample >= series.real.length) continue;
        overlapsReal[time] += real * series.real[sample] + imag * series.imag[sample];
        overlapsImag[time] += real * series.imag[sample] - imag * series.real[sample];
      }
    }
    const cubedResponse = responseSquared * Math.sqrt(responseSquared);
    for (let time = 0; time < times; time++) {
      const power = Math.min(networkPower, (overlapsReal[time] ** 2 + overlapsImag[time] ** 2) / responseSquared);
      // Sources that are placed worse must be nearer, where there are fewer: hence the cube.
      if (power > 0) total += cubedResponse * amplitudeFactor(power) * quickExp((power - networkPower) / 2);
    }
  }
  return Math.max(logOfMean(total / SOURCE_DRAWS, triggers), logByChance(triggers));
}

/** The least that `logPriorShare` and `logCoherentSeconds` can add up to. It costs nothing. */
export function leastLogEvidenceSeconds(triggers: DetectorTrigger[]): number {
  return LEAST_LOG_PRIOR_SHARE + logByChance(triggers);
}
