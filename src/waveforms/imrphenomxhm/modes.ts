// The modes of IMRPhenomXHM (García-Quirós et al. 2020, arXiv:2001.10914), in LAL's default release, 122022.
import type { FrequencyGrid } from "../frequency-grid.ts";
import { fillAmplitude } from "../imrphenomxas/amplitude.ts";
import { fillPhase } from "../imrphenomxas/phase-pieces.ts";
import type { ScaledBinary } from "../scaled-binary.ts";
import { type Coalescence, coalescenceOf, MODE_OVER_FACE_ON } from "./coalescence.ts";
import { MODE_21, MODE_32, MODE_33, MODE_44 } from "./higher-modes.ts";
import { MixedCurves } from "./mixed-mode.ts";
import { UnmixedCurves } from "./unmixed-mode.ts";

export const MODES: readonly { l: number; m: number }[] = [{ l: 2, m: 2 }, MODE_21, MODE_33, MODE_32, MODE_44];

class DominantCurves {
  private readonly coalescence: Coalescence;

  constructor(coalescence: Coalescence) {
    this.coalescence = coalescence;
  }

  fill(grid: FrequencyGrid, amplitude: Float64Array, phase: Float64Array): void {
    const { binary, dominantAmplitude, dominantPhase } = this.coalescence;
    fillAmplitude(dominantAmplitude, binary, grid, amplitude);
    for (let index = 0; index < grid.hz.length; index++) amplitude[index] *= MODE_OVER_FACE_ON;
    fillPhase(dominantPhase, binary, grid, phase);
  }
}

/** The five modes of one binary at a time: `setUp` does all the work that no frequency enters. */
export class AlignedModes {
  private curves: (DominantCurves | UnmixedCurves | MixedCurves)[] = [];

  /**
   * The orbital phase is zero when the (2,2) mode passes `referenceHz`. A precessing binary's modes, in the frame that
   * follows its orbit, are the same but for `remnantSpin`, which has the sign of the aligned binary's.
   */
  setUp(binary: ScaledBinary, referenceHz: number, remnantSpin?: number): void {
    const coalescence = coalescenceOf(binary, referenceHz, remnantSpin);
    this.curves = [
      new DominantCurves(coalescence),
      new UnmixedCurves(MODE_21, coalescence),
      new UnmixedCurves(MODE_33, coalescence),
      new MixedCurves(coalescence),
      new UnmixedCurves(MODE_44, coalescence),
    ];
  }

  /**
   * The mode at this index of `MODES`, at 1 Mpc: h_{l,−m}(f) = amplitude · exp(−i phase), in LAL's convention.
   * The amplitude (strain per Hz) is never negative, and the phase is unwrapped. Both go on past the model's end.
   * Where the (3,2) mode all but vanishes between two frequencies, their phases are unwrapped only up to whole turns.
   */
  fill(mode: number, grid: FrequencyGrid, amplitude: Float64Array, phase: Float64Array): void {
    this.curves[mode].fill(grid, amplitude, phase);
  }
}
