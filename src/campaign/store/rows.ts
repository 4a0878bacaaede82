// A case's rows, in one shard. A case is done exactly when that shard is whole.
import { rmSync } from "node:fs";
import { readShard, writeShard } from "../../durable/shard.ts";
import type { ReferencePair } from "../../report/campaign/input.ts";
import type { Batch, LanePosition } from "../running/payloads.ts";
import type { Row } from "./columns.ts";
import { rowsPath, stagesFolder } from "./layout.ts";
import { type Arm, type Campaign, type ListedCase, listedCase } from "./manifest.ts";

/** Bounds the time of one look through a lane's finished cases. */
const MOST_CASES_SCANNED = 1000;

export interface CaseRows {
  rows: Row[];
  /** For the report's mosaic. */
  references: ReferencePair[];
}

export function readRows(folder: string, index: number): CaseRows | undefined {
  return readShard(rowsPath(folder, index, "ok")) ?? readShard(rowsPath(folder, index, "failed"));
}

/** The first rows to be stored stay: an attempt that timed out may still be running beside its retry. */
export async function storeRows(folder: string, index: number, caseRows: CaseRows): Promise<void> {
  if (readRows(folder, index)) return;
  const isOk = caseRows.rows.every((row) => row.status === "ok");
  await writeShard(rowsPath(folder, index, isOk ? "ok" : "failed"), caseRows);
  // A failed case keeps its stages, for `resume` to go on from.
  if (!isOk) return;
  rmSync(stagesFolder(folder, index), { recursive: true, force: true, maxRetries: 3 });
}

export function failedRow({ id, group }: ListedCase, arm: Arm, error: string): Row {
  return { id, group, ...arm, status: "failed", error };
}

export async function storeFailure(campaign: Campaign, index: number, error: string): Promise<void> {
  const listed = await listedCase(campaign, index);
  const rows = campaign.manifest.arms.map((arm) => failedRow(listed, arm, error));
  await storeRows(campaign.folder, index, { rows, references: [] });
}

/** A lane's next few cases that have no rows. */
export function nextBatchOf({ plan, next }: LanePosition): Batch {
  const cases: number[] = [];
  const end = Math.min(plan.caseCount, next + MOST_CASES_SCANNED * plan.laneCount);
  let index = next;
  for (; index < end && cases.length < plan.batchSize; index += plan.laneCount) {
    if (!readRows(plan.campaign.folder, index)) cases.push(index);
  }
  return { cases, next: index };
}
