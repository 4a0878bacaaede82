type ArrayKind = Float32ArrayConstructor | Float64ArrayConstructor | Int32ArrayConstructor;
type ArrayOf<Kind> = Kind extends Float32ArrayConstructor
  ? Float32Array
  : Kind extends Float64ArrayConstructor
    ? Float64Array
    : Int32Array;

export type Layout = Record<string, readonly [kind: ArrayKind, length: number]>;
export type Arrays<Shape extends Layout> = { [Name in keyof Shape]: ArrayOf<Shape[Name][0]> };

/** A module `#kernels/NAME`, which the build makes from the kernel's source. */
interface Compiled<Functions> {
  bytes: Uint8Array<ArrayBuffer>;
  resident(exports: WebAssembly.Exports): Functions;
}

/** A kernel that is built with bounds checks also has what kernels/bounds.ts needs to guard its arrays. */
type Exports = WebAssembly.Exports & {
  memory: WebAssembly.Memory;
  GUARD_BYTES?: { value: number };
  poison?(startByte: number, endByte: number): void;
};

/** Float32 values in one SIMD vector. */
export const LANES = 4;

const PAGE_BYTES = 65536;
const ALIGNMENT_BYTES = 64;

/** A WebAssembly module of SIMD functions, compiled at first use, and the memory that they work on. */
export class Kernel<Functions> {
  private loaded: { functions: Functions; exports: Exports; firstFreeByte: number } | undefined;

  constructor(private readonly compiled: Compiled<Functions>) {}

  /** The functions take arrays from `allocate`, or parts of them. */
  get functions(): Functions {
    return this.load().functions;
  }

  /** For arrays that the kernel allocates itself. It is replaced when the memory grows. */
  get buffer(): ArrayBuffer {
    return this.load().exports.memory.buffer;
  }

  /** Zeroed arrays in the kernel's memory. They replace those of the previous call, so memory stays flat. */
  allocate<Shape extends Layout>(layout: Shape): Arrays<Shape> {
    const { exports, firstFreeByte } = this.load();
    const { memory, poison } = exports;
    const guardBytes = exports.GUARD_BYTES?.value ?? 0;
    let end = firstFreeByte + guardBytes;
    const placed = Object.entries(layout).map(([name, [kind, length]]) => {
      const start = end;
      end += Math.ceil((length * kind.BYTES_PER_ELEMENT) / ALIGNMENT_BYTES) * ALIGNMENT_BYTES + guardBytes;
      return { name, kind, length, start };
    });
    const missingBytes = end - memory.buffer.byteLength;
    if (missingBytes > 0) memory.grow(Math.ceil(missingBytes / PAGE_BYTES));
    poison?.(firstFreeByte, memory.buffer.byteLength);
    const arrays = placed.map(({ name, kind, length, start }) => [
      name,
      new kind(memory.buffer, start, length).fill(0),
    ]);
    return Object.fromEntries(arrays);
  }

  private load(): NonNullable<typeof this.loaded> {
    if (!this.loaded) {
      const exports = new WebAssembly.Instance(new WebAssembly.Module(this.compiled.bytes)).exports as Exports;
      // The module's own constants lie in the pages that it starts with.
      this.loaded = {
        functions: this.compiled.resident(exports),
        exports,
        firstFreeByte: exports.memory.buffer.byteLength,
      };
    }
    return this.loaded;
  }
}
