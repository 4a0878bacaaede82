import { randomUUID } from "node:crypto";
import { mkdir, open, rename, rm } from "node:fs/promises";
import { basename, dirname, join } from "node:path";

/**
 * Has `write` make a file under a temporary name, then syncs it and renames it to `path`,
 * so that a reader or a crash sees either the whole file or none.
 */
export async function replaceAtomically(path: string, write: (temporaryPath: string) => Promise<void>): Promise<void> {
  await mkdir(dirname(path), { recursive: true });
  const temporaryPath = join(dirname(path), `.${basename(path)}.${randomUUID()}.partial`);
  try {
    await write(temporaryPath);
    const file = await open(temporaryPath, "r+");
    await file.sync().finally(() => file.close());
    await rename(temporaryPath, path);
  } catch (error) {
    await rm(temporaryPath, { force: true });
    throw error;
  }
}

/** The name that a temporary file of `replaceAtomically` was to have; undefined for any other file. */
export function unfinishedName(name: string): string | undefined {
  return /^\.(.+)\.[\da-f-]{36}\.partial$/.exec(name)?.[1];
}

export function writeAtomically(path: string, contents: string | Uint8Array): Promise<void> {
  return replaceAtomically(path, async (temporaryPath) => {
    const file = await open(temporaryPath, "w");
    await file.writeFile(contents).finally(() => file.close());
  });
}

export function writeJson(path: string, value: unknown): Promise<void> {
  return writeAtomically(path, `${JSON.stringify(value, null, 2)}\n`);
}
