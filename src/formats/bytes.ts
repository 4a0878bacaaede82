// Reads are synchronous: parsing takes far longer than they do, and a trip to the thread pool costs more than a small one.
import { closeSync, openSync, readSync, statSync } from "node:fs";
import { Readable, type Transform } from "node:stream";
import { createGunzip } from "node:zlib";
import { InputError, messageOf } from "../errors.ts";
import { describeBytes } from "./limits.ts";
import { FETCH_AGAIN } from "./wording.ts";

export const CHUNK_BYTES = 2 ** 18;

const OPEN_FAILURES: Record<string, string> = {
  ENOENT: "there is no such file. Check the path.",
  ENOTDIR: "there is no such file. Check the path.",
  EACCES: "you may not read it. Check its permissions.",
};

export interface OpenFile {
  descriptor: number;
  sizeBytes: number;
}

/** Opens a regular file that is not empty. The caller closes it. */
export function openInput(path: string): OpenFile {
  try {
    const status = statSync(path);
    if (status.isDirectory()) throw new InputError(`${path}: this is a folder. Name a file in it.`);
    if (!status.isFile()) throw new InputError(`${path}: this is a pipe or a device. Save its contents to a file.`);
    if (status.size === 0) throw new InputError(`${path}: the file is empty. ${FETCH_AGAIN}`);
    return { descriptor: openSync(path, "r"), sizeBytes: status.size };
  } catch (error) {
    if (error instanceof InputError) throw error;
    const cause = OPEN_FAILURES[(error as NodeJS.ErrnoException).code ?? ""];
    throw new InputError(`${path}: ${cause ?? `it cannot be opened (${messageOf(error)}). Check the path.`}`);
  }
}

/** Opens a file for the length of `read`. */
export function withInput<Result>(path: string, read: (file: OpenFile) => Result): Result {
  const file = openInput(path);
  try {
    return read(file);
  } finally {
    closeSync(file.descriptor);
  }
}

/** Up to `length` bytes from `position`; fewer at the end of the file. */
export function readAt({ descriptor, sizeBytes }: OpenFile, position: number, length: number): Buffer {
  const buffer = Buffer.allocUnsafe(Math.max(0, Math.min(length, sizeBytes - position)));
  return buffer.subarray(0, readSync(descriptor, buffer, 0, buffer.length, position));
}

export function isGzip(head: Uint8Array): boolean {
  return head[0] === 0x1f && head[1] === 0x8b;
}

/** A file's contents piece by piece, decompressed if it is gzipped. */
export async function* byteChunks(path: string, maxBytes: number): AsyncGenerator<Buffer> {
  const file = openInput(path);
  try {
    const head = readAt(file, 0, CHUNK_BYTES);
    const gzipped = isGzip(head);
    let total = 0;
    for await (const chunk of gzipped ? gunzipped(plain(file, head), path) : plain(file, head)) {
      total += chunk.length;
      if (total > maxBytes) {
        const size = `${gzipped ? "it unpacks to" : "it holds"} more than ${describeBytes(maxBytes)}`;
        throw new InputError(`${path}: ${size}, the limit for such a file. Keep only the part that you need.`);
      }
      yield chunk;
    }
  } finally {
    closeSync(file.descriptor);
  }
}

function* plain(file: OpenFile, head: Buffer): Generator<Buffer> {
  let position = 0;
  for (let chunk = head; chunk.length > 0; chunk = readAt(file, position, CHUNK_BYTES)) {
    position += chunk.length;
    yield chunk;
  }
}

async function* gunzipped(chunks: Iterable<Buffer>, path: string): AsyncGenerator<Buffer> {
  try {
    yield* decompressed(chunks, createGunzip({ chunkSize: CHUNK_BYTES }));
  } catch (error) {
    throw new InputError(`${path}: the gzip data is cut short or damaged (${messageOf(error)}). ${FETCH_AGAIN}`);
  }
}

/** Passes chunks through one of zlib's streams, for as long as the caller takes them. */
export async function* decompressed(chunks: Iterable<Buffer>, decompressor: Transform): AsyncGenerator<Buffer> {
  const source = Readable.from(chunks, { objectMode: false });
  source.on("error", (error) => decompressor.destroy(error));
  try {
    yield* source.pipe(decompressor);
  } finally {
    source.destroy();
  }
}
