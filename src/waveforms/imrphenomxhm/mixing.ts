// The spherical (3,2) mode's ringdown is the sum of two spheroidal modes, the (2,2) and the (3,2), each times the
// conjugate of its overlap with that harmonic. The spheroidal (2,2) mode is taken to be the spherical one.
import { TWO_PI } from "../../numerics/constants.ts";
import { quickAtan, quickCosine, quickSine } from "../../numerics/elementary.ts";
import type { FrequencyGrid } from "../frequency-grid.ts";
import { fillMerger, type MergerPhase } from "../imrphenomxas/merger-phase.ts";
import { fillLatePhase } from "../imrphenomxas/phase-pieces.ts";
import { fillRingdownAmplitude } from "../ringdown-amplitude.ts";
import { type Coalescence, MODE_OVER_FACE_ON, type Ringing, ratioAt } from "./coalescence.ts";
import { amplitudeUnit } from "./early-amplitude.ts";
import { OVERLAP_WITH_22, OVERLAP_WITH_32 } from "./fits/quasinormal-modes.ts";
import {
  fillSpheroidalAmplitude,
  type SpheroidalAmplitude,
  spheroidalAmplitude,
  spheroidalPhase,
} from "./spheroidal-mode.ts";

/**
 * The sum's phase is within a quarter turn of its larger term's, plus `offset`. This is all that is needed, of one
 * frequency, to carry that phase on to the next without a jump.
 */
export interface Unwrapping {
  /** By how much the (2,2) term is the larger. */
  lead: number;
  /** The (3,2) term's phase less the (2,2) term's. */
  beat: number;
  offset: number;
}

/** The (3,2) term, with room for the largest grid so far. */
const own = { amplitude: new Float64Array(0), phase: new Float64Array(0) };

export class Mixing {
  /** At the last frequency that was filled. */
  readonly reached: Unwrapping = { lead: 0, beat: 0, offset: 0 };
  private readonly coalescence: Coalescence;
  private readonly ownAmplitude: SpheroidalAmplitude;
  private readonly ownPhase: MergerPhase;
  private readonly ownUnit: number;
  private readonly dominantUnit: number;

  /** The sum holds from `startMf` on. */
  constructor(coalescence: Coalescence, ringing: Ringing, startMf: number) {
    const { spin } = coalescence.remnant;
    const dominantReal = ratioAt(OVERLAP_WITH_22.real, spin);
    const dominantImaginary = ratioAt(OVERLAP_WITH_22.imaginary, spin);
    const ownReal = ratioAt(OVERLAP_WITH_32.real, spin);
    const ownImaginary = ratioAt(OVERLAP_WITH_32.imaginary, spin);
    this.coalescence = coalescence;
    this.dominantUnit = MODE_OVER_FACE_ON * Math.hypot(dominantReal, dominantImaginary);
    this.ownUnit = amplitudeUnit(coalescence.binary) * Math.hypot(ownReal, ownImaginary);
    this.ownAmplitude = spheroidalAmplitude(coalescence, ringing, startMf);
    this.ownPhase = spheroidalPhase(coalescence, ringing);
    // The join sets the sum's constant phase, so only the difference between the overlaps' phases counts.
    this.ownPhase.offset += Math.atan2(ownImaginary, ownReal) - Math.atan2(dominantImaginary, dominantReal);
  }

  /** Fills in the sum from the index `start` on, with a phase that carries on from `from`. It may spoil earlier phases. */
  fill(grid: FrequencyGrid, start: number, from: Unwrapping, amplitude: Float64Array, phase: Float64Array): void {
    const { hz } = grid;
    if (start === hz.length) return;
    if (own.phase.length < hz.length) {
      own.amplitude = new Float64Array(hz.length);
      own.phase = new Float64Array(hz.length);
    }
    const { binary, dominantAmplitude, dominantPhase } = this.coalescence;
    fillRingdownAmplitude(dominantAmplitude.ringdown, binary, grid, start, amplitude);
    fillLatePhase(dominantPhase, binary, grid, start, phase);
    fillSpheroidalAmplitude(this.ownAmplitude, this.ownUnit, binary.seconds, hz, start, own.amplitude);
    fillMerger(this.ownPhase, binary, grid, start, own.phase);
    this.addOwnTerm(start, hz.length, from, amplitude, phase);
  }

  private addOwnTerm(start: number, end: number, from: Unwrapping, amplitude: Float64Array, phase: Float64Array): void {
    const { dominantUnit, reached } = this;
    const { amplitude: ownAmplitude, phase: ownPhase } = own;
    let { lead: lastLead, beat: lastBeat, offset } = from;
    for (let index = start; index < end; index++) {
      const dominantSize = dominantUnit * amplitude[index];
      const ownSize = Math.abs(ownAmplitude[index]);
      const lead = dominantSize - ownSize;
      const beat = ownPhase[index] - phase[index] + (ownAmplitude[index] < 0 ? Math.PI : 0);
      const dominantLeads = lead > 0;
      if (dominantLeads !== lastLead > 0) {
        // The other term takes the lead. Where the two were equal, its phase was some whole turns from the first's.
        const beatThere = lastBeat + ((beat - lastBeat) * lastLead) / (lastLead - lead);
        offset += (dominantLeads ? TWO_PI : -TWO_PI) * Math.round(beatThere / TWO_PI);
      }
      const larger = dominantLeads ? dominantSize : ownSize;
      // Far past the ringdown, both terms underflow.
      const ratio = larger > 0 ? (dominantLeads ? ownSize : dominantSize) / larger : 0;
      const along = 1 + ratio * quickCosine(beat);
      const across = ratio * quickSine(beat);
      const turn = quickAtan(across / along);
      amplitude[index] = larger * Math.sqrt(along * along + across * across);
      phase[index] += offset + (dominantLeads ? turn : beat - turn);
      lastLead = lead;
      lastBeat = beat;
    }
    reached.lead = lastLead;
    reached.beat = lastBeat;
    reached.offset = offset;
  }
}
