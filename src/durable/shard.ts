// Any plain value as an Arrow file, bit for bit: one row per leaf or container, with its `path`, its `kind`, and its
// `numbers` or `text`. A checksum in the schema tells a whole shard from a damaged one.
import { createHash, randomUUID } from "node:crypto";
import { mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import {
  type Data,
  Field,
  Float64,
  List,
  makeData,
  RecordBatch,
  Schema,
  Struct,
  Table,
  tableFromIPC,
  tableToIPC,
  Utf8,
} from "apache-arrow";
import { InputError } from "../errors.ts";
import { writeAtomically } from "../formats/atomic-file.ts";

const FORMAT_VERSION = 1;
const CHECKSUM_MARK = "sha1:";
const CHECKSUM_LENGTH = 40;

const NUMBERS = new List(new Field("item", new Float64(), false));
const FIELDS = [
  new Field("path", new Utf8(), false),
  new Field("kind", new Utf8(), false),
  new Field("text", new Utf8(), false),
  new Field("numbers", NUMBERS, false),
];
const METADATA = new Map([
  ["format_version", String(FORMAT_VERSION)],
  ["checksum", CHECKSUM_MARK + "0".repeat(CHECKSUM_LENGTH)],
]);

interface Entry {
  path: string;
  kind: string;
  text?: string;
  numbers?: ArrayLike<number>;
}

/** Lists a container before its members. As in JSON, a key whose value is undefined is left out. */
function flatten(value: unknown, path: string, entries: Entry[]): void {
  if (value === null) entries.push({ path, kind: "null" });
  else if (typeof value === "string") entries.push({ path, kind: "string", text: value });
  else if (typeof value === "number") entries.push({ path, kind: "number", numbers: [value] });
  else if (typeof value === "boolean") entries.push({ path, kind: "boolean", numbers: [Number(value)] });
  else if (value instanceof Float64Array) entries.push({ path, kind: "float64", numbers: value });
  else if (Array.isArray(value) || (value && Object.getPrototypeOf(value) === Object.prototype)) {
    entries.push({ path, kind: Array.isArray(value) ? "array" : "object" });
    for (const [key, member] of Object.entries(value)) {
      if (member !== undefined) flatten(member, `${path}/${encodeURIComponent(key)}`, entries);
    }
  } else throw new TypeError(`A shard holds plain data and Float64Arrays only, and ${path} is neither.`);
}

function offsetsOf(lengths: number[]): Int32Array {
  const offsets = new Int32Array(lengths.length + 1);
  for (const [index, length] of lengths.entries()) offsets[index + 1] = offsets[index] + length;
  return offsets;
}

function textColumn(texts: string[]): Data<Utf8> {
  const parts = texts.map((text) => Buffer.from(text));
  const valueOffsets = offsetsOf(parts.map((part) => part.length));
  return makeData({ type: new Utf8(), length: texts.length, valueOffsets, data: Buffer.concat(parts) });
}

function numbersColumn(lists: ArrayLike<number>[]): Data<List<Float64>> {
  const valueOffsets = offsetsOf(lists.map((list) => list.length));
  const data = new Float64Array(valueOffsets[lists.length]);
  for (const [index, list] of lists.entries()) data.set(list, valueOffsets[index]);
  const child = makeData({ type: new Float64(), data });
  return makeData({ type: NUMBERS, length: lists.length, valueOffsets, child });
}

/** The checksum stands in the schema, which an Arrow file keeps after its data. It covers every byte but its own. */
function checksumOf(file: Buffer): { place: number; digest: string } {
  const place = file.lastIndexOf(CHECKSUM_MARK) + CHECKSUM_MARK.length;
  const hash = createHash("sha1").update(file.subarray(0, place));
  return { place, digest: hash.update(file.subarray(place + CHECKSUM_LENGTH)).digest("hex") };
}

export function encodeShard(value: unknown): Buffer {
  const entries: Entry[] = [];
  flatten(value, "", entries);
  const children = [
    textColumn(entries.map((entry) => entry.path)),
    textColumn(entries.map((entry) => entry.kind)),
    textColumn(entries.map((entry) => entry.text ?? "")),
    numbersColumn(entries.map((entry) => entry.numbers ?? [])),
  ];
  const columns = makeData({ type: new Struct(FIELDS), length: entries.length, children });
  const bytes = tableToIPC(new Table(new RecordBatch(new Schema(FIELDS, METADATA), columns)), "file");
  const file = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  const { place, digest } = checksumOf(file);
  file.write(digest, place, "latin1");
  return file;
}

function isWhole(file: Buffer): boolean {
  const { place, digest } = checksumOf(file);
  return file.toString("latin1", place, place + CHECKSUM_LENGTH) === digest;
}

function leafOf(kind: string, text: string, numbers: Float64Array): unknown {
  if (kind === "number") return numbers[0];
  if (kind === "string") return text;
  if (kind === "boolean") return numbers[0] === 1;
  if (kind === "float64") return numbers.slice();
  if (kind === "null") return null;
  return kind === "array" ? [] : {};
}

function unflatten(table: Table): unknown {
  const [paths, kinds, texts] = ["path", "kind", "text"].map((name): string[] => [...(table.getChild(name) ?? [])]);
  const { valueOffsets, children } = table.batches[0].data.children[3];
  const values = new Map<string, unknown>();
  for (const [row, path] of paths.entries()) {
    const value = leafOf(
      kinds[row],
      texts[row],
      children[0].values?.subarray(valueOffsets[row], valueOffsets[row + 1]),
    );
    values.set(path, value);
    if (row === 0) continue;
    const slash = path.lastIndexOf("/");
    const container = values.get(path.slice(0, slash)) as Record<string, unknown>;
    container[decodeURIComponent(path.slice(slash + 1))] = value;
  }
  return values.get("");
}

/** Undefined for a damaged shard. */
export function decodeShard<Value>(file: Buffer, origin: string): Value | undefined {
  if (!isWhole(file)) return undefined;
  const table = tableFromIPC(file);
  if (Number(table.schema.metadata.get("format_version")) > FORMAT_VERSION) {
    throw new InputError(`${origin} was written by a newer chirpscan. Upgrade chirpscan to read it.`);
  }
  return unflatten(table) as Value;
}

/** Undefined for a shard that is absent or damaged: either way its work is still to do. */
export function readShard<Value>(path: string): Value | undefined {
  try {
    return decodeShard(readFileSync(path), path);
  } catch (error) {
    if (["ENOENT", "ENOTDIR", "EISDIR"].includes((error as NodeJS.ErrnoException).code ?? "")) return undefined;
    throw error;
  }
}

/** On the disk by the time that it resolves. */
export function writeShard(path: string, value: unknown): Promise<void> {
  return writeAtomically(path, encodeShard(value));
}

/**
 * For a stage's result, which lives about a second. It is renamed into place but not synced, which would idle the
 * thread for a tenth of a case: if the power fails, the checksum shows it and the stage runs again.
 */
export function writePassingShard(path: string, value: unknown): void {
  const temporaryPath = `${path}.${randomUUID()}.partial`;
  mkdirSync(dirname(path), { recursive: true });
  try {
    writeFileSync(temporaryPath, encodeShard(value));
    renameSync(temporaryPath, path);
  } finally {
    rmSync(temporaryPath, { force: true });
  }
}
