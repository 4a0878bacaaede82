// How much of the band a noise curve leaves usable.
import { InputError } from "../../errors.ts";
import { logSpaced, sum } from "../../numerics/arrays.ts";
import { rounded } from "../../numerics/rounding.ts";
import { inspiralWeight } from "../../signal/inspection/comparison.ts";
import { typicalPsd } from "../../signal/inspection/continuum.ts";
import { merged } from "../../signal/inspection/notches.ts";
import type { Band } from "../../signal/network-data.ts";
import { type NoiseCurve, psdAt } from "../../signal/noise-curve.ts";
import type { Warn } from "../cost.ts";
import { describeBand, describeBands } from "./wording.ts";

const POINTS = 512;
/** Shares of an inspiral's squared SNR in a typical detector. */
const NOTED_LOSS = 0.15;
const REFUSED_LOSS = 0.6;
const REFUSED_LOSS_BY_UNDERFLOW = 0.02;
/** The least value of float32 above zero. A PSD of 1e-46 becomes zero in it. */
const LEAST_FLOAT32 = 2 ** -149;

function hasUnderflowed({ psd }: NoiseCurve): boolean {
  const least = psd.reduce((lowest, value) => Math.min(lowest, value), Infinity);
  return Math.abs(least / LEAST_FLOAT32 - 1) < 0.01;
}

/** Notes or refuses a curve that has no value where much of a signal lies. */
export function checkCoverage(curve: NoiseCurve, band: Band, warn: Warn): void {
  const edgesHz = logSpaced(band.lowHz, band.highHz, POINTS + 1);
  const middlesHz = edgesHz.subarray(1).map((hz, point) => (hz + edgesHz[point]) / 2);
  const weights = middlesHz.map((hz) => hz * inspiralWeight(hz, typicalPsd(hz)));
  const psd = psdAt(curve, middlesHz);
  const lost = [...psd.keys()].filter((point) => !Number.isFinite(psd[point]));
  const share = sum(lost.map((point) => weights[point])) / sum(weights);
  if (!(share > REFUSED_LOSS_BY_UNDERFLOW)) return;

  const holes = merged(lost.map((point) => ({ lowHz: edgesHz[point], highHz: edgesHz[point + 1] })));
  const where = `at ${describeBands(holes)}, where ${rounded(100 * share, 2)}% of an inspiral's squared SNR lies`;
  if (hasUnderflowed(curve)) {
    throw new InputError(
      `${curve.origin} has zeros ${where}. It underflowed in float32, which holds nothing under 1.4e-45. ` +
        "Make it again in float64 or as an ASD, or leave it out to have the noise estimated.",
    );
  }
  const finding = `${curve.origin} has no usable value (zeros, NaN, infinity or no rows) ${where}`;
  if (share > REFUSED_LOSS) {
    throw new InputError(`${finding}. Give a curve that covers ${describeBand(band)}, or narrow the band to fit it.`);
  }
  if (share > NOTED_LOSS) warn(`${finding}. Those frequencies are not used.`);
}

/** The part of the band that the curve covers. One that ends a step or two short of the band leaves it as it is. */
export function coveredBand({ frequenciesHz, psd, origin }: NoiseCurve, band: Band): Band {
  const lowestHz = frequenciesHz[psd.findIndex(Number.isFinite)];
  const highestHz = frequenciesHz[psd.findLastIndex(Number.isFinite)];
  if (!(lowestHz < band.highHz && highestHz > band.lowHz)) {
    throw new InputError(
      `${origin} has no usable value from ${describeBand(band)}. Give a curve that covers the band.`,
    );
  }
  return { lowHz: Math.max(band.lowHz, lowestHz), highHz: highestHz < 0.99 * band.highHz ? highestHz : band.highHz };
}
