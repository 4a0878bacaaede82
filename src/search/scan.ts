// The fast filter, for seconds of time and to a few percent. The data of a patch is compressed onto even nodes, so the
// transform is a plain FFT, and templates are evaluated at a few dozen knots and joined by straight lines.
import compiled from "#kernels/search";
import { lightTravelSeconds } from "../detectors/geometry.ts";
import { compress, nodeFrequenciesHz, STRAIN_SCALE, storeWeights } from "../filter/compression.ts";
import { FLOATS_PER_SAMPLE, type TimeWindow } from "../filter/filter.ts";
import { WEIGHTS_PER_NODE } from "../filter/kernels/layout.ts";
import { NodeSpacing, TURNS_PER_NODE } from "../filter/node-spacing.ts";
import { type FftTables, fftTables } from "../filter/transform-plan.ts";
import { logSpaced, nextPowerOfTwo, picked } from "../numerics/arrays.ts";
import { TWO_PI } from "../numerics/constants.ts";
import { Kernel, LANES } from "../numerics/kernel.ts";
import type { Band, NetworkData } from "../signal/network-data.ts";
import type { Binary } from "../waveforms/binary.ts";
import { type FrequencyGrid, frequencyGrid } from "../waveforms/frequency-grid.ts";
import { type WaveformModel, waveformOn } from "../waveforms/model.ts";
import type { Patch } from "./bank.ts";

const kernel = new Kernel(compiled);

/** The templates of a patch differ by no more than this in how long they last. */
export const PATCH_SPREAD_SECONDS = 0.5;
const KNOTS = 40;
/** Far past the ringdown an amplitude would be subnormal in float32, and slow. */
const SMALLEST_AMPLITUDE = 1e-9;

export interface ScanSetup {
  data: NetworkData;
  model: WaveformModel;
  band: Band;
  /** Where mergers are looked for. Its rate is the least that will do, and need not be a power of two. */
  window: TimeWindow;
}

/** A patch's most probable template. */
export interface Hit {
  binary: Binary;
  /** From the data's time, to about the time that light takes across the network. */
  seconds: number;
  networkSnr: number;
  /** ln(prior × likelihood), up to a constant. */
  score: number;
}

interface Workspace {
  /** Four templates at the knots, as (amplitude, turns), and at the nodes, as (real, imaginary). */
  knots: Float32Array;
  values: Float32Array;
  knotNodes: Int32Array;
  /** The data's weights at the nodes. */
  byDetector: Float32Array[];
  reversedBins: Int32Array;
  twiddles: Float32Array;
  series: Float32Array;
  norms: Float32Array;
  powers: Float32Array;
  loudest: Float32Array;
}

export class Scanner {
  private readonly spacing: NodeSpacing;
  private readonly knotNodes: number[];
  private readonly knotGrid: FrequencyGrid;
  private readonly tables: FftTables;
  private readonly sampleSeconds: number;
  private readonly halfLength: number;
  private readonly blockLength: number;
  private readonly blockCount: number;

  constructor(private readonly setup: ScanSetup) {
    const { data, band } = setup;
    const { halfWidthSeconds, sampleRateHz } = setup.window;
    // Nodes 1 / T apart give a series that repeats after T.
    const periodSeconds = Math.max(1, (halfWidthSeconds + PATCH_SPREAD_SECONDS / 2) / TURNS_PER_NODE);
    this.spacing = new NodeSpacing(band.lowHz, band.highHz, 0, periodSeconds, 0);
    const nodesHz = nodeFrequenciesHz(this.spacing);
    const knotsHz = logSpaced(nodesHz[0], nodesHz[nodesHz.length - 1], KNOTS);
    this.knotNodes = [...new Set(knotsHz.map((hz) => Math.abs(Math.round((hz - nodesHz[0]) * periodSeconds))))];
    this.knotGrid = frequencyGrid(picked(nodesHz, this.knotNodes));
    this.tables = fftTables(nextPowerOfTwo(Math.max(nodesHz.length, sampleRateHz * periodSeconds)));
    this.sampleSeconds = periodSeconds / this.tables.fftLength;

    const names = data.detectors.map(({ detector }) => detector);
    const travelSeconds = Math.max(...names.flatMap((from) => names.map((to) => lightTravelSeconds(from, to))));
    this.halfLength = Math.ceil(halfWidthSeconds / this.sampleSeconds);
    this.blockLength = Math.ceil(travelSeconds / this.sampleSeconds) + 1;
    this.blockCount = Math.max(1, Math.ceil((2 * this.halfLength) / this.blockLength) - 1);
  }

