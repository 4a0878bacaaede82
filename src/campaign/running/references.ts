// What an event is compared with: another analysis's samples, or published medians and intervals.
import { type GpsTime, gpsSeconds } from "../../detectors/gps-time.ts";
import { InputError } from "../../errors.ts";
import {
  type CatalogueEntry,
  intervalsOf,
  isCatalogue,
  type PublishedIntervals,
  readCatalogue,
} from "../../formats/catalogue.ts";
import { type ReferencePosterior, readPosterior } from "../../formats/posterior/read.ts";
import { quoted } from "../../formats/wording.ts";
import { idOf } from "../../services/gwosc-api.ts";
import { bareName, byPreference, describeVersion } from "../../services/gwosc-event.ts";
import { fetchEntries, fetchReference } from "../../services/remote-event.ts";
import { type EventSpec, gwoscReferenceOf, localReferenceOf, zenodoFileOf } from "../spec/event-spec.ts";

/** A catalogue rounds its times, and a user may round one to the second. */
const SAME_EVENT_SECONDS = 2;

export interface Published {
  /** The event, its version and its catalogue. */
  name: string;
  intervals: PublishedIntervals;
}

export interface References {
  reference?: ReferencePosterior;
  published?: Published;
  /** Why there is nothing to compare with. It becomes a warning. */
  note?: string;
}

const same = (first: string, second: string): boolean => first.toLowerCase() === second.toLowerCase();

function idsOf(entry: CatalogueEntry): string[] {
  return [idOf(entry), `${entry.name}@${entry.catalog}`, ...(entry.shortName ? [entry.shortName] : [])];
}

/** Of the versions that have intervals: the one that `id` names, or else the LVK's newest. */
function publishedAmong(versions: CatalogueEntry[], id: string, origin: string): References {
  const isNamed = (entry: CatalogueEntry): number => Number(idsOf(entry).some((one) => same(one, id)));
  for (const entry of versions.toSorted((a, b) => isNamed(b) - isNamed(a) || byPreference(a, b))) {
    const intervals = intervalsOf(entry, origin);
    const name = entry.version > 0 ? describeVersion(entry) : entry.name;
    if (Object.keys(intervals).length > 0) return { published: { name, intervals } };
  }
  const lack = versions.length > 0 ? "gives no intervals for this event" : "has no event of this name or time";
  return { note: `${origin} ${lack}, so there is nothing to compare with.` };
}

async function publishedIn(
  { path, label }: { path: string; label?: string },
  event: EventSpec,
  time: GpsTime,
): Promise<References> {
  const entries = await readCatalogue(path);
  const id = label ?? event.gwosc ?? event.name;
  const named = entries.filter((entry) => idsOf(entry).some((one) => same(bareName(one), bareName(id))));
  if (named.length > 0) return publishedAmong(named, id, path);
  if (label !== undefined)
    throw new InputError(`${path} has no event ${quoted(label)}. Correct the reference's label.`);
  const atTime = entries.filter(({ gps }) => gps && Math.abs(gps - gpsSeconds(time)) <= SAME_EVENT_SECONDS);
  return publishedAmong(atTime, id, path);
}

export async function referencesOf(event: EventSpec, time: GpsTime, specFolder: string): Promise<References> {
  const [local, onZenodo, onGwosc] = [
    localReferenceOf(event, specFolder),
    zenodoFileOf(event),
    gwoscReferenceOf(event),
  ];
  if (onGwosc) return publishedAmong(await fetchEntries(onGwosc), onGwosc, "GWOSC");
  if (onZenodo) return { reference: await readPosterior(await fetchReference(onZenodo)) };
  if (!local) return {};
  if (await isCatalogue(local.path)) return publishedIn(local, event, time);
  return { reference: await readPosterior(local.path, local) };
}
