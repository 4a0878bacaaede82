// The data, as weights at each harmonic's nodes (Leslie et al. 2021, arXiv:2109.09872). As in the fast filter, the sum over
// frequency goes first onto fine points. Each sample of a series has weights of its own, so nodes need not follow time.
import { ontoPoints, STRAIN_SCALE } from "../../filter/compression.ts";
import { clamp, countAtMost } from "../../numerics/arrays.ts";
import { TWO_PI } from "../../numerics/constants.ts";
import type { DetectorData, NetworkData } from "../../signal/network-data.ts";
import type { ComplexArray } from "../../signal/series.ts";
import { secondsToMerger } from "../../waveforms/duration.ts";
import { frequencyGrid } from "../../waveforms/frequency-grid.ts";
import { HARMONIC_NUMBERS, Harmonic } from "../../waveforms/harmonics/model.ts";
import { CLEANED, DOMINANT, FLOATS_PER_POINT, STENCIL_LENGTH } from "./kernels/layout.ts";
import { type Stencils, stencilsOf } from "./stencils.ts";
import { signalOf, type WaveSetup } from "./waves.ts";
import { type SeriesWindow, splineGain } from "./windows.ts";
import { kernel, PAIRS, type Workspace } from "./workspace.ts";

const POINTS_PER_NODE = 4;
/** Of the longest delay, from one fine point to the next. */
const TURNS_PER_POINT = 0.04;
/** A parabola through points h apart misses a chirp that lasts t from f by 3.8 t h³ / f² radians. */
const PHASE_TOLERANCE = 1e-3;

function intervalAt(nodesHz: Float64Array, hz: number): number {
  const above = clamp(countAtMost(nodesHz, hz), 1, nodesHz.length - 1);
  return nodesHz[above] - nodesHz[above - 1];
}

/** Cells of three points, which share their ends. */
export function finePointsHz(
  { band, reference }: WaveSetup,
  nodesHz: Float64Array[],
  windows: SeriesWindow[],
): Float64Array {
  const longestSeconds = Math.max(...windows.map(({ centre, rateHz }) => centre / rateHz));
  const points = [band.lowHz];
  for (let hz = band.lowHz; hz < band.highHz; ) {
    const chirpSeconds = secondsToMerger(reference.source.binary, hz / 2);
    const step = Math.min(
      TURNS_PER_POINT / longestSeconds,
      Math.cbrt((PHASE_TOLERANCE * hz * hz) / (3.8 * chirpSeconds)),
      ...nodesHz.map((nodes) => intervalAt(nodes, hz) / POINTS_PER_NODE),
    );
    const endHz = hz + 2.5 * step > band.highHz ? band.highHz : hz + 2 * step;
    points.push((hz + endHz) / 2, endHz);
    hz = endHz;
  }
  return Float64Array.from(points);
}

/** By harmonic, with time counted from the reference's arrival. */
function referencePhases({ reference }: WaveSetup, pointsHz: Float64Array): Float64Array[] {
  const [signal, grid] = [signalOf(reference.model), frequencyGrid(pointsHz)];
  signal.setUp(reference.source);
  return HARMONIC_NUMBERS.map((m) => {
    const harmonic = new Harmonic(m, grid);
    signal.evaluate(harmonic);
    return harmonic.phase.map((phase, point) => phase + TWO_PI * pointsHz[point] * reference.seconds);
  });
}

function spreadNorms({ real, imag }: ComplexArray, { firstNodes, shares }: Stencils, weights: Float32Array): void {
  for (let point = 0; point < firstNodes.length; point++) {
    for (let tap = 0; tap < STENCIL_LENGTH; tap++) {
      const share = shares[point * STENCIL_LENGTH + tap] / STRAIN_SCALE ** 2;
      weights[2 * (firstNodes[point] + tap)] += share * real[point];
      weights[2 * (firstNodes[point] + tap) + 1] += share * imag[point];
    }
  }
}

export interface Compression {
  setup: WaveSetup;
  data: NetworkData;
  cleaned?: DetectorData[];
  nodesHz: Float64Array[];
  pointsHz: Float64Array;
  windows: SeriesWindow[];
}

export function fillWeights(
  { setup, data, cleaned, nodesHz, pointsHz, windows }: Compression,
  workspace: Workspace,
): void {
  const { points, pointNodes, pointShares } = workspace.shared;
  const phases = referencePhases(setup, pointsHz);
  const stencils = nodesHz.map((nodes) => stencilsOf(nodes, pointsHz));
  data.detectors.forEach((detector, index) => {
    const { rateHz, blockCount, centre } = windows[index];
    const { seriesWeights, normWeights } = workspace.detectors[index];
    const { noiseWeights } = detector;
    const noiseAsData = { real: noiseWeights, imag: new Float64Array(noiseWeights.length) };
    const spreadSeries = ({ real, imag }: ComplexArray, harmonic: number, weights: Float32Array): void => {
      pointsHz.forEach((hz, point) => {
        const scale = 1 / (STRAIN_SCALE * splineGain(hz / rateHz));
        points[point * FLOATS_PER_POINT] = hz / rateHz;
        points[point * FLOATS_PER_POINT + 1] = scale * real[point];
        points[point * FLOATS_PER_POINT + 2] = scale * imag[point];
      });
      pointNodes.set(stencils[harmonic].firstNodes);
      pointShares.set(stencils[harmonic].shares);
      const counts = [pointsHz.length, nodesHz[harmonic].length, blockCount] as const;
      kernel.functions.spreadWeights(points, pointNodes, pointShares, ...counts, centre, weights);
    };
    PAIRS.forEach(([higher, lower], pair) => {
      if (higher !== lower) {
        const beat = phases[lower].map((phase, point) => phase - phases[higher][point]);
        const compressed = ontoPoints({ weightedStrain: noiseAsData, noiseWeights }, data.deltaFHz, pointsHz, beat);
        spreadNorms(compressed, stencils[DOMINANT], normWeights[pair]);
        return;
      }
      const { real, imag, noise } = ontoPoints(detector, data.deltaFHz, pointsHz, phases[higher]);
      spreadNorms({ real: noise, imag: new Float64Array(noise.length) }, stencils[higher], normWeights[pair]);
      spreadSeries({ real, imag }, higher, seriesWeights[higher]);
    });
    if (!cleaned) return;
    spreadSeries(
      ontoPoints(cleaned[index], data.deltaFHz, pointsHz, phases[DOMINANT]),
      DOMINANT,
      seriesWeights[CLEANED],
    );
  });
}
