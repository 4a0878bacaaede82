// AssemblyScript. The kinds of array that a kernel takes. The build turns them into the kernel's TypeScript signatures.

/** For an `ArrayKernel`: a copy of the caller's array, so what is written to it is lost. */
export type Numbers = StaticArray<f64>;
/** For an `ArrayKernel`: it arrives zeroed, and goes back to the caller, who passes `filled(array)`. */
export type Filled = Numbers;
/** For an `ArrayKernel`: it arrives with its values, and goes back to the caller, who passes `changed(array)`. */
export type Changed = Numbers;

// For a `Kernel`: the caller passes an array from `allocate`, or a part of one, and the function gets its first byte.
export type Float32Address = usize;
export type Float64Address = usize;
export type Int32Address = usize;

/** Zeroed, and valid until `freeArrays`. */
export function newArray(length: i32): Numbers {
  return new StaticArray<f64>(length);
}

export function freeArrays(): void {
  heap.reset();
}
