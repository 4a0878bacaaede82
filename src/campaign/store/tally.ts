import { readdir } from "node:fs/promises";
import { bucketOf, CASES_PER_BUCKET, type CaseStatus, parseRowsName, rowsFolder } from "./layout.ts";
import type { Campaign } from "./manifest.ts";

export interface Tally {
  ok: number;
  /** The indices of the cases with a failed row. */
  failed: number[];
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
