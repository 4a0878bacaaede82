import { InputError } from "../../errors.ts";
import { columnOf, type StoredArray } from "../binary-numbers.ts";
import { MAX_LINE_CHARACTERS } from "../limits.ts";
import { type Table, tableOfColumns } from "../table/table.ts";
import { listed } from "../wording.ts";
import type { NumpyFile } from "./file.ts";

/** A table with named fields; or a matrix beside the names of its columns; or an array for each column. */
export function numpyTable({ origin, arrays, texts }: NumpyFile): Table {
  const columns = arrays.filter(({ shape }) => shape.length === 1);
  const tables = [...new Set(columns.flatMap(({ name }) => (name.includes("/") ? name.split("/", 1) : [])))];
  if (tables.length > 1) throw new InputError(`${origin}: it holds several tables (${listed(tables)}). Keep one.`);
  if (tables.length === 1) {
    const fields = columns.filter(({ name }) => name.includes("/"));
    return tableOfColumns(
      origin,
      fields.map((field) => ({ ...field, name: field.name.slice(tables[0].length + 1) })),
    );
  }

  const matrices = arrays.filter(({ shape }) => shape.length === 2 && shape[1] < MAX_LINE_CHARACTERS);
  for (const matrix of matrices) {
    const names = [...texts.values()].find(({ length }) => length === matrix.shape[1]);
    if (!names) continue;
    const weights = columns.filter(({ name, shape }) => /weight/i.test(name) && shape[0] === matrix.shape[0]);
    return tableOfColumns(origin, [...columnsOf(matrix, names), ...weights]);
  }
  if (columns.length > 0)
    return tableOfColumns(
      origin,
      arrays.filter(({ shape }) => shape.length < 2),
    );
  if (matrices.length !== 1) throw new InputError(`${origin}: it holds no table. Save an array for each column.`);
  const numbered = Array.from({ length: matrices[0].shape[1] }, (_, column) => `column ${column + 1}`);
  return tableOfColumns(origin, columnsOf(matrices[0], numbered));
}

function columnsOf(matrix: StoredArray, names: string[]): StoredArray[] {
  const values = matrix.numbers();
  return names.map((name, column) => ({
    name,
    shape: [matrix.shape[0]],
    isFloat: matrix.isFloat,
    numbers: () => columnOf(values, names.length, column),
  }));
}
