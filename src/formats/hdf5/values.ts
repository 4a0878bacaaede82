// Turns the raw bytes of HDF5 values into numbers. h5wasm's own conversion makes an array for every row of a table.
import type { CompoundMember, Metadata } from "h5wasm/node";
import { type NumberReader, numberReader } from "../binary-numbers.ts";

const INTEGER_CLASS = 0;
const FLOAT_CLASS = 1;

function readerFor(type: Metadata): NumberReader | undefined {
  if (isFloat(type)) return numberReader("float", type.size);
  return type.type === INTEGER_CLASS ? numberReader(type.signed ? "signed" : "unsigned", type.size) : undefined;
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
