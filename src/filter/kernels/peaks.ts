// AssemblyScript. The loudest set of times, one per detector, that a wave could have: no two further apart than light
// travels. Times and travel times are counted in samples.
import { Float32Address, Float64Address, Numbers, newArray } from "../../numerics/kernels/heap";
import { COMPLEX_BYTES } from "../../numerics/kernels/vector";
import { PowerSeries } from "./power-series";

/** Interpolation needs this many samples on either side. */
const MARGIN = 2;

class PeakFinder {
  /** The batch's series are to be copied here. */
  batch: StaticArray<f32>;
  /** By detector, then by detector. */
  travelTimes: Numbers;
  /** For the last template: each detector's SNR, then each one's time. */
  found: Numbers;
  private networkPower: f64 = 0;
  private series: StaticArray<PowerSeries>;
  private highest: Numbers;
  private highestPositions: Numbers;
  /** Detectors from the loudest to the faintest. */
  private order: StaticArray<i32>;
  private lastPosition: i32;

  constructor(detectorCount: i32, length: i32) {
    const series = new StaticArray<PowerSeries>(detectorCount);
    for (let detector = 0; detector < detectorCount; detector++) series[detector] = new PowerSeries(length);
    this.series = series;
    this.batch = new StaticArray<f32>((detectorCount * length * <i32>COMPLEX_BYTES) / 4);
    this.travelTimes = newArray(detectorCount * detectorCount);
    this.found = newArray(2 * detectorCount);
    this.highest = newArray(detectorCount);
    this.highestPositions = newArray(detectorCount);
    this.order = new StaticArray<i32>(detectorCount);
    this.lastPosition = length - 1 - MARGIN;
  }

  /** Fills `found` for one template of the batch, and returns its network SNR. */
  find(lane: i32): f64 {
    const bound = this.load(lane);
    this.networkPower = -1;
    // Each peak of each detector in turn is held fixed, unless it could not beat the best even with the others' highest.
    for (let rank = 0; rank < this.order.length; rank++) {
      const anchor = this.order[rank];
      const series = this.series[anchor];
      const othersBound = bound - this.highest[anchor];
      series.power = this.highest[anchor];
      series.position = this.highestPositions[anchor];
      this.placeOthers(anchor);
      if (this.networkPower >= bound * (1 - 1e-9)) break;
      for (let index = MARGIN; index <= this.lastPosition; index++) {
        if (1.1 * series.samples[index] + othersBound <= this.networkPower || !series.isPeak(index)) continue;
        series.seek(max(MARGIN, index - 1), min(this.lastPosition, index + 1));
        this.placeOthers(anchor);
      }
    }
    return Math.sqrt(this.networkPower);
  }

  /** Returns the sum of the detectors' highest powers, which no set of times can beat. */
  private load(lane: i32): f64 {
    const order = this.order;
    let bound: f64 = 0;
    for (let detector = 0; detector < order.length; detector++) {
      const series = this.series[detector];
      series.load(changetype<usize>(this.batch) + 4 * lane + detector * series.samples.length * COMPLEX_BYTES);
      series.seek(MARGIN, this.lastPosition);
      this.highest[detector] = series.power;
      this.highestPositions[detector] = series.position;
      bound += series.power;
      let rank = detector;
      for (; rank > 0 && this.highest[order[rank - 1]] < series.power; rank--) order[rank] = order[rank - 1];
      order[rank] = detector;
    }
    return bound;
  }

  /** Gives each other detector, loudest first, its best time among those that the ones before it allow. */
  private placeOthers(anchor: i32): void {
    const series = this.series;
    const count = series.length;
    let total = series[anchor].power;
    for (let rank = 0; rank < count; rank++) {
      const detector = this.order[rank];
      if (detector === anchor) continue;
      let low: f64 = MARGIN;
      let high: f64 = this.lastPosition;
      for (let otherRank = 0; otherRank < count; otherRank++) {
        const other = this.order[otherRank];
        if (otherRank >= rank && other !== anchor) continue;
        low = Math.max(low, series[other].position - this.travelTimes[detector * count + other]);
        high = Math.min(high, series[other].position + this.travelTimes[detector * count + other]);
      }
      // A series of NaN has no position, and must not become an index.
      if (!(low <= this.lastPosition)) low = this.lastPosition;
      series[detector].seek(low, high > low ? high : low);
      total += series[detector].power;
    }
    if (total <= this.networkPower) return;
    this.networkPower = total;
    for (let detector = 0; detector < count; detector++) {
      this.found[detector] = Math.sqrt(Math.max(0, series[detector].power));
      this.found[count + detector] = series[detector].position;
    }
  }
}

export function newPeakFinder(detectorCount: i32, length: i32): PeakFinder {
  heap.reset();
  return new PeakFinder(detectorCount, length);
}

export function batchOf(finder: PeakFinder): Float32Address {
  return changetype<usize>(finder.batch);
}

export function travelTimesOf(finder: PeakFinder): Float64Address {
  return changetype<usize>(finder.travelTimes);
}

export function foundBy(finder: PeakFinder): Float64Address {
  return changetype<usize>(finder.found);
}

export function findPeak(finder: PeakFinder, lane: i32): f64 {
  return finder.find(lane);
}
