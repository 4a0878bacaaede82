// The sky map of a posterior with several harmonics. As for one harmonic, each pixel is an average over sources of the
// posterior, and all pixels share their random numbers. Here a source has its own inclination.
import { quickExp } from "../../numerics/elementary.ts";
import { LANES } from "../../numerics/kernel.ts";
import type { Random } from "../../numerics/random.ts";
import type { PixelEstimates } from "../../sky/adaptive-grid.ts";
import { pixelDirection } from "../../sky/healpix.ts";
import { type Averager, PLACES } from "../coherent/sky-posterior.ts";
import type { Typical } from "../sampler/target.ts";
import type { ViewedBinary } from "../spaces/viewed.ts";
import { ArrivalSampler, guidingPower, type Network, sightPlace, storeSight } from "./arrivals.ts";
import type { HarmonicFilter, Response } from "./filter.ts";
import { UNIFORMS_PER_DRAW } from "./kernels/layout.ts";
import { Orientations } from "./orientation.ts";
import { MOST_PICKS, POOL_SIZE } from "./workspace.ts";

/** One source says less of the sky than a template of one harmonic, so each draw that a map asks for is this many. */
export const SOURCES_PER_DRAW = 2;
const TIMES_PER_SOURCE = 2;
const CHOICES_PER_DRAW = SOURCES_PER_DRAW * TIMES_PER_SOURCE;
const MOST_PIXELS = Math.min(MOST_PICKS, POOL_SIZE / PLACES.length);

interface Choice {
  response: Response;
  seconds: number;
  power: number;
  uniforms: Float64Array;
  /** The time's weight over the source's likelihood on the whole sky, as a logarithm. */
  logWeight: number;
}

/** The sums are kept relative to exp(scale), which follows the largest exponent. */
class PixelSums {
  scale = Number.NEGATIVE_INFINITY;
  total = 0;
  distanceTotal = 0;
  squaredTotal = 0;

  constructor(
    readonly row: number,
    readonly choiceCount: number,
  ) {}

  add(weight: number, exponent: number, distanceMpc: number): void {
    if (weight === 0 || !(exponent > this.scale - 30)) return;
    if (exponent > this.scale) {
      const shrink = Math.exp(this.scale - exponent);
      this.total *= shrink;
      this.distanceTotal *= shrink;
      this.squaredTotal *= shrink;
      this.scale = exponent;
    }
    const term = weight * quickExp(exponent - this.scale);
    this.total += term;
    this.distanceTotal += term * distanceMpc;
    this.squaredTotal += term * distanceMpc * distanceMpc;
  }
}

export class HarmonicAverager implements Averager {
  private readonly choices: Choice[];

  constructor(
    private readonly filter: HarmonicFilter,
    readonly geometry: Network,
    typical: Typical<ViewedBinary>[],
    random: Random,
    /** Below 1, each source's likelihood is raised to this power, which gives a wider map to draw from. */
    private readonly sharpness = 1,
  ) {
    const arrivals = new ArrivalSampler(filter);
    this.choices = typical.flatMap(({ source, logLikelihood }) => {
      filter.run(source);
      const response = filter.snapshot();
      const power = guidingPower(filter, geometry);
      arrivals.draw(TIMES_PER_SOURCE, random.uniform(), power);
      return Array.from({ length: TIMES_PER_SOURCE }, (_, time) => {
        const uniforms = Float64Array.from({ length: UNIFORMS_PER_DRAW }, () => random.uniform());
        const logWeight = Math.log(arrivals.weights[time]) - logLikelihood;
        return { response, seconds: arrivals.seconds[time], power, uniforms, logWeight };
      });
    });
  }

  estimate(uniq: Float64Array, drawCountOf: (uniq: number) => number): PixelEstimates {
    const pixels = Array.from(uniq, (pixel, row) => new PixelSums(row, CHOICES_PER_DRAW * drawCountOf(pixel)));
    pixels.sort((first, second) => second.choiceCount - first.choiceCount);
    for (let first = 0; first < pixels.length; first += MOST_PIXELS) {
      this.addUp(pixels.slice(first, first + MOST_PIXELS), uniq);
    }
    const column = (): Float64Array => new Float64Array(uniq.length);
    const estimates = { logDensity: column(), distanceMeanMpc: column(), distanceStdMpc: column() };
    for (const { row, choiceCount, scale, total, distanceTotal, squaredTotal } of pixels) {
      const mean = distanceTotal / total;
      // However few draws carry a pixel, no distance is known better than the amplitude is.
      const leastVariance = (mean / this.geometry.networkSnr) ** 2;
      estimates.logDensity[row] = scale + Math.log(total / choiceCount);
      estimates.distanceMeanMpc[row] = mean;
      estimates.distanceStdMpc[row] = Math.sqrt(Math.max(squaredTotal / total - mean * mean, leastVariance));
    }
    return estimates;
  }

  /** The pixels that want most choices come first. Each choice looks at one place in all that still want it. */
  private addUp(pixels: PixelSums[], uniq: Float64Array): void {
    const { filter, geometry, sharpness } = this;
    const { shared } = filter.workspace;
    const orientations = new Orientations(filter, geometry, "shared");
    const { logLikelihoods, distancesMpc } = orientations;
    const paddedCount = LANES * Math.ceil(pixels.length / LANES);
    const sightsByPlace = PLACES.map((place, index) => {
      const sights = shared.sights.subarray(sightPlace(index * paddedCount, geometry.detectors.length));
      pixels.forEach(({ row }, pixel) => {
        storeSight(geometry, pixelDirection(16 * uniq[row] + place), sights, pixel);
      });
      return sights;
    });
    for (let index = 0, count = pixels.length; index < pixels[0].choiceCount; index++) {
      while (pixels[count - 1].choiceCount <= index) count--;
      const { response, seconds, power, uniforms, logWeight } = this.choices[index];
      filter.restore(response);
      orientations.seconds.fill(seconds, 0, count);
      orientations.draw(sightsByPlace[Math.floor(index / TIMES_PER_SOURCE) % PLACES.length], count, power, uniforms);
      for (let pixel = 0; pixel < count; pixel++) {
        const exponent = sharpness * (logLikelihoods[pixel] + logWeight);
        pixels[pixel].add(orientations.weightOf(pixel), exponent, distancesMpc[pixel]);
      }
    }
  }
}
