import { tabulate } from "../numerics/arrays.ts";

export type NumberKind = "float" | "signed" | "unsigned";

export type NumberReader = (view: DataView, offset: number, littleEndian: boolean) => number;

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

/** Undefined for a size that we do not read, such as that of a half or a long double. */
export function numberReader(kind: NumberKind, bytes: number): NumberReader | undefined {
  return READERS[`${kind}${bytes}`];
}

/** An array of real numbers in an HDF5 or NumPy file. Its values are read when they are asked for. */
export interface StoredArray {
  /** Its path in the file. */
  name: string;
  shape: number[];
  isFloat: boolean;
  /** `count` entries along the first axis, from `first`, flattened row after row. By default, all. */
  numbers(first?: number, count?: number): Float64Array;
}

/** One column of a matrix that is flattened row after row. */
export function columnOf(matrix: Float64Array, columnCount: number, column: number): Float64Array {
  return tabulate(matrix.length / columnCount, (row) => matrix[row * columnCount + column]);
}

/** The last part of a path within a file. */
export function leafOf(path: string): string {
  return path.slice(path.lastIndexOf("/") + 1);
}
