import { InputError } from "../../errors.ts";
import { isCatalogue, readCatalogue } from "../../formats/catalogue.ts";
import { readSamples } from "../../formats/posterior/read.ts";
import { listed } from "../../formats/wording.ts";
import { type EventSpec, localReferenceOf } from "./event-spec.ts";

/** A catalogue's files take about a second each, and are all alike. */
const MOST_FILES_READ = 25;

/** The reference that a spec gives for all its events must be sound, and cannot be one event's samples. */
export async function requireCatalogue(reference: string | undefined, specFolder: string): Promise<void> {
  const file = localReferenceOf({ reference }, specFolder);
  if (!file) return;
  if (await isCatalogue(file.path)) return void (await readCatalogue(file.path));
  throw new InputError(
    `${file.path} is no catalogue: it has no column such as mass_1_source_lower. As the reference of a whole spec, give ` +
      'GWOSC\'s list of events, or "gwosc". Posterior samples go in the reference of their own event.',
  );
}

/** What is made of the columns of the events' reference posteriors: one note for all files that are read alike. */
export async function referenceAccounts(events: EventSpec[], specFolder: string): Promise<string[]> {
  const references: { name: string; path: string; label?: string }[] = [];
  for (const event of events) {
    const file = localReferenceOf(event, specFolder);
    // A file that cannot be opened fails its own case, which gives the cause.
    if (file && !(await isCatalogue(file.path).catch(() => true))) references.push({ name: event.name, ...file });
  }
  const eventsByAccount = new Map<string, string[]>();
  for (const { name, path, label } of references.slice(0, MOST_FILES_READ)) {
    try {
      const account = (await readSamples(path, label)).account.join(" ");
      eventsByAccount.set(account, [...(eventsByAccount.get(account) ?? []), name]);
    } catch (error) {
      // One bad event costs one row, which gives the cause.
      if (!(error instanceof InputError)) throw error;
    }
  }
  const notes = [...eventsByAccount].map(
    ([account, names]) => `The reference posterior of ${listed(names)}. ${account}`,
  );
  const unread = references.length - MOST_FILES_READ;
  return unread > 0 ? [...notes, `The other ${unread} reference posteriors are read when their cases run.`] : notes;
}
