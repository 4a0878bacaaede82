// parquetjs makes an array of whatever length a page asks for, and one damaged byte can ask for more than V8 survives.
// These checks go before two of its functions. They reach into the package, whose version is therefore pinned.
import { createRequire } from "node:module";
import { MAX_PAGE_VALUES } from "../limits.ts";

interface PageHeader {
  data_page_header?: { num_values: number };
  data_page_header_v2?: { num_values: number };
}

interface Cursor {
  buffer: Buffer;
  offset: number;
}

interface RunOptions {
  bitWidth: number;
  /** Without this, the runs follow four bytes that give their length. */
  disableEnvelope?: boolean;
}

/** A writer may pad the last run. */
const MOST_PADDING_VALUES = 2 ** 12;

let isGuarded = false;

export function guardAgainstDamage(): void {
  if (isGuarded) return;
  isGuarded = true;
  const load = createRequire(import.meta.url);

  const thrift: { decodeThrift(header: PageHeader, ...rest: unknown[]): number } = load(
    "@dsnp/parquetjs/dist/lib/util.js",
  );
  const { decodeThrift } = thrift;
  thrift.decodeThrift = (header, ...rest) => {
    const bytes = decodeThrift(header, ...rest);
    const count = (header.data_page_header ?? header.data_page_header_v2)?.num_values ?? 0;
    if (count > MAX_PAGE_VALUES) throw new Error(`a page has over ${MAX_PAGE_VALUES} values`);
    return bytes;
  };

  const runs: { decodeValues(type: string, cursor: Cursor, count: number, options: RunOptions): unknown } = load(
    "@dsnp/parquetjs/dist/lib/codec/rle.js",
  );
  const { decodeValues } = runs;
  runs.decodeValues = (type, cursor, count, options) => {
    requireRunsWithin(cursor, count, options);
    return decodeValues(type, cursor, count, options);
  };
}

/** A run starts with a varint: its length, then one bit for whether it is packed groups of eight or one repeated value. */
function requireRunsWithin({ buffer, offset }: Cursor, count: number, { bitWidth, disableEnvelope }: RunOptions): void {
  if (!(bitWidth >= 0 && count <= MAX_PAGE_VALUES)) throw new Error("a page's header cannot be read");
  let position = disableEnvelope ? offset : offset + 4;
  for (let total = 0; total < count; ) {
    let header = 0;
    for (let weight = 1, isLast = false; !isLast; weight *= 128) {
      const byte = buffer.readUInt8(position++);
      header += (byte & 127) * weight;
      isLast = byte < 128;
    }
    const length = Math.floor(header / 2);
    const isPacked = header % 2 === 1;
    total += isPacked ? 8 * length : length;
    position += isPacked ? length * bitWidth : Math.ceil(bitWidth / 8);
    if (!(total <= count + MOST_PADDING_VALUES)) throw new Error("a run of values is longer than its page");
  }
}
