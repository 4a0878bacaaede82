// The matched filter of a source with several harmonics: all that its likelihood needs, for any direction, time,
// polarization angle, orbital phase and distance.
import { LANES } from "../../numerics/kernel.ts";
import type { NetworkData } from "../../signal/network-data.ts";
import type { ViewedBinary } from "../spaces/viewed.ts";
import {
  BLOCK_LENGTH,
  CENTRE,
  FIRST_SAMPLE,
  FLOATS_PER_STATION,
  LAST_POSITION,
  PLUS_NORM,
  RATE_HZ,
} from "./kernels/layout.ts";
import { stencilsOf } from "./stencils.ts";
import { type WaveSetup, Waves } from "./waves.ts";
import { fillWeights, finePointsHz } from "./weights.ts";
import type { SeriesWindow } from "./windows.ts";
import { DOMINANT, kernel, newWorkspace, PAIRS, type Workspace } from "./workspace.ts";

/** The squared norm is a series in the orbital phase φ: a constant, then cos kφ and sin kφ for k from 1 to 3. */
export const NORM_TERMS = 7;
/** Those terms, and then the second harmonic's own squared norm. Each has factors of F+², F×² and F+ F×. */
export const NORMS_PER_DETECTOR = 3 * (NORM_TERMS + 1);

/** What the filter finds for one source, at 1 Mpc. */
export interface Response {
  /** By detector and sample: each harmonic's overlaps with the data. */
  series: Float32Array;
  norms: Float64Array;
  /** The share of the second harmonic's squared norm that the others imitate. */
  imitation: number;
  /** The source arrives this much earlier than its series say. */
  shiftSeconds: number;
}

export class HarmonicFilter {
  readonly workspace: Workspace;
  /** Of the last source that was run. */
  readonly response: Response;
  private readonly waves: Waves;
  private readonly nodeCounts: number[];
  private readonly waveArrays: Float32Array[];
  /** By block, over all detectors. */
  private readonly isComplete: Uint8Array;

  constructor(
    readonly setup: WaveSetup,
    data: NetworkData,
    momentsHz: Float64Array,
    readonly windows: SeriesWindow[],
  ) {
    this.waves = new Waves(setup, momentsHz);
    const nodesHz = this.waves.harmonics.map(({ grid }) => grid.hz);
    const pointsHz = finePointsHz(setup, nodesHz, windows);
    this.nodeCounts = nodesHz.map(({ length }) => length);
    this.workspace = newWorkspace(this.nodeCounts, pointsHz.length, windows);
    fillWeights({ setup, data, nodesHz, pointsHz, windows }, this.workspace);

    const { shared, harmonics } = this.workspace;
    this.waveArrays = harmonics.map(({ waves }) => waves);
    harmonics.forEach(({ firstNodes, shares }, index) => {
      const stencils = stencilsOf(nodesHz[index], nodesHz[DOMINANT]);
      firstNodes.set(stencils.firstNodes);
      shares.set(stencils.shares);
    });
    windows.forEach((window, detector) => {
      const station = shared.stations.subarray(detector * FLOATS_PER_STATION);
      station[FIRST_SAMPLE] = window.firstSample;
      station[RATE_HZ] = window.rateHz;
      station[CENTRE] = window.centre;
      station[LAST_POSITION] = window.lastPosition;
    });
    this.isComplete = new Uint8Array(windows.reduce((total, { blockCount }) => total + blockCount, 0));
    const norms = new Float64Array(windows.length * NORMS_PER_DETECTOR);
    this.response = { series: shared.series, norms, imitation: 0, shiftSeconds: 0 };
  }

  /** Finds the norms, and the series of the second harmonic. The others' are wanted at few times: see `complete`. */
  run(source: ViewedBinary): void {
    this.response.shiftSeconds = this.waves.fill(source, this.waveArrays);
    this.findNorms();
    for (let detector = 0; detector < this.windows.length; detector++) {
      this.fillSeries(detector, DOMINANT, 0, this.windows[detector].blockCount);
    }
    this.isComplete.fill(0);
  }

