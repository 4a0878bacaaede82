// AssemblyScript. Inner products of harmonics, with the data and with each other. A vector holds one wave.
import { Float32Address, Int32Address } from "../../../numerics/kernels/heap";
import { COMPLEX_BYTES, cosineOfTurns, multiplyAdd, sineOfTurns, VECTOR_BYTES } from "../../../numerics/kernels/vector";
import { BLOCK_LENGTH, FLOATS_PER_POINT, FLOATS_PER_TIME, STENCIL_LENGTH } from "./layout";

const TIME_BYTES: usize = 4 * FLOATS_PER_TIME;
const POINT_BYTES: usize = 4 * FLOATS_PER_POINT;
const STENCIL_BYTES: usize = 4 * STENCIL_LENGTH;

/** Adds up the weights of the series, by block and then by node: Σ over points of y exp(2πi f t) K(f, node). */
export function spreadWeights(
  points: Float32Address,
  firstNodes: Int32Address,
  shares: Float32Address,
  pointCount: usize,
  nodeCount: usize,
  blockCount: usize,
  centre: f32,
  weights: Float32Address,
): void {
  for (let block: usize = 0; block < blockCount; block++) {
    const samples = f32x4.add(f32x4(0, 1, 2, 3), f32x4.splat(<f32>(block * BLOCK_LENGTH) - centre));
    for (let index: usize = 0; index < pointCount; index++) {
      const point = points + index * POINT_BYTES;
      const turns = f32x4.mul(samples, v128.load32_splat(point));
      const cosine = inline.always(cosineOfTurns(turns));
      const sine = inline.always(sineOfTurns(turns));
      const dataReal = v128.load32_splat(point, 4);
      const dataImag = v128.load32_splat(point, 8);
      const real = f32x4.sub(f32x4.mul(dataReal, cosine), f32x4.mul(dataImag, sine));
      const imag = f32x4.add(f32x4.mul(dataReal, sine), f32x4.mul(dataImag, cosine));
      let weight = weights + (block * nodeCount + load<u32>(firstNodes + 4 * index)) * COMPLEX_BYTES;
      for (let tap: usize = 0; tap < STENCIL_BYTES; tap += 4, weight += COMPLEX_BYTES) {
        const share = v128.load32_splat(shares + index * STENCIL_BYTES + tap);
        v128.store(weight, inline.always(multiplyAdd(share, real, v128.load(weight))));
        v128.store(weight, inline.always(multiplyAdd(share, imag, v128.load(weight, VECTOR_BYTES))), VECTOR_BYTES);
      }
    }
  }
}

/** Σ weight · wave*, from the sums of the wave times the weight's real part, and times its imaginary part. */
function overlapOf(byReal: v128, byImag: v128): v128 {
  return f32x4.add(f32x4.mul(byReal, f32x4(1, -1, 1, -1)), f32x4.shuffle(byImag, byImag, 1, 0, 3, 2));
}

/** One harmonic's part of a series. `series` points at that harmonic in the detector's first sample. */
export function fillBlocks(
  weights: Float32Address,
  waves: Float32Address,
  nodeCount: usize,
  blockCount: usize,
  series: Float32Address,
): void {
  let weight = weights;
  for (let block: usize = 0; block < blockCount; block++) {
    let real0 = f32x4.splat(0);
    let real1 = real0;
    let real2 = real0;
    let real3 = real0;
    let imag0 = real0;
    let imag1 = real0;
    let imag2 = real0;
    let imag3 = real0;
    for (let node = waves; node < waves + nodeCount * VECTOR_BYTES; node += VECTOR_BYTES, weight += COMPLEX_BYTES) {
      const wave = v128.load(node);
      real0 = inline.always(multiplyAdd(wave, v128.load32_splat(weight, 0), real0));
      real1 = inline.always(multiplyAdd(wave, v128.load32_splat(weight, 4), real1));
      real2 = inline.always(multiplyAdd(wave, v128.load32_splat(weight, 8), real2));
      real3 = inline.always(multiplyAdd(wave, v128.load32_splat(weight, 12), real3));
      imag0 = inline.always(multiplyAdd(wave, v128.load32_splat(weight, 16), imag0));
      imag1 = inline.always(multiplyAdd(wave, v128.load32_splat(weight, 20), imag1));
      imag2 = inline.always(multiplyAdd(wave, v128.load32_splat(weight, 24), imag2));
      imag3 = inline.always(multiplyAdd(wave, v128.load32_splat(weight, 28), imag3));
    }
    const first = series + block * BLOCK_LENGTH * TIME_BYTES;
    v128.store(first, inline.always(overlapOf(real0, imag0)));
    v128.store(first + TIME_BYTES, inline.always(overlapOf(real1, imag1)));
    v128.store(first + 2 * TIME_BYTES, inline.always(overlapOf(real2, imag2)));
    v128.store(first + 3 * TIME_BYTES, inline.always(overlapOf(real3, imag3)));
  }
}

/** Interpolates a harmonic onto other frequencies. */
export function resample(
  waves: Float32Address,
  firstNodes: Int32Address,
  shares: Float32Address,
  count: usize,
  resampled: Float32Address,
): void {
  for (let index: usize = 0; index < count; index++) {
    let node = waves + load<u32>(firstNodes + 4 * index) * VECTOR_BYTES;
    let total = f32x4.splat(0);
    for (let tap: usize = 0; tap < STENCIL_BYTES; tap += 4, node += VECTOR_BYTES) {
      const share = v128.load32_splat(shares + index * STENCIL_BYTES + tap);
      total = inline.always(multiplyAdd(share, v128.load(node), total));
    }
    v128.store(resampled + index * VECTOR_BYTES, total);
  }
}

/** Σ weight · first · second*, for the polarizations ++, ××, +× and ×+: four real parts, then four imaginary ones. */
export function correlate(
  first: Float32Address,
  second: Float32Address,
  weights: Float32Address,
  count: usize,
  sums: Float32Address,
): void {
  let totalReal = f32x4.splat(0);
  let totalImag = f32x4.splat(0);
  for (let index: usize = 0; index < count; index++) {
    const left = v128.load(first + index * VECTOR_BYTES);
    const right = v128.load(second + index * VECTOR_BYTES);
    const leftReal = f32x4.shuffle(left, left, 0, 2, 0, 2);
    const leftImag = f32x4.shuffle(left, left, 1, 3, 1, 3);
    const rightReal = f32x4.shuffle(right, right, 0, 2, 2, 0);
    const rightImag = f32x4.shuffle(right, right, 1, 3, 3, 1);
    const real = f32x4.add(f32x4.mul(leftReal, rightReal), f32x4.mul(leftImag, rightImag));
    const imag = f32x4.sub(f32x4.mul(leftImag, rightReal), f32x4.mul(leftReal, rightImag));
    const weightReal = v128.load32_splat(weights + 8 * index);
    const weightImag = v128.load32_splat(weights + 8 * index, 4);
    totalReal = f32x4.add(totalReal, f32x4.sub(f32x4.mul(weightReal, real), f32x4.mul(weightImag, imag)));
    totalImag = f32x4.add(totalImag, f32x4.add(f32x4.mul(weightReal, imag), f32x4.mul(weightImag, real)));
  }
  v128.store(sums, totalReal);
  v128.store(sums, totalImag, VECTOR_BYTES);
}
