// The checks that every noise curve goes through, whatever its format.

import { InputError } from "../../errors.ts";
import { median, tabulate } from "../../numerics/arrays.ts";
import { rounded } from "../../numerics/rounding.ts";
import type { NoiseCurve } from "../../signal/noise-curve.ts";
import { NumberList } from "../number-list.ts";

/** "either" tells the two apart by their size. */
export type NoiseKind = "psd" | "asd" | "either";

// Detectors have ASDs of 1e-25 to 1e-19 in their band, so PSDs of 1e-50 to 1e-38.
const SMALLEST_PSD = 1e-60;
const LARGEST_PSD = 1e-32;

/** Programs fill the frequencies that they leave out with a value such as 1 or 0.25. */
const SMALLEST_FILLER = 1e-10;

const SENSITIVE_BAND_HZ = [20, 1000];
const POINTS_SAMPLED = 200;

/** Frequencies are missing where a step is this much longer than the even steps on both sides of it. */
const HOLE_STEP_RATIO = 1.75;
const EVEN_STEP_RATIO = 1.2;
const EVEN_STEPS_EACH_SIDE = 4;

export function checkedCurve(hz: Float64Array, values: Float64Array, kind: NoiseKind, origin: string): NoiseCurve {
  if (hz[0] > hz[hz.length - 1]) return checkedCurve(hz.toReversed(), values.toReversed(), kind, origin);
  requireOrderly(hz, values, origin);
  const exponent = actualKind(hz, values, kind, origin) === "asd" ? 2 : 1;

  const frequencies = new NumberList();
  const psd = new NumberList();
  for (let index = 0; index < hz.length; index++) {
    // Frequencies that were printed with few digits repeat.
    if (hz[index] === hz[index - 1]) continue;
    if (followsHole(hz, index)) {
      frequencies.push((hz[index - 1] + hz[index]) / 2);
      psd.push(Number.POSITIVE_INFINITY);
    }
    const value = exponent === 2 ? values[index] * values[index] : values[index];
    frequencies.push(hz[index]);
    psd.push(isUsable(values[index]) && value > 0 ? value : Number.POSITIVE_INFINITY);
  }
  if (frequencies.length < 2) {
    throw new InputError(`${origin}: the noise curve has only one frequency. Give a row for each frequency.`);
  }
  return { frequenciesHz: frequencies.toArray(), psd: psd.toArray(), origin };
}

function isUsable(value: number): boolean {
  return value > 0 && value < SMALLEST_FILLER;
}

function requireOrderly(hz: Float64Array, values: Float64Array, origin: string): void {
  for (let index = 0; index < hz.length; index++) {
    if (!(Number.isFinite(hz[index]) && hz[index] >= (index === 0 ? 0 : hz[index - 1]))) {
      const place = index === 0 ? "comes first" : `follows ${rounded(hz[index - 1], 6)} Hz`;
      throw new InputError(
        `${origin}: the frequency ${rounded(hz[index], 6)} Hz ${place}. Give one curve, with rising frequencies in its first column.`,
      );
    }
    if (values[index] < 0) {
      throw new InputError(
        `${origin}: the noise at ${rounded(hz[index], 6)} Hz is negative. Give a PSD or an ASD, not its logarithm.`,
      );
    }
  }
}

function actualKind(hz: Float64Array, values: Float64Array, given: NoiseKind, origin: string): "psd" | "asd" {
  const typical = typicalValue(hz, values, origin);
  const actual = typical > LARGEST_PSD ? "asd" : "psd";
  const size = `its values are about ${typical.toExponential(0)}`;
  if (typical < SMALLEST_PSD) {
    throw new InputError(`${origin}: ${size}, far below any detector's PSD. Check that it was not squared twice.`);
  }
  if (given === "either" || given === actual) return actual;
  const [is, isNot] = actual === "asd" ? ["an ASD", "a PSD"] : ["a PSD", "an ASD"];
  throw new InputError(
    `${origin}: ${size}, so this is ${is}, not ${isNot}. Give it with --${actual} ("${actual}" in a spec).`,
  );
}

function typicalValue(hz: Float64Array, values: Float64Array, origin: string): number {
  const [low, high] = SENSITIVE_BAND_HZ;
  requireUnscaled(
    values.filter((_, index) => hz[index] >= low && hz[index] <= high),
    origin,
  );
  const inBand = values.filter((value, index) => isUsable(value) && hz[index] >= low && hz[index] <= high);
  const usable = inBand.length > 0 ? inBand : values.filter(isUsable);
  if (usable.length === 0) {
    throw new InputError(
      `${origin}: none of its values is strain noise. Give a PSD near 1e-46 or an ASD near 1e-23, with no scale factor.`,
    );
  }
  const count = Math.min(usable.length, POINTS_SAMPLED);
  return median(tabulate(count, (index) => usable[Math.floor((index * usable.length) / count)]));
}

/** Fillers repeat one value. Where most of the others are as large as fillers, the whole curve has been scaled. */
function requireUnscaled(inBand: Float64Array, origin: string): void {
  const varying = inBand.filter(
    (value, index) => value > 0 && Number.isFinite(value) && value !== inBand[index - 1] && value !== inBand[index + 1],
  );
  const large = varying.filter((value) => !isUsable(value));
  if (large.length <= varying.length / 2) return;
  throw new InputError(
    `${origin}: its values are about ${median(large).toExponential(0)}, far above any strain noise. Give a PSD near 1e-46 or an ASD ` +
      "near 1e-23. If PyCBC scaled it, divide a PSD by pycbc.DYN_RANGE_FAC ** 2, as float64.",
  );
}

function followsHole(hz: Float64Array, index: number): boolean {
  if (index <= EVEN_STEPS_EACH_SIDE || index + EVEN_STEPS_EACH_SIDE >= hz.length) return false;
  const stepTo = (end: number): number => hz[end] - hz[end - 1];
  if (stepTo(index) < HOLE_STEP_RATIO * Math.max(stepTo(index - 1), stepTo(index + 1))) return false;
  return [-1, 1].every((side) => {
    const steps = tabulate(EVEN_STEPS_EACH_SIDE, (distance) => stepTo(index + side * (distance + 1)));
    return Math.max(...steps) < EVEN_STEP_RATIO * Math.min(...steps);
  });
}
