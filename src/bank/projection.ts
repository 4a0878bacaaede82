// From universal coordinates to masses and spins, and back (Aubin et al., appendix A.3).
import { type Binary, totalMass } from "../waveforms/binary.ts";
import type { WaveformModel } from "../waveforms/model.ts";
import { binaryAt, type ChirpTimes, chirpTimesOf } from "./chirp-times.ts";
import type { Metric } from "./metric.ts";
import type { Point } from "./packing.ts";
import type { UniversalBank } from "./universal.ts";

export const LARGEST_TOTAL_MASS = 500;
export const LARGEST_MASS_RATIO = 100;

export interface Template {
  binary: Binary;
  universal: Point;
  chirpTimes: ChirpTimes;
  logDensity: number;
}

/** Universal coordinates around one centre. */
export class Projection {
  private readonly origin: ChirpTimes;
  /** The step in chirp times that one unit of each universal axis makes. */
  private readonly axes: ChirpTimes[];

  constructor(
    centre: Binary,
    metric: Metric,
    scale: Point,
    private readonly model: WaveformModel,
    private readonly largestTotalMass = LARGEST_TOTAL_MASS,
  ) {
    this.origin = chirpTimesOf(centre);
    this.axes = metric.eigenvectors.map(([theta0, theta3, theta3s], axis) => {
      const length = scale[axis] / Math.sqrt(metric.eigenvalues[axis]);
      return [length * theta0, length * theta3, length * theta3s];
    });
  }

  chirpTimesAt(point: Point): ChirpTimes {
    const { origin, axes } = this;
    const chirpTimes: ChirpTimes = [origin[0], origin[1], origin[2]];
    for (let axis = 0; axis < 3; axis++) {
      for (let index = 0; index < 3; index++) chirpTimes[index] += point[axis] * axes[axis][index];
    }
    return chirpTimes;
  }

  /** Undefined where the point is unphysical, or beyond the paper's cuts or the model. */
  binaryAt(point: Point): Binary | undefined {
    const binary = binaryAt(this.chirpTimesAt(point));
    if (!binary || totalMass(binary) > this.largestTotalMass) return undefined;
    if (binary.mass1 > LARGEST_MASS_RATIO * binary.mass2) return undefined;
    return this.model.outOfRange(binary) === undefined ? binary : undefined;
  }

  pointOf(binary: Binary): Point {
    const offset = chirpTimesOf(binary).map((value, index) => value - this.origin[index]);
    const along = ([theta0, theta3, theta3s]: ChirpTimes): number =>
      (offset[0] * theta0 + offset[1] * theta3 + offset[2] * theta3s) / (theta0 ** 2 + theta3 ** 2 + theta3s ** 2);
    return [along(this.axes[0]), along(this.axes[1]), along(this.axes[2])];
  }
}

export interface LocalBank {
  centre: Binary;
  /** The carried template is the first. */
  templates: Template[];
}

/**
 * The physical part of a universal bank around a centre, with the loudest template so far carried on. That one was
 * chosen, not drawn, so it gets the density of the centre: dividing by a thin tail's would let it swamp the posterior.
 */
export function projectBank(
  bank: UniversalBank,
  { centre, carried, metric, model }: { centre: Binary; carried: Binary; metric: Metric; model: WaveformModel },
): LocalBank {
  const projection = new Projection(centre, metric, bank.scale, model);
  const templates: Template[] = [
    { binary: carried, universal: projection.pointOf(carried), chirpTimes: chirpTimesOf(carried), logDensity: 0 },
  ];
  for (const universal of bank.points) {
    const binary = projection.binaryAt(universal);
    if (!binary) continue;
    const chirpTimes = projection.chirpTimesAt(universal);
    templates.push({ binary, universal, chirpTimes, logDensity: bank.logDensityAt(universal) });
  }
  return { centre, templates };
}