  /** Makes all harmonics' series hold around one detector's arrival, in seconds from the windows' centre. */
  complete(detector: number, seconds: number): void {
    const { rateHz, centre, firstSample, lastPosition } = this.windows[detector];
    const position = seconds * rateHz + centre;
    if (!(position >= 1 && position <= lastPosition)) return;
    const last = Math.floor((position + 2) / BLOCK_LENGTH);
    for (let block = Math.floor((position - 1) / BLOCK_LENGTH); block <= last; block++) {
      if (this.isComplete[firstSample / BLOCK_LENGTH + block]) continue;
      this.isComplete[firstSample / BLOCK_LENGTH + block] = 1;
      for (let harmonic = 0; harmonic < this.nodeCounts.length; harmonic++) {
        if (harmonic !== DOMINANT) this.fillSeries(detector, harmonic, block, block + 1);
      }
    }
  }

  /** The whole of the last response, to keep. */
  snapshot(): Response {
    this.windows.forEach(({ blockCount }, detector) => {
      for (const harmonic of this.nodeCounts.keys()) this.fillSeries(detector, harmonic, 0, blockCount);
    });
    return { ...this.response, series: this.response.series.slice(), norms: this.response.norms.slice() };
  }

  private fillSeries(detector: number, harmonic: number, firstBlock: number, endBlock: number): void {
    const { series, seriesWeights } = this.workspace.detectors[detector];
    const waves = this.waveArrays[harmonic];
    const nodeCount = this.nodeCounts[harmonic];
    kernel.functions.fillBlocks(seriesWeights[harmonic], waves, nodeCount, firstBlock, endBlock, series[harmonic]);
  }

  private findNorms(): void {
    const { resample, correlate } = kernel.functions;
    const { shared, harmonics, detectors } = this.workspace;
    const { sums, stations } = shared;
    const { norms } = this.response;
    const dominantCount = this.nodeCounts[DOMINANT];
    for (const { waves, firstNodes, shares, resampled } of harmonics) {
      resample(waves, firstNodes, shares, dominantCount, resampled);
    }
    norms.fill(0);
    let [imitated, own] = [0, 0];
    for (let detector = 0; detector < detectors.length; detector++) {
      const at = detector * NORMS_PER_DETECTOR;
      for (let pair = 0; pair < PAIRS.length; pair++) {
        const { 0: higher, 1: lower } = PAIRS[pair];
        const weights = detectors[detector].normWeights[pair];
        if (higher === lower) {
          correlate(harmonics[higher].waves, harmonics[higher].waves, weights, this.nodeCounts[higher], sums);
          addNorms(norms, at, 1, sums, 0);
          if (higher === DOMINANT) addNorms(norms, at + 3 * NORM_TERMS, 1, sums, 0);
          continue;
        }
        // Two harmonics k apart add 2 Re[exp(ikφ) Σ].
        correlate(harmonics[higher].resampled, harmonics[lower].resampled, weights, dominantCount, sums);
        addNorms(norms, at + 3 * (2 * (higher - lower) - 1), 2, sums, 0);
        addNorms(norms, at + 3 * 2 * (higher - lower), -2, sums, LANES);
        if (higher !== DOMINANT && lower !== DOMINANT) continue;
        imitated += (sums[0] + sums[1]) ** 2 + (sums[LANES] + sums[LANES + 1]) ** 2;
      }
      const dominant = at + 3 * NORM_TERMS;
      own += (norms[dominant] + norms[dominant + 1]) ** 2;
      for (let part = 0; part < 3; part++)
        stations[detector * FLOATS_PER_STATION + PLUS_NORM + part] = norms[dominant + part];
    }
    this.response.imitation = imitated / own;
  }
}

function addNorms(norms: Float64Array, at: number, factor: number, sums: Float32Array, first: number): void {
  norms[at] += factor * sums[first];
  norms[at + 1] += factor * sums[first + 1];
  norms[at + 2] += factor * (sums[first + 2] + sums[first + 3]);
}
