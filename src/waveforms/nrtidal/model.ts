// IMRPhenomXAS with the tides of Abac et al. 2024 (arXiv:2311.07456), spin-induced moments, and a taper at the merger.
import { countAtMost } from "../../numerics/arrays.ts";
import { TWO_PI } from "../../numerics/constants.ts";
import type { FrequencyGrid } from "../frequency-grid.ts";
import { type FullBinary, heavierFirst, plainBinary } from "../full-binary.ts";
import { dominantAmplitude, fillAmplitude } from "../imrphenomxas/amplitude.ts";
import { fitPoints } from "../imrphenomxas/fit.ts";
import { landmarksOf } from "../imrphenomxas/landmarks.ts";
import { imrPhenomXas } from "../imrphenomxas/model.ts";
import { dominantPhase } from "../imrphenomxas/phase.ts";
import { fillPhase, type PhasePieces, phaseAt } from "../imrphenomxas/phase-pieces.ts";
import { alignedRemnant } from "../imrphenomxas/remnant.ts";
import type { WaveformModel } from "../model.ts";
import { type ScaledBinary, scaledBinary } from "../scaled-binary.ts";
import type { LalConventions } from "../spectrum.ts";
import { addTidalAmplitude, TAPER_END } from "./amplitude.ts";
import { effectiveCoupling, mergerMf } from "./fits.ts";
import { type SpinMomentPhase, spinMomentPhase } from "./spin-moments.ts";
import { TidalPhase } from "./tidal-phase.ts";

const NAME = "IMRPhenomXAS_NRTidalv3";
/** From this many times the merger's frequency on, the tidal phase stays constant once it has stopped falling. */
const EARLIEST_HOLD = 0.9;

/** One source, set up for any frequencies. */
class TidalSignal {
  readonly mergerHz: number;
  private readonly scaled: ScaledBinary;
  private readonly coupling: number;
  private readonly blackHoleAmplitude: ReturnType<typeof dominantAmplitude>;
  private readonly blackHolePhase: PhasePieces;
  private readonly moments: SpinMomentPhase;
  private readonly tidal: TidalPhase;
  /** Beyond this v the tidal phase is a straight line in v: flat after a turn, or else its tangent. */
  private readonly lastV: number;
  private readonly lastSlope: number;

  constructor(source: FullBinary) {
    const { binary, tides } = heavierFirst(source);
    const scaled = scaledBinary(binary);
    const points = fitPoints(scaled);
    const landmarks = landmarksOf(points, alignedRemnant(scaled, points));
    this.scaled = scaled;
    this.coupling = effectiveCoupling(source);
    this.blackHoleAmplitude = dominantAmplitude(scaled, points, landmarks);
    this.blackHolePhase = dominantPhase(scaled, points, landmarks);
    this.moments = spinMomentPhase(scaled, tides);
    this.tidal = new TidalPhase(scaled, tides, this.coupling);

    const mf = mergerMf(scaled, tides);
    const endV = Math.cbrt(Math.PI * TAPER_END * mf);
    const turnV = this.tidal.turnBetween(Math.cbrt(Math.PI * EARLIEST_HOLD * mf), endV);
    this.mergerHz = mf / scaled.seconds;
    this.lastV = turnV ?? endV;
    this.lastSlope = turnV === undefined ? this.tidal.slopeAt(endV) : 0;
  }

  /** The time at which the signal passes `hz`, on IMRPhenomXAS's clock, if the tidal phase is held or is not. */
  secondsAt(hz: number, isHeld: boolean): number {
    const { inverse, linear, quadratic } = this.moments;
    const v = this.scaled.velocityAtOneHz * Math.cbrt(hz);
    const tidalSlope = isHeld && v > this.lastV ? this.lastSlope : this.tidal.slopeAt(v);
    const perV = tidalSlope - inverse / (v * v) + linear + 2 * quadratic * v;
    const { seconds } = this.scaled;
    return (seconds * phaseAt(this.blackHolePhase, seconds * hz).slope + (perV * v) / (3 * hz)) / TWO_PI;
  }

  fill(grid: FrequencyGrid, amplitude: Float64Array, phase: Float64Array): void {
    fillAmplitude(this.blackHoleAmplitude, this.scaled, grid, amplitude);
    addTidalAmplitude(this.scaled, this.coupling, this.mergerHz, grid, amplitude);
    fillPhase(this.blackHolePhase, this.scaled, grid, phase);
    this.addMatterPhase(grid, phase);
  }

  /** It also moves the merger to time 0. */
  private addMatterPhase({ hz, cubeRoot, inverseCubeRoot }: FrequencyGrid, phase: Float64Array): void {
    const { tidal, lastV, lastSlope } = this;
    const { linear, quadratic } = this.moments;
    const { velocityAtOneHz } = this.scaled;
    const inverse = this.moments.inverse / velocityAtOneHz;
    const perHz = TWO_PI * this.secondsAt(this.mergerHz, true);
    const lastPhase = tidal.at(lastV);
    const end = countAtMost(cubeRoot, lastV / velocityAtOneHz);
    tidal.addTo(phase, velocityAtOneHz, cubeRoot, end);
    for (let index = end; index < hz.length; index++) {
      phase[index] += lastPhase + lastSlope * (velocityAtOneHz * cubeRoot[index] - lastV);
    }
    for (let index = 0; index < hz.length; index++) {
      const v = velocityAtOneHz * cubeRoot[index];
      phase[index] += inverse * inverseCubeRoot[index] + v * (linear + v * quadratic) - perHz * hz[index];
    }
  }
}

const withTides: WaveformModel<FullBinary> = {
  name: NAME,

  outOfRange({ binary, tides }): string | undefined {
    if (!(tides.lambda1 >= 0 && tides.lambda2 >= 0)) return "tidal deformabilities must not be negative";
    return imrPhenomXas.outOfRange(binary);
  },

  endFrequencyHz(source): number {
    const { binary, tides } = heavierFirst(source);
    const scaled = scaledBinary(binary);
    return (TAPER_END * mergerMf(scaled, tides)) / scaled.seconds;
  },

  evaluate: (source, grid, amplitude, phase) => new TidalSignal(source).fill(grid, amplitude, phase),
};

export const imrPhenomXasNrTidal: WaveformModel & LalConventions & { withTides: WaveformModel<FullBinary> } = {
  name: NAME,
  withTides,
  phaseAtReference: imrPhenomXas.phaseAtReference,
  outOfRange: imrPhenomXas.outOfRange,
  endFrequencyHz: (binary) => withTides.endFrequencyHz(plainBinary(binary)),
  evaluate: (binary, grid, amplitude, phase) => withTides.evaluate(plainBinary(binary), grid, amplitude, phase),

  // LAL puts time 0 at the merger or at the last frequency asked for, whichever is lower, and ignores the hold there.
  timeOriginSeconds(source, lastHz): number {
    const signal = new TidalSignal(source);
    return signal.secondsAt(Math.min(lastHz, signal.mergerHz), false) - signal.secondsAt(signal.mergerHz, true);
  },
};
