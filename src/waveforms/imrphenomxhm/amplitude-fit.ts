import { type Fit, type FitPoints, type FitTerm, fitOfTerms, fitted } from "../imrphenomxas/fit.ts";

/** A fit of the amplitude. Each was made in whichever of the two effective spins served it better. */
export interface AmplitudeFit {
  fit: Fit;
  inMeanSpin: boolean;
}

export function inMeanSpin(terms: readonly FitTerm[]): AmplitudeFit {
  return { fit: fitOfTerms(terms), inMeanSpin: true };
}

export function inPostNewtonianSpin(terms: readonly FitTerm[]): AmplitudeFit {
  return { fit: fitOfTerms(terms), inMeanSpin: false };
}

export function fittedNumber({ fit, inMeanSpin }: AmplitudeFit, points: FitPoints): number {
  return fitted(fit, inMeanSpin ? points.mean : points.postNewtonian);
}

/** The (2,2) mode's leading-order amplitude is this times √η (M f)^(−7/6) M² / D. The fits are in units of M² / D. */
const LEADING_FACTOR = Math.sqrt(2 / 3) * Math.PI ** (-1 / 6);

/** A fitted amplitude, in the units in which the (2,2) mode's is (M f)^(−7/6) at leading order. */
export function fittedAmplitude(fit: AmplitudeFit, points: FitPoints, eta: number): number {
  return Math.abs(fittedNumber(fit, points)) / (LEADING_FACTOR * Math.sqrt(eta));
}
