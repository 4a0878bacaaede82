import { InputError } from "../../errors.ts";
import type { StoredArray } from "../binary-numbers.ts";
import { listed, printable } from "../wording.ts";
import { parseHeader, simplified } from "./header.ts";
import type { Dimension } from "./units.ts";

export type Cell = number | string | boolean | null;

/** Named columns of equal length, from any format. */
export interface Table {
  /** Usually a file name, for messages. */
  origin: string;
  rowCount: number;
  /** A file with no header gets "column 1", "column 2", ... */
  names: string[];
  /** A missing value is NaN. Refuses a column that holds text. */
  numbers(name: string): Float64Array;
  /** The same for several columns, where one pass over the file serves them all. */
  severalNumbers?(names: string[]): Float64Array[];
  /** A unit that the file states apart from the column's name. */
  unitOf?(name: string, dimension: Dimension): string | undefined;
  /** A missing value is null. */
  cells(name: string): Cell[];
}

/** The table's name for the first of these spellings that it has, whatever its case and its unit. */
export function findColumn(table: Pick<Table, "names" | "origin">, spellings: readonly string[]): string | undefined {
  for (const spelling of spellings) {
    const wanted = simplified(spelling);
    const matches = table.names.filter((name) => parseHeader(name).name === wanted);
    const exact = matches.filter((name) => name === spelling);
    if (exact.length === 1 || matches.length === 1) return exact[0] ?? matches[0];
    if (matches.length > 1) {
      throw new InputError(`${table.origin}: several columns could be ${spelling} (${listed(matches)}). Keep one.`);
    }
  }
  return undefined;
}

export function noSuchColumn({ origin, names }: Pick<Table, "names" | "origin">, wanted: string): InputError {
  return new InputError(
    `${origin}: it has no column for ${wanted}. Its columns are ${listed(names)}. Add or rename one.`,
  );
}

/** Arrays of one axis as columns. One with no axis, a single value, serves every row. */
export function tableOfColumns(origin: string, columns: StoredArray[]): Table {
  const byName = new Map(columns.map((column) => [column.name, column]));
  const rowCount = columns.reduce((most, { shape }) => Math.max(most, shape[0] ?? 1), 0);
  return numericTable(origin, rowCount, [...byName.keys()], (name) => {
    const { shape, numbers } = byName.get(name) as StoredArray;
    if (shape.length === 0) return new Float64Array(rowCount).fill(numbers()[0]);
    if (shape[0] === rowCount) return numbers();
    const cause = `${printable(name)} has ${shape[0]} values where other columns have ${rowCount}`;
    throw new InputError(`${origin}: ${cause}. Give columns of one length.`);
  });
}

/** A table whose columns are all numbers, each made when it is asked for. */
export function numericTable(
  origin: string,
  rowCount: number,
  names: string[],
  columnOf: (name: string) => Float64Array,
): Table {
  const numbers = (name: string): Float64Array => {
    if (!names.includes(name)) throw noSuchColumn({ origin, names }, name);
    return columnOf(name);
  };
  const cells = (name: string): Cell[] => Array.from(numbers(name), (value) => (Number.isNaN(value) ? null : value));
  return { origin, rowCount, names, numbers, cells };
}
