// Loops over long arrays run in WebAssembly, which is quick from its first call. In JavaScript each would run slowly
// until V8 had compiled it, often several times over, and that took most of a cold command's time.

/** An array that a function changes. Its values go in unless `isNew`, and come back. */
class Result {
  constructor(
    readonly array: Float64Array,
    readonly isNew: boolean,
  ) {}
}

type Argument = number | ArrayLike<number> | Result;

/** The function gets this array zeroed, and fills it. */
export function filled(array: Float64Array): Result {
  return new Result(array, true);
}

/** The function changes this array in place. */
export function changed(array: Float64Array): Result {
  return new Result(array, false);
}

type Exports<Name extends string> = Record<Name, (...numbersAndAddresses: number[]) => number> & {
  memory: WebAssembly.Memory;
  newArray(length: number): number;
  freeArrays(): void;
};

/** A WebAssembly module, compiled at first use, whose functions take copies of arrays. It exports kernels/heap.ts. */
export class ArrayKernel<Name extends string> {
  private exports: Exports<Name> | undefined;

  constructor(private readonly bytes: Uint8Array<ArrayBuffer>) {}

  call(name: Name, ...values: Argument[]): number {
    this.exports ??= new WebAssembly.Instance(new WebAssembly.Module(this.bytes)).exports as Exports<Name>;
    const { exports } = this;
    exports.freeArrays();
    const passed = values.map((value) => (typeof value === "number" ? value : place(exports, value)));
    const returned = exports[name](...passed);
    for (let index = 0; index < values.length; index++) {
      const value = values[index];
      if (value instanceof Result) value.array.set(viewAt(exports, passed[index], value.array.length));
    }
    return returned;
  }
}

/** Valid only until the memory next grows. */
function viewAt({ memory }: Exports<never>, address: number, length: number): Float64Array {
  return new Float64Array(memory.buffer, address >>> 0, length);
}

function place(exports: Exports<never>, value: ArrayLike<number> | Result): number {
  const { array, isNew } = value instanceof Result ? value : { array: value, isNew: false };
  const address = exports.newArray(array.length);
  if (!isNew) viewAt(exports, address, array.length).set(array);
  return address;
}
