// Templates that differ only in chirp mass. That is by far the best measured parameter, so a bank needs few such
// ladders, each of many rungs, and needs no metric at any single template.
import { clamp, sum, tabulate } from "../numerics/arrays.ts";
import type { Band } from "../signal/network-data.ts";
import type { NoiseQuadrature } from "../signal/noise-quadrature.ts";
import type { Binary } from "../waveforms/binary.ts";
import { type FrequencyGrid, frequencyGrid } from "../waveforms/frequency-grid.ts";
import { type WaveformModel, waveformOn } from "../waveforms/model.ts";
import { binaryOf, chirpMassAt, type Shape, type Slice } from "./space.ts";

const CELLS = 28;
/** A ladder answers for binaries that it matches this far along, in slices. Further on, it bends too much. */
const LONGEST_SHIFT = 0.3;

/** A template on a few frequencies. */
export interface Sketch {
  /** Whitened, with a norm of 1. */
  amplitude: Float64Array;
  phase: Float64Array;
}

/** Sketches templates within one band. */
export class Sketcher {
  readonly grid: FrequencyGrid;
  private readonly whitening: Float64Array;

  constructor(
    readonly model: WaveformModel,
    noise: NoiseQuadrature,
    readonly band: Band,
  ) {
    const logStep = Math.log(band.highHz / band.lowHz) / CELLS;
    this.grid = frequencyGrid(tabulate(CELLS, (cell) => band.lowHz * Math.exp((cell + 0.5) * logStep)));
    const weights = new Float64Array(CELLS);
    noise.frequenciesHz.forEach((hz, index) => {
      const cell = Math.floor(Math.log(hz / band.lowHz) / logStep);
      if (cell >= 0 && cell < CELLS) weights[cell] += noise.weights[index];
    });
    this.whitening = weights.map(Math.sqrt);
  }

  /** Whether enough of the signal lies above the start of the band. */
  hears(binary: Binary): boolean {
    return this.model.endFrequencyHz(binary) > 1.5 * this.band.lowHz;
  }

  sketch(binary: Binary): Sketch {
    const { amplitude, phase } = waveformOn(this.model, binary, this.grid);
    for (let cell = 0; cell < CELLS; cell++) amplitude[cell] *= this.whitening[cell];
    return { amplitude: normalised(amplitude), phase };
  }
}

function dot(first: Float64Array, second: Float64Array): number {
  let total = 0;
  for (let cell = 0; cell < CELLS; cell++) total += first[cell] * second[cell];
  return total;
}

function normalised(vector: Float64Array): Float64Array {
  const scale = 1 / Math.sqrt(dot(vector, vector));
  for (let cell = 0; cell < CELLS; cell++) vector[cell] *= scale;
  return vector;
}

/** What is left of a vector without its parts along some orthonormal ones. */
function without(vector: Float64Array, bases: Float64Array[]): Float64Array {
  const parts = bases.map((basis) => dot(vector, basis));
  return vector.map((value, cell) => value - sum(bases.map((basis, index) => parts[index] * basis[cell])));
}

/** To second order, the mismatch of two templates is 1 − a·b + |a Δphase|² / 2, for whitened amplitudes a and b. */
export class Ladder {
  /** The root of the mismatch between the two ends of the slice, were it to stay quadratic. */
  readonly length: number;
  /** How far along the ladder the last binary that was compared is matched best, in slices. */
  shift = 0;
  private readonly middle: Sketch;
  /** The direction in which a shift in time moves `a · phase`. A shift in phase moves it along `a`. */
  private readonly delay: Float64Array;
  /** What crossing the slice adds to `a · phase`, beside those two. */
  private readonly crossing: Float64Array;
  private readonly crossingSquared: number;

  constructor(
    readonly shape: Shape,
    readonly slice: Slice,
    sketcher: Sketcher,
  ) {
    const [heavy, middle, light] = [0, 0.5, 1].map((position) => sketcher.sketch(this.binaryAt(position)));
    const { amplitude } = middle;
    const delayed = amplitude.map((value, cell) => value * sketcher.grid.hz[cell]);
    const crossed = amplitude.map((value, cell) => value * (light.phase[cell] - heavy.phase[cell]));
    this.middle = middle;
    this.delay = normalised(without(delayed, [amplitude]));
    this.crossing = without(crossed, [amplitude, this.delay]);
    this.crossingSquared = dot(this.crossing, this.crossing);
    this.length = Math.sqrt(this.crossingSquared / 2 + Math.max(0, 1 - dot(heavy.amplitude, light.amplitude)));
  }

  binaryAt(position: number): Binary {
    return binaryOf(this.shape, chirpMassAt(this.slice, position));
  }

  /** With a binary in the middle of the slice, at the best time, phase and place on the ladder. Sets `shift`. */
  mismatchWith(other: Sketch): number {
    const { amplitude, phase } = this.middle;
    const { delay, crossing, crossingSquared } = this;
    let overlap = 0;
    let squared = 0;
    let alongPhase = 0;
    let alongDelay = 0;
    let alongCrossing = 0;
    for (let cell = 0; cell < CELLS; cell++) {
      const difference = amplitude[cell] * (other.phase[cell] - phase[cell]);
      overlap += amplitude[cell] * other.amplitude[cell];
      squared += difference * difference;
      alongPhase += difference * amplitude[cell];
      alongDelay += difference * delay[cell];
      alongCrossing += difference * crossing[cell];
    }
    const shift = clamp(alongCrossing / crossingSquared, -LONGEST_SHIFT, LONGEST_SHIFT);
    const mended = alongPhase ** 2 + alongDelay ** 2 + shift * (2 * alongCrossing - shift * crossingSquared);
    this.shift = shift;
    return 1 - overlap + (squared - mended) / 2;
  }
}
