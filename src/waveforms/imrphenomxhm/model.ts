import type { Harmonic, HarmonicSignal } from "../harmonics/model.ts";
import { imrPhenomXas } from "../imrphenomxas/model.ts";
import type { WaveformModel } from "../model.ts";
import { scaledBinary } from "../scaled-binary.ts";
import type { LalConventions } from "../spectrum.ts";
import { fillHarmonic } from "./harmonics.ts";
import { AlignedModes } from "./modes.ts";

function newSignal(): HarmonicSignal {
  const modes = new AlignedModes();
  return {
    setUp: ({ binary, inPlaneSpins }) => modes.setUp(scaledBinary(binary), inPlaneSpins.referenceHz),

    evaluate(harmonic: Harmonic): void {
      fillHarmonic(modes, harmonic);
      harmonic.tiltOfTotal = undefined;
    },
  };
}

/** IMRPhenomXAS with four more modes: García-Quirós et al. 2020 (arXiv:2001.10914). Banks use IMRPhenomXAS. */
export const imrPhenomXhm: WaveformModel & LalConventions = {
  ...imrPhenomXas,
  name: "IMRPhenomXHM",
  harmonics: { precesses: false, newSignal },
};