  scan({ reference, templates, logPriors }: Patch): Hit {
    const { fillBetweenKnots, correlate, addBlockPowers, takeLoudestBlocks } = kernel.functions;
    const { knotGrid, blockLength, blockCount } = this;
    const { fftLength } = this.tables;
    const { model, window } = this.setup;
    const nodeCount = this.knotNodes[this.knotNodes.length - 1];
    const { knots, knotNodes, values, reversedBins, twiddles, series, norms, powers, loudest, byDetector } =
      this.loadWorkspace(reference);
    const referencePhase = waveformOn(model, reference, knotGrid).phase;
    const { amplitude, phase } = waveformOn(model, reference, knotGrid);
    let best: Hit = { binary: reference, seconds: 0, networkSnr: 0, score: Number.NEGATIVE_INFINITY };

    for (let first = 0; first < templates.length; first += LANES) {
      const laneCount = Math.min(LANES, templates.length - first);
      for (let lane = 0; lane < laneCount; lane++) {
        model.evaluate(templates[first + lane], knotGrid, amplitude, phase);
        for (let knot = 0; knot < phase.length; knot++) {
          knots[knot * FLOATS_PER_SAMPLE + lane] = Math.max(SMALLEST_AMPLITUDE, STRAIN_SCALE * amplitude[knot]);
          knots[knot * FLOATS_PER_SAMPLE + LANES + lane] = (phase[knot] - referencePhase[knot]) / TWO_PI;
        }
      }
      fillBetweenKnots(knots, knotNodes, knotNodes.length, values);
      for (const weights of byDetector) {
        correlate(values, weights, nodeCount, reversedBins, twiddles, fftLength, series, norms);
        addBlockPowers(series, fftLength, norms, fftLength - this.halfLength, blockLength, blockCount, powers);
      }
      takeLoudestBlocks(powers, blockCount, loudest);
      for (let lane = 0; lane < laneCount; lane++) {
        const score = loudest[lane] / 2 + logPriors[first + lane];
        if (!(score > best.score)) continue;
        const sample = (loudest[LANES + lane] + 1) * blockLength - this.halfLength;
        const seconds = window.centreSeconds + sample * this.sampleSeconds;
        best = { binary: templates[first + lane], seconds, networkSnr: Math.sqrt(loudest[lane]), score };
      }
    }
    return best;
  }

  private loadWorkspace(reference: Binary): Workspace {
    const { fftLength } = this.tables;
    const compressed = compress({ ...this.setup, reference }, this.spacing);
    const weightCount = compressed[0].real.length * WEIGHTS_PER_NODE;
    const workspace = kernel.allocate({
      knots: [Float32Array, this.knotNodes.length * FLOATS_PER_SAMPLE],
      knotNodes: [Int32Array, this.knotNodes.length],
      values: [Float32Array, compressed[0].real.length * FLOATS_PER_SAMPLE],
      weights: [Float32Array, compressed.length * weightCount],
      reversedBins: [Int32Array, fftLength],
      twiddles: [Float32Array, fftLength],
      series: [Float32Array, fftLength * FLOATS_PER_SAMPLE],
      norms: [Float32Array, LANES],
      powers: [Float32Array, this.blockCount * LANES],
      loudest: [Float32Array, 2 * LANES],
    });
    workspace.knotNodes.set(this.knotNodes);
    workspace.reversedBins.set(this.tables.reversedBins);
    workspace.twiddles.set(this.tables.twiddles);
    storeWeights(compressed, workspace.weights);
    const byDetector = compressed.map((_, detector) => workspace.weights.subarray(detector * weightCount));
    return { ...workspace, byDetector };
  }
}
