// Tells the files that chirpscan wrote from all others, by their contents. Only ours are ever replaced or removed.
import { lstat, readdir, rm } from "node:fs/promises";
import { join } from "node:path";
import { InputError } from "../errors.ts";
import { unfinishedName } from "./atomic-file.ts";
import { byteChunks, readAt, withInput } from "./bytes.ts";
import { VERSION_KEY } from "./version.ts";

/** What we put near the start or the end of each kind of file. */
const MARKS = [
  new RegExp(VERSION_KEY),
  /^SIMPLE {2}=.*CREATOR = 'chirpscan/s,
  /("|^# )Written by chirpscan\./,
  / · chirpscan<\/title>/,
  // The summary of a follow-up, and the truth of a simulation.
  /^\{\s*"format_version": ?\d+,.*"(preset|network_optimal_snr)":/s,
];

const TAIL_BYTES = 2 ** 16;

/** A write that has been unfinished for this long was killed. */
const ABANDONED_MS = 60_000;

/** The files that one command keeps in its folder. */
export interface FileSet {
  /** Every name that a run may write. They are removed in this order. */
  names: string[];
  /** Those whose formats have no room for a mark. They are ours where a file of the others is. */
  unmarked: string[];
}

/** An empty file is nobody's: it holds nothing to lose, and job schedulers make them beforehand. */
export async function ownerOf(path: string): Promise<"nobody" | "us" | "another"> {
  const status = await lstat(path).catch(() => undefined);
  if (!status || (status.isFile() && status.size === 0)) return "nobody";
  return status.isFile() && (await hasMark(path)) ? "us" : "another";
}

async function hasMark(path: string): Promise<boolean> {
  try {
    const tail = withInput(path, (file) => readAt(file, Math.max(0, file.sizeBytes - TAIL_BYTES), TAIL_BYTES));
    for await (const head of byteChunks(path, Number.POSITIVE_INFINITY)) {
      return MARKS.some((mark) => mark.test(head.toString()) || mark.test(tail.toString()));
    }
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
  }
  return false;
}

/** The names of the set that are taken in a folder: by an earlier run, and by someone else. */
export async function filesIn(
  folder: string,
  { names, unmarked }: FileSet,
): Promise<{ ours: string[]; others: string[] }> {
  const owners = await Promise.all(names.map((name) => ownerOf(join(folder, name))));
  const taken = names.filter((_, index) => owners[index] !== "nobody");
  const marked = names.filter((_, index) => owners[index] === "us");
  const ours = taken.filter((name) => marked.includes(name) || (marked.length > 0 && unmarked.includes(name)));
  return { ours, others: taken.filter((name) => !ours.includes(name)) };
}

export function refusalToReplace(path: string, remedy: string): InputError {
  return new InputError(`--out: ${path} was not written by chirpscan, and would be lost. ${remedy}`);
}

/** Removes these files, and what killed runs left of the set's under temporary names. */
export async function removeEarlier(folder: string, earlier: string[], { names }: FileSet): Promise<void> {
  for (const name of earlier) await rm(join(folder, name), { force: true });
  for (const entry of await readdir(folder).catch((): string[] => [])) {
    if (!names.includes(unfinishedName(entry) ?? "")) continue;
    const status = await lstat(join(folder, entry)).catch(() => undefined);
    if (status && Date.now() - status.mtimeMs > ABANDONED_MS) await rm(join(folder, entry), { force: true });
  }
}
