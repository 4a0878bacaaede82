// Which detectors an event from GWOSC is analysed with, and where the strain of each comes from.
import { DETECTOR_NAMES, type DetectorName } from "../detectors/names.ts";
import { InputError } from "../errors.ts";
import type { FileOf } from "../formats/detector-label.ts";
import { type CatalogueEvent, describeVersion, isBareName, type Release } from "./gwosc-event.ts";
import { type ChosenFiles, chooseFiles, fetchStrainFile, type StrainWish } from "./gwosc-strain.ts";
import type { ServiceOptions } from "./options.ts";

export interface EventStrain {
  strain: FileOf[];
  /** On the detectors that are left out. */
  notes: string[];
}

/** GWOSC has GEO600's strain for a few events, but it is too faint to hear them, and the catalogues leave it out. */
const USED_UNASKED = DETECTOR_NAMES.filter((name) => name !== "G1");

function hasFileOf({ files }: Release, detector: DetectorName): boolean {
  return files.some((file) => file.detector === detector);
}

function detectorsOf(releases: Release[]): DetectorName[] {
  return USED_UNASKED.filter((detector) =>
    releases.some((release) => release.detectors.includes(detector) || hasFileOf(release, detector)),
  );
}

function describeChoice(event: CatalogueEvent, chosen: Map<DetectorName, ChosenFiles>): string {
  const sources = [...chosen].map(([detector, { release }]) => {
    if (release === event) return detector;
    return `${detector} from ${release ? describeVersion(release) : "the run's bulk release"}`;
  });
  return `Using ${describeVersion(event)}, with the strain of ${sources.join(" and of ")}.`;
}

/** What a version that was asked for by name goes without. */
function unusedStrainNotes(event: CatalogueEvent, used: DetectorName[]): string[] {
  return USED_UNASKED.filter((detector) => !used.includes(detector)).flatMap((detector) => {
    const other = event.others?.find((release) => hasFileOf(release, detector));
    if (!other) return [];
    return (
      `${detector} is left out: ${describeVersion(event)} lacks it, though ${describeVersion(other)} has it. ` +
      `To use it, give the name ${event.name} alone, or --detectors.`
    );
  });
}

/**
 * Downloads the strain. A name with a version gets that version's detectors. A bare name, or a list of `detectors`,
 * also draws on the other versions.
 */
export async function fetchEventStrain(
  event: CatalogueEvent,
  { id, detectors, ...wish }: StrainWish & { id: string; detectors?: DetectorName[] },
  options: ServiceOptions,
): Promise<EventStrain> {
  const keepsToVersion = !isBareName(id) && !detectors;
  const releases = keepsToVersion ? [event] : [event, ...(event.others ?? [])];
  const wanted = detectors ?? detectorsOf(releases);
  const chosen = new Map<DetectorName, ChosenFiles>();
  for (const detector of wanted) {
    const files = await chooseFiles(releases, detector, wish, options);
    if (files) chosen.set(detector, files);
  }

  const missing = wanted.filter((detector) => !chosen.has(detector));
  if (detectors && missing.length > 0) {
    throw new InputError(
      `GWOSC lists no ${missing.join(" or ")} strain for ${id} at GPS ${Number(wish.time.toFixed(3))}. Choose other detectors.`,
    );
  }
  if (chosen.size === 0) {
    throw new InputError(
      `GWOSC lists no strain for ${id} at GPS ${Number(wish.time.toFixed(3))}. Give files with --strain.`,
    );
  }
  options.onProgress?.(describeChoice(event, chosen));
  const strain: FileOf[] = [];
  for (const [detector, { files }] of chosen) {
    for (const file of files) strain.push({ detector, path: await fetchStrainFile(file, options) });
  }
  const notes = missing.map((detector) => `${detector} is left out: GWOSC has no strain of it at this time.`);
  return { strain, notes: [...notes, ...(keepsToVersion ? unusedStrainNotes(event, wanted) : [])] };
}
