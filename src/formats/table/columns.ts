import { InputError } from "../../errors.ts";
import { parseHeader } from "./header.ts";
import type { Table } from "./table.ts";
import { type Dimension, scaleOf } from "./units.ts";

/** A column in our units, from those that the table gives it. */
export function numbersIn(table: Table, column: string, dimension: Dimension): Float64Array {
  const remarks = [...parseHeader(column).remarks, table.unitOf?.(column, dimension) ?? ""];
  const scale = scaleOf(remarks, dimension, column, table.origin);
  return table.numbers(column).map((value) => value * scale);
}

/** Without the entries that are undefined. */
export function present<Values extends object>(values: Values): Partial<Values> {
  return Object.fromEntries(Object.entries(values).filter(([, value]) => value !== undefined)) as Partial<Values>;
}

export function combined(
  a: Float64Array | undefined,
  b: Float64Array | undefined,
  combine: (a: number, b: number) => number,
): Float64Array | undefined {
  return a && b && a.map((value, index) => combine(value, b[index]));
}

export function requireAll(
  values: Float64Array | undefined,
  what: string,
  holds: (value: number) => boolean,
  origin: string,
  remedy = "Correct or remove that row.",
): void {
  const index = values?.findIndex((value) => !holds(value)) ?? -1;
  if (!values || index < 0) return;
  const value = Number.isNaN(values[index]) ? "missing" : Number(values[index].toPrecision(6));
  throw new InputError(`${origin}: in row ${index + 1} of the data, ${what} is ${value}. ${remedy}`);
}
