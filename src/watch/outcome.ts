import { existsSync } from "node:fs";
import { cp, rm, rmdir } from "node:fs/promises";
import { basename, join } from "node:path";
import { writeAtomically, writeJson } from "../formats/atomic-file.ts";
import type { TriggerJob, TriggerReport } from "./job.ts";
import type { WatchLayout } from "./layout.ts";
import { readVerdict, type Verdict } from "./verdict.ts";

/** What became of one file: a line on stdout and, for a trigger with products, its watch.json. */
export interface Outcome extends Verdict {
  name: string;
  file: string;
  status: "done" | "upload-failed" | "skipped" | "set-aside";
  reason?: string;
  /** Our events on GraceDB, the one with the products last. */
  graceids?: string[];
  /** Seconds from the file's arrival to the end of each step. */
  latency?: Record<string, number>;
}

export async function setAside(layout: WatchLayout, name: string, reason: string): Promise<void> {
  const input = layout.work(name, "input");
  if (existsSync(input)) await cp(input, layout.setAside(name), { recursive: true });
  await writeAtomically(join(layout.setAside(name), "reason.txt"), `${reason}\n`);
}

/** An earlier service may have set the same trigger aside. Whatever else has been put in that folder stays. */
async function withdrawSetAside(layout: WatchLayout, { name, file }: TriggerJob): Promise<void> {
  const folder = layout.setAside(name);
  for (const entry of [basename(file), "reason.txt"]) await rm(join(folder, entry), { force: true });
  await rmdir(folder).catch(() => {});
}

export async function recordOutcome(layout: WatchLayout, job: TriggerJob, report: TriggerReport): Promise<Outcome> {
  const { name, file } = job;
  const { error, uploadError, graceids, endedMs } = report;
  const steps = Object.entries(endedMs).map(([step, ms]) => [step, Math.round(ms - job.arrivedMs) / 1000]);
  const details = { graceids, latency: Object.fromEntries(steps) };
  if (error !== undefined) {
    await setAside(layout, name, error);
    return { name, file, status: "set-aside", reason: error, ...details };
  }
  await withdrawSetAside(layout, job);
  const status = uploadError === undefined ? "done" : "upload-failed";
  // Its products may have been moved away while its uploads waited.
  const verdict = await readVerdict(layout, name).catch(() => ({}));
  const outcome: Outcome = { name, file, status, reason: uploadError, ...verdict, ...details };
  const arrived = new Date(job.arrivedMs).toISOString();
  await writeJson(join(layout.products(name), "watch.json"), { format_version: 1, arrived, ...outcome });
  return outcome;
}
