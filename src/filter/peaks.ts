// The network's peak in the SNR series of each template. The search itself is kernels/peaks.ts.
import compiled from "#kernels/filter";
import { lightTravelSeconds } from "../detectors/geometry.ts";
import { Kernel } from "../numerics/kernel.ts";
import { type FilterSetup, FLOATS_PER_SAMPLE, lengthOf, type SnrBatch } from "./filter.ts";

const kernel = new Kernel(compiled);

/** It works in the kernel's memory, so it lasts only until the next one is made. */
export class NetworkPeakFinder {
  /** By detector, for the last template: the SNR, and its position in the series. */
  readonly snrs: Float64Array;
  readonly positions: Float64Array;
  private readonly series: Float32Array;
  private readonly handle: ReturnType<typeof kernel.functions.newPeakFinder>;

  constructor({ data, window }: FilterSetup) {
    const { newPeakFinder, batchOf, travelTimesOf, foundBy } = kernel.functions;
    const names = data.detectors.map(({ detector }) => detector);
    this.handle = newPeakFinder(names.length, lengthOf(window));
    const { buffer } = kernel;
    const travelSamples = names.flatMap((from) =>
      names.map((to) => lightTravelSeconds(from, to) * window.sampleRateHz),
    );
    new Float64Array(buffer, travelTimesOf(this.handle)).set(travelSamples);
    this.series = new Float32Array(buffer, batchOf(this.handle), names.length * lengthOf(window) * FLOATS_PER_SAMPLE);
    const found = new Float64Array(buffer, foundBy(this.handle), 2 * names.length);
    this.snrs = found.subarray(0, names.length);
    this.positions = found.subarray(names.length);
  }

  load({ series }: SnrBatch): void {
    this.series.set(series);
  }

  /** Fills `snrs` and `positions` for one template of the loaded batch, and returns its network SNR. */
  find(lane: number): number {
    return kernel.functions.findPeak(this.handle, lane);
  }
}
