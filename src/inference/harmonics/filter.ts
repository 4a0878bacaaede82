// The matched filter of a source with several harmonics: all that its likelihood needs, for any direction, time,
// polarization angle, orbital phase and distance.
import { LANES } from "../../numerics/kernel.ts";
import type { DetectorData, NetworkData } from "../../signal/network-data.ts";
import type { ViewedBinary } from "../spaces/viewed.ts";
import {
  CENTRE,
  CLEANED,
  DOMINANT,
  DOMINANT_NORM,
  FIRST_NORM_TERM,
  FIRST_SAMPLE,
  FLOATS_PER_NORM,
  FLOATS_PER_STATION,
  HARMONIC_COUNT,
  LAST_POSITION,
  RATE_HZ,
} from "./kernels/layout.ts";
import { stencilsOf } from "./stencils.ts";
import { type WaveSetup, Waves } from "./waves.ts";
import { fillWeights, finePointsHz } from "./weights.ts";
import type { SeriesWindow } from "./windows.ts";
import { kernel, newWorkspace, PAIRS, type Workspace } from "./workspace.ts";

/** What the filter finds for one source, at 1 Mpc. */
export interface Response {
  /** By detector and sample: each harmonic's overlaps with the data. */
  series: Float32Array;
  /** By detector: its window, and the norms. */
  stations: Float32Array;
  /** The share of the second harmonic's squared norm that the others imitate. */
  imitation: number;
  /** The source arrives this much earlier than its series say. */
  shiftSeconds: number;
}

export class HarmonicFilter {
  readonly workspace: Workspace;
  /** Of the last source that was run. */
  readonly response: Response;
  /** The series that guides the extrinsic draws. */
  readonly guiding: number;
  private readonly waves: Waves;
  private readonly nodeCounts: number[];
  private readonly waveArrays: Float32Array[];

  constructor(
    readonly setup: WaveSetup,
    data: NetworkData,
    momentsHz: Float64Array,
    readonly windows: SeriesWindow[],
    cleaned?: DetectorData[],
  ) {
    this.guiding = cleaned ? CLEANED : DOMINANT;
    this.waves = new Waves(setup, momentsHz);
    const nodesHz = this.waves.harmonics.map(({ grid }) => grid.hz);
    const pointsHz = finePointsHz(setup, nodesHz, windows);
    this.nodeCounts = nodesHz.map(({ length }) => length);
    this.workspace = newWorkspace(this.nodeCounts, pointsHz.length, windows);
    fillWeights({ setup, data, cleaned, nodesHz, pointsHz, windows }, this.workspace);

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
    this.response = { series: shared.series, stations: shared.stations, imitation: 0, shiftSeconds: 0 };
  }

  run(source: ViewedBinary): void {
    this.response.shiftSeconds = this.waves.fill(source, this.waveArrays);
    this.findNorms();
    for (let detector = 0; detector < this.windows.length; detector++) {
      const { series, seriesWeights } = this.workspace.detectors[detector];
      const { blockCount } = this.windows[detector];
      for (let index = 0; index < Math.max(HARMONIC_COUNT, this.guiding + 1); index++) {
        const harmonic = index === CLEANED ? DOMINANT : index;
        const waves = this.waveArrays[harmonic];
        kernel.functions.fillBlocks(seriesWeights[index], waves, this.nodeCounts[harmonic], blockCount, series[index]);
      }
    }
  }

  /** The last response, to keep. */
  snapshot(): Response {
    return { ...this.response, series: this.response.series.slice(), stations: this.response.stations.slice() };
  }

  /** Puts a snapshot back where the kernels read it. */
  restore({ series, stations }: Response): void {
    this.response.series.set(series);
    this.response.stations.set(stations);
  }

  private findNorms(): void {
    const { resample, correlate } = kernel.functions;
    const { shared, harmonics, detectors } = this.workspace;
    const { sums, stations } = shared;
    const dominantCount = this.nodeCounts[DOMINANT];
    for (const { waves, firstNodes, shares, resampled } of harmonics) {
      resample(waves, firstNodes, shares, dominantCount, resampled);
    }
    let [imitated, own] = [0, 0];
    for (let detector = 0; detector < detectors.length; detector++) {
      const station = detector * FLOATS_PER_STATION;
      const [dominant, terms] = [station + DOMINANT_NORM, station + FIRST_NORM_TERM];
      stations.fill(0, dominant, station + FLOATS_PER_STATION);
      for (let pair = 0; pair < PAIRS.length; pair++) {
        const { 0: higher, 1: lower } = PAIRS[pair];
        const weights = detectors[detector].normWeights[pair];
        if (higher === lower) {
          correlate(harmonics[higher].waves, harmonics[higher].waves, weights, this.nodeCounts[higher], sums);
          addNorms(stations, terms, 1, sums, 0);
          if (higher === DOMINANT) addNorms(stations, dominant, 1, sums, 0);
          continue;
        }
        // Two harmonics k apart add 2 Re[exp(ikφ) Σ].
        correlate(harmonics[higher].resampled, harmonics[lower].resampled, weights, dominantCount, sums);
        addNorms(stations, terms + FLOATS_PER_NORM * (2 * (higher - lower) - 1), 2, sums, 0);
        addNorms(stations, terms + FLOATS_PER_NORM * 2 * (higher - lower), -2, sums, LANES);
        if (higher !== DOMINANT && lower !== DOMINANT) continue;
        // The polarizations' overlaps cancel in their sum, but a detector hears mostly one of them.
        for (let part = 0; part < sums.length; part++) imitated += sums[part] * sums[part];
      }
      own += stations[dominant] ** 2 + stations[dominant + 1] ** 2;
    }
    this.response.imitation = imitated / own;
  }
}

function addNorms(norms: Float32Array, at: number, factor: number, sums: Float32Array, first: number): void {
  norms[at] += factor * sums[first];
  norms[at + 1] += factor * sums[first + 1];
  norms[at + 2] += factor * (sums[first + 2] + sums[first + 3]);
}
