import { InputError } from "../../errors.ts";
import type { InjectionTable } from "../../simulation/injection.ts";
import { type Hdf5File, readHdf5 } from "../hdf5/file.ts";
import { fieldNames, numericAttributes, tableAt } from "../hdf5/table.ts";
import { kindOf, wrongKind } from "../kind.ts";
import { readDocument } from "../ligolw/document.ts";
import { columnsOf } from "../ligolw/table.ts";
import { isTableKind, readTable } from "../table/read.ts";
import type { Table } from "../table/table.ts";
import { quoted } from "../wording.ts";
import { injectionsFrom } from "./columns.ts";

/** Where the LVK's injection sets keep their table. */
const LVK_TABLE = "events";

/**
 * From a sim_inspiral table, PyCBC's HDF5, an injection set of the LVK, CSV, Parquet or NumPy arrays. `seed` draws the
 * azimuths that a table of tilted spins leaves open.
 */
export async function readInjections(path: string, seed = 1): Promise<InjectionTable> {
  const kind = await kindOf(path);
  if (isTableKind(kind)) return injectionsFrom(await readTable(path), seed);
  if (kind === "hdf5") return readHdf5(path, (file) => injectionsFrom(tableIn(file), seed));
  if (kind !== "xml") throw wrongKind(path, kind, "a table of injections", "sim_inspiral XML, HDF5, CSV or Parquet");
  const table = columnsOf(await readDocument(path), "sim_inspiral");
  if (!table) throw new InputError(`${path}: it has no sim_inspiral table. Give a file of injections.`);
  return injectionsFrom(table, seed);
}

/** The LVK's table, or else a file's only one, as Astropy writes it, or else PyCBC's columns. */
function tableIn(file: Hdf5File): Table {
  const tables = file.children("/").filter((name) => fieldNames(file, name).length > 0);
  if (tables.includes(LVK_TABLE)) return tableAt(file, LVK_TABLE);
  return tables.length === 1 ? tableAt(file, tables[0]) : pycbcTable(file);
}

/** PyCBC keeps a dataset for each parameter that varies, and an attribute for each that does not. */
function pycbcTable(file: Hdf5File): Table {
  const type = file.attribute("/", "injtype") ?? "cbc";
  if (type !== "cbc") {
    throw new InputError(
      `${file.origin}: its injections are of the type ${quoted(String(type))}. Give compact binaries.`,
    );
  }
  return tableAt(file, "/", numericAttributes(file, "/"));
}
