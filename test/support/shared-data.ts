import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { describe } from "vitest";

const root = resolve(process.env.CHIRPSCAN_TEST_DATA ?? "../shared");
const present = existsSync(resolve(root, "data"));

export function sharedPath(...parts: string[]) {
  return resolve(root, ...parts);
}

/**
 * A suite that reads the folder of real data: skipped with a notice where that is absent, and failing in CI. Its body
 * runs even then, so that its tests are counted, and so it must read data only within tests and hooks.
 */
export function describeWithData(title: string, suite: () => void) {
  if (present) return describe(title, suite);
  const notice = `No test data in ${root}: set CHIRPSCAN_TEST_DATA to run "${title}".`;
  if (process.env.CI) throw new Error(notice);
  console.warn(notice);
  return describe.skip(title, suite);
}
