// The spherical (3,2) mode's ringdown is the sum of two spheroidal modes, the (2,2) and the (3,2), each times the
// conjugate of its overlap with that harmonic. The spheroidal (2,2) mode is taken to be the spherical one.
import { TWO_PI } from "../../numerics/constants.ts";
import { quickAtan } from "../../numerics/elementary.ts";
import type { FrequencyGrid } from "../frequency-grid.ts";
import { sevenSixthsPower } from "../imrphenomxas/amplitude.ts";
import { fillMerger, type MergerPhase, mergerAt } from "../imrphenomxas/merger-phase.ts";
import { fillPhase, phaseAt } from "../imrphenomxas/phase-pieces.ts";
import { fillRingdownAmplitude, ringdownAmplitudeAt } from "../ringdown-amplitude.ts";
import { type Coalescence, MODE_OVER_FACE_ON, type Ringing, ratioAt } from "./coalescence.ts";
import { leadingAmplitude } from "./early-amplitude.ts";
import { OVERLAP_WITH_22, OVERLAP_WITH_32 } from "./fits/quasinormal-modes.ts";
import {
  type SpheroidalAmplitude,
  spheroidalAmplitude,
  spheroidalAmplitudeAt,
  spheroidalPhase,
} from "./spheroidal-mode.ts";

/** dominant · exp(−i dominantPhase) + own · exp(−i ownPhase), as a size and a phase. */
export class Sum {
  size = 0;
  /** The phase of the larger term, and at most a quarter turn more or less. */
  phase = 0;
  /** By how much the dominant term is the larger. */
  lead = 0;
  /** The own term's phase less the dominant term's. */
  beat = 0;

  of(dominant: number, dominantPhase: number, own: number, ownPhase: number): this {
    const ownSize = Math.abs(own);
    this.lead = dominant - ownSize;
    this.beat = ownPhase - dominantPhase + (own < 0 ? Math.PI : 0);
    const larger = Math.max(dominant, ownSize);
    const ratio = larger > 0 ? Math.min(dominant, ownSize) / larger : 0;
    const along = 1 + ratio * Math.cos(this.beat);
    const across = ratio * Math.sin(this.beat);
    const turn = quickAtan(across / along);
    this.size = larger * Math.sqrt(along * along + across * across);
    this.phase = dominantPhase + (this.lead > 0 ? turn : this.beat - turn);
    return this;
  }
}

/** Holds the (2,2) mode's phase on the largest grid so far. */
let dominantPhases = new Float64Array(0);

/** The ringdown from `startMf` on, up to a constant phase. */
export class Mixing {
  private readonly coalescence: Coalescence;
  private readonly ownAmplitude: SpheroidalAmplitude;
  private readonly ownPhase: MergerPhase;
  private readonly dominantShare: number;
  private readonly ownShare: number;

  constructor(coalescence: Coalescence, ringing: Ringing, startMf: number) {
    const { spin } = coalescence.remnant;
    const dominantReal = ratioAt(OVERLAP_WITH_22.real, spin);
    const dominantImaginary = ratioAt(OVERLAP_WITH_22.imaginary, spin);
    const ownReal = ratioAt(OVERLAP_WITH_32.real, spin);
    const ownImaginary = ratioAt(OVERLAP_WITH_32.imaginary, spin);
    this.coalescence = coalescence;
    this.dominantShare = Math.sqrt(dominantReal * dominantReal + dominantImaginary * dominantImaginary);
    this.ownShare = Math.sqrt(ownReal * ownReal + ownImaginary * ownImaginary);
    this.ownAmplitude = spheroidalAmplitude(coalescence, ringing, startMf);
    this.ownPhase = spheroidalPhase(coalescence, ringing);
    this.ownPhase.offset += Math.atan2(ownImaginary, ownReal) - Math.atan2(dominantImaginary, dominantReal);
  }

  /** The size is in the units of `fittedAmplitude`. */
  at(mf: number): Sum {
    const { dominantAmplitude, dominantPhase } = this.coalescence;
    const dominant = ringdownAmplitudeAt(dominantAmplitude.ringdown, mf).value / sevenSixthsPower(mf);
    return new Sum().of(
      this.dominantShare * dominant,
      phaseAt(dominantPhase, mf).value,
      this.ownShare * spheroidalAmplitudeAt(this.ownAmplitude, mf),
      mergerAt(this.ownPhase, mf).value,
    );
  }

  /**
   * Fills the amplitude from the index `start` on, and the phase from `phaseStart`, which is no smaller. The phase
   * carries on, unwrapped, from a frequency just before that, where the sum is `anchor` and the phase `anchorPhase`.
   */
  fill(
    grid: FrequencyGrid,
    start: number,
    phaseStart: number,
    anchor: Sum,
    anchorPhase: number,
    amplitude: Float64Array,
    phase: Float64Array,
  ): void {
    const { hz } = grid;
    if (start === hz.length) return;
    const { binary, dominantAmplitude, dominantPhase } = this.coalescence;
    if (dominantPhases.length < hz.length) dominantPhases = new Float64Array(hz.length);
    fillRingdownAmplitude(dominantAmplitude.ringdown, binary, grid, start, amplitude);
    fillPhase(dominantPhase, binary, grid, dominantPhases);
    fillMerger(this.ownPhase, binary, grid, start, phase);

    const dominantUnit = this.dominantShare * MODE_OVER_FACE_ON;
    const ownUnit = this.ownShare * leadingAmplitude(binary) * sevenSixthsPower(binary.seconds);
    const sum = new Sum();
    let offset = anchorPhase - anchor.phase;
    let lastLead = (anchor.lead * ownUnit) / this.ownShare;
    let lastBeat = anchor.beat;
    for (let index = start; index < hz.length; index++) {
      const own = ownUnit * spheroidalAmplitudeAt(this.ownAmplitude, binary.seconds * hz[index]);
      const { size, lead, beat } = sum.of(dominantUnit * amplitude[index], dominantPhases[index], own, phase[index]);
      amplitude[index] = size;
      if (index < phaseStart) continue;
      if (lead > 0 !== lastLead > 0) {
        // The other term takes the lead. Where the two were equal, its phase was some whole turns from the first's.
        const beatThere = lastBeat + ((beat - lastBeat) * lastLead) / (lastLead - lead);
        offset += Math.sign(lead - lastLead) * TWO_PI * Math.round(beatThere / TWO_PI);
      }
      phase[index] = sum.phase + offset;
      lastLead = lead;
      lastBeat = beat;
    }
  }
}
