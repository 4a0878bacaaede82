import { filled } from "../numerics/array-kernel.ts";
import { mapKernel } from "./healpix.ts";

/**
 * A 3D sky map on a multi-order HEALPix grid in equatorial coordinates, one entry per pixel.
 * Along a pixel, p(r) = distanceNorm · r² · Normal(r; distanceMu, distanceSigma) (Singer et al. 2016).
 */
export interface SkyMap {
  /** 4 nside² + the nested index. */
  uniq: Float64Array;
  probabilityPerSteradian: Float64Array;
  distanceMuMpc: Float64Array;
  distanceSigmaMpc: Float64Array;
  distanceNorm: Float64Array;
  /** Of the distance marginalised over the sky. */
  distanceMeanMpc: number;
  distanceStdMpc: number;
  /** Natural logarithms of the Bayes factors of signal against noise, and of coherent against incoherent. */
  logBayesSignal?: number;
  logBayesCoherent?: number;
}

/** A map's three distance columns. Each array has an entry for each line of sight. */
export type DistanceAnsatz = Record<"mu" | "sigma" | "norm", Float64Array>;
export type DistanceMoments = Record<"mean" | "std", Float64Array>;

/** The ansatz with this mean and standard deviation. Where none has them it is (∞, 1, 0), as in BAYESTAR's maps. */
export function ansatzFromMoments(mean: ArrayLike<number>, std: ArrayLike<number>): DistanceAnsatz {
  const [mu, sigma, norm] = Array.from({ length: 3 }, () => new Float64Array(mean.length));
  mapKernel.call("ansatzFromMoments", mean, std, filled(mu), filled(sigma), filled(norm));
  return { mu, sigma, norm };
}

export function momentsFromAnsatz(mu: ArrayLike<number>, sigma: ArrayLike<number>): DistanceMoments {
  const [mean, std] = [new Float64Array(mu.length), new Float64Array(mu.length)];
  mapKernel.call("momentsFromAnsatz", mu, sigma, filled(mean), filled(std));
  return { mean, std };
}
