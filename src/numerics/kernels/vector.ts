// Arithmetic on vectors of four float32 values, for the AssemblyScript kernels. Call these through `inline.always`.

export const VECTOR_BYTES: usize = 16;
/** A complex value is a vector of real parts, then one of imaginary parts. */
export const COMPLEX_BYTES: usize = 2 * VECTOR_BYTES;

/** a · b + c */
export function multiplyAdd(a: v128, b: v128, c: v128): v128 {
  return f32x4.add(f32x4.mul(a, b), c);
}

/** exp(x) to 3e-6. Arguments below −87 give about 1e-38; arguments must be below 88. */
export function exp(x: v128): v128 {
  const octaves = f32x4.mul(f32x4.pmax(x, f32x4.splat(-87)), f32x4.splat(<f32>Math.LOG2E));
  // Adding 1.5 · 2^23 rounds to an integer and leaves it in the low bits.
  const rounder = f32x4.splat(12582912);
  const rounded = f32x4.add(octaves, rounder);
  const rest = f32x4.mul(f32x4.sub(octaves, f32x4.sub(rounded, rounder)), f32x4.splat(<f32>Math.LN2));
  let series = f32x4.splat(1.0 / 120);
  series = inline.always(multiplyAdd(series, rest, f32x4.splat(1.0 / 24)));
  series = inline.always(multiplyAdd(series, rest, f32x4.splat(1.0 / 6)));
  series = inline.always(multiplyAdd(series, rest, f32x4.splat(1.0 / 2)));
  series = inline.always(multiplyAdd(series, rest, f32x4.splat(1)));
  series = inline.always(multiplyAdd(series, rest, f32x4.splat(1)));
  return i32x4.add(series, i32x4.shl(rounded, 23));
}

/** ln x to 1e-6, for positive x. With x = 2ⁿ m and m near 1, ln m = 2 atanh((m − 1) / (m + 1)). */
export function log(x: v128): v128 {
  const rootOfHalf = f32x4.splat(<f32>Math.SQRT1_2);
  const octaves = i32x4.shr_s(i32x4.sub(x, rootOfHalf), 23);
  const mantissa = i32x4.sub(x, i32x4.shl(octaves, 23));
  const ratio = f32x4.div(f32x4.sub(mantissa, f32x4.splat(1)), f32x4.add(mantissa, f32x4.splat(1)));
  const squared = f32x4.mul(ratio, ratio);
  let series = f32x4.splat(2.0 / 7);
  series = inline.always(multiplyAdd(series, squared, f32x4.splat(2.0 / 5)));
  series = inline.always(multiplyAdd(series, squared, f32x4.splat(2.0 / 3)));
  series = inline.always(multiplyAdd(series, squared, f32x4.splat(2)));
  const whole = f32x4.mul(f32x4.convert_i32x4_s(octaves), f32x4.splat(<f32>Math.LN2));
  return inline.always(multiplyAdd(series, ratio, whole));
}

/** sin(2π turns) to 4e-6. */
export function sineOfTurns(turns: v128): v128 {
  const halfTurns = f32x4.add(turns, turns);
  const rounder = f32x4.splat(12582912);
  const rounded = f32x4.add(halfTurns, rounder);
  const angle = f32x4.mul(f32x4.sub(halfTurns, f32x4.sub(rounded, rounder)), f32x4.splat(<f32>Math.PI));
  const squared = f32x4.mul(angle, angle);
  let series = f32x4.splat(1.0 / 362880);
  series = inline.always(multiplyAdd(series, squared, f32x4.splat(-1.0 / 5040)));
  series = inline.always(multiplyAdd(series, squared, f32x4.splat(1.0 / 120)));
  series = inline.always(multiplyAdd(series, squared, f32x4.splat(-1.0 / 6)));
  series = inline.always(multiplyAdd(series, squared, f32x4.splat(1)));
  // An odd number of half turns flips the sign.
  return v128.xor(f32x4.mul(series, angle), i32x4.shl(rounded, 31));
}

export function cosineOfTurns(turns: v128): v128 {
  return inline.always(sineOfTurns(f32x4.add(turns, f32x4.splat(0.25))));
}
