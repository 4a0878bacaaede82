import type { FullBinary } from "../full-binary.ts";
import type { Harmonic, HarmonicSignal } from "../harmonics/model.ts";
import { imrPhenomXas } from "../imrphenomxas/model.ts";
import { fillHarmonic } from "../imrphenomxhm/harmonics.ts";
import { AlignedModes } from "../imrphenomxhm/modes.ts";
import type { WaveformModel } from "../model.ts";
import type { LalConventions } from "../spectrum.ts";
import { PrecessingFrame } from "./frame.ts";

function newSignal(): HarmonicSignal {
  const modes = new AlignedModes();
  const frame = new PrecessingFrame();
  return {
    setUp(source: FullBinary): void {
      const { binary, remnantSpin } = frame.setUp(source);
      modes.setUp(binary, source.inPlaneSpins.referenceHz, remnantSpin);
    },

    evaluate(harmonic: Harmonic): void {
      fillHarmonic(modes, harmonic);
      frame.carry(harmonic);
    },
  };
}

/**
 * IMRPhenomXHM's modes in a frame that precesses: Pratten et al. 2021 (arXiv:2004.06503), in LAL's default versions
 * (angles 223, or 102 where those fail; remnant spin 3, or 0 with 102; convention 1). Banks use IMRPhenomXAS.
 */
export const imrPhenomXphm: WaveformModel & LalConventions = {
  ...imrPhenomXas,
  name: "IMRPhenomXPHM",
  harmonics: { precesses: true, newSignal },
};
