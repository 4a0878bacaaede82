import { z } from "zod";
import type { DetectorName } from "../detectors/names.ts";
import { cachePath, readEntry, writeEntry } from "./cache.ts";
import { download } from "./download.ts";
import { isNotFound } from "./failures.ts";
import { requestBulkFiles, type StrainFile, strainFileSchema } from "./gwosc-api.ts";
import type { Release } from "./gwosc-event.ts";
import { hdf5Fault } from "./hdf5-check.ts";
import { gwoscBase, type ServiceOptions } from "./options.ts";
import type { Span } from "./strain-span.ts";

/** In GPS seconds: the merger, and the stretch around it that a follow-up needs. */
export interface StrainWish {
  time: number;
  span: Span;
}

export interface ChosenFiles {
  files: StrainFile[];
  /** Undefined for the run's bulk release. */
  release?: Release;
}

function overlapSeconds(file: StrainFile, [start, stop]: Span): number {
  return Math.min(stop, file.gps_start + file.duration) - Math.max(start, file.gps_start);
}

async function bulkFiles(
  event: Release,
  detector: DetectorName,
  span: Span,
  options: ServiceOptions,
): Promise<StrainFile[]> {
  const path = cachePath(gwoscBase(options), options, "listings", `${detector}-${span.join("-")}.json`);
  const known = await readEntry(path, z.array(strainFileSchema));
  if (known) return known;
  const listed = await requestBulkFiles(event, detector, span, options).catch((error) => {
    // An event may be published before its run is.
    if (isNotFound(error)) return [];
    throw error;
  });
  const files = listed.filter((file) => file.detector === detector && overlapSeconds(file, span) > 0);
  if (files.length > 0) await writeEntry(path, files);
  return files;
}

function holdsTime({ gps_start, duration }: StrainFile, time: number): boolean {
  return gps_start <= time && time < gps_start + duration;
}

/**
 * The shortest file that holds the span, from the first of the releases that has one; else the bulk release's, if
 * they hold more of it. Undefined if no file holds the merger.
 */
export async function chooseFiles(
  releases: Release[],
  detector: DetectorName,
  { time, span }: StrainWish,
  options: ServiceOptions,
): Promise<ChosenFiles | undefined> {
  const held = (files: StrainFile[]): number => files.reduce((sum, file) => sum + overlapSeconds(file, span), 0);
  const offers = releases.flatMap((release) =>
    release.files
      .filter((file) => file.detector === detector && holdsTime(file, time))
      .sort((a, b) => a.duration - b.duration)
      .map((file) => ({ release, files: [file] })),
  );
  const best = offers.sort((a, b) => held(b.files) - held(a.files)).at(0);
  if (best && held(best.files) === span[1] - span[0]) return best;
  // A detector that the event's version does not list may have been out of observing mode, and then the run lacks it.
  if (best && !releases[0].detectors.includes(detector)) return best;
  const bulk = await bulkFiles(releases[0], detector, span, options);
  if (!bulk.some((file) => holdsTime(file, time)) || held(bulk) <= held(best?.files ?? [])) return best;
  return { files: bulk.sort((a, b) => a.gps_start - b.gps_start) };
}

/** Returns the file's place in the cache. */
export async function fetchStrainFile(file: StrainFile, options: ServiceOptions): Promise<string> {
  const url = new URL(file.download_url);
  // Versions of an event differ in their strain, but not always in the names of its files: keep the folders.
  const path = cachePath(gwoscBase(options), options, "strain", ...url.pathname.split("/").filter(Boolean));
  await download({ url, path, faultOf: hdf5Fault }, options);
  return path;
}
