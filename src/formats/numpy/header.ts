// The header of a .npy file, as NumPy's numpy.lib.format describes it: a Python dictionary, which is parsed, never run.
import { InputError } from "../../errors.ts";
import { MAX_LINE_CHARACTERS } from "../limits.ts";
import { FETCH_AGAIN } from "../wording.ts";

export const NPY_SIGNATURE = "\x93NUMPY";

/** Up to `length` bytes from `position`; fewer at the end. */
export type ByteSource = (position: number, length: number) => Buffer;

/** A plain array has one field, with no name. */
export interface Field {
  name: string;
  /** NumPy's letter: f for floats, U for text, O for Python's objects, and so on. */
  kind: string;
  littleEndian: boolean;
  offsetBytes: number;
  sizeBytes: number;
}

export interface Header {
  fields: Field[];
  shape: number[];
  /** Whether the first axis runs fastest. */
  isFortranOrder: boolean;
  itemBytes: number;
  dataPosition: number;
}

const PYTHON_TOKEN = /'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*"|[()]|True|False|,(?= ?[)\]}])|(?<=\d)L/g;
const JSON_TOKENS: Record<string, string> = { "(": "[", ")": "]", True: "true", False: "false", ",": "", L: "" };

export function damaged(origin: string, cause: string): InputError {
  return new InputError(`${origin}: the NumPy file is cut short or damaged (${cause}). ${FETCH_AGAIN}`);
}

export function readHeader(bytes: ByteSource, origin: string): Header {
  const head = bytes(0, 12);
  if (head.length < 12 || head.toString("latin1", 0, 6) !== NPY_SIGNATURE) throw damaged(origin, "it has no header");
  const version = head[6];
  if (version < 1 || version > 3) throw damaged(origin, `its version is ${version}`);
  const [start, length] = version === 1 ? [10, head.readUInt16LE(8)] : [12, head.readUInt32LE(8)];
  if (length > MAX_LINE_CHARACTERS) throw damaged(origin, "its header is too long");
  const text = bytes(start, length).toString(version === 3 ? "utf8" : "latin1");
  const { descr, shape, fortran_order: isFortranOrder } = parseDictionary(text);
  if (!isShape(shape) || typeof isFortranOrder !== "boolean") throw damaged(origin, "its header cannot be read");
  const fields = fieldsOf(descr, origin);
  const itemBytes = fields.reduce((total, field) => total + field.sizeBytes, 0);
  return { fields, shape, isFortranOrder, itemBytes, dataPosition: start + length };
}

/** Empty if the text is no dictionary. */
function parseDictionary(text: string): Record<string, unknown> {
  try {
    return Object(
      JSON.parse(text.replace(PYTHON_TOKEN, (token) => JSON_TOKENS[token] ?? JSON.stringify(token.slice(1, -1)))),
    );
  } catch {
    return {};
  }
}

function isShape(value: unknown): value is number[] {
  return Array.isArray(value) && value.every((size) => Number.isSafeInteger(size) && size >= 0);
}

export function sizeOf(shape: number[]): number {
  return shape.reduce((product, size) => product * size, 1);
}

/** A type is like "<f8". A table's is a list of names and types, each perhaps with a shape of its own. */
function fieldsOf(descr: unknown, origin: string): Field[] {
  let offsetBytes = 0;
  return (Array.isArray(descr) ? descr : [["", descr]]).map((entry: unknown): Field => {
    const [name, type, shape = []] = Array.isArray(entry) ? entry : [];
    if (Array.isArray(type)) throw new InputError(`${origin}: its table has tables within it. Save plain columns.`);
    const parts = typeof type === "string" ? /^([<>|])([A-Za-z])(\d{0,9})(\[\w+\])?$/.exec(type) : null;
    if (!parts || typeof name !== "string" || !isShape(shape)) throw damaged(origin, "its type cannot be read");
    const [, order, letter, digits] = parts;
    const sizeBytes = Number(digits) * (letter === "U" ? 4 : 1) * sizeOf(shape);
    // A field that is itself an array is no column: it counts as raw bytes.
    const kind = shape.length > 0 && letter !== "O" ? "V" : letter;
    const field = { name, kind, littleEndian: order !== ">", offsetBytes, sizeBytes };
    offsetBytes += sizeBytes;
    return field;
  });
}
