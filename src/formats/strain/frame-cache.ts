// Lists of strain files: LAL's caches, as gw_data_find writes them, and Virgo's frame file lists.
import { existsSync } from "node:fs";
import { basename, dirname, resolve } from "node:path";
import { gpsSeconds, gpsTime } from "../../detectors/gps-time.ts";
import { InputError } from "../../errors.ts";
import type { FileOf } from "../detector-label.ts";
import { MAX_TEXT_BYTES } from "../limits.ts";
import { lineBatches } from "../text/decoder.ts";
import { isComment } from "../text/layout.ts";
import { printable, quoted } from "../wording.ts";
import { describeSpans } from "./join.ts";
import type { TimeSpan } from "./piece.ts";

/** Observatory, description, start, duration and address. A dash stands for what is not known. */
const LAL_LINE =
  /^(?<site>[A-Za-z]\w*|-)\s+\S+\s+(?<start>[\d.]+|-)\s+(?<seconds>[\d.]+|-)\s+(?<address>\S*[./][A-Za-z].*)$/;
/** Path, start and duration, then the times of the first and last event. */
const VIRGO_LINE = /^(?<address>\S+\.gwf)\s+(?<start>[\d.]+)\s+(?<seconds>[\d.]+)(\s+[\d.]+){0,2}$/;

/** No path is longer, and the patterns above would be slow on a line that is. */
const LONGEST_LINE = 5000;

interface Entry {
  site: string;
  /** NaN where the list does not say. */
  start: number;
  end: number;
  address: string;
  lineNumber: number;
}

export interface ListedFile extends FileOf {
  lineNumber: number;
}

function entryOn(line: string, lineNumber: number): Entry | undefined {
  const text = line.trim();
  const fields = text.length < LONGEST_LINE ? (LAL_LINE.exec(text) ?? VIRGO_LINE.exec(text))?.groups : undefined;
  if (!fields) return undefined;
  const start = Number(fields.start);
  return { site: fields.site ?? "-", start, end: start + Number(fields.seconds), address: fields.address, lineNumber };
}

function isFilled(line: string): boolean {
  return line.trim() !== "" && !isComment(line);
}

export function isFrameCache(firstLines: string[]): boolean {
  return firstLines.some((line) => isFilled(line) && entryOn(line, 0));
}

/** The files of a list that reach into the window. No other is opened, so the list may be that of a whole run. */
export async function filesInCache({ path, detector }: FileOf, window: TimeSpan | undefined): Promise<ListedFile[]> {
  const entries = await readEntries(path);
  const atSite = entries.filter(({ site }) => !detector || site === "-" || site.includes(detector[0]));
  // With none at the detector's site, the files themselves say whose they are.
  const bySite = new Map<string, Entry[]>();
  for (const entry of atSite.length > 0 ? atSite : entries) {
    if (!bySite.get(entry.site)?.push(entry)) bySite.set(entry.site, [entry]);
  }
  const needed = [...bySite.values()].flatMap((own) => (window ? inWindow(own, window, path) : own));

  // A file may be listed at several addresses.
  const files = new Map<string, ListedFile>();
  for (const { address, lineNumber } of needed) {
    const local = localPath(address, path);
    if (local) files.set(local, { detector, path: local, lineNumber });
  }
  const names = new Set([...files.keys()].map((local) => basename(local)));
  const remote = needed.find(({ address }) => !localPath(address, path) && !names.has(basename(address)));
  if (!remote) return [...files.values()];
  throw new InputError(
    `${path}: line ${remote.lineNumber} lists ${printable(remote.address, 200)}, which is on another machine. ` +
      "Download it, or make the list with gw_data_find --url-type file.",
  );
}

async function readEntries(path: string): Promise<Entry[]> {
  const entries: Entry[] = [];
  let lineNumber = 0;
  for await (const lines of lineBatches(path, MAX_TEXT_BYTES)) {
    for (const line of lines) {
      lineNumber++;
      if (!isFilled(line)) continue;
      const entry = entryOn(line, lineNumber);
      if (!entry) {
        throw new InputError(
          `${path}: line ${lineNumber} (${quoted(line)}) is no entry of a frame cache. Give observatory, description, GPS start, duration and path.`,
        );
      }
      entries.push(entry);
    }
  }
  return entries;
}

function inWindow(entries: Entry[], window: TimeSpan, path: string): Entry[] {
  const [from, to] = [gpsSeconds(window.start), gpsSeconds(window.end)];
  const needed = entries.filter(({ start, end }) => !(end <= from || start >= to));
  if (needed.length > 0) return needed;
  const held = describeSpans(entries.map(({ start, end }) => ({ start: gpsTime(start), end: gpsTime(end) })));
  const whose = entries[0].site === "-" ? "its files" : `its files of ${printable(entries[0].site)}`;
  throw new InputError(
    `${path}: ${whose} cover GPS ${held}, and ${describeSpans([window])} is outside them. Check the time, or list the files that hold it.`,
  );
}

/** Undefined for an address on another machine. A relative path starts at the list, or else where the command runs. */
function localPath(address: string, cachePath: string): string | undefined {
  const path = address.replace(/^file:(\/\/[^/]*)?/i, "");
  if (/^[a-z][a-z\d+.-]*:\/\//i.test(path)) return undefined;
  const spellings = [resolve(dirname(cachePath), path), resolve(path), resolve(path.replaceAll("%20", " "))];
  return spellings.find((spelling) => existsSync(spelling)) ?? spellings[0];
}
