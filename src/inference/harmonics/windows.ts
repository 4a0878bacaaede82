// Each detector's series, in time. Its samples are the coefficients of a cubic B-spline: the data have been divided by
// that spline's spectrum beforehand, so only aliases are left, and half the rate of plain interpolation will do.
import { sum } from "../../numerics/arrays.ts";
import { BLOCK_LENGTH } from "./kernels/layout.ts";
import type { PowerSpectrum } from "./nodes.ts";

const LOWEST_RATE_HZ = 256;
const HIGHEST_RATE_HZ = 16384;
const RATE_STEP = 1.1;

export interface SeriesWindow {
  rateHz: number;
  blockCount: number;
  /** The position of the reference's arrival at the first detector, in samples. */
  centre: number;
  /** Positions from 1 to this can be interpolated. */
  lastPosition: number;
  /** Where its series begins among all detectors' samples. */
  firstSample: number;
}

export function splineGain(turnsPerSample: number): number {
  const angle = Math.PI * Math.min(turnsPerSample, 0.5);
  return (Math.sin(angle) / angle) ** 4;
}

/** The share of a wave's amplitude that goes to its two nearest aliases. */
function aliasOf(turnsPerSample: number): number {
  if (turnsPerSample >= 0.5) return 1;
  return (turnsPerSample / (1 - turnsPerSample)) ** 4 + (turnsPerSample / (1 + turnsPerSample)) ** 4;
}

/** The lowest rate at which aliases, of the signal and of the noise, change the log-likelihood by under `tolerance`. */
export function rateFor({ hz, shares }: PowerSpectrum, snr: number, tolerance: number): number {
  for (let rateHz = LOWEST_RATE_HZ; rateHz < HIGHEST_RATE_HZ; rateHz *= RATE_STEP) {
    const aliases = hz.map((value) => aliasOf(value / rateHz));
    const ofSignal = snr * snr * sum(aliases.map((alias, index) => alias * shares[index]));
    const ofNoise = snr * Math.sqrt(sum(aliases.map((alias, index) => alias * alias * shares[index])));
    if (Math.hypot(ofSignal, ofNoise) < tolerance) return Math.round(rateHz);
  }
  return HIGHEST_RATE_HZ;
}

export function windowsOf(wanted: { rateHz: number; halfWidthSeconds: number }[]): SeriesWindow[] {
  let sampleCount = 0;
  return wanted.map(({ rateHz, halfWidthSeconds }) => {
    const blockCount = Math.ceil((2 * halfWidthSeconds * rateHz + 4) / BLOCK_LENGTH);
    const length = blockCount * BLOCK_LENGTH;
    const firstSample = sampleCount;
    sampleCount += length;
    return { rateHz, blockCount, centre: length / 2 - 1, lastPosition: length - 3, firstSample };
  });
}
