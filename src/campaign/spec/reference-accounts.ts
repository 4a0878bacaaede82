import { InputError } from "../../errors.ts";
import { readSamples } from "../../formats/posterior/read.ts";
import { listed } from "../../formats/wording.ts";
import { type EventSpec, localReferenceOf } from "./event-spec.ts";

/** A catalogue's files take about a second each, and are all alike. */
const MOST_FILES_READ = 25;

/** What is made of the columns of the events' reference posteriors: one note for all files that are read alike. */
export async function referenceAccounts(events: EventSpec[], specFolder: string): Promise<string[]> {
  const references = events.flatMap((event) => {
    const file = localReferenceOf(event, specFolder);
    return file ? { name: event.name, ...file } : [];
  });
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
