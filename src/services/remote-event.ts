// Events and reference posteriors that come from GWOSC and Zenodo, by way of the cache.
import { existsSync } from "node:fs";
import { z } from "zod";
import type { CandidateFiles } from "../candidate-files/files.ts";
import { type GpsTime, gpsSeconds, gpsTime, parseGpsTime } from "../detectors/gps-time.ts";
import type { DetectorName } from "../detectors/names.ts";
import { InputError } from "../errors.ts";
import type { GivenMasses } from "../follow-up/given-masses.ts";
import { type CatalogueEntry, catalogueEntrySchema } from "../formats/catalogue.ts";
import { cachePath, readEntry, writeEntry } from "./cache.ts";
import { catalogueBinary } from "./catalogue-binary.ts";
import { describeBytes } from "./download.ts";
import { fetchEventStrain } from "./event-strain.ts";
import { isNotFound, ServiceError, UnreachableError } from "./failures.ts";
import { requestEntries, requestEventNames, requestVersion } from "./gwosc-api.ts";
import { bareName, type CatalogueEvent, catalogueEventSchema, isBareName, requestEvent } from "./gwosc-event.ts";
import { nearNames } from "./near-names.ts";
import { cacheRoot, gwoscBase, type ServiceOptions } from "./options.ts";
import { spanNeeded } from "./strain-span.ts";
import { referencePaths, type ZenodoFile } from "./zenodo.ts";

export { fetchReference, referenceStartingFrequencies, type ZenodoFile, zenodoFileSchema } from "./zenodo.ts";

const ID_REMEDY = "Give a name such as GW150914, GW150914-v3 or GW150914@GWTC-1-confident";
/** 4,096 s of float64 samples at 4,096 Hz. */
const LONG_FILE_BYTES = 4096 * 4096 * 8;

export const gwoscIdSchema = z
  .string()
  .trim()
  .regex(/^\w[\w.-]*(@[\w.-]+)?$/, ID_REMEDY);

/** An event on GWOSC. The catalogue's time and masses serve where none are given. */
export interface EventRequest extends GivenMasses {
  gwosc: string;
  time?: GpsTime;
  /** Default: all that have strain. */
  detectors?: DetectorName[];
}

function checkedId(typed: string): string {
  const id = gwoscIdSchema.safeParse(typed).data;
  if (id === undefined) throw new InputError(`"${typed}" is not the name of an event. ${ID_REMEDY}.`);
  return id.replace(/^gw/i, "GW");
}

function eventPath(id: string, options: ServiceOptions): string {
  return cachePath(gwoscBase(options), options, "events", `${id}.json`);
}

async function unknownEvent(id: string, options: ServiceOptions): Promise<InputError> {
  const name = bareName(id);
  const names = await requestEventNames(options).catch((): string[] => []);
  const near = names.includes(name) ? [name] : nearNames(name, names);
  const remedy = near.length > 0 ? `Did you mean ${near.join(" or ")}?` : `${ID_REMEDY}.`;
  return new InputError(`${gwoscBase(options).origin} has no event ${id}. ${remedy}`);
}

/** An entry that was cached without the event's other versions is renewed if they matter, and serves if it cannot be. */
async function renewed(id: string, known: CatalogueEvent, options: ServiceOptions): Promise<CatalogueEvent> {
  try {
    return await requestEvent(id, options);
  } catch (error) {
    if (!(error instanceof InputError || error instanceof ServiceError)) throw error;
    options.onProgress?.(`${error.message} Going on with the cached ${id}, which may lack a detector.`);
    return known;
  }
}

async function eventFiles(id: string, request: EventRequest, options: ServiceOptions): Promise<CandidateFiles> {
  const { detectors, hint } = request;
  const known = await readEntry(eventPath(id, options), catalogueEventSchema);
  let event =
    known ??
    (await requestEvent(id, options).catch(async (error) => {
      throw isNotFound(error) ? await unknownEvent(id, options) : error;
    }));
  if (!event.others && (isBareName(id) || detectors)) event = await renewed(id, event, options);
  // As the decimal that the catalogue prints, which is what --time would make of it.
  const time = request.time ?? parseGpsTime(String(event.gps)) ?? gpsTime(event.gps);
  const binary = request.binary ?? (hint ? undefined : catalogueBinary(event));
  const wish = { id, detectors, time: gpsSeconds(time), span: spanNeeded(gpsSeconds(time), binary) };
  const fetched = await fetchEventStrain(event, wish, options);
  if (event !== known) await writeEntry(eventPath(id, options), event);
  const publishedSnr = event.medians.network_matched_filter_snr;
  return { ...fetched, detectors, publishedSnr, trigger: { time, binary, hint } };
}

/** Fetches what the cache lacks. An event that was fetched before needs no network. */
export async function fetchEvent(request: EventRequest, options: ServiceOptions = {}): Promise<CandidateFiles> {
  const id = checkedId(request.gwosc);
  try {
    return await eventFiles(id, request, options);
  } catch (error) {
    if (!(error instanceof UnreachableError)) throw error;
    throw new InputError(
      `${error.message} ${id} is not in the cache. Check the network, or use local files: ` +
        `--strain H1=FILE L1=FILE --time GPS, or "strain" and "time" in a spec.`,
    );
  }
}

/** Every catalogue's medians and intervals for an event. Those that were fetched before need no network. */
export async function fetchEntries(typed: string, options: ServiceOptions = {}): Promise<CatalogueEntry[]> {
  const id = checkedId(typed);
  const path = cachePath(gwoscBase(options), options, "intervals", `${id}.json`);
  const known = await readEntry(path, z.array(catalogueEntrySchema));
  if (known) return known;
  try {
    const entries = await requestEntries(await requestVersion(id, options), options);
    if (entries.length > 0) await writeEntry(path, entries);
    return entries;
  } catch (error) {
    if (isNotFound(error)) throw await unknownEvent(id, options);
    if (!(error instanceof UnreachableError)) throw error;
    throw new InputError(
      `${error.message} The intervals of ${id} are not in the cache. Check the network, or give the catalogue as a file.`,
    );
  }
}

/** What a campaign has still to download, worked out without the network; undefined if nothing. */
export async function describeDownloads(
  events: { gwosc?: string; reference?: string | ZenodoFile }[],
  options: ServiceOptions = {},
): Promise<string | undefined> {
  const ids = new Set<string>();
  const sizes = new Map<string, number | undefined>();
  for (const { gwosc, reference } of events) {
    if (gwosc && !existsSync(eventPath(checkedId(gwosc), options))) ids.add(gwosc);
    if (typeof reference !== "object") continue;
    const { samples } = referencePaths(reference, options);
    if (!existsSync(samples)) sizes.set(samples, reference.bytes);
  }
  const parts: string[] = [];
  if (ids.size > 0) {
    const most = describeBytes(2 * ids.size * LONG_FILE_BYTES);
    const host = gwoscBase(options).host;
    parts.push(`the strain of ${ids.size} event(s) from ${host} (up to about ${most} with two detectors)`);
  }
  if (sizes.size > 0) {
    const known = [...sizes.values()].filter((bytes) => bytes !== undefined);
    const total = describeBytes(known.reduce((sum, bytes) => sum + bytes, 0));
    const size = known.length === sizes.size ? total : "the spec does not give all their sizes";
    parts.push(`${sizes.size} posterior file(s) from Zenodo (${size}; only a few columns are kept)`);
  }
  if (parts.length === 0) return undefined;
  return `To download into ${options.cacheFolder ?? cacheRoot()}: ${parts.join(", and ")}.`;
}
