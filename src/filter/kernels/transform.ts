// AssemblyScript. The FFT of four complex series at once, one in each lane, in float32.
import { COMPLEX_BYTES, VECTOR_BYTES } from "../../numerics/kernels/vector";

function turnedReal(real: v128, imag: v128, cosine: v128, sine: v128): v128 {
  return f32x4.sub(f32x4.mul(real, cosine), f32x4.mul(imag, sine));
}

function turnedImag(real: v128, imag: v128, cosine: v128, sine: v128): v128 {
  return f32x4.add(f32x4.mul(real, sine), f32x4.mul(imag, cosine));
}

/** Stores value + change at `first`, and value − change at `second`. */
function storeBoth(first: usize, second: usize, value: v128, change: v128): void {
  v128.store(first, f32x4.add(value, change));
  v128.store(second, f32x4.sub(value, change));
}

/** Joins single values into transforms of two. */
function joinPairs(values: usize, end: usize): void {
  for (let even = values; even < end; even += 2 * COMPLEX_BYTES) {
    for (let part = even; part < even + COMPLEX_BYTES; part += VECTOR_BYTES) {
      const odd = part + COMPLEX_BYTES;
      inline.always(storeBoth(part, odd, v128.load(part), v128.load(odd)));
    }
  }
}

/** Joins every four transforms of `quarter` bytes into one. That is two steps of radix 2 in one pass over memory. */
function joinFours(values: usize, end: usize, quarter: usize, twiddles: usize, twiddleStep: usize): void {
  for (let group = values; group < end; group += 4 * quarter) {
    let angle: usize = 0;
    for (let first = group; first < group + quarter; first += COMPLEX_BYTES, angle += twiddleStep) {
      const second = first + quarter;
      const third = second + quarter;
      const fourth = third + quarter;
      const doubleCosine = v128.load32_splat(twiddles + 2 * angle);
      const doubleSine = v128.load32_splat(twiddles + 2 * angle, 4);
      const cosine = v128.load32_splat(twiddles + angle);
      const sine = v128.load32_splat(twiddles + angle, 4);

      let real = v128.load(fourth);
      let imag = v128.load(fourth, VECTOR_BYTES);
      const fourthReal = inline.always(turnedReal(real, imag, doubleCosine, doubleSine));
      const fourthImag = inline.always(turnedImag(real, imag, doubleCosine, doubleSine));
      const thirdReal = v128.load(third);
      const thirdImag = v128.load(third, VECTOR_BYTES);
      real = f32x4.add(thirdReal, fourthReal);
      imag = f32x4.add(thirdImag, fourthImag);
      const sumReal = inline.always(turnedReal(real, imag, cosine, sine));
      const sumImag = inline.always(turnedImag(real, imag, cosine, sine));
      real = f32x4.sub(thirdReal, fourthReal);
      imag = f32x4.sub(thirdImag, fourthImag);
      const differenceReal = inline.always(turnedReal(real, imag, cosine, sine));
      const differenceImag = inline.always(turnedImag(real, imag, cosine, sine));

      real = v128.load(second);
      imag = v128.load(second, VECTOR_BYTES);
      const secondReal = inline.always(turnedReal(real, imag, doubleCosine, doubleSine));
      const secondImag = inline.always(turnedImag(real, imag, doubleCosine, doubleSine));
      real = v128.load(first);
      imag = v128.load(first, VECTOR_BYTES);
      inline.always(storeBoth(first, third, f32x4.add(real, secondReal), sumReal));
      inline.always(storeBoth(first + VECTOR_BYTES, third + VECTOR_BYTES, f32x4.add(imag, secondImag), sumImag));
      // The difference turns by a further quarter turn.
      inline.always(storeBoth(fourth, second, f32x4.sub(real, secondReal), differenceImag));
      inline.always(
        storeBoth(second + VECTOR_BYTES, fourth + VECTOR_BYTES, f32x4.sub(imag, secondImag), differenceReal),
      );
    }
  }
}

/**
 * The inverse FFT, not divided by its length, in place, of values in bit-reversed order: decimation in time.
 * `twiddles` holds the cosine and sine of 2π k / length, in pairs.
 */
export function transformReversed(values: usize, length: usize, twiddles: usize): void {
  const end = values + length * COMPLEX_BYTES;
  let joined: usize = 1;
  if (ctz(length) % 2 === 1) {
    joinPairs(values, end);
    joined = 2;
  }
  for (; joined < length; joined *= 4) joinFours(values, end, joined * COMPLEX_BYTES, twiddles, (2 * length) / joined);
}
