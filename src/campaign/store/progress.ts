// How far a campaign is, from its folder alone: the cases that have rows, its latest start, and its end.
import { readdir, readFile, rm } from "node:fs/promises";
import { join } from "node:path";
import { writeJson } from "../../formats/atomic-file.ts";
import { bucketOf, CASES_PER_BUCKET, type CaseStatus, FILES, parseRowsName, rowsFolder } from "./layout.ts";
import type { Campaign } from "./manifest.ts";

export interface Tally {
  ok: number;
  /** The indices of the cases with a failed row. */
  failed: number[];
}

/** When the campaign was last started or resumed, and how far it was then. */
export interface Start {
  unix_seconds: number;
  cases_done: number;
  /** The value of TEMPORAL_ADDRESS, if there was one. */
  remote_address?: string;
  /** The first release recorded none of these. */
  chirpscan_version?: string;
  threads?: number;
  /** Files of events that were there, by which a worker can tell that it lacks a disk. */
  witness_files?: string[];
}

/** Under the names of `status --json`. `done` counts the failed cases too. */
export interface Progress {
  cases: number;
  done: number;
  ok: number;
  failed: number;
  cases_per_second: number | null;
  seconds_left: number | null;
}

async function tallyBucket(folder: string, bucket: number): Promise<Tally> {
  const statuses = new Map<number, CaseStatus>();
  for (const name of await readdir(rowsFolder(folder, bucket)).catch(() => [])) {
    const shard = parseRowsName(name);
    if (shard && statuses.get(shard.index) !== "ok") statuses.set(shard.index, shard.status);
  }
  const failed = [...statuses.keys()].filter((index) => statuses.get(index) === "failed");
  return { ok: statuses.size - failed.length, failed: failed.sort((a, b) => a - b) };
}

/** A function that counts finished cases by their shards' names. It lists a full bucket only once. */
export function caseCounter({ folder, manifest }: Campaign): () => Promise<Tally> {
  const buckets: Tally[] = [];
  return async () => {
    for (let bucket = 0; bucket <= bucketOf(manifest.cases - 1); bucket++) {
      const known = buckets[bucket];
      const isFull = known && known.ok + known.failed.length === CASES_PER_BUCKET;
      if (!isFull) buckets[bucket] = await tallyBucket(folder, bucket);
    }
    return {
      ok: buckets.reduce((total, { ok }) => total + ok, 0),
      failed: buckets.flatMap(({ failed }) => failed),
    };
  };
}

/** The rate is that since `start`; there is none for a campaign that is not running. */
export function progressOf(cases: number, tally: Tally, start?: Start, unixSeconds = Date.now() / 1000): Progress {
  const done = tally.ok + tally.failed.length;
  const hasRate = start && done > start.cases_done && unixSeconds > start.unix_seconds;
  const rate = hasRate ? (done - start.cases_done) / (unixSeconds - start.unix_seconds) : null;
  return {
    cases,
    done,
    ok: tally.ok,
    failed: tally.failed.length,
    cases_per_second: rate,
    seconds_left: rate === null ? null : (cases - done) / rate,
  };
}

export async function latestStart(folder: string): Promise<Start | undefined> {
  const text = await readFile(join(folder, FILES.latestStart), "utf8").catch(() => undefined);
  return text === undefined ? undefined : JSON.parse(text);
}

/** Also sweeps up the stages that a crash left behind, unless failed cases still have use for theirs. */
export async function markFinished(campaign: Campaign): Promise<void> {
  const { failed } = await caseCounter(campaign)();
  const stages = join(campaign.folder, FILES.stages);
  if (failed.length === 0) await rm(stages, { recursive: true, force: true, maxRetries: 3 });
  await writeJson(join(campaign.folder, FILES.finished), { unix_seconds: Date.now() / 1000 });
}
