// The network's peak in the SNR series of each template. The search itself is kernels/peaks.ts.
import bytes from "#kernels/filter";
import { lightTravelSeconds } from "../detectors/geometry.ts";
import { Kernel } from "../numerics/kernel.ts";
import { type FilterSetup, FLOATS_PER_SAMPLE, lengthOf, type SnrBatch } from "./filter.ts";

type Step = "newPeakFinder" | "batchOf" | "travelTimesOf" | "foundBy" | "findPeak";
const kernel = new Kernel<Record<Step, (...addressesAndCounts: number[]) => number>>(bytes);

/** It works in the kernel's memory, so it lasts only until the next one is made. */
export class NetworkPeakFinder {
  /** By detector, for the last template: the SNR, and its position in the series. */
  readonly snrs: Float64Array;
  readonly positions: Float64Array;
  private readonly series: Float32Array;
  private readonly address: number;

  constructor({ data, window }: FilterSetup) {
    const { newPeakFinder, batchOf, travelTimesOf, foundBy } = kernel.functions;
    const names = data.detectors.map(({ detector }) => detector);
    this.address = newPeakFinder(names.length, lengthOf(window));
    const { buffer } = kernel;
    const travelSamples = names.flatMap((from) =>
      names.map((to) => lightTravelSeconds(from, to) * window.sampleRateHz),
    );
    new Float64Array(buffer, travelTimesOf(this.address)).set(travelSamples);
    this.series = new Float32Array(buffer, batchOf(this.address), names.length * lengthOf(window) * FLOATS_PER_SAMPLE);
    const found = new Float64Array(buffer, foundBy(this.address), 2 * names.length);
    this.snrs = found.subarray(0, names.length);
    this.positions = found.subarray(names.length);
  }

  load({ series }: SnrBatch): void {
    this.series.set(series);
  }

  /** Fills `snrs` and `positions` for one template of the loaded batch, and returns its network SNR. */
  find(lane: number): number {
    return kernel.functions.findPeak(this.address, lane);
  }
}
