// AssemblyScript. The coherent likelihood of four templates, one per lane, summed over shared extrinsic draws.
// The equations and the table are those of coherent/distance-integral.ts.
import { Float32Address } from "../../numerics/kernels/heap";
import { COMPLEX_BYTES, exp, multiplyAdd, VECTOR_BYTES } from "../../numerics/kernels/vector";
import {
  COLUMNS,
  COLUMNS_PER_UNIT,
  LOWEST_CUT,
  ROW_SCALE,
  ROWS,
  VECTORS_PER_TERM,
  WEIGHT_COLUMNS,
  WEIGHT_COLUMNS_PER_UNIT,
  WEIGHT_ROWS,
  WORDS_PER_ARRIVAL,
} from "./layout";

const ARRIVAL_BYTES: usize = 4 * WORDS_PER_ARRIVAL;
const TERM_BYTES: usize = VECTORS_PER_TERM * VECTOR_BYTES;

function interpolated(samples: usize, arrival: usize): v128 {
  const first = f32x4.mul(v128.load32_splat(arrival, 4), v128.load(samples));
  const second = f32x4.mul(v128.load32_splat(arrival, 8), v128.load(samples, COMPLEX_BYTES));
  const third = f32x4.mul(v128.load32_splat(arrival, 12), v128.load(samples, 2 * COMPLEX_BYTES));
  const fourth = f32x4.mul(v128.load32_splat(arrival, 16), v128.load(samples, 3 * COMPLEX_BYTES));
  return f32x4.add(f32x4.add(first, second), f32x4.add(third, fourth));
}

/** For each draw: a = |σ · response|, and the coherent SNR x = |Σ σ · response* · z| / a. */
export function combineDetectors(
  series: Float32Address,
  sigmas: Float32Address,
  detectorCount: usize,
  arrivals: Float32Address,
  drawCount: usize,
  terms: Float32Address,
): void {
  let arrival = arrivals;
  for (let term = terms; term < terms + drawCount * TERM_BYTES; term += TERM_BYTES) {
    let overlapReal = f32x4.splat(0);
    let overlapImag = f32x4.splat(0);
    let amplitudeSquared = f32x4.splat(0);
    for (let detector: usize = 0; detector < detectorCount; detector++, arrival += ARRIVAL_BYTES) {
      const samples = series + load<u32>(arrival);
      const snrReal = inline.always(interpolated(samples, arrival));
      const snrImag = inline.always(interpolated(samples + VECTOR_BYTES, arrival));
      const sigma = v128.load(sigmas + detector * VECTOR_BYTES);
      const real = f32x4.mul(sigma, v128.load32_splat(arrival, 20));
      const imag = f32x4.mul(sigma, v128.load32_splat(arrival, 24));
      overlapReal = f32x4.add(overlapReal, f32x4.add(f32x4.mul(real, snrReal), f32x4.mul(imag, snrImag)));
      overlapImag = f32x4.add(overlapImag, f32x4.sub(f32x4.mul(real, snrImag), f32x4.mul(imag, snrReal)));
      amplitudeSquared = f32x4.add(amplitudeSquared, f32x4.add(f32x4.mul(real, real), f32x4.mul(imag, imag)));
    }
    const overlapSquared = f32x4.add(f32x4.mul(overlapReal, overlapReal), f32x4.mul(overlapImag, overlapImag));
    v128.store(term, f32x4.sqrt(f32x4.div(overlapSquared, amplitudeSquared)), 2 * VECTOR_BYTES);
    v128.store(term, f32x4.sqrt(amplitudeSquared), 3 * VECTOR_BYTES);
  }
}

/** In each lane, the table between two neighbouring entries. */
function alongRow(table: usize, offsets: v128, fraction: v128): v128 {
  const firstPair = v128.load64_zero(table + i32x4.extract_lane(offsets, 0));
  const thirdPair = v128.load64_zero(table + i32x4.extract_lane(offsets, 2));
  const front = v128.load64_lane(table + i32x4.extract_lane(offsets, 1), firstPair, 1);
  const back = v128.load64_lane(table + i32x4.extract_lane(offsets, 3), thirdPair, 1);
  const left = f32x4.shuffle(front, back, 0, 2, 4, 6);
  const right = f32x4.shuffle(front, back, 1, 3, 5, 7);
  return inline.always(multiplyAdd(fraction, f32x4.sub(right, left), left));
}

/** In each lane, the table between four neighbouring entries. */
function lookUp(table: usize, columnCount: usize, row: v128, column: v128): v128 {
  const wholeRow = f32x4.floor(row);
  const wholeColumn = f32x4.floor(column);
  const cell = inline.always(multiplyAdd(wholeRow, f32x4.splat(<f32>columnCount), wholeColumn));
  const offsets = i32x4.shl(i32x4.trunc_sat_f32x4_s(cell), 2);
  const low = inline.always(alongRow(table, offsets, f32x4.sub(column, wholeColumn)));
  const high = inline.always(alongRow(table + 4 * columnCount, offsets, f32x4.sub(column, wholeColumn)));
  return inline.always(multiplyAdd(f32x4.sub(row, wholeRow), f32x4.sub(high, low), low));
}

