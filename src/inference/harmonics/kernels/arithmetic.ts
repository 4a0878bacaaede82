// AssemblyScript. Short names for long formulas in four lanes. The compiler inlines them.

export function all(value: f32): v128 {
  return f32x4.splat(value);
}

export function add(a: v128, b: v128): v128 {
  return f32x4.add(a, b);
}

export function less(a: v128, b: v128): v128 {
  return f32x4.sub(a, b);
}

export function times(a: v128, b: v128): v128 {
  return f32x4.mul(a, b);
}

export function over(a: v128, b: v128): v128 {
  return f32x4.div(a, b);
}

export function scaled(factor: f32, a: v128): v128 {
  return f32x4.mul(f32x4.splat(factor), a);
}

/** A NaN gives the limit. */
export function atLeast(limit: v128, a: v128): v128 {
  return f32x4.pmax(limit, a);
}

export function atMost(limit: v128, a: v128): v128 {
  return f32x4.pmin(limit, a);
}
