// Loops over long arrays run in WebAssembly, which is quick from its first call. In JavaScript each would run slowly
// until V8 had compiled it, often several times over, and that took most of a cold command's time.

/** An array that comes back from a function. */
class Result<Role extends "filled" | "changed"> {
  constructor(
    readonly role: Role,
    readonly array: Float64Array,
  ) {}
}

/** The function gets this array zeroed, and fills it. */
export function filled(array: Float64Array): Result<"filled"> {
  return new Result("filled", array);
}

/** The function changes this array in place. */
export function changed(array: Float64Array): Result<"changed"> {
  return new Result("changed", array);
}

type ArrayArgument = ArrayLike<number> | Result<"filled" | "changed">;
type Signatures<Functions> = Record<keyof Functions, (...values: never[]) => unknown>;

/** A module `#kernels/NAME`, which the build makes from the kernel's source. */
interface Compiled<Functions> {
  bytes: Uint8Array<ArrayBuffer>;
  /** Never set: it carries the functions' types. */
  copying?: Functions;
}

type Exports = Record<PropertyKey, (...numbersAndAddresses: number[]) => unknown> & {
  memory: WebAssembly.Memory;
  newArray(length: number): number;
  freeArrays(): void;
};

/** A WebAssembly module, compiled at first use, whose functions take copies of arrays. It exports kernels/heap.ts. */
export class ArrayKernel<Functions extends Signatures<Functions>> {
  private exports: Exports | undefined;

  constructor(private readonly compiled: Compiled<Functions>) {}

  call<Name extends keyof Functions>(name: Name, ...values: Parameters<Functions[Name]>): ReturnType<Functions[Name]>;
  call(name: keyof Functions, ...values: (number | boolean | ArrayArgument)[]): unknown {
    this.exports ??= new WebAssembly.Instance(new WebAssembly.Module(this.compiled.bytes)).exports as Exports;
    const { exports } = this;
    exports.freeArrays();
    const passed = values.map((value) => (typeof value === "object" ? place(exports, value) : Number(value)));
    const returned = exports[name](...passed);
    for (let index = 0; index < values.length; index++) {
      const value = values[index];
      if (value instanceof Result) value.array.set(viewAt(exports, passed[index], value.array.length));
    }
    return returned;
  }
}

/** Valid only until the memory next grows. */
function viewAt({ memory }: Exports, address: number, length: number): Float64Array {
  return new Float64Array(memory.buffer, address >>> 0, length);
}

function place(exports: Exports, value: ArrayArgument): number {
  const { array, role } = value instanceof Result ? value : { array: value, role: "read" };
  const address = exports.newArray(array.length);
  if (role !== "filled") viewAt(exports, address, array.length).set(array);
  return address;
}
