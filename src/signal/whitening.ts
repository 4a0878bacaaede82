import { filled } from "../numerics/array-kernel.ts";
import { nextPowerOfTwo } from "../numerics/arrays.ts";
import { signalKernel } from "./kernel.ts";
import type { Band, DetectorData, Span } from "./network-data.ts";
import { type ComplexArray, complexZeros } from "./series.ts";

/** Checks of the data stop here: above lies little of any signal, and most of the cost. */
export const WHITENED_TOP_HZ = 512;

/** A spectrum at the frequencies k Δf, scaled so that its squared moduli add up to the squared SNR. */
export interface WhitenedSpectrum extends ComplexArray {
  deltaFHz: number;
}

export function whitenedSpectrum({ weightedStrain, noiseWeights }: DetectorData, deltaFHz: number): WhitenedSpectrum {
  const binCount = Math.min(noiseWeights.length, WHITENED_TOP_HZ / deltaFHz);
  const whitened = complexZeros(binCount);
  const [real, imag, weights] = [weightedStrain.real, weightedStrain.imag, noiseWeights].map((part) =>
    part.subarray(0, binCount),
  );
  signalKernel.call("whiten", real, imag, weights, filled(whitened.real), filled(whitened.imag));
  return { ...whitened, deltaFHz };
}

/** The energy of a band against time. The series is periodic, and sample 0 is at the candidate's time. */
export interface EnergySeries {
  sampleRateHz: number;
  /** These add up to the squared SNR in the band. */
  energies: Float64Array;
  /** What Gaussian noise gives per second, which is also its degrees of freedom per second. */
  noisePerSecond: number;
}

export function energySeries({ real, imag, deltaFHz }: WhitenedSpectrum, band: Band): EnergySeries {
  const firstBin = Math.ceil(band.lowHz / deltaFHz);
  const binCount = Math.min(real.length, Math.ceil(band.highHz / deltaFHz)) - firstBin;
  const length = nextPowerOfTwo(Math.max(binCount, 32 / deltaFHz));
  const energies = new Float64Array(length);
  const [bandReal, bandImag] = [real, imag].map((part) => part.subarray(firstBin, firstBin + binCount));
  signalKernel.call("bandEnergies", bandReal, bandImag, filled(energies));
  return { sampleRateHz: length * deltaFHz, energies, noisePerSecond: 2 * Math.max(0, binCount) * deltaFHz };
}

/** Spans of one length, which should be whole samples, at even steps. */
export interface Tiles {
  startSeconds: number;
  stepSeconds: number;
  seconds: number;
  count: number;
}

/** The energy in each tile, less what noise alone would give. */
export function excessEnergies({ energies, sampleRateHz, noisePerSecond }: EnergySeries, tiles: Tiles): Float64Array {
  const [start, step, length] = [tiles.startSeconds, tiles.stepSeconds, tiles.seconds].map(
    (time) => time * sampleRateHz,
  );
  const excess = new Float64Array(tiles.count);
  const noise = noisePerSecond * tiles.seconds;
  signalKernel.call("sumsOverTiles", energies, start, step, Math.round(length), noise, filled(excess));
  return excess;
}

export function excessEnergy(series: EnergySeries, { startSeconds, endSeconds }: Span): number {
  return excessEnergies(series, { startSeconds, stepSeconds: 0, seconds: endSeconds - startSeconds, count: 1 })[0];
}
