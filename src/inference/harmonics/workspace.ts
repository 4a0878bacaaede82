// The arrays that a filter of harmonics keeps in its kernel's memory. A new workspace replaces the last.
import compiled from "#kernels/harmonics";
import { sum } from "../../numerics/arrays.ts";
import { Kernel, LANES } from "../../numerics/kernel.ts";
import {
  BLOCK_LENGTH,
  DOMINANT,
  FLOATS_PER_ANGLES,
  FLOATS_PER_POINT,
  FLOATS_PER_SIGHT,
  FLOATS_PER_STATION,
  FLOATS_PER_TIME,
  FLOATS_PER_WAVE,
  STENCIL_LENGTH,
  UNIFORMS_PER_DRAW,
} from "./kernels/layout.ts";
import type { SeriesWindow } from "./windows.ts";

export const kernel = new Kernel(compiled);

/** Every two harmonics, the higher first. Two that differ are multiplied at the dominant one's nodes. */
export const PAIRS: readonly (readonly [number, number])[] = [0, 1, 2, 3].flatMap((higher) =>
  Array.from({ length: higher + 1 }, (_, lower) => [higher, lower] as const),
);

/** Directions are drawn this many at a time, and each source takes a stretch of them. */
export const POOL_SIZE = 16384;
export const MOST_DRAWS = 4096;
export const MOST_PICKS = 2048;
/** Arrival times are drawn from cells this much finer than the first detector's samples. */
export const CELLS_PER_SAMPLE = 4;

type FilterName = "points" | "pointShares" | "series" | "stations" | "sums";
type GuideName = "sights" | "seconds" | "cellSights" | "cellSeconds" | "squaredSnrs" | "guides";
type PickName =
  "pickedSights" | "pickedSeconds" | "lattice" | "pickedWeights" | "logLikelihoods" | "distancesMpc" | "angles";

export interface Workspace {
  shared: Record<FilterName | GuideName | PickName, Float32Array> & { pointNodes: Int32Array };
  /** Each one's waves at its own nodes and at the dominant one's, with the stencils from the first to the second. */
  harmonics: { waves: Float32Array; resampled: Float32Array; firstNodes: Int32Array; shares: Float32Array }[];
  /** `series` and `seriesWeights` are by harmonic and then the cleaned one, and `normWeights` by pair. */
  detectors: { series: Float32Array[]; seriesWeights: Float32Array[]; normWeights: Float32Array[] }[];
}

/** Cuts an array into parts of these lengths. */
function cut<Values extends Float32Array | Int32Array>(whole: Values, lengths: number[]): Values[] {
  return lengths.map((length, index) => {
    const start = sum(lengths.slice(0, index));
    return whole.subarray(start, start + length) as Values;
  });
}

export function newWorkspace(nodeCounts: number[], pointCount: number, windows: SeriesWindow[]): Workspace {
  const each = (length: number): number[] => nodeCounts.map(() => length * nodeCounts[DOMINANT]);
  const waveLengths = nodeCounts.map((count) => count * FLOATS_PER_WAVE);
  const seriesNodeCounts = [...nodeCounts, nodeCounts[DOMINANT]];
  const seriesLengths = windows.flatMap(({ blockCount }) =>
    seriesNodeCounts.map((count) => 2 * BLOCK_LENGTH * blockCount * count),
  );
  const normLengths = windows.flatMap(() =>
    PAIRS.map(([higher, lower]) => 2 * nodeCounts[higher === lower ? higher : DOMINANT]),
  );
  const cellCount = CELLS_PER_SAMPLE * (windows[0].lastPosition - 1);
  const { waves, resampled, firstNodes, shares, seriesWeights, normWeights, ...shared } = kernel.allocate({
    waves: [Float32Array, sum(waveLengths)],
    resampled: [Float32Array, sum(each(FLOATS_PER_WAVE))],
    firstNodes: [Int32Array, sum(each(1))],
    shares: [Float32Array, sum(each(STENCIL_LENGTH))],
    seriesWeights: [Float32Array, sum(seriesLengths)],
    normWeights: [Float32Array, sum(normLengths)],
    points: [Float32Array, pointCount * FLOATS_PER_POINT],
    pointNodes: [Int32Array, pointCount],
    pointShares: [Float32Array, pointCount * STENCIL_LENGTH],
    series: [Float32Array, sum(windows.map(({ blockCount }) => blockCount * BLOCK_LENGTH * FLOATS_PER_TIME))],
    stations: [Float32Array, windows.length * FLOATS_PER_STATION],
    sums: [Float32Array, 2 * LANES],
    sights: [Float32Array, POOL_SIZE * windows.length * FLOATS_PER_SIGHT],
    seconds: [Float32Array, MOST_DRAWS],
    cellSights: [Float32Array, cellCount * FLOATS_PER_SIGHT],
    cellSeconds: [Float32Array, cellCount],
    squaredSnrs: [Float32Array, Math.max(MOST_DRAWS, cellCount)],
    guides: [Float32Array, Math.max(MOST_DRAWS, cellCount)],
    pickedSights: [Float32Array, MOST_PICKS * windows.length * FLOATS_PER_SIGHT],
    pickedSeconds: [Float32Array, MOST_PICKS],
    lattice: [Float32Array, 2 * UNIFORMS_PER_DRAW],
    pickedWeights: [Float32Array, MOST_PICKS],
    logLikelihoods: [Float32Array, MOST_PICKS],
    distancesMpc: [Float32Array, MOST_PICKS],
    angles: [Float32Array, MOST_PICKS * FLOATS_PER_ANGLES],
  });
  const [allSeriesWeights, allNormWeights] = [cut(seriesWeights, seriesLengths), cut(normWeights, normLengths)];
  return {
    shared,
    harmonics: nodeCounts.map((_, index) => ({
      waves: cut(waves, waveLengths)[index],
      resampled: cut(resampled, each(FLOATS_PER_WAVE))[index],
      firstNodes: cut(firstNodes, each(1))[index],
      shares: cut(shares, each(STENCIL_LENGTH))[index],
    })),
    detectors: windows.map(({ firstSample }, index) => ({
      series: seriesNodeCounts.map((_, m) =>
        shared.series.subarray(firstSample * FLOATS_PER_TIME + m * FLOATS_PER_WAVE),
      ),
      seriesWeights: allSeriesWeights.slice(index * seriesNodeCounts.length, (index + 1) * seriesNodeCounts.length),
      normWeights: allNormWeights.slice(index * PAIRS.length, (index + 1) * PAIRS.length),
    })),
  };
}
