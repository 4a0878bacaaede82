import { MEGAPARSEC_METRES, SPEED_OF_LIGHT_METRES_PER_SECOND, TWO_PI } from "../../numerics/constants.ts";
import { standInAcross } from "../bank-interpolation/stand-in.ts";
import type { Binary } from "../binary.ts";
import { beyondMassRatio } from "../binary.ts";
import type { BankOutline, WaveformModel } from "../model.ts";
import { type ScaledBinary, scaledBinary } from "../scaled-binary.ts";
import { taylorF2 } from "../taylorf2.ts";
import { parametersOf } from "./parameters.ts";
import { remnantMode } from "./ringdown.ts";
import { signalOf } from "./signal.ts";
import { type Spectrum, spectrumOf } from "./spectrum.ts";

/** The harmonic ₋₂Y₂₂ face on, halved since h+ is the real part, over 1 Mpc in seconds. */
const FACE_ON_PER_SECOND = (Math.sqrt(5 / (16 * Math.PI)) * SPEED_OF_LIGHT_METRES_PER_SECOND) / MEGAPARSEC_METRES;

const LARGEST_MASS_RATIO = 100;
const EXTREME_MASS_RATIO = 50;
const EXTREME_SPIN = 0.98;

/** About 15 MB. The filter asks for one template on several grids. */
const SPECTRA_KEPT = 1000;
const spectra = new Map<string, Spectrum>();

function spectrumFor(binary: ScaledBinary): Spectrum {
  const key = `${binary.x1} ${binary.x2} ${binary.chi1} ${binary.chi2}`;
  const kept = spectra.get(key);
  if (kept) return kept;
  const parameters = parametersOf(binary);
  const { mf, dampingMf } = remnantMode(parameters);
  // The amplitude is down to a few per cent here. Further on, the joint at the peak would put zeros into it.
  const spectrum = spectrumOf(signalOf(parameters), TWO_PI * (1.1 * mf + 2.8 * dampingMf));
  if (spectra.size === SPECTRA_KEPT) spectra.delete(spectra.keys().next().value ?? key);
  spectra.set(key, spectrum);
  return spectrum;
}

export function ringdownHz(binary: Binary): number {
  const scaled = scaledBinary(binary);
  return remnantMode(parametersOf(scaled)).mf / scaled.seconds;
}

/** The effective-one-body model of Bohé et al. 2017 (arXiv:1611.03703). Its amplitude peaks at time 0. */
export const seobnrv4: WaveformModel & Required<Pick<WaveformModel, "interpolateAcross">> = {
  name: "SEOBNRv4",

  outOfRange(binary: Binary): string | undefined {
    const { x1, x2, chi1 } = scaledBinary(binary);
    if (chi1 > EXTREME_SPIN && x1 > EXTREME_MASS_RATIO * x2) {
      return `its orbit may never plunge with a spin over ${EXTREME_SPIN} at a mass ratio over ${EXTREME_MASS_RATIO}`;
    }
    return beyondMassRatio(binary, LARGEST_MASS_RATIO);
  },

  endFrequencyHz(binary: Binary): number {
    const scaled = scaledBinary(binary);
    const { mf, dampingMf } = remnantMode(parametersOf(scaled));
    return (1.25 * mf + 4 * dampingMf) / scaled.seconds;
  },

  evaluate(binary, grid, amplitude, phase): void {
    const scaled = scaledBinary(binary);
    const spectrum = spectrumFor(scaled);
    const { end } = spectrum;
    const perHz = TWO_PI * scaled.seconds;
    spectrum.logAmplitude.fill(grid.log, Math.log(perHz), amplitude);
    spectrum.phase.fill(grid.log, Math.log(perHz), phase);
    const amplitudeScale = FACE_ON_PER_SECOND * scaled.seconds ** 2 * perHz ** (-7 / 6);
    const phaseScale = perHz ** (-2 / 3);
    for (let index = 0; index < grid.hz.length; index++) {
      const frequency = perHz * grid.hz[index];
      amplitude[index] = amplitudeScale * grid.inspiralAmplitude[index] * Math.exp(amplitude[index]);
      if (frequency < end.frequency) phase[index] *= (phaseScale * grid.inverseCubeRoot[index] ** 2) / frequency;
      else phase[index] = end.phase + end.time * (frequency - end.frequency);
    }
  },

  // TaylorF2 is analytic in the masses and spins and has no merger, whose pieces would add kinks to the difference.
  interpolateAcross: (bank: BankOutline): WaveformModel =>
    standInAcross({ slow: seobnrv4, fast: taylorF2, landmarkHz: ringdownHz }, bank),
};
