// Turns the raw bytes of HDF5 values into numbers. h5wasm's own conversion makes an array for every row of a table.
import type { CompoundMember, Metadata } from "h5wasm/node";

const INTEGER_CLASS = 0;
const FLOAT_CLASS = 1;

type NumberReader = (view: DataView, offset: number, littleEndian: boolean) => number;

const READERS: Record<string, NumberReader> = {
  float8: (view, offset, littleEndian) => view.getFloat64(offset, littleEndian),
  float4: (view, offset, littleEndian) => view.getFloat32(offset, littleEndian),
  signed8: (view, offset, littleEndian) => Number(view.getBigInt64(offset, littleEndian)),
  signed4: (view, offset, littleEndian) => view.getInt32(offset, littleEndian),
  signed2: (view, offset, littleEndian) => view.getInt16(offset, littleEndian),
  signed1: (view, offset) => view.getInt8(offset),
  unsigned8: (view, offset, littleEndian) => Number(view.getBigUint64(offset, littleEndian)),
  unsigned4: (view, offset, littleEndian) => view.getUint32(offset, littleEndian),
  unsigned2: (view, offset, littleEndian) => view.getUint16(offset, littleEndian),
  unsigned1: (view, offset) => view.getUint8(offset),
};

function readerFor(type: Metadata): NumberReader | undefined {
  if (isFloat(type)) return READERS[`float${type.size}`];
  return type.type === INTEGER_CLASS ? READERS[`${type.signed ? "signed" : "unsigned"}${type.size}`] : undefined;
}

export function isFloat(type: Metadata): boolean {
  return type.type === FLOAT_CLASS;
}

export function isNumeric(type: Metadata): boolean {
  return readerFor(type) !== undefined;
}

/** Fills `output` with values of this type or, if it is a compound, with one member of each. */
export function copyNumbers(view: DataView, type: Metadata, output: Float64Array, member?: CompoundMember): void {
  const read = readerFor(member ?? type);
  if (!read) throw new Error("its values are not real numbers");
  if (!member && isFloat(type)) {
    // Strain is long, and needs no conversion one by one.
    const Floats = type.size === 8 ? Float64Array : Float32Array;
    output.set(new Floats(view.buffer as ArrayBuffer, view.byteOffset, output.length));
    return;
  }
  // h5wasm hands over little-endian bytes, unless a compound mixes the two orders.
  const isMixed = type.compound_type?.members.some((other) => other.littleEndian) ?? false;
  const littleEndian = !isMixed || (member ?? type).littleEndian;
  const offset = member?.offset ?? 0;
  for (let index = 0; index < output.length; index++)
    output[index] = read(view, offset + index * type.size, littleEndian);
}
