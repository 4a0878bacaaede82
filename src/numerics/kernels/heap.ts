// AssemblyScript. The arrays of a kernel that numerics/array-kernel.ts calls. Indices are not checked.

export type Numbers = StaticArray<f64>;

/** Zeroed, and valid until `freeArrays`. */
export function newArray(length: i32): Numbers {
  return new StaticArray<f64>(length);
}

export function freeArrays(): void {
  heap.reset();
}
