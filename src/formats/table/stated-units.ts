// Units that a file states apart from the names of its columns.
import { type Delimiter, splitCells } from "../text/cells.ts";
import { simplified } from "./header.ts";
import { isUnit } from "./units.ts";

/**
 * The cells of a row of units, such as "Msun,Msun,Gpc," under a header; undefined for any other line. More than
 * `leastShare` of its filled cells must be units that we know.
 */
export function unitsRow(line: string, delimiter: Delimiter, leastShare = 0.5): string[] | undefined {
  const text = line.replace(/^ *(#+|%+|\/\/)? *(units?:? +)?/i, "");
  const splitter = text.includes(delimiter) ? delimiter : " ";
  const cells = splitCells(text, splitter).map((cell) => cell.replace(/^[([]|[)\]]$/g, ""));
  const filled = cells.filter((cell) => simplified(cell) !== "");
  const units = filled.filter(isUnit);
  // Lone letters are more often names: "t h" is time and strain.
  return units.length > leastShare * filled.length && units.some(({ length }) => length > 1) ? cells : undefined;
}

/** Astropy describes a table in YAML: in an ECSV file's comments, or beside it in HDF5 and Parquet. */
export function unitsInAstropyYaml(lines: string[]): Map<string, string> {
  const units = new Map<string, string>();
  let name: string | undefined;
  for (const line of lines) {
    if (/^(# )?meta:/.test(line)) break;
    const field = (key: string): string | undefined => new RegExp(`\\b${key}: '?([^,}']+)`).exec(line)?.[1];
    name = field("name") ?? name;
    const unit = field("unit");
    if (name !== undefined && unit !== undefined) units.set(name, unit);
  }
  return units;
}

/** What comments such as "distance in Gpc" and "angles in degrees" say, by their subject, simplified. */
export function unitsInComments(lines: string[]): Map<string, string> {
  const units = new Map<string, string>();
  for (const line of lines) {
    for (const [, subject, unit] of line.matchAll(
      /\b(\w{1,40})(?: (?:is |are )?in | ?[:=] ?| ?[([])([^\s,;.)\]]{2,20})/g,
    )) {
      if (isUnit(unit)) units.set(simplified(subject), unit);
    }
  }
  return units;
}
