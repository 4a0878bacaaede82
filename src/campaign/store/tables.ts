// From the cases' shards to results.arrow and results.parquet, in one pass and in flat memory.
import { appendFile, readFile } from "node:fs/promises";
import { join } from "node:path";
import {
  AsyncByteQueue,
  Field,
  Float64,
  makeData,
  RecordBatch,
  RecordBatchFileWriter,
  Schema,
  Struct,
  tableFromIPC,
  Utf8,
  vectorFromArray,
} from "apache-arrow";
import { InputError, messageOf } from "../../errors.ts";
import { replaceAtomically } from "../../formats/atomic-file.ts";
import { writeParquetRows } from "../../formats/table/parquet-writer.ts";
import type { ResultTable } from "../../report/campaign/input.ts";
import { COLUMNS, type Row } from "./columns.ts";
import { FILES } from "./layout.ts";
import { type Campaign, FOLDER_FORMAT } from "./manifest.ts";
import { readRows } from "./rows.ts";

const ROWS_PER_BATCH = 2048;

const SCHEMA = new Schema(
  COLUMNS.map(({ name, type }) => new Field(name, type === "string" ? new Utf8() : new Float64(), true)),
  new Map([["format_version", String(FOLDER_FORMAT)]]),
);

function recordBatchOf(rows: Row[]): RecordBatch {
  const children = SCHEMA.fields.map(({ name, type }) => {
    const cells = rows.map((row) => row[name] ?? null);
    return vectorFromArray(cells, type).data[0];
  });
  return new RecordBatch(SCHEMA, makeData({ type: new Struct(SCHEMA.fields), length: rows.length, children }));
}

/** Arrow's writer never waits for its sink, so a piped one fills up. This one is emptied after each batch. */
class PendingBytes extends AsyncByteQueue {
  readonly chunks: Uint8Array[] = [];

  override write(chunk: Uint8Array): void {
    this.chunks.push(chunk);
  }
}

/** Passes rows on, and writes them to an Arrow file on the way. */
async function* copiedTo(path: string, rows: Iterable<Row>): AsyncGenerator<Row> {
  const pending = new PendingBytes();
  const writer = new RecordBatchFileWriter().reset(pending, SCHEMA);
  const flush = (): Promise<void> => appendFile(path, Buffer.concat(pending.chunks.splice(0)));
  const batch: Row[] = [];
  for (const row of rows) {
    batch.push(row);
    if (batch.length === ROWS_PER_BATCH) {
      writer.write(recordBatchOf(batch.splice(0)));
      await flush();
    }
    yield row;
  }
  if (batch.length > 0) writer.write(recordBatchOf(batch));
  writer.close();
  await flush();
}

/** Writes the rows that exist, in the order of the cases, and counts the cases that have none. */
export async function gatherTables({ folder, manifest }: Campaign): Promise<{ missingCases: number }> {
  let missingCases = 0;
  function* storedRows(): Generator<Row> {
    for (let index = 0; index < manifest.cases; index++) {
      const stored = readRows(folder, index);
      if (stored) yield* stored.rows;
      else missingCases++;
    }
  }
  await replaceAtomically(join(folder, FILES.arrow), (arrowPath) =>
    writeParquetRows(join(folder, FILES.parquet), COLUMNS, copiedTo(arrowPath, storedRows())),
  );
  return { missingCases };
}

/** results.arrow by column, without those that are all null. */
export async function readResults(folder: string): Promise<ResultTable> {
  const path = join(folder, FILES.arrow);
  const columns: ResultTable = {};
  try {
    const table = tableFromIPC(await readFile(path));
    for (const { name, type } of COLUMNS) {
      const column = table.getChild(name);
      if (!column || column.nullCount === table.numRows) continue;
      columns[name] = type === "double" && column.nullCount === 0 ? column.toArray() : [...column];
    }
  } catch (error) {
    throw new InputError(`${path} cannot be read (${messageOf(error)}). "campaign resume" writes it again.`);
  }
  return columns;
}
