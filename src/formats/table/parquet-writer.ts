import type { SchemaDefinition } from "@dsnp/parquetjs/dist/lib/declare.js";
import type * as schemas from "@dsnp/parquetjs/dist/lib/schema.js";
import type * as writers from "@dsnp/parquetjs/dist/lib/writer.js";
import { requireModule } from "../../installation.ts";
import { replaceAtomically } from "../atomic-file.ts";
import { FORMAT_VERSION, VERSION_KEY } from "../version.ts";
import type { Cell } from "./table.ts";

const PARQUET_TYPES = { double: "DOUBLE", int32: "INT32", string: "UTF8", boolean: "BOOLEAN" } as const;

/** Rows held in memory at a time while streaming. */
const ROWS_PER_GROUP = 2048;

export interface ParquetField {
  name: string;
  type: keyof typeof PARQUET_TYPES;
}

type Row = Record<string, Cell | undefined>;

/** As Parquet stores it: the values that are not null, and for each row a level that says whether it has one. */
interface Column<Values> {
  name: string;
  values: Values;
  definitionLevels: number[];
}

/** Writes whole columns of equal length. */
export function writeParquet(path: string, columns: Record<string, Float64Array | Int32Array>): Promise<void> {
  const entries = Object.entries(columns);
  const rowCount = entries[0][1].length;
  if (entries.some(([, values]) => values.length !== rowCount)) throw new Error(`${path}: columns of unequal length`);
  const fields = entries.map(([name, values]): ParquetField => {
    return { name, type: values instanceof Int32Array ? "int32" : "double" };
  });
  return withWriter(path, fields, false, async (writer) => {
    const definitionLevels = new Array<number>(rowCount).fill(0);
    setPendingRows(
      writer,
      rowCount,
      entries.map(([name, values]) => ({ name, values, definitionLevels })),
    );
  });
}

/** Writes rows as they come, in flat memory. Every column may hold nulls. */
export function writeParquetRows(
  path: string,
  fields: readonly ParquetField[],
  rows: Iterable<Row> | AsyncIterable<Row>,
): Promise<void> {
  return withWriter(path, fields, true, async (writer) => {
    const emptyColumns = (): Column<unknown[]>[] =>
      fields.map(({ name }) => ({ name, values: [], definitionLevels: [] }));
    let columns = emptyColumns();
    let rowCount = 0;
    for await (const row of rows) {
      if (rowCount < ROWS_PER_GROUP - 1) {
        for (const column of columns) addCell(column, row[column.name]);
        rowCount++;
        continue;
      }
      // The row that fills a group makes the writer encode it and write it out.
      setPendingRows(writer, rowCount, columns);
      await writer.appendRow(row);
      columns = emptyColumns();
      rowCount = 0;
    }
    setPendingRows(writer, rowCount, columns);
  });
}

function addCell({ values, definitionLevels }: Column<unknown[]>, cell: Cell | undefined): void {
  const isNull = cell === null || cell === undefined;
  definitionLevels.push(isNull ? 0 : 1);
  if (!isNull) values.push(typeof cell === "string" ? Buffer.from(cell) : cell);
}

/** appendRow would take rows apart into these same columns, at several times the cost of writing them. */
function setPendingRows(writer: writers.ParquetWriter, rowCount: number, columns: Column<ArrayLike<unknown>>[]): void {
  const pageOf = ({ values, definitionLevels }: Column<ArrayLike<unknown>>): object => {
    return { values, count: rowCount, rlevels: [], dlevels: definitionLevels, distinct_values: new Set() };
  };
  writer.rowBuffer = {
    rowCount,
    pageRowCount: rowCount,
    columnData: Object.fromEntries(columns.map((column) => [column.name, pageOf(column)])),
    pages: Object.fromEntries(columns.map(({ name }) => [name, []])),
  };
}

function withWriter(
  path: string,
  fields: readonly ParquetField[],
  optional: boolean,
  fill: (writer: writers.ParquetWriter) => Promise<void>,
): Promise<void> {
  return replaceAtomically(path, async (temporaryPath) => {
    // The package's entry point also loads its reader and, with it, an S3 client: as long again as the writer.
    const { ParquetSchema }: typeof schemas = requireModule("@dsnp/parquetjs/dist/lib/schema.js");
    const { ParquetWriter }: typeof writers = requireModule("@dsnp/parquetjs/dist/lib/writer.js");
    const definition: SchemaDefinition = {};
    for (const { name, type } of fields) definition[name] = { type: PARQUET_TYPES[type], optional, statistics: false };
    const options = { useDataPageV2: false, pageIndex: false, rowGroupSize: ROWS_PER_GROUP };
    const writer = await ParquetWriter.openFile(new ParquetSchema(definition), temporaryPath, options);
    writer.setMetadata(VERSION_KEY, String(FORMAT_VERSION));
    await fill(writer).finally(() => writer.close());
  });
}
