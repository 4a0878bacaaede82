import type { StoredArray } from "../binary-numbers.ts";
import { unitsInAstropyYaml } from "../table/stated-units.ts";
import { numericTable, type Table, tableOfColumns } from "../table/table.ts";
import type { Hdf5File } from "./file.ts";
import { isFloat, isNumeric } from "./values.ts";

/** The names of a compound dataset's numeric fields; none if it is something else. */
export function fieldNames(file: Hdf5File, path: string): string[] {
  const members = file.describe(path)?.compound_type?.members ?? [];
  return members.filter(isNumeric).map((member) => member.name);
}

/** Undefined if there is no dataset of numbers at this path. */
export function storedArray(file: Hdf5File, path: string): StoredArray | undefined {
  const type = file.describe(path);
  if (!type?.shape || !isNumeric(type)) return undefined;
  const numbers = (first?: number, count?: number): Float64Array => file.numbers(path, first, count);
  return { name: path, shape: type.shape, isFloat: isFloat(type), numbers };
}

/**
 * A compound dataset, or a group with a dataset for each column. It can be used while the file is open.
 * `fixed` has the values that all rows of a group share.
 */
export function tableAt(file: Hdf5File, path: string, fixed: Map<string, number> = new Map()): Table {
  const type = file.describe(path);
  if (type) {
    const columnOf = (name: string): Float64Array => file.fields(path, [name])[0];
    const table = numericTable(file.origin, type.total_size, fieldNames(file, path), columnOf);
    const units = unitsInAstropyYaml(file.strings(`${path}.__table_column_meta__`));
    return { ...table, severalNumbers: (names) => file.fields(path, names), unitOf: (name) => units.get(name) };
  }
  const varying = file.children(path).flatMap((name) => {
    const array = storedArray(file, `${path}/${name}`);
    return array?.shape.length === 1 ? { ...array, name } : [];
  });
  const constants = [...fixed].map(([name, value]) => ({
    name,
    shape: [],
    isFloat: true,
    numbers: () => Float64Array.of(value),
  }));
  const unitOf = (name: string): string | undefined => {
    const dataset = `${path}/${name}`;
    return file.describe(dataset) && (file.attribute(dataset, "unit") ?? file.attribute(dataset, "units"))?.toString();
  };
  return { ...tableOfColumns(file.origin, [...constants, ...varying]), unitOf };
}

/** The attributes of an object that are numbers. PyCBC keeps the parameters that do not vary there. */
export function numericAttributes(file: Hdf5File, path: string): Map<string, number> {
  const numbers = new Map<string, number>();
  for (const name of file.attributeNames(path)) {
    const value = file.attribute(path, name);
    if (typeof value === "number") numbers.set(name, value);
  }
  return numbers;
}
