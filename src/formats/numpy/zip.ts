// The entries of a .npz file, which is a zip archive (PKWARE's APPNOTE, section 4.3).
import { inflateRawSync } from "node:zlib";
import { InputError, messageOf } from "../../errors.ts";
import { type OpenFile, readAt } from "../bytes.ts";
import { describeBytes, MAX_UNPACKED_BYTES } from "../limits.ts";
import { printable } from "../wording.ts";
import { damaged } from "./header.ts";

export const ZIP_SIGNATURE = "PK\x03\x04";
const END_SIGNATURE = "PK\x05\x06";
const LISTING_SIGNATURE = "PK\x01\x02";

// The fixed parts of the three records. The last may be followed by a comment.
const LOCAL_BYTES = 30;
const LISTING_BYTES = 46;
const END_BYTES = 22;
const LONGEST_COMMENT_BYTES = 0xffff;

const STORED = 0;
const DEFLATED = 8;

interface Listing {
  name: string;
  method: number;
  checksum: number;
  packedBytes: number;
  unpackedBytes: number;
  position: number;
}

/** The name of an archive's first entry, from the first bytes of the file. */
export function firstEntryName(head: Buffer): string {
  return head.length < LOCAL_BYTES ? "" : head.toString("utf8", LOCAL_BYTES, LOCAL_BYTES + head.readUInt16LE(26));
}

/** Every entry's name and contents. */
export function unzip(file: OpenFile, origin: string): [string, Buffer][] {
  const listings = listingsOf(file, origin);
  const totalBytes = listings.reduce((total, entry) => total + Math.max(entry.packedBytes, entry.unpackedBytes), 0);
  if (totalBytes > MAX_UNPACKED_BYTES) {
    const size = `it unpacks to more than ${describeBytes(MAX_UNPACKED_BYTES)}`;
    throw new InputError(`${origin}: ${size}, the limit for such a file. Keep only the part that you need.`);
  }
  return listings.map((listing) => [listing.name, contentsOf(file, listing, origin)]);
}

function listingsOf(file: OpenFile, origin: string): Listing[] {
  const tail = readAt(file, Math.max(0, file.sizeBytes - END_BYTES - LONGEST_COMMENT_BYTES), file.sizeBytes);
  const end = tail.lastIndexOf(END_SIGNATURE, undefined, "latin1");
  if (end < 0 || end + END_BYTES > tail.length) throw damaged(origin, "its list of arrays is missing");
  const list = readAt(file, tail.readUInt32LE(end + 16), Math.min(tail.readUInt32LE(end + 12), MAX_UNPACKED_BYTES));
  let at = 0;
  return Array.from({ length: tail.readUInt16LE(end + 10) }, () => {
    const record = list.subarray(at);
    if (record.length < LISTING_BYTES || record.toString("latin1", 0, 4) !== LISTING_SIGNATURE) {
      throw damaged(origin, "its list of arrays cannot be read");
    }
    const nameEnd = LISTING_BYTES + record.readUInt16LE(28);
    at += nameEnd + record.readUInt16LE(30) + record.readUInt16LE(32);
    return {
      name: record.toString("utf8", LISTING_BYTES, nameEnd),
      method: record.readUInt16LE(10),
      checksum: record.readUInt32LE(16),
      packedBytes: record.readUInt32LE(20),
      unpackedBytes: record.readUInt32LE(24),
      position: record.readUInt32LE(42),
    };
  });
}

function contentsOf(file: OpenFile, listing: Listing, origin: string): Buffer {
  const { name, method, position, packedBytes, unpackedBytes } = listing;
  const local = readAt(file, position, LOCAL_BYTES + Buffer.byteLength(name));
  if (local.length < LOCAL_BYTES || firstEntryName(local) !== name) {
    throw damaged(origin, `${printable(name)} is not where it is listed`);
  }
  if (method !== STORED && method !== DEFLATED) {
    throw new InputError(`${origin}: it is not packed as NumPy packs. Save it with numpy.savez or savez_compressed.`);
  }
  let contents = readAt(file, position + local.length + local.readUInt16LE(28), packedBytes);
  try {
    if (method === DEFLATED) contents = inflateRawSync(contents, { maxOutputLength: unpackedBytes + 1 });
  } catch (error) {
    throw damaged(origin, `${printable(name)}: ${messageOf(error)}`);
  }
  if (crc32(contents) !== listing.checksum) throw damaged(origin, `${printable(name)} fails its checksum`);
  return contents;
}

const REVERSED_POLYNOMIAL = 0xedb88320;

const BYTE_REMAINDERS = Int32Array.from({ length: 256 }, (_, byte) => {
  let remainder = byte;
  for (let bit = 0; bit < 8; bit++) remainder = (remainder >>> 1) ^ (remainder & 1 ? REVERSED_POLYNOMIAL : 0);
  return remainder;
});

/** Zip's checksum, which zlib offers only from Node 20.15 on. That of frames runs through the bits the other way. */
function crc32(bytes: Uint8Array): number {
  let remainder = -1;
  for (let index = 0; index < bytes.length; index++) {
    remainder = BYTE_REMAINDERS[(remainder ^ bytes[index]) & 0xff] ^ (remainder >>> 8);
  }
  return ~remainder >>> 0;
}
