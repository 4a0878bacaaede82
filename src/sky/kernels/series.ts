// The detectors' SNR series as one pixel sees them. A block is four successive times at the centre of the network.
import { Float32Address } from "../../numerics/kernels/heap";
import { cosineOfTurns, multiplyAdd, sineOfTurns, VECTOR_BYTES } from "../../numerics/kernels/vector";
import { CUBIC_VECTORS } from "./layout";
import { VIEW_BYTES, views, viewsEnd } from "./views";

const CUBIC_BYTES: usize = <usize>CUBIC_VECTORS * VECTOR_BYTES;

let cubics: usize = 0;
let blockBytes: usize = 0;

export function useSeries(cubicsAt: Float32Address, stride: i32): void {
  cubics = cubicsAt;
  blockBytes = 4 * <usize>stride * CUBIC_BYTES;
}

function firstCubic(view: usize): usize {
  return cubics + <usize>load<i32>(view, 12) * CUBIC_BYTES;
}

function cubicAt(cubic: usize, fraction: v128): v128 {
  let value = inline.always(multiplyAdd(v128.load(cubic, 48), fraction, v128.load(cubic, 32)));
  value = inline.always(multiplyAdd(value, fraction, v128.load(cubic, 16)));
  return inline.always(multiplyAdd(value, fraction, v128.load(cubic)));
}

/** The sum of the detectors' squared SNRs at every time, which no coherent x² can exceed. */
export function fillBounds(bounds: usize, boundsEnd: usize): void {
  const step = blockBytes;
  for (let view = views; view < viewsEnd; view += VIEW_BYTES) {
    const fraction = v128.load32_splat(view, 8);
    const kept = i32x4.splat(view === views ? 0 : -1);
    let cubic = inline.always(firstCubic(view));
    for (let bound = bounds; bound < boundsEnd; bound += VECTOR_BYTES) {
      const modulus = inline.always(cubicAt(cubic, fraction));
      v128.store(bound, inline.always(multiplyAdd(modulus, modulus, v128.and(v128.load(bound), kept))));
      cubic += step;
    }
  }
}

/** Writes four vectors for one block: |P|², |C|², Re P C* and Im P C*, where P = Σ F+ ρ and C = Σ F× ρ. */
export function fillProducts(products: usize, block: usize): void {
  let plusReal = f32x4.splat(0);
  let plusImag = f32x4.splat(0);
  let crossReal = f32x4.splat(0);
  let crossImag = f32x4.splat(0);
  for (let view = views; view < viewsEnd; view += VIEW_BYTES) {
    const fraction = v128.load32_splat(view, 8);
    const cubic = inline.always(firstCubic(view)) + block * blockBytes;
    const modulus = inline.always(cubicAt(cubic, fraction));
    const turns = inline.always(cubicAt(cubic + CUBIC_BYTES / 2, fraction));
    const real = f32x4.mul(modulus, inline.always(cosineOfTurns(turns)));
    const imag = f32x4.mul(modulus, inline.always(sineOfTurns(turns)));
    const plus = v128.load32_splat(view);
    const cross = v128.load32_splat(view, 4);
    plusReal = inline.always(multiplyAdd(plus, real, plusReal));
    plusImag = inline.always(multiplyAdd(plus, imag, plusImag));
    crossReal = inline.always(multiplyAdd(cross, real, crossReal));
    crossImag = inline.always(multiplyAdd(cross, imag, crossImag));
  }
  v128.store(products, f32x4.add(f32x4.mul(plusReal, plusReal), f32x4.mul(plusImag, plusImag)));
  v128.store(products, f32x4.add(f32x4.mul(crossReal, crossReal), f32x4.mul(crossImag, crossImag)), 16);
  v128.store(products, f32x4.add(f32x4.mul(plusReal, crossReal), f32x4.mul(plusImag, crossImag)), 32);
  v128.store(products, f32x4.sub(f32x4.mul(plusImag, crossReal), f32x4.mul(plusReal, crossImag)), 48);
}
