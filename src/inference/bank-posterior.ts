// The paper's detector-frame posterior over the templates of a bank (Aubin et al., section 3.1 and appendix B).
import { chirpTimesOf } from "../bank/chirp-times.ts";
import { clamp, indexOfMaximum } from "../numerics/arrays.ts";
import { type Binary, effectiveSpin, symmetricMassRatio } from "../waveforms/binary.ts";

/** Equation 10. The true SNR in each detector is taken to be that of the template with the highest network SNR. */
export function logLikelihoods(snrsByDetector: ArrayLike<number>[]): Float64Array {
  const overDetectors = (term: (snr: number, snrs: ArrayLike<number>) => number): Float64Array => {
    const totals = new Float64Array(snrsByDetector[0].length);
    for (const snrs of snrsByDetector) {
      for (let template = 0; template < totals.length; template++) totals[template] += term(snrs[template], snrs);
    }
    return totals;
  };
  const loudest = indexOfMaximum(overDetectors((snr) => snr ** 2));
  return overDetectors((snr, snrs) => snrs[loudest] * (snr - snrs[loudest]));
}

/**
 * Equations 20 to 23, up to a constant: uniform component masses and a spin density of −½ ln|χ|, per unit volume of
 * chirp times. The Jacobian of equation 21 reduces to η / (θ0³ √(1 − 4η) (1 − 76η/113)).
 */
export function logChirpTimePrior(binary: Binary, theta0: number = chirpTimesOf(binary)[0]): number {
  // The paper's clips keep the density finite at equal masses and at zero spin.
  const massRatio = Math.min(0.99, binary.mass2 / binary.mass1);
  const spin = clamp(Math.abs(effectiveSpin(binary)), 0.001, 1 - 1e-9);
  const asymmetry = (1 - massRatio) / (1 + massRatio);
  const eta = symmetricMassRatio(binary);
  const jacobian = eta / (theta0 * theta0 * theta0 * asymmetry * (1 - (76 * eta) / 113));
  return Math.log(jacobian * -0.5 * Math.log(spin));
}
