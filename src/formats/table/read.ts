import { type FileKind, kindOf, wrongKind } from "../kind.ts";
import { openNumpy } from "../numpy/file.ts";
import { numpyTable } from "../numpy/table.ts";
import type { Table } from "./table.ts";
import { readTextTable } from "./text-table.ts";

/** Whether `readTable` takes files of this kind. */
export function isTableKind(kind: FileKind): boolean {
  return kind === "text" || kind === "parquet" || kind === "numpy";
}

/** A table from CSV, from columns split by white space, from Parquet or from NumPy. */
export async function readTable(path: string): Promise<Table> {
  const kind = await kindOf(path);
  if (!isTableKind(kind)) throw wrongKind(path, kind, "a table", "CSV, Parquet or NumPy arrays");
  if (kind === "text") return readTextTable(path);
  if (kind === "numpy") return numpyTable(openNumpy(path));
  const { readParquet } = await import("./parquet-reader.ts");
  return readParquet(path);
}
