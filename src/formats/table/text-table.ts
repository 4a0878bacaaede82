import { InputError } from "../../errors.ts";
import { MAX_TEXT_BYTES } from "../limits.ts";
import type { Layout } from "../text/layout.ts";
import { parseNumber } from "../text/numbers.ts";
import { cellsOfRow, forEachRow, readLayout } from "../text/rows.ts";
import { quoted } from "../wording.ts";
import { TableBuilder } from "./builder.ts";
import { simplified } from "./header.ts";
import { recognise } from "./recognition.ts";
import { unitsInAstropyYaml, unitsInComments } from "./stated-units.ts";
import type { Table } from "./table.ts";
import { type Dimension, isUnit } from "./units.ts";

const SUMMARY_ROW = /^(total|sum|mean|average):?$/i;

/** CSV in any of its dialects, or columns split by white space. */
export async function readTextTable(path: string): Promise<Table> {
  const layout = await readLayout(path);
  const { header, columnCount, mark } = layout;
  const names = header ?? Array.from({ length: columnCount }, (_, column) => `column ${column + 1}`);
  const builder = new TableBuilder(path, names);
  await forEachRow(path, layout, MAX_TEXT_BYTES, (row, lineNumber) => {
    const cells = cellsOfRow(row, lineNumber, layout, path);
    // Files that were joined end to end repeat their header.
    if (header?.every((name, column) => cells[column] === name)) return;
    if (SUMMARY_ROW.test(cells[0])) {
      throw new InputError(
        `${path}: line ${lineNumber} is a spreadsheet's ${quoted(cells[0])} row, not data. Remove it.`,
      );
    }
    for (let column = 0; column < columnCount; column++) {
      builder.add(column, parseNumber(cells[column], mark) ?? cells[column], lineNumber);
    }
  });
  return { ...builder.finish(), unitOf: statedUnits(layout, names, path) };
}

/** What a comment may call all the columns of one dimension. */
const PLURALS: Partial<Record<Dimension, string>> = { mass: "masses", distance: "distances", angle: "angles" };

/** From a row of units, from an ECSV file's description, or from comments. */
function statedUnits({ preamble, delimiter, units: row }: Layout, names: string[], path: string): Table["unitOf"] {
  // Between spaces, an empty cell cannot be seen.
  if (row && row.length < names.length && delimiter === " ") {
    throw new InputError(
      `${path}: it gives ${row.length} units for ${names.length} columns. Write - for a column with none.`,
    );
  }
  const described = unitsInAstropyYaml(preamble);
  const commented = unitsInComments(preamble);
  return (name, dimension) =>
    row?.[names.indexOf(name)] ??
    described.get(name) ??
    commented.get(simplified(name)) ??
    // A column's own unit goes before one for all of its kind.
    (recognise(name)?.remarks.some(isUnit) ? undefined : commented.get(PLURALS[dimension] ?? ""));
}
