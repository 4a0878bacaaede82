// Which of an event's versions on GWOSC is used, and what the others add to it.
import { z } from "zod";
import { isDetectorName } from "../detectors/names.ts";
import {
  idOf,
  type MeasuredVersion,
  requestAllVersions,
  requestFiles,
  requestVersion,
  strainFileSchema,
  type Version,
  versionSchema,
} from "./gwosc-api.ts";
import type { ServiceOptions } from "./options.ts";

/** As GWTC-2.1-confident, O3_Discovery_Papers and O1_O2-Preliminary. GWOSC also carries others', such as IAS-O3a. */
const LVK_CATALOGUE = /^(GWTC|O\d[a-z]?_|Initial_LIGO)/i;

const releaseSchema = versionSchema.extend({ files: z.array(strainFileSchema) });
/** A version, and the strain that was released with it. */
export type Release = z.infer<typeof releaseSchema>;

export const catalogueEventSchema = releaseSchema.extend({
  medians: z.record(z.string(), z.number()),
  /** The versions that list a detector of which this one has no file, the best first. Release 0.1 did not cache them. */
  others: z.array(releaseSchema).optional(),
});
export type CatalogueEvent = z.infer<typeof catalogueEventSchema>;

/** Whether the id leaves the choice of a version to us. */
export function isBareName(id: string): boolean {
  return bareName(id) === id;
}

export function bareName(id: string): string {
  return id.replace(/(-v\d+|@.*)$/, "");
}

type Listed = Pick<Version, "name" | "version" | "catalog">;

export function describeVersion(version: Listed): string {
  return version.catalog ? `${idOf(version)} (${version.catalog})` : idOf(version);
}

/** The LVK's before any other group's, and then the newest first. */
export function byPreference(a: Listed, b: Listed): number {
  const isLvk = ({ catalog }: Listed): number => Number(LVK_CATALOGUE.test(catalog ?? ""));
  return isLvk(b) - isLvk(a) || b.version - a.version;
}

/** The medians of the chosen version. If it has no masses, those of the best version that has fill them in. */
function mediansOf(chosen: MeasuredVersion, versions: MeasuredVersion[]): Record<string, number> {
  const hasMasses = ({ medians }: MeasuredVersion): boolean => medians.mass_1_source > 0 && medians.mass_2_source > 0;
  return hasMasses(chosen) ? chosen.medians : { ...chosen.medians, ...versions.find(hasMasses)?.medians };
}

export async function requestEvent(id: string, options: ServiceOptions): Promise<CatalogueEvent> {
  const named = await requestVersion(id, options);
  const versions = (await requestAllVersions(named, options)).sort(byPreference);
  const wanted = isBareName(id) ? versions[0] : versions.find((version) => idOf(version) === idOf(named));
  const chosen = wanted ?? { ...named, medians: {} };
  const files = await requestFiles(chosen, options);

  const lacks = (detector: string): boolean => !files.some((file) => file.detector === detector);
  const others: Release[] = [];
  for (const { medians, ...version } of versions.filter((version) => version !== chosen)) {
    if (!version.detectors.filter(isDetectorName).some(lacks)) continue;
    others.push({ ...version, files: await requestFiles(version, options) });
  }
  return { ...chosen, run: named.run, medians: mediansOf(chosen, versions), files, others };
}
