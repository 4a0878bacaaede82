import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { InputError } from "../../src/errors.ts";
import { scratchFolder } from "../support/command.ts";

const folder = scratchFolder();
let count = 0;

/** A path that no other test uses. The default name says nothing about the format. */
export function freshPath(name = "file") {
  return join(folder, `${count++}_${name}`);
}

export function saved(contents: string | Uint8Array, name?: string) {
  const path = freshPath(name);
  writeFileSync(path, contents);
  return path;
}

export async function expectRefusal(reading: Promise<unknown>, cause: RegExp) {
  await expect(reading).rejects.toThrow(InputError);
  await expect(reading).rejects.toThrow(cause);
}

export function expectRow(columns, row, expected, digits = 10) {
  for (const [name, value] of Object.entries(expected)) expect(columns[name]?.[row], name).toBeCloseTo(value, digits);
}
