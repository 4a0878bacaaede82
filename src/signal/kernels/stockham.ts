// AssemblyScript. Stockham's FFT of radix 4, which needs no bit reversal. A vector holds one complex float64 value.
import { Numbers, newArray } from "../../numerics/kernels/heap";
import { VECTOR_BYTES } from "../../numerics/kernels/vector";

/** Each twiddle is the product of two that are computed exactly: one of this many, and a multiple of this many. */
const FINE_TWIDDLES = 64;

function swapped(value: v128): v128 {
  return v128.shuffle<f64>(value, value, 1, 0);
}

/** A factor is kept as (real, real) and (−imaginary, imaginary). */
function realPart(factor: v128): v128 {
  return v128.shuffle<f64>(factor, factor, 0, 0);
}

function imaginaryPart(factor: v128): v128 {
  return f64x2.mul(v128.shuffle<f64>(factor, factor, 1, 1), f64x2(-1, 1));
}

function turned(value: v128, real: v128, imag: v128): v128 {
  return f64x2.add(f64x2.mul(value, real), f64x2.mul(inline.always(swapped(value)), imag));
}

function product(value: v128, factor: v128): v128 {
  return inline.always(turned(value, inline.always(realPart(factor)), inline.always(imaginaryPart(factor))));
}

/** The address of exp(i k step), for k from 0 to count − 1. */
function twiddles(count: i32, stepRadians: f64): usize {
  const table = changetype<usize>(newArray(2 * count));
  for (let index = 0; index < count; index++) {
    const fine = index & (FINE_TWIDDLES - 1);
    const at = table + VECTOR_BYTES * index;
    if (fine === 0 || fine === index) {
      v128.store(at, f64x2(Math.cos(index * stepRadians), Math.sin(index * stepRadians)));
    } else {
      const coarse = v128.load(at - VECTOR_BYTES * fine);
      v128.store(at, inline.always(product(v128.load(table + VECTOR_BYTES * fine), coarse)));
    }
  }
  return table;
}

/** Splits each of the series that are interleaved with this stride into four. Sizes are in bytes. */
function radixFourPass(source: usize, target: usize, quarter: usize, stride: usize, table: usize, sign: f64): void {
  const quarterTurn = f64x2(-sign, sign);
  for (let row: usize = 0; row < quarter; row += stride) {
    const once = v128.load(table + row);
    const twice = inline.always(product(once, once));
    const thrice = inline.always(product(twice, once));
    const onceReal = inline.always(realPart(once));
    const onceImag = inline.always(imaginaryPart(once));
    const twiceReal = inline.always(realPart(twice));
    const twiceImag = inline.always(imaginaryPart(twice));
    const thriceReal = inline.always(realPart(thrice));
    const thriceImag = inline.always(imaginaryPart(thrice));
    for (let column: usize = 0; column < stride; column += VECTOR_BYTES) {
      const from = source + row + column;
      const to = target + 4 * row + column;
      const first = v128.load(from);
      const second = v128.load(from + quarter);
      const third = v128.load(from + 2 * quarter);
      const fourth = v128.load(from + 3 * quarter);
      const evenSum = f64x2.add(first, third);
      const evenDifference = f64x2.sub(first, third);
      const oddSum = f64x2.add(second, fourth);
      const oddDifference = f64x2.mul(inline.always(swapped(f64x2.sub(second, fourth))), quarterTurn);
      v128.store(to, f64x2.add(evenSum, oddSum));
      v128.store(to + stride, inline.always(turned(f64x2.add(evenDifference, oddDifference), onceReal, onceImag)));
      v128.store(to + 2 * stride, inline.always(turned(f64x2.sub(evenSum, oddSum), twiceReal, twiceImag)));
      const last = f64x2.sub(evenDifference, oddDifference);
      v128.store(to + 3 * stride, inline.always(turned(last, thriceReal, thriceImag)));
    }
  }
}

/** Ends a transform whose length is an odd power of two. */
function radixTwoPass(values: usize, half: usize): void {
  for (let at = values; at < values + half; at += VECTOR_BYTES) {
    const first = v128.load(at);
    const second = v128.load(at + half);
    v128.store(at, f64x2.add(first, second));
    v128.store(at + half, f64x2.sub(first, second));
  }
}

/** Σ value · exp(sign 2πi kn/N) of N (real, imaginary) pairs. It overwrites them, and may return that same array. */
export function transform(pairs: Numbers, sign: f64): Numbers {
  const count = pairs.length / 2;
  const bytes = <usize>count * VECTOR_BYTES;
  const table = twiddles(count / 4, (sign * 2 * Math.PI) / count);
  let source = pairs;
  let target = newArray(pairs.length);
  let stride: usize = VECTOR_BYTES;
  for (; stride * 4 <= bytes; stride *= 4) {
    radixFourPass(changetype<usize>(source), changetype<usize>(target), bytes / 4, stride, table, sign);
    const written = target;
    target = source;
    source = written;
  }
  if (stride < bytes) radixTwoPass(changetype<usize>(source), stride);
  return source;
}
