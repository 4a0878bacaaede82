// Distance along lines of sight: p(r) = norm · r² · Normal(r; mu, sigma) for r > 0 (Singer et al. 2016).
import { filled } from "../numerics/array-kernel.ts";
import { mapKernel } from "./kernel.ts";

/** Each array has an entry for each line of sight. */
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
