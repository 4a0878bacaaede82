// What numpy.save and numpy.savez write. Pickled objects are never loaded: that would run the code in them.
import { InputError } from "../../errors.ts";
import { tabulate } from "../../numerics/arrays.ts";
import { type NumberKind, type NumberReader, numberReader, type StoredArray } from "../binary-numbers.ts";
import { readAt, withInput } from "../bytes.ts";
import { MAX_ARRAY_VALUES, MAX_LINE_CHARACTERS, MAX_UNPACKED_BYTES } from "../limits.ts";
import { printable } from "../wording.ts";
import { type ByteSource, damaged, type Field, type Header, readHeader, sizeOf } from "./header.ts";
import { unzip, ZIP_SIGNATURE } from "./zip.ts";

export interface NumpyFile {
  origin: string;
  /** Each field of a table is an array of its own, named "table/field". */
  arrays: StoredArray[];
  /** The short arrays of text, by name. */
  texts: Map<string, string[]>;
}

/** The name of a .npy file's one array. */
const LONE_NAME = "array";

const NUMBER_KINDS: Record<string, NumberKind> = { f: "float", i: "signed", u: "unsigned", b: "unsigned" };

/** Why an array of each other kind is of no use. */
const UNREAD_KINDS: Record<string, string> = {
  O: "pickled Python objects, which chirpscan never loads. Save each array of numbers by name: numpy.savez(path, **arrays).",
  c: "complex numbers. Give real values; strain must be a series in time.",
  f: "floats of neither 32 nor 64 bits. Save it as float64.",
};

interface Entry {
  name: string;
  header: Header;
  bytes: ByteSource;
  sizeBytes: number;
}

/** Of a .npy file only the header is read, until values are asked for. A .npz file is unpacked whole. */
export function openNumpy(path: string): NumpyFile {
  const entryOf = (name: string, bytes: ByteSource, sizeBytes: number): Entry => {
    return { name, bytes, sizeBytes, header: readHeader(bytes, path) };
  };
  const stored: ByteSource = (position, length) => withInput(path, (file) => readAt(file, position, length));
  if (stored(0, ZIP_SIGNATURE.length).toString("latin1") !== ZIP_SIGNATURE) {
    return fileOf(
      [
        entryOf(
          LONE_NAME,
          stored,
          withInput(path, (file) => file.sizeBytes),
        ),
      ],
      path,
    );
  }
  const entries = withInput(path, (file) => unzip(file, path)).map(([name, contents]) =>
    entryOf(name.replace(/\.npy$/, ""), (at, length) => contents.subarray(at, at + length), contents.length),
  );
  return fileOf(entries, path);
}

function fileOf(entries: Entry[], origin: string): NumpyFile {
  const file: NumpyFile = { origin, arrays: [], texts: new Map() };
  const plain = entries.filter(({ header }) => header.fields.every(({ kind }) => kind !== "O"));
  for (const entry of plain) {
    const { fields, shape, itemBytes, dataPosition } = entry.header;
    const dataBytes = sizeOf(shape) * itemBytes;
    if (dataPosition + dataBytes !== entry.sizeBytes) {
      throw damaged(origin, `${printable(entry.name)} has ${entry.sizeBytes - dataPosition} bytes, not ${dataBytes}`);
    }
    for (const field of fields.filter(({ sizeBytes }) => sizeBytes > 0)) {
      const name = field.name ? `${entry.name}/${field.name}` : entry.name;
      const readNumber = readerOf(field);
      if (readNumber) file.arrays.push(storedArray(name, entry, field, readNumber, origin));
      else if ("US".includes(field.kind) && dataBytes < MAX_LINE_CHARACTERS)
        file.texts.set(name, textsIn(entry, field));
    }
  }
  if (file.arrays.some(({ shape }) => shape.length > 0)) return file;
  const fields = entries.flatMap(({ header }) => header.fields);
  const kinds = fields.filter((field) => !readerOf(field)).map(({ kind }) => kind);
  const unread = Object.keys(UNREAD_KINDS).find((kind) => kinds.includes(kind));
  const cause = unread ? UNREAD_KINDS[unread] : "no array of numbers. Check the path.";
  throw new InputError(`${origin}: it holds ${cause}`);
}

function readerOf({ kind, sizeBytes }: Field): NumberReader | undefined {
  return NUMBER_KINDS[kind] && numberReader(NUMBER_KINDS[kind], sizeBytes);
}

function storedArray(name: string, entry: Entry, field: Field, readNumber: NumberReader, origin: string): StoredArray {
  const { shape, itemBytes, dataPosition, isFortranOrder } = entry.header;
  const [length = 1, ...innerShape] = shape;
  const perRow = sizeOf(innerShape);
  const inStoredOrder = (first: number, count: number): Float64Array => {
    if (count > MAX_ARRAY_VALUES || count * itemBytes > MAX_UNPACKED_BYTES) {
      throw new InputError(
        `${origin}: ${printable(name)} is over the limit for one array. Keep only the part that you need.`,
      );
    }
    const bytes = entry.bytes(dataPosition + first * itemBytes, count * itemBytes);
    const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    return tabulate(count, (index) => readNumber(view, field.offsetBytes + index * itemBytes, field.littleEndian));
  };
  const numbers = (first = 0, count = length - first): Float64Array => {
    if (!isFortranOrder || shape.length !== 2) return inStoredOrder(first * perRow, count * perRow);
    const byColumn = inStoredOrder(0, length * perRow);
    return tabulate(
      count * perRow,
      (index) => byColumn[(index % perRow) * length + first + Math.floor(index / perRow)],
    );
  };
  return { name, shape, isFloat: field.kind === "f", numbers };
}

/** Strings are padded with zeros. Those of kind U have four bytes a character. */
function textsIn({ header, bytes }: Entry, { kind, offsetBytes, sizeBytes, littleEndian }: Field): string[] {
  const data = bytes(header.dataPosition, sizeOf(header.shape) * header.itemBytes);
  return Array.from({ length: sizeOf(header.shape) }, (_, index) => {
    const stored = data.subarray(index * header.itemBytes + offsetBytes).subarray(0, sizeBytes);
    if (kind === "S") return stored.toString("utf8").replaceAll("\0", "");
    const codes = Array.from({ length: sizeBytes / 4 }, (_, at) =>
      littleEndian ? stored.readUInt16LE(4 * at) : stored.readUInt16BE(4 * at + 2),
    );
    return codes.map((code) => (code ? String.fromCharCode(code) : "")).join("");
  });
}
