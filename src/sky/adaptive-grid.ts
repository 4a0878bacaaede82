// The adaptive HEALPix grid of Singer and Price 2016: each round splits the most probable pixels in four.
import { changed, filled } from "../numerics/array-kernel.ts";
import { picked, tabulate } from "../numerics/arrays.ts";
import { FINEST_ORDER, mapKernel, orderOf, pixelCount, uniqOf } from "./healpix.ts";
import type { SkyMap } from "./sky-map.ts";
import { ansatzFromMoments } from "./sky-map.ts";
import { pixelProbabilities } from "./statistics.ts";

/** The posterior at the centres of some pixels, one entry for each. */
export interface PixelEstimates {
  /** Per steradian, up to a constant; −Infinity where there is none. */
  logDensity: Float64Array;
  distanceMeanMpc: Float64Array;
  distanceStdMpc: Float64Array;
}

/** Called once per round, with that round's new pixels. */
export type PixelEstimator = (uniq: Float64Array) => PixelEstimates;

/** The defaults are BAYESTAR's, and give 19,200 pixels. */
export interface Refinement {
  firstOrder?: number;
  rounds?: number;
  splitPerRound?: number;
}

/** Every pixel estimated so far, split or not, in the order of estimation. */
interface Pixels {
  count: number;
  uniq: Float64Array;
  logDensity: Float64Array;
  /** NaN once the pixel is split. */
  logProbability: Float64Array;
  distanceMeanMpc: Float64Array;
  distanceStdMpc: Float64Array;
}

const LOG_AREAS = tabulate(FINEST_ORDER + 1, (order) => Math.log((4 * Math.PI) / pixelCount(order)));

/** A normalised map in ascending order of uniq, and the logarithm of the estimator's integral over the sky. */
export function adaptiveSkyMap(
  estimate: PixelEstimator,
  { firstOrder = 4, rounds = 7, splitPerRound = pixelCount(firstOrder) / 4 }: Refinement = {},
): { map: SkyMap; logIntegral: number } {
  const capacity = pixelCount(firstOrder) + 4 * rounds * splitPerRound;
  const pixels: Pixels = {
    count: 0,
    uniq: new Float64Array(capacity),
    logDensity: new Float64Array(capacity),
    logProbability: new Float64Array(capacity),
    distanceMeanMpc: new Float64Array(capacity),
    distanceStdMpc: new Float64Array(capacity),
  };
  // The log probabilities of the pixels that the rounds to come could still split.
  let contenders = addPixels(pixels, wholeSky(firstOrder), estimate).slice();
  for (let round = 0; round < rounds; round++) {
    const ascending = contenders.sort().subarray(-(rounds - round) * splitPerRound);
    const staying = Math.max(0, ascending.length - splitPerRound);
    const children = splitPixels(pixels, ascending[staying], ascending.length - staying);
    contenders = new Float64Array(staying + children.length);
    contenders.set(ascending.subarray(0, staying));
    contenders.set(addPixels(pixels, children, estimate), staying);
  }
  const leaves = leavesInOrder(pixels);
  return skyMapOf(picked(pixels.uniq, leaves), {
    logDensity: picked(pixels.logDensity, leaves),
    distanceMeanMpc: picked(pixels.distanceMeanMpc, leaves),
    distanceStdMpc: picked(pixels.distanceStdMpc, leaves),
  });
}

function wholeSky(order: number): Float64Array {
  return tabulate(pixelCount(order), (index) => uniqOf(order, index));
}

/** Returns the new pixels' log probabilities. */
function addPixels(pixels: Pixels, uniq: Float64Array, estimate: PixelEstimator): Float64Array {
  const { logDensity, distanceMeanMpc, distanceStdMpc } = estimate(uniq);
  pixels.uniq.set(uniq, pixels.count);
  pixels.logDensity.set(logDensity, pixels.count);
  pixels.distanceMeanMpc.set(distanceMeanMpc, pixels.count);
  pixels.distanceStdMpc.set(distanceStdMpc, pixels.count);
  const logProbability = pixels.logProbability.subarray(pixels.count, pixels.count + uniq.length);
  pixels.count += uniq.length;
  logProbability.set(logDensity);
  if (logProbability.includes(Number.NaN)) throw new Error("The density of a sky pixel is not a number.");
  for (let index = 0; index < uniq.length; index++) logProbability[index] += LOG_AREAS[orderOf(uniq[index])];
  return logProbability;
}

/** Marks as split the `wanted` pixels whose log probability is `threshold` or more, and returns their children. */
function splitPixels({ count, uniq, logProbability }: Pixels, threshold: number, wanted: number): Float64Array {
  const children = new Float64Array(4 * wanted);
  let filled = 0;
  // Pixels that tie at the threshold take the places that are left.
  for (const takeTies of [false, true]) {
    for (let index = 0; index < count && filled < children.length; index++) {
      if (!(takeTies ? logProbability[index] === threshold : logProbability[index] > threshold)) continue;
      logProbability[index] = Number.NaN;
      for (let child = 0; child < 4; child++) children[filled++] = 4 * uniq[index] + child;
    }
  }
  return children;
}

/** The places of the pixels that were never split, in ascending order of uniq. */
function leavesInOrder({ count, uniq, logProbability }: Pixels): number[] {
  const leaves: number[] = [];
  for (let index = 0; index < count; index++) if (!Number.isNaN(logProbability[index])) leaves.push(index);
  return leaves.sort((first, second) => uniq[first] - uniq[second]);
}

/** The normalised map of pixels that tile the sky, and the logarithm of the estimates' integral over it. */
export function skyMapOf(uniq: Float64Array, estimates: PixelEstimates): { map: SkyMap; logIntegral: number } {
  const { distanceMeanMpc: means, distanceStdMpc: stds } = estimates;
  const probabilityPerSteradian = estimates.logDensity.slice();
  const logIntegral = mapKernel.call("normalise", uniq, changed(probabilityPerSteradian));
  const { mu, sigma, norm } = ansatzFromMoments(means, stds);
  const moments = new Float64Array(2);
  mapKernel.call(
    "distanceMoments",
    pixelProbabilities({ uniq, probabilityPerSteradian }),
    means,
    stds,
    filled(moments),
  );
  const map: SkyMap = {
    uniq,
    probabilityPerSteradian,
    distanceMuMpc: mu,
    distanceSigmaMpc: sigma,
    distanceNorm: norm,
    distanceMeanMpc: moments[0],
    distanceStdMpc: Math.sqrt(moments[1] - moments[0] ** 2),
  };
  return { map, logIntegral };
}
