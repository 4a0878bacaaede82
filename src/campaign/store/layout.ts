// Where things lie in a campaign's folder. Cases go by their index: an id is a user's text, and never part of a path.
import { join } from "node:path";

/** Keeps every directory and list small, in a campaign of a million cases too. */
export const CASES_PER_BUCKET = 1000;

export type CaseStatus = "ok" | "failed";

export const FILES = {
  manifest: "campaign.json",
  arrow: "results.arrow",
  parquet: "results.parquet",
  summary: "summary.json",
  report: "report.html",
  figures: "figures",
  caseLists: "case-lists",
  shards: "shards",
  rows: join("shards", "rows"),
  stages: join("shards", "stages"),
  /** The local server's database, which holds the history of the latest start. */
  database: "temporal.db",
  latestStart: "started.json",
  /** There from the moment that tables and report are complete, until the next start. */
  finished: "finished.json",
  stopRequest: join("lock", "stop"),
} as const;

export function bucketOf(index: number): number {
  return Math.floor(index / CASES_PER_BUCKET);
}

export function caseListPath(folder: string, bucket: number): string {
  return join(folder, FILES.caseLists, `${bucket}.json`);
}

export function rowsFolder(folder: string, bucket: number): string {
  return join(folder, FILES.rows, String(bucket));
}

/** The name tells whether any of the case's rows failed, so that counting needs no file opened. */
export function rowsPath(folder: string, index: number, status: CaseStatus): string {
  return join(rowsFolder(folder, bucketOf(index)), `${index}.${status}.arrow`);
}

export function parseRowsName(name: string): { index: number; status: CaseStatus } | undefined {
  const match = /^(\d+)\.(ok|failed)\.arrow$/.exec(name);
  return match ? { index: Number(match[1]), status: match[2] as CaseStatus } : undefined;
}

export function stagesFolder(folder: string, index: number): string {
  return join(folder, FILES.stages, String(index));
}
