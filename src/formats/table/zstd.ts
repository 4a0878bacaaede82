// parquetjs has no zstd, which is what Polars writes unless told otherwise.
import { PARQUET_COMPRESSION_METHODS } from "@dsnp/parquetjs/dist/lib/compression.js";
import { Decompress } from "fzstd";
import { describeBytes, MAX_PAGE_BYTES } from "../limits.ts";

/** Lets parquetjs read pages that are compressed with zstd. */
export function addZstd(): void {
  PARQUET_COMPRESSION_METHODS.ZSTD ??= {
    inflate: (page) => unpack(page as Uint8Array),
    deflate: () => {
      throw new Error("zstd is only read");
    },
  };
}

function unpack(page: Uint8Array): Buffer {
  const tooLarge = new Error(`a page unpacks to more than ${describeBytes(MAX_PAGE_BYTES)}`);
  if (windowBytes(page) > MAX_PAGE_BYTES) throw tooLarge;
  const chunks: Uint8Array[] = [];
  let totalBytes = 0;
  new Decompress((chunk) => {
    totalBytes += chunk.length;
    if (totalBytes > MAX_PAGE_BYTES) throw tooLarge;
    chunks.push(chunk);
  }).push(page, true);
  return Buffer.concat(chunks);
}

/** The memory that a frame's header asks for (RFC 8878, section 3.1.1.1). Parquet uses no dictionaries. */
function windowBytes(frame: Uint8Array): number {
  const flags = frame[4];
  const isOneSegment = (flags & 0x20) !== 0;
  if (!isOneSegment) return 2 ** (10 + (frame[5] >> 3));
  const size = frame.subarray(5, 5 + 2 ** (flags >> 6));
  return size.reduceRight((total, byte) => 256 * total + byte, 0);
}
