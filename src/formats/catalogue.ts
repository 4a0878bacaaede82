// Published medians and 90% intervals: GWOSC's list of events, as CSV or as the JSON of either version of its API.
import { z } from "zod";
import { InputError } from "../errors.ts";
import type { Interval } from "../inference/parameters.ts";
import { byteChunks } from "./bytes.ts";
import { readJson } from "./json.ts";
import { kindOf } from "./kind.ts";
import { numbersIn } from "./table/columns.ts";
import { readTable } from "./table/read.ts";
import { findColumn, noSuchColumn, type Table } from "./table/table.ts";
import { decodeText } from "./text/decoder.ts";
import { printable } from "./wording.ts";

export const PUBLISHED_PARAMETERS = [
  "mass_1_source",
  "mass_2_source",
  "chirp_mass_source",
  "chi_eff",
  "luminosity_distance",
] as const;
export type PublishedParameter = (typeof PUBLISHED_PARAMETERS)[number];

/** Each parameter's median, and the signed offsets from it to the ends of its interval. */
const VALUE_NAMES = PUBLISHED_PARAMETERS.flatMap((name) => [name, `${name}_lower`, `${name}_upper`]);
const SIGNS_OF_CATALOGUE = new RegExp(`"(commonName|shortName)"\\s*:|(${PUBLISHED_PARAMETERS.join("|")})_lower`, "i");
const HEAD_BYTES = 8192;

/** One catalogue's version of an event. */
export const catalogueEntrySchema = z.object({
  name: z.string(),
  /** It may hold a longer name: GW190425 is GW190425_081805-v3. */
  shortName: z.string().nullish(),
  version: z.number(),
  catalog: z.string().nullish(),
  gps: z.number().nullish(),
  values: z.record(z.string(), z.number()),
});
export type CatalogueEntry = z.output<typeof catalogueEntrySchema>;

function valuesAmong(given: Record<string, unknown>): CatalogueEntry["values"] {
  const names = VALUE_NAMES.filter((name) => Number.isFinite(given[name]));
  return Object.fromEntries(names.map((name) => [name, Number(given[name])]));
}

const number = z.number().nullish();
const parameterSchema = z.object({ name: z.string(), best: number, lower_error: number, upper_error: number });

/** A row of version 2 of the API. */
export const listedEntrySchema = catalogueEntrySchema
  .omit({ values: true })
  .extend({ default_parameters: z.array(parameterSchema).nullish() })
  .transform(({ default_parameters, ...entry }): CatalogueEntry => {
    const given = (default_parameters ?? []).flatMap(({ name, best, lower_error, upper_error }) => [
      [name, best],
      [`${name}_lower`, lower_error],
      [`${name}_upper`, upper_error],
    ]);
    return { ...entry, values: valuesAmong(Object.fromEntries(given)) };
  });

const firstVersionEntrySchema = z
  .looseObject({ commonName: z.string(), version: z.number(), GPS: number, "catalog.shortName": z.string().nullish() })
  .transform(
    (row): CatalogueEntry => ({
      name: row.commonName,
      version: row.version,
      catalog: row["catalog.shortName"],
      gps: row.GPS,
      values: valuesAmong(row),
    }),
  );

const answerSchema = z.union([
  z.object({ results: z.array(listedEntrySchema) }).transform(({ results }) => results),
  z.object({ events: z.record(z.string(), firstVersionEntrySchema) }).transform(({ events }) => Object.values(events)),
]);

function entriesOfTable(table: Table): CatalogueEntry[] {
  const texts = (...spellings: string[]): string[] | undefined => {
    const column = findColumn(table, spellings);
    return column === undefined ? undefined : table.cells(column).map((cell) => String(cell ?? "").trim());
  };
  const names = texts("commonName", "name", "event");
  if (!names) throw noSuchColumn(table, "the event's name (name or commonName)");
  const [shortNames, versions] = [texts("shortName", "id"), texts("version")];
  const [catalogs, times] = [texts("catalog", "catalog.shortName"), texts("gps")];
  const columns = VALUE_NAMES.flatMap((name) => {
    const column = findColumn(table, [name]);
    const dimension = name.includes("mass") ? "mass" : name.includes("distance") ? "distance" : "number";
    return column === undefined ? [] : { name, values: numbersIn(table, column, dimension) };
  });
  return names.map((name, row) => ({
    name,
    shortName: shortNames?.[row],
    version: Number(versions?.[row]) || 0,
    catalog: catalogs?.[row],
    gps: Number(times?.[row]) || undefined,
    values: valuesAmong(Object.fromEntries(columns.map((column) => [column.name, column.values[row]]))),
  }));
}

/** Tells a catalogue from posterior samples, by the names at its top. */
export async function isCatalogue(path: string): Promise<boolean> {
  if (!["text", "json"].includes(await kindOf(path))) return false;
  for await (const chunk of byteChunks(path, Number.POSITIVE_INFINITY)) {
    return SIGNS_OF_CATALOGUE.test(decodeText(chunk.subarray(0, HEAD_BYTES), path));
  }
  return false;
}

export async function readCatalogue(path: string): Promise<CatalogueEntry[]> {
  return (await kindOf(path)) === "json" ? readJson(path, answerSchema) : entriesOfTable(await readTable(path));
}

export type PublishedIntervals = Partial<Record<PublishedParameter, Interval>>;

/** Of the parameters that have a median and an interval of some width. */
export function intervalsOf({ name, values }: CatalogueEntry, origin: string): PublishedIntervals {
  const intervals: PublishedIntervals = {};
  for (const parameter of PUBLISHED_PARAMETERS) {
    const [median, lower, upper] = ["", "_lower", "_upper"].map((ending) => values[parameter + ending] ?? Number.NaN);
    if (lower > 0 || upper < 0) {
      throw new InputError(
        `${origin}: for ${printable(name)}, ${parameter}_lower is ${lower} and ${parameter}_upper is ${upper}. ` +
          "Give them as GWOSC does: as signed offsets from the median, such as -2.6 and 4.4.",
      );
    }
    if (Number.isFinite(median) && upper > lower)
      intervals[parameter] = { median, low: median + lower, high: median + upper };
  }
  return intervals;
}
