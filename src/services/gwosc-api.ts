// The routes of GWOSC's API, version 2, that a follow-up needs.
import { z } from "zod";
import type { DetectorName } from "../detectors/names.ts";
import { type CatalogueEntry, listedEntrySchema } from "../formats/catalogue.ts";
import { ServiceError } from "./failures.ts";
import { getJson } from "./http.ts";
import { gwoscBase, type ServiceOptions } from "./options.ts";

/** Every file of a bulk release is this long; its listing does not say so. */
const BULK_FILE_SECONDS = 4096;

/** One catalogue's version of an event. Its `detectors` may hold too few, or one that has no data at that time. */
export const versionSchema = z.object({
  name: z.string(),
  version: z.number(),
  catalog: z.string().nullish(),
  gps: z.number(),
  run: z.string().nullish(),
  detectors: z.array(z.string()),
});
export type Version = z.infer<typeof versionSchema>;

/** With the catalogue's medians, under PESummary's names. */
export type MeasuredVersion = Version & { medians: Record<string, number> };

const listedVersionSchema = versionSchema.extend({
  default_parameters: z.array(z.object({ name: z.string(), best: z.number().nullish() })).nullish(),
});

const webAddress = z.url({ protocol: /^https?$/ });
const fileSchema = z.object({ detector: z.string(), gps_start: z.number() });
export const strainFileSchema = fileSchema.extend({ duration: z.number(), download_url: webAddress });
export type StrainFile = z.infer<typeof strainFileSchema>;

function route(path: string, query: Record<string, string | number>, options: ServiceOptions): URL {
  const url = new URL(`api/v2/${path}`, gwoscBase(options));
  for (const [name, value] of Object.entries(query)) url.searchParams.set(name, String(value));
  return url;
}

async function allPages<Row>(first: URL, row: z.ZodType<Row>, options: ServiceOptions): Promise<Row[]> {
  const pageSchema = z.object({
    results: z.array(row),
    next: z.string().nullish(),
    results_count: z.number().nullish(),
  });
  const rows: Row[] = [];
  const visited = new Set<string>();
  for (let url = first; !visited.has(url.href); ) {
    visited.add(url.href);
    const page = await getJson(url, pageSchema, options);
    rows.push(...page.results);
    if (page.next) {
      url = new URL(page.next, url);
    } else if (rows.length >= (page.results_count ?? 0)) {
      return rows;
    }
  }
  throw new ServiceError(
    `The pages of ${first.origin}${first.pathname} hold only part of their list. Try again later.`,
  );
}

export function idOf({ name, version }: Pick<Version, "name" | "version">): string {
  return `${name}-v${version}`;
}

/** `id` is NAME-vN, NAME@CATALOGUE, or a name alone, for which GWOSC gives the newest version of any catalogue. */
export function requestVersion(id: string, options: ServiceOptions): Promise<Version> {
  return getJson(route(`event-versions/${id}`, {}, options), versionSchema, options);
}

/** An event's versions are found by their time, since catalogues differ in their names for it. */
function allVersionsRoute({ gps }: Version, options: ServiceOptions): URL {
  const query = {
    "min-gps-time": Math.floor(gps) - 1,
    "max-gps-time": Math.ceil(gps) + 1,
    "include-default-parameters": "true",
  };
  return route("event-versions", query, options);
}

/** Every version of the event, with its intervals. */
export function requestEntries(named: Version, options: ServiceOptions): Promise<CatalogueEntry[]> {
  return allPages(allVersionsRoute(named, options), listedEntrySchema, options);
}

export async function requestAllVersions(named: Version, options: ServiceOptions): Promise<MeasuredVersion[]> {
  const rows = await allPages(allVersionsRoute(named, options), listedVersionSchema, options);
  if (rows.length === 0) throw new ServiceError(`GWOSC lists no version of ${named.name}. Try again later.`);
  return rows.map(({ default_parameters, ...version }) => {
    const given = (default_parameters ?? []).flatMap(({ name, best }) => (best == null ? [] : [[name, best]]));
    return { ...version, medians: Object.fromEntries(given) };
  });
}

/** The 4 kHz files that were released with this version. */
export function requestFiles(version: Version, options: ServiceOptions): Promise<StrainFile[]> {
  const query = { "sample-rate": 4, "file-format": "hdf" };
  const url = route(`event-versions/${encodeURIComponent(idOf(version))}/strain-files`, query, options);
  return allPages(url, strainFileSchema, options);
}

export async function requestEventNames(options: ServiceOptions): Promise<string[]> {
  const url = route("event-versions", { lastver: "true", pagesize: 500 }, options);
  const events = await allPages(url, z.object({ name: z.string() }), options);
  return [...new Set(events.map(({ name }) => name))];
}

/** The 4 kHz files of a run's bulk release that overlap a span of GPS seconds. */
export async function requestBulkFiles(
  { run }: Version,
  detector: DetectorName,
  [start, stop]: [number, number],
  options: ServiceOptions,
): Promise<StrainFile[]> {
  const path = run ? `runs/${encodeURIComponent(run)}/strain-files` : "strain-files";
  const url = route(path, { detector, start, stop, "sample-rate": 4 }, options);
  const rows = await allPages(url, fileSchema.extend({ hdf5_url: webAddress }), options);
  return rows.map(({ hdf5_url, ...file }) => ({ ...file, duration: BULK_FILE_SECONDS, download_url: hdf5_url }));
}
