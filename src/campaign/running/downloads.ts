import { describeDownloads, fetchEntries, fetchEvent, fetchReference } from "../../services/remote-event.ts";
import { type EventSpec, gwoscReferenceOf, timeAndMassesOf, zenodoFileOf } from "../spec/event-spec.ts";
import { specOf } from "../spec/spec.ts";
import { type Campaign, openCampaign } from "../store/manifest.ts";
import { readRows } from "../store/rows.ts";
import type { CaseRef } from "./payloads.ts";
import { sayAboveProgress } from "./progress-bar.ts";

/** The unfinished cases that need GWOSC or Zenodo, and a sentence on what the cache lacks for them. */
export async function downloadsOf(campaign: Campaign): Promise<{ cases: number[]; notice?: string }> {
  const events = specOf(campaign).events?.slice(0, campaign.manifest.cases) ?? [];
  const isDone = (index: number): boolean =>
    readRows(campaign.folder, index)?.rows.every((row) => row.status === "ok") ?? false;
  const cases = [...events.keys()].filter(
    (index) =>
      (events[index].gwosc || zenodoFileOf(events[index]) || gwoscReferenceOf(events[index])) && !isDone(index),
  );
  const wanted = cases.map((index) => ({ gwosc: events[index].gwosc, reference: zenodoFileOf(events[index]) }));
  return { cases, notice: await describeDownloads(wanted) };
}

/** Fills the cache, where the case's later activities find the files. */
export async function downloadCase({ campaign, index }: CaseRef, signal: AbortSignal): Promise<void> {
  const event = specOf(await openCampaign(campaign.folder)).events?.[index] as EventSpec;
  const options = { signal, onProgress: sayAboveProgress };
  if (event.gwosc)
    await fetchEvent({ gwosc: event.gwosc, detectors: event.detectors, ...timeAndMassesOf(event) }, options);
  const reference = zenodoFileOf(event);
  if (reference) await fetchReference(reference, options);
  const published = gwoscReferenceOf(event);
  if (published) await fetchEntries(published, options);
}
