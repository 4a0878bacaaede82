// AssemblyScript. Only kernels that are built with bounds checks have this: see scripts/kernel-checks.mjs.
// Every array lies between guards of poison, and a raw load or store that touches poison traps.

/** A NaN both as a float32 and as the high half of a float64, and one that no arithmetic gives. */
const POISON: u32 = 0x7ff7a5a5;
export const GUARD_BYTES: i32 = 4096;

export function poison(start: usize, end: usize): void {
  for (let at = start; at < end; at += 4) store<u32>(at, POISON);
}

/** Returns `address`, unless the bytes from `address + offset` on reach into a guard or below all arrays. */
export function checked(address: usize, offset: usize, bytes: usize): usize {
  const first = address + offset;
  if (bytes < 4) return address;
  if (first < 1024 || load<u32>(first) === POISON || load<u32>(first + bytes - 4) === POISON) unreachable();
  return address;
}

/** Static data that was given room for a guard on each side. */
export function guardedData(start: usize, bytes: usize): usize {
  const first = start + GUARD_BYTES;
  poison(start, first);
  poison(first + bytes, first + bytes + GUARD_BYTES);
  return first;
}

export function guardedArray<Value>(length: i32): StaticArray<Value> {
  const array = new StaticArray<Value>(length);
  const guard = heap.alloc(GUARD_BYTES);
  poison(changetype<usize>(array) + length * sizeof<Value>(), guard + GUARD_BYTES);
  return array;
}
