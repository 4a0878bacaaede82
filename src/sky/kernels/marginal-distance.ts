// AssemblyScript. The distribution of distance, summed over the pixels of a map.
import { Filled, Numbers, newArray } from "../../numerics/kernels/heap";
import { ansatzFromMoments } from "./ansatz";

/** Together such pixels hold under 1e-6 of a map. */
const NEGLIGIBLE_PROBABILITY = 1e-11;
/** How many standard deviations from its mean a distance distribution still matters. */
const REACH: f64 = 7;

/** Pixels whose distances are alike. */
class Group {
  probability: f64 = 0;
  firstMoment: f64 = 0;
  secondMoment: f64 = 0;

  get mean(): f64 {
    return this.firstMoment / this.probability;
  }

  get std(): f64 {
    // Rounding can make the variance of a very narrow group negative.
    return Math.sqrt(Math.max(0, this.secondMoment / this.probability - this.mean * this.mean));
  }
}

/**
 * Merges pixels whose widths differ by under a tenth and whose means by under a fifth of a width, keeping the first
 * two moments. That leaves a few hundred distributions to add up, with an error of third order.
 */
function groupsOfLikePixels(probabilities: Numbers, means: Numbers, stds: Numbers): Group[] {
  const groups = new Map<i64, Group>();
  for (let row = 0; row < probabilities.length; row++) {
    const probability = probabilities[row];
    const mean = means[row];
    const std = stds[row];
    if (probability < NEGLIGIBLE_PROBABILITY || !(mean < f64.POSITIVE_INFINITY)) continue;
    const widthStep = Math.round(10 * Math.log(std));
    const meanStep = Math.round(5 * mean * Math.exp(-widthStep / 10));
    const key = 1024 * <i64>meanStep + <i64>widthStep;
    if (!groups.has(key)) groups.set(key, new Group());
    const group = groups.get(key);
    group.probability += probability;
    group.firstMoment += probability * mean;
    group.secondMoment += probability * (mean * mean + std * std);
  }
  return groups.values();
}

/** Adds weight · node² · Normal(node; mu, sigma) from `first` to `last`. All are counted in steps of the grid. */
function addAnsatz(density: Numbers, weight: f64, mu: f64, sigma: f64, first: i32, last: i32): void {
  // On an even grid, the ratio of neighbouring values of a Gaussian changes by a constant factor.
  const step = 1 / sigma;
  const start = (first - mu) * step;
  const ratioChange = Math.exp(-step * step);
  let ratio = Math.exp(-start * step - (step * step) / 2);
  let gaussian = weight * step * Math.exp((-start * start) / 2);
  for (let node = first; node <= last; node++) {
    density[node] += node * node * gaussian;
    gaussian *= ratio;
    ratio *= ratioChange;
  }
}

/** Fills `density`, up to a factor, on an even grid from 0 to the distance that it returns. */
export function marginalDensity(probabilities: Numbers, pixelMeans: Numbers, pixelStds: Numbers, density: Filled): f64 {
  const groups = groupsOfLikePixels(probabilities, pixelMeans, pixelStds);
  const count = groups.length;
  const lastNode = density.length - 1;
  let farthestMpc: f64 = 0;
  for (let row = 0; row < count; row++) {
    farthestMpc = Math.max(farthestMpc, groups[row].mean + REACH * groups[row].std);
  }
  const stepMpc = farthestMpc / lastNode;
  const means = newArray(count);
  const widths = newArray(count);
  for (let row = 0; row < count; row++) {
    const std = groups[row].std / stepMpc;
    means[row] = groups[row].mean / stepMpc;
    // Wide enough for the grid to see, and no wider than the ansatz allows.
    widths[row] = Math.min(Math.max(std, 1), means[row] / 1.75);
  }
  const mus = newArray(count);
  const sigmas = newArray(count);
  const norms = newArray(count);
  ansatzFromMoments(means, widths, mus, sigmas, norms);
  for (let row = 0; row < count; row++) {
    const first = max(0, <i32>Math.floor(means[row] - REACH * widths[row]));
    const last = min(lastNode, <i32>Math.ceil(means[row] + REACH * widths[row]));
    addAnsatz(density, groups[row].probability * norms[row], mus[row], sigmas[row], first, last);
  }
  return farthestMpc;
}
