// The sky map of a posterior with several harmonics. As for one harmonic, each pixel is an average over sources of the
// posterior, and all pixels share their random numbers. Here a source has its own inclination, and gets one draw.
import { quickExp } from "../../numerics/elementary.ts";
import type { Random } from "../../numerics/random.ts";
import type { PixelEstimates } from "../../sky/adaptive-grid.ts";
import { pixelDirection } from "../../sky/healpix.ts";
import { type Averager, PLACES } from "../coherent/sky-posterior.ts";
import type { Typical } from "../sampler/target.ts";
import type { ViewedBinary } from "../spaces/viewed.ts";
import { ArrivalSampler, fillSight, guidingPower, type Network } from "./arrivals.ts";
import type { HarmonicFilter, Response } from "./filter.ts";
import { FLOATS_PER_SIGHT } from "./kernels/layout.ts";
import { OrientationSampler, UNIFORMS_PER_DRAW } from "./orientation.ts";

/** One source says less of the sky than a template of one harmonic, so each draw that a map asks for is this many. */
export const SOURCES_PER_DRAW = 2;

interface Choice {
  response: Response;
  seconds: number;
  power: number;
  uniforms: Float64Array;
  /** The time's weight over the source's likelihood on the whole sky, as a logarithm. */
  logWeight: number;
}

export class HarmonicAverager implements Averager {
  private readonly choices: Choice[];
  private readonly orientation: OrientationSampler;
  private readonly sight: Float64Array;

  constructor(
    filter: HarmonicFilter,
    readonly geometry: Network,
    typical: Typical<ViewedBinary>[],
    random: Random,
    /** Below 1, each source's likelihood is raised to this power, which gives a wider map to draw from. */
    private readonly sharpness = 1,
  ) {
    const arrivals = new ArrivalSampler(filter);
    this.choices = typical.map(({ source, logLikelihood }) => {
      filter.run(source);
      const power = guidingPower(filter.response, geometry);
      arrivals.draw(1, random.uniform(), power);
      const uniforms = Float64Array.from({ length: UNIFORMS_PER_DRAW }, () => random.uniform());
      const logWeight = Math.log(arrivals.weights[0]) - logLikelihood;
      return { response: filter.snapshot(), seconds: arrivals.seconds[0], power, uniforms, logWeight };
    });
    this.orientation = new OrientationSampler(filter.windows, geometry);
    this.sight = new Float64Array(geometry.detectors.length * FLOATS_PER_SIGHT);
  }

  estimate(uniq: Float64Array, drawCountOf: (uniq: number) => number): PixelEstimates {
    const column = (): Float64Array => new Float64Array(uniq.length);
    const estimates = { logDensity: column(), distanceMeanMpc: column(), distanceStdMpc: column() };
    for (let row = 0; row < uniq.length; row++) {
      this.average(uniq[row], SOURCES_PER_DRAW * drawCountOf(uniq[row]), estimates, row);
    }
    return estimates;
  }

  private average(uniq: number, count: number, estimates: PixelEstimates, row: number): void {
    const { orientation, sight, geometry } = this;
    const perPlace = Math.ceil(count / PLACES.length);
    let scale = Number.NEGATIVE_INFINITY;
    let [total, distanceTotal, squaredTotal] = [0, 0, 0];
    for (let index = 0; index < count; index++) {
      if (index % perPlace === 0) fillSight(geometry, pixelDirection(16 * uniq + PLACES[index / perPlace]), sight);
      const { response, seconds, power, uniforms, logWeight } = this.choices[index];
      orientation.draw(response, sight, seconds, power, uniforms);
      const exponent = this.sharpness * (orientation.logLikelihood + logWeight);
      if (orientation.weight === 0 || !(exponent > scale - 30)) continue;
      if (exponent > scale) {
        const shrink = Math.exp(scale - exponent);
        total *= shrink;
        distanceTotal *= shrink;
        squaredTotal *= shrink;
        scale = exponent;
      }
      const term = orientation.weight * quickExp(exponent - scale);
      total += term;
      distanceTotal += term * orientation.distanceMpc;
      squaredTotal += term * orientation.distanceMpc * orientation.distanceMpc;
    }
    const mean = distanceTotal / total;
    estimates.logDensity[row] = scale + Math.log(total / count);
    estimates.distanceMeanMpc[row] = mean;
    // However few draws carry a pixel, no distance is known better than the amplitude is.
    const leastVariance = (mean / geometry.networkSnr) ** 2;
    estimates.distanceStdMpc[row] = Math.sqrt(Math.max(squaredTotal / total - mean * mean, leastVariance));
  }
}
