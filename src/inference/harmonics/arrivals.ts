// Draws of direction and arrival time, for the source that a filter has just run.
import { delayInFrameSeconds, responseInFrame, waveFrame } from "../../detectors/antenna.ts";
import type { DetectorName } from "../../detectors/names.ts";
import { LANES } from "../../numerics/kernel.ts";
import type { Random } from "../../numerics/random.ts";
import type { Direction } from "../../sky/healpix.ts";
import { TIME_PRIOR_SECONDS } from "../coherent/line-of-sight.ts";
import type { SkyProposal } from "../coherent/sky-proposal.ts";
import type { DistanceWeight } from "../spaces/distance-prior.ts";
import type { HarmonicFilter } from "./filter.ts";
import { CLEANED, FLOATS_PER_SIGHT } from "./kernels/layout.ts";
import { CELLS_PER_SAMPLE, kernel, MOST_DRAWS, POOL_SIZE } from "./workspace.ts";

/** The detectors, with the loudest first: arrival times are drawn there. */
export interface Network {
  detectors: DetectorName[];
  siderealRadians: number;
  networkSnr: number;
  distanceMaxMpc: number;
  distanceWeight?: DistanceWeight;
}

const GOLDEN_SECTION = (Math.sqrt(5) - 1) / 2;
const EVEN_SHARE = 0.02;
const HIGHEST_GUIDING_POWER = 0.75;
/** Of the others' pull on the second harmonic's peak, squared, about this much is left in cleaned data. */
const LEFT_BY_CLEANING = 0.1;

/** Roughly the square of how many widths the other harmonics pull the second one's peak aside, by imitating it. */
export function squaredPull({ response }: HarmonicFilter, { networkSnr }: Network): number {
  return (response.imitation * networkSnr * networkSnr) / 16;
}

/** What the second harmonic's likelihood is raised to, as a guide for the source that was last run. */
export function guidingPower(filter: HarmonicFilter, network: Network): number {
  return (
    HIGHEST_GUIDING_POWER / (1 + (filter.guiding === CLEANED ? LEFT_BY_CLEANING : 1) * squaredPull(filter, network))
  );
}

/** Where a direction's first value lies among `sights`, which hold four directions to a vector. The rest follow by LANES. */
export function sightPlace(index: number, detectorCount: number): number {
  const lane = index % LANES;
  return (index - lane) * detectorCount * FLOATS_PER_SIGHT + lane;
}

export function storeSight(
  { detectors, siderealRadians }: Network,
  { ra, dec }: Direction,
  sights: Float32Array,
  index: number,
): void {
  const frame = waveFrame(ra, dec, siderealRadians);
  const firstSeconds = delayInFrameSeconds(detectors[0], frame);
  for (let detector = 0; detector < detectors.length; detector++) {
    const { plus, cross } = responseInFrame(detectors[detector], frame);
    const at = sightPlace(index, detectors.length) + detector * FLOATS_PER_SIGHT * LANES;
    sights[at] = delayInFrameSeconds(detectors[detector], frame) - firstSeconds;
    sights[at + LANES] = plus;
    sights[at + 2 * LANES] = cross;
  }
}

/** Any stretch of it is spread evenly over the proposal. */
export interface DirectionPool {
  directions: Direction[];
  /** The prior's density over the proposal's. */
  weights: Float64Array;
}

/** Also writes the pool's sights into the filter's workspace. */
export function drawPool(filter: HarmonicFilter, network: Network, sky: SkyProposal, random: Random): DirectionPool {
  const pool: DirectionPool = { directions: [], weights: new Float64Array(POOL_SIZE) };
  const offset = random.uniform();
  for (let index = 0; index < POOL_SIZE; index++) {
    const { direction, weight } = sky.draw((offset + index * GOLDEN_SECTION) % 1, random);
    storeSight(network, direction, filter.workspace.shared.sights, index);
    pool.directions.push(direction);
    pool.weights[index] = weight;
  }
  return pool;
}

/** Times at the first detector, drawn by what that detector alone makes of the second harmonic. */
export class ArrivalSampler {
  /** From the windows' centre; and the prior's density of each over the proposal's. */
  readonly seconds: Float32Array;
  readonly weights = new Float64Array(MOST_DRAWS);
  private readonly cellSeconds: number;

  constructor(private readonly filter: HarmonicFilter) {
    const { seconds, cellSights, cellSeconds } = filter.workspace.shared;
    const { rateHz, centre } = filter.windows[0];
    this.seconds = seconds;
    this.cellSeconds = 1 / (CELLS_PER_SAMPLE * rateHz);
    for (let cell = 0; cell < cellSeconds.length; cell++) {
      cellSeconds[cell] = (1 - centre) / rateHz + (cell + 0.5) * this.cellSeconds;
      // No delay, and F+ alone.
      cellSights[sightPlace(cell, 1) + LANES] = 1;
    }
  }

  /** At the quantiles (index + offset) / count. */
  draw(count: number, offset: number, power: number): void {
    const { series, stations, cellSights, cellSeconds, squaredSnrs, guides } = this.filter.workspace.shared;
    const cellCount = cellSeconds.length;
    kernel.functions.guide(
      series,
      stations,
      1,
      cellSights,
      cellSeconds,
      cellCount,
      this.filter.guiding,
      power,
      squaredSnrs,
      guides,
    );
    let total = 0;
    for (let cell = 0; cell < cellCount; cell++) total += guides[cell];
    const scale = (1 - EVEN_SHARE) / total;
    let [index, below] = [0, 0];
    for (let cell = 0; cell < cellCount; cell++) {
      const chance = scale * guides[cell] + EVEN_SHARE / cellCount;
      const end = cell < cellCount - 1 ? Math.min(count, (below + chance) * count - offset) : count;
      for (; index < end; index++) {
        this.seconds[index] =
          cellSeconds[cell] + (((index + offset) / count - below) / chance - 0.5) * this.cellSeconds;
        this.weights[index] = this.cellSeconds / (chance * TIME_PRIOR_SECONDS);
      }
      below += chance;
    }
  }
}
