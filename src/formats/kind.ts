import { InputError } from "../errors.ts";
import { byteChunks, isGzip, readAt, withInput } from "./bytes.ts";
import { NPY_SIGNATURE } from "./numpy/header.ts";
import { firstEntryName, ZIP_SIGNATURE } from "./numpy/zip.ts";
import { decodeText } from "./text/decoder.ts";

export type FileKind = "hdf5" | "gwf" | "parquet" | "numpy" | "xml" | "json" | "text";

const HEAD_BYTES = 4096;

const KIND_NAMES: Record<FileKind, string> = {
  hdf5: "an HDF5 file",
  gwf: "a GWF frame file",
  parquet: "a Parquet table",
  numpy: "a NumPy file",
  xml: "XML",
  json: "JSON",
  text: "plain text",
};

const SIGNATURES: [string, FileKind][] = [
  ["\x89HDF\r\n\x1a\n", "hdf5"],
  ["IGWD\0", "gwf"],
  ["PAR1", "parquet"],
  [NPY_SIGNATURE, "numpy"],
];

const PICKLE = "a Python pickle, which chirpscan never loads. Save its arrays with numpy.savez, or as HDF5 or CSV.";

/** What people give by mistake, with what to do about it. */
const STRAYS: [string, string][] = [
  [ZIP_SIGNATURE, "a zip archive or a spreadsheet. Unpack it, or save it as CSV."],
  ...["\x80\x02", "\x80\x03", "\x80\x04", "\x80\x05"].map((protocol): [string, string] => [protocol, PICKLE]),
  ["SIMPLE  =", "a FITS file. Check the path."],
  ["ARROW1", "an Arrow table. Save it as Parquet or CSV."],
  ["BZh9", "compressed with bzip2. Unpack it first."],
  ["\xfd7zXZ", "compressed with xz. Unpack it first."],
  ["\x28\xb5\x2f\xfd", "compressed with zstd. Unpack it first."],
  ["version https://git-lfs", "a Git LFS pointer, not the data. Run git lfs pull."],
];

/** A file's format by its content. The name plays no part. */
export async function kindOf(path: string): Promise<FileKind> {
  const stored = withInput(path, (file) => readAt(file, 0, HEAD_BYTES));
  const head = isGzip(stored) ? await unpackedHead(path) : stored;
  const start = head.toString("latin1", 0, 32);

  const isNpz = start.startsWith(ZIP_SIGNATURE) && firstEntryName(head).endsWith(".npy");
  const stray = !isNpz && STRAYS.find(([signature]) => start.startsWith(signature));
  if (stray) throw new InputError(`${path}: this is ${stray[1]}`);
  const binary = isNpz ? "numpy" : SIGNATURES.find(([signature]) => start.startsWith(signature))?.[1];
  if (binary && isGzip(stored)) {
    throw new InputError(`${path}: this is ${KIND_NAMES[binary]} inside gzip. Unpack it first, with gunzip.`);
  }
  return binary ?? kindOfText(decodeText(head, path).trimStart(), path);
}

async function unpackedHead(path: string): Promise<Buffer> {
  for await (const chunk of byteChunks(path, Number.POSITIVE_INFINITY)) return chunk.subarray(0, HEAD_BYTES);
  throw new InputError(`${path}: the file is empty once unpacked. Check the path.`);
}

function kindOfText(text: string, path: string): FileKind {
  if (/^<(!doctype html|html)/i.test(text)) {
    throw new InputError(`${path}: this is a web page, perhaps a login or an error page. Download the file itself.`);
  }
  if (text.startsWith("<")) return "xml";
  if (/^(\{|\[\s*[[{"])/.test(text)) return "json";
  if (text.includes("\0")) {
    throw new InputError(`${path}: this is binary data in no format that chirpscan reads. Check the path.`);
  }
  return "text";
}

/** The refusal of a file whose format cannot hold what is wanted. */
export function wrongKind(path: string, kind: FileKind, wanted: string, accepted: string): InputError {
  return new InputError(`${path}: this is ${KIND_NAMES[kind]}, not ${wanted}. Give ${accepted}.`);
}
