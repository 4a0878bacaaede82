// Draws arrival time, inclination and polarisation for a source in a given direction, guided by one template's series.
import { delayInFrameSeconds, responseInFrame, waveFrame } from "../../detectors/antenna.ts";
import type { DetectorName } from "../../detectors/names.ts";
import { countAtMost } from "../../numerics/arrays.ts";
import type { Direction } from "../../sky/healpix.ts";
import { INTERPOLATION_TAPS } from "../kernels/layout.ts";
import type { DistanceWeight } from "../spaces/distance-prior.ts";
import { type PolarizationChoice, PolarizationSampler, polarizationChoice } from "./polarization.ts";
import type { Snapshot } from "./snapshots.ts";

/** The width of the uniform prior on the arrival time. It scales the Bayes factor, and nothing else. */
export const TIME_PRIOR_SECONDS = 0.3;

/** What turns a direction into arrival times and amplitudes. */
export interface Geometry {
  detectors: DetectorName[];
  /** The index of the detector in which arrival times are drawn: the loudest. */
  anchor: number;
  siderealRadians: number;
  sampleRateHz: number;
  distanceMaxMpc: number;
  /** Absent for a prior of distance². */
  distanceWeight?: DistanceWeight;
}

/** Everything random about a draw but its direction. */
export interface Choice {
  snapshot: Snapshot;
  /** The arrival at the anchor, in samples, and the prior's density of it over the proposal's. */
  position: number;
  timeWeight: number;
  polarization: PolarizationChoice;
}

/** One detector cannot measure polarisation. With more, every other draw follows the data. */
function dataShare({ detectors }: Geometry): number {
  return detectors.length > 1 ? 0.5 : 0;
}

/** Choice number `index` of an even number of them, from three uniform numbers. */
export function choiceOf(geometry: Geometry, snapshot: Snapshot, index: number, uniforms: number[]): Choice {
  const cumulative = snapshot.arrivalCumulative;
  const sample = Math.min(cumulative.length - 1, countAtMost(cumulative, uniforms[0]));
  const below = sample > 0 ? cumulative[sample - 1] : 0;
  const chance = cumulative[sample] - below;
  return {
    snapshot,
    position: sample + (uniforms[0] - below) / chance,
    timeWeight: 1 / (chance * geometry.sampleRateHz * TIME_PRIOR_SECONDS),
    polarization: polarizationChoice(dataShare(geometry) > 0 && index % 2 === 0, uniforms[1], uniforms[2]),
  };
}

export class LineOfSight {
  /** By detector: F₊ and F× at polarisation angle 0. */
  readonly plus: Float64Array;
  readonly cross: Float64Array;
  /** By detector, for the last draw: the first of the samples that interpolate its series, and their weights. */
  readonly firstSamples: Int32Array;
  readonly taps: Float64Array;
  readonly polarization: PolarizationSampler;
  private readonly delaySamples: Float64Array;

  constructor(readonly geometry: Geometry) {
    const count = geometry.detectors.length;
    this.plus = new Float64Array(count);
    this.cross = new Float64Array(count);
    this.delaySamples = new Float64Array(count);
    this.firstSamples = new Int32Array(count);
    this.taps = new Float64Array(count * INTERPOLATION_TAPS);
    this.polarization = new PolarizationSampler(dataShare(geometry));
  }

  pointAt({ ra, dec }: Direction): void {
    const { detectors, anchor, siderealRadians, sampleRateHz } = this.geometry;
    const frame = waveFrame(ra, dec, siderealRadians);
    const anchorSeconds = delayInFrameSeconds(detectors[anchor], frame);
    for (let index = 0; index < detectors.length; index++) {
      const { plus, cross } = responseInFrame(detectors[index], frame);
      this.plus[index] = plus;
      this.cross[index] = cross;
      this.delaySamples[index] = (delayInFrameSeconds(detectors[index], frame) - anchorSeconds) * sampleRateHz;
    }
  }

  /** Gives `polarization` the detectors at the choice's time. False if an arrival falls outside the series. */
  arrive(choice: Choice): boolean {
    const { series, sigmasMpc } = choice.snapshot;
    const { taps, polarization } = this;
    polarization.clear();
    for (let detector = 0; detector < series.length; detector++) {
      const { real, imag } = series[detector];
      const position = choice.position + this.delaySamples[detector];
      if (!(position >= 1 && position < real.length - 2)) return false;
      const first = (position | 0) - 1;
      this.firstSamples[detector] = first;
      // Lagrange's cubic through samples at −1, 0, 1 and 2.
      const x = position - first - 1;
      const at = detector * INTERPOLATION_TAPS;
      taps[at] = x * (x - 1) * (x - 2) * (-1 / 6);
      taps[at + 1] = (x + 1) * (x - 1) * (x - 2) * 0.5;
      taps[at + 2] = (x + 1) * x * (x - 2) * -0.5;
      taps[at + 3] = (x + 1) * x * (x - 1) * (1 / 6);
      let snrReal = 0;
      let snrImag = 0;
      for (let tap = 0; tap < INTERPOLATION_TAPS; tap++) {
        snrReal += taps[at + tap] * real[first + tap];
        snrImag += taps[at + tap] * imag[first + tap];
      }
      const sigma = sigmasMpc[detector];
      polarization.addDetector(sigma * this.plus[detector], sigma * this.cross[detector], snrReal, snrImag);
    }
    polarization.whiten();
    return true;
  }

  /** After `arrive`, with the same template and time. Returns the prior's density of the draw over the proposal's. */
  draw(choice: Choice): number {
    this.polarization.draw(choice.polarization);
    return choice.timeWeight * this.polarization.weight;
  }
}
