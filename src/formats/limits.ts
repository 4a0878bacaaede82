// Caps that turn a damaged or hostile file into a refusal. docs/formats.md lists them.
const MEBIBYTE = 2 ** 20;

/** Text, JSON and XML that is read whole, before or after decompression. V8's longest string is just under 512 MiB. */
export const MAX_TEXT_BYTES = 500 * MEBIBYTE;

/** Text strain is streamed: 4,096 s at 16 kHz in two columns is about 3.2 GiB. */
export const MAX_STREAMED_BYTES = 8192 * MEBIBYTE;

export const MAX_LINE_CHARACTERS = MEBIBYTE;

/** One array in memory: 8,192 s of strain at 16 kHz, which takes 1 GiB. */
export const MAX_ARRAY_VALUES = 2 ** 27;

/** All the arrays of a .npz file, which is unpacked whole: one array at the limit, and a little more. */
export const MAX_UNPACKED_BYTES = 1100 * MEBIBYTE;

/** One page of a Parquet file under zstd. Writers make them of about 1 MiB. */
export const MAX_PAGE_BYTES = 128 * MEBIBYTE;

/** One page of any Parquet file: a mebibyte of booleans. */
export const MAX_PAGE_VALUES = 2 ** 23;

/** Of XML elements and of JSON arrays and objects. */
export const MAX_NESTING = 64;

/** A coinc.xml has a few hundred. */
export const MAX_XML_ELEMENTS = 2 ** 20;

/** GPS times beyond this, in the year 2106, are damage or other units. */
export const LATEST_GPS_SECONDS = 4e9;

export function describeBytes(bytes: number): string {
  return `${Math.round(bytes / MEBIBYTE).toLocaleString("en-US")} MiB`;
}