/** Keeps a position inside the table. The order of the operands turns a NaN into 0. */
function within(position: v128, count: f32): v128 {
  return f32x4.pmin(f32x4.pmax(f32x4.splat(0), position), f32x4.splat(count - 1.001));
}

/** For each draw, the likelihood averaged over phase and distance, as an exponent and a factor. Stores the top exponent. */
export function integrateDistance(
  terms: Float32Address,
  drawCount: usize,
  logWeights: Float32Address,
  table: Float32Address,
  inverseDistanceMax: f32,
  largestExponent: Float32Address,
): void {
  let largest = f32x4.splat(-1e30);
  for (let draw: usize = 0; draw < drawCount; draw++) {
    const term = terms + draw * TERM_BYTES;
    const snr = v128.load(term, 2 * VECTOR_BYTES);
    const faintest = f32x4.mul(v128.load(term, 3 * VECTOR_BYTES), f32x4.splat(inverseDistanceMax));
    const cut = f32x4.sub(faintest, snr);
    const compressed = f32x4.div(f32x4.mul(snr, f32x4.splat(<f32>ROWS)), f32x4.add(snr, f32x4.splat(<f32>ROW_SCALE)));
    const row = inline.always(within(compressed, <f32>ROWS));
    const steps = f32x4.mul(f32x4.sub(cut, f32x4.splat(<f32>LOWEST_CUT)), f32x4.splat(<f32>COLUMNS_PER_UNIT));
    const column = inline.always(within(steps, <f32>COLUMNS));
    const tabulated = inline.always(lookUp(table, COLUMNS, row, column));

    const beyond = f32x4.pmax(cut, f32x4.splat(0));
    const gaussian = f32x4.mul(f32x4.sub(f32x4.mul(snr, snr), f32x4.mul(beyond, beyond)), f32x4.splat(0.5));
    const exponent = f32x4.add(gaussian, f32x4.add(tabulated, v128.load32_splat(logWeights + 4 * draw)));
    const inverse = f32x4.div(f32x4.splat(1), f32x4.add(snr, f32x4.splat(1)));
    const ratio = f32x4.mul(faintest, inverse);
    v128.store(term, exponent);
    v128.store(term, f32x4.mul(f32x4.mul(f32x4.mul(ratio, ratio), ratio), f32x4.mul(inverse, inverse)), VECTOR_BYTES);
    largest = f32x4.pmax(largest, exponent);
  }
  v128.store(largestExponent, largest);
}

/** For a prior other than distance²: adds the logarithm of its mean weight to each exponent. Stores the new top one. */
export function weighDistance(
  terms: Float32Address,
  drawCount: usize,
  table: Float32Address,
  inverseDistanceMax: f32,
  largestExponent: Float32Address,
): void {
  let largest = f32x4.splat(-1e30);
  for (let term = terms; term < terms + drawCount * TERM_BYTES; term += TERM_BYTES) {
    const snr = v128.load(term, 2 * VECTOR_BYTES);
    const faintest = f32x4.mul(v128.load(term, 3 * VECTOR_BYTES), f32x4.splat(inverseDistanceMax));
    const compressed = f32x4.div(snr, f32x4.add(snr, f32x4.splat(<f32>ROW_SCALE)));
    const row = within(f32x4.mul(compressed, f32x4.splat(<f32>WEIGHT_ROWS)), <f32>WEIGHT_ROWS);
    const root = f32x4.sqrt(f32x4.div(faintest, f32x4.add(snr, f32x4.splat(1))));
    const column = within(f32x4.mul(root, f32x4.splat(<f32>WEIGHT_COLUMNS_PER_UNIT)), <f32>WEIGHT_COLUMNS);
    const exponent = f32x4.add(v128.load(term), inline.always(lookUp(table, WEIGHT_COLUMNS, row, column)));
    v128.store(term, exponent);
    largest = f32x4.pmax(largest, exponent);
  }
  v128.store(largestExponent, largest);
}

/** Replaces each exponent by the running total of the terms, relative to exp(top exponent). Stores their summed squares. */
export function accumulate(
  terms: Float32Address,
  drawCount: usize,
  largestExponent: Float32Address,
  sumOfSquares: Float32Address,
): void {
  const largest = v128.load(largestExponent);
  let total = f32x4.splat(0);
  let squares = f32x4.splat(0);
  for (let term = terms; term < terms + drawCount * TERM_BYTES; term += TERM_BYTES) {
    // The floors keep products clear of subnormal numbers, which are slow.
    const relative = f32x4.pmax(f32x4.sub(v128.load(term), largest), f32x4.splat(-30));
    const value = f32x4.mul(inline.always(exp(relative)), v128.load(term, VECTOR_BYTES));
    const floored = f32x4.pmax(value, f32x4.splat(1e-18));
    total = f32x4.add(total, value);
    squares = inline.always(multiplyAdd(floored, floored, squares));
    v128.store(term, total);
  }
  v128.store(sumOfSquares, squares);
}
