import { ParquetReader } from "@dsnp/parquetjs/dist/lib/reader.js";
import { InputError, messageOf } from "../../errors.ts";
import { requireKnownVersion, VERSION_KEY } from "../version.ts";
import { FETCH_AGAIN, printable } from "../wording.ts";
import { TableBuilder } from "./builder.ts";
import { guardAgainstDamage } from "./parquet-guards.ts";
import { unitsInAstropyYaml } from "./stated-units.ts";
import type { Cell, Table } from "./table.ts";
import { addZstd } from "./zstd.ts";

export async function readParquet(path: string): Promise<Table> {
  addZstd();
  guardAgainstDamage();
  try {
    const reader = await ParquetReader.openFile(path);
    return await tableOf(reader, path).finally(() => reader.close());
  } catch (error) {
    if (error instanceof InputError) throw error;
    // Some of Thrift's errors have no message.
    const cause = printable(messageOf(error) ?? "its metadata cannot be read", 120);
    if (/compression|encoding|unsupported|invalid parquet type/i.test(cause)) {
      const remedy = 'Save it again as plain numbers with compression="snappy", or as CSV.';
      throw new InputError(`${path}: it uses a part of Parquet that chirpscan does not read (${cause}). ${remedy}`);
    }
    throw new InputError(`${path}: the Parquet file is cut short or damaged (${cause}). ${FETCH_AGAIN}`);
  }
}

async function tableOf(reader: ParquetReader, path: string): Promise<Table> {
  requireKnownVersion(reader.getMetadata()[VERSION_KEY], path);
  const fields = Object.values(reader.getSchema().fields);
  const names = fields.filter((field) => !field.isNested).map((field) => field.name);
  const builder = new TableBuilder(path, names);
  const cursor = reader.getCursor(names.map((name) => [name]));
  for (let row = await cursor.next(); row; row = await cursor.next()) {
    const values = row as Record<string, unknown>;
    for (let column = 0; column < names.length; column++) builder.add(column, cellOf(values[names[column]]));
  }
  const units = unitsInAstropyYaml(String(reader.getMetadata().table_meta_yaml ?? "").split("\n"));
  return { ...builder.finish(), unitOf: (name) => units.get(name) };
}

function cellOf(value: unknown): Cell {
  if (value === null || value === undefined) return null;
  if (typeof value === "number" || typeof value === "boolean") return value;
  return typeof value === "bigint" ? Number(value) : String(value);
}
