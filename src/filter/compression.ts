// Data at 100,000s of frequencies becomes weights at a few hundred nodes. If r(f), a template over the reference, can
// be interpolated as Σ r(node) K(f, node), then Σ_f y(f) r(f) = Σ_node r(node) · [Σ_f y(f) K(f, node)].
import { changed, filled } from "../numerics/array-kernel.ts";
import { tabulate } from "../numerics/arrays.ts";
import { sincWeight } from "../numerics/kaiser.ts";
import type { DetectorData } from "../signal/network-data.ts";
import type { ComplexArray } from "../signal/series.ts";
import { frequencyGrid } from "../waveforms/frequency-grid.ts";
import { waveformOn } from "../waveforms/model.ts";
import type { FilterSetup, TimeWindow } from "./filter.ts";
import { bankKernel } from "./kernel.ts";
import { WEIGHTS_PER_NODE } from "./kernels/layout.ts";
import { INTERPOLATION_REACH, type NodeSpacing } from "./node-spacing.ts";

/** The sum over f goes in two steps: onto fine points with parabolas through three of them, and from those onto nodes. */
const POINTS_PER_NODE = 10;
const TAPS = 2 * INTERPOLATION_REACH;

/** K, by the number of fine points between a point and a node. */
const POINT_SHARES = tabulate(INTERPOLATION_REACH * POINTS_PER_NODE, (points) =>
  sincWeight(points / POINTS_PER_NODE, INTERPOLATION_REACH),
);

/** K of the nodes within reach of a point midway between two, from low to high. */
export const MIDWAY_SHARES: Float64Array = tabulate(TAPS, (tap) =>
  sincWeight(tap + 0.5 - INTERPOLATION_REACH, INTERPOLATION_REACH),
);

export interface Compressed extends ComplexArray {
  /** The squared norm of a template is Σ noise · amplitude². */
  noise: Float64Array;
}

/** The nodes run past both ends of the band, as far as interpolation reaches. */
export function nodeFrequenciesHz(spacing: NodeSpacing, pointsPerNode = 1): Float64Array {
  const count = (spacing.intervalCount + TAPS - 1) * pointsPerNode + 1;
  return spacing.frequenciesHz(1 - INTERPOLATION_REACH, 1 / pointsPerNode, count);
}

/** The data, times exp(i `phase`), and the noise's weights, on cells of three points that share their ends. */
export function ontoPoints(
  data: Omit<DetectorData, "detector">,
  deltaFHz: number,
  pointsHz: Float64Array,
  phase: Float64Array,
): Compressed {
  const endBin = Math.ceil(pointsHz[pointsHz.length - 1] / deltaFHz) + 1;
  const { weightedStrain, noiseWeights } = data;
  const bins = [weightedStrain.real, weightedStrain.imag, noiseWeights].map((part) => part.subarray(0, endBin));
  const points = bins.map(() => new Float64Array(pointsHz.length));
  const [onReal, onImag, onNoise] = points.map(filled);
  bankKernel.call("ontoPoints", bins[0], bins[1], bins[2], deltaFHz, pointsHz, phase, onReal, onImag, onNoise);
  return { real: points[0], imag: points[1], noise: points[2] };
}

function compressDetector(
  data: DetectorData,
  deltaFHz: number,
  pointsHz: Float64Array,
  phase: Float64Array,
): Compressed {
  const points = ontoPoints(data, deltaFHz, pointsHz, phase);
  const [real, imag, noise] = [points.real, points.imag, points.noise].map((part) => {
    const nodes = new Float64Array((pointsHz.length - 1) / POINTS_PER_NODE + TAPS);
    bankKernel.call("ontoNodes", part, POINT_SHARES, POINTS_PER_NODE, filled(nodes));
    return nodes;
  });
  return { real, imag, noise };
}

type CompressionSetup<Template> = Pick<FilterSetup<Template>, "data" | "model" | "reference"> & {
  window: Pick<TimeWindow, "centreSeconds">;
};

/** Each detector's weights at the nodes, with time counted from the centre of the window. */
export function compress<Template>(
  { data, model, reference, window }: CompressionSetup<Template>,
  spacing: NodeSpacing,
): Compressed[] {
  const pointsHz = spacing.frequenciesHz(0, 1 / POINTS_PER_NODE, spacing.intervalCount * POINTS_PER_NODE + 1);
  const { phase } = waveformOn(model, reference, frequencyGrid(pointsHz));
  bankKernel.call("delayPhase", pointsHz, window.centreSeconds, changed(phase));
  return data.detectors.map((detector) => compressDetector(detector, data.deltaFHz, pointsHz, phase));
}

/** Strain squared underflows float32, so amplitudes go into a kernel multiplied by this, and weights divided. */
export const STRAIN_SCALE = 1e20;

/** Lays the weights out for a kernel: by detector, then by node. */
export function storeWeights(compressed: Compressed[], weights: Float32Array): void {
  compressed.forEach(({ real, imag, noise }, detector) => {
    for (let node = 0; node < real.length; node++) {
      const at = WEIGHTS_PER_NODE * (detector * real.length + node);
      weights[at] = real[node] / STRAIN_SCALE;
      weights[at + 1] = imag[node] / STRAIN_SCALE;
      weights[at + 2] = noise[node] / STRAIN_SCALE ** 2;
    }
  });
}
