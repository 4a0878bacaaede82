// Looking at a campaign, and stopping it, from another process.
import { existsSync } from "node:fs";
import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import type { WorkflowHandle } from "@temporalio/client";
import { workflowIdOf } from "../../src/campaign/running/plan.ts";
import { describeProgress } from "../../src/campaign/running/progress-bar.ts";
import { FILES } from "../../src/campaign/store/layout.ts";
import type { Campaign } from "../../src/campaign/store/manifest.ts";
import { caseCounter, latestStart, type Progress, progressOf } from "../../src/campaign/store/progress.ts";
import { readRows } from "../../src/campaign/store/rows.ts";
import { describeHolder, lockHolder } from "../../src/durable/lock.ts";
import { remoteServerSettings } from "../../src/durable/temporal/environment.ts";
import { InputError } from "../../src/errors.ts";
import { printable } from "../../src/formats/wording.ts";

const MOST_FAILURES_LISTED = 10;
/** Longer than a dead process on another machine keeps its claim on the folder. */
const CANCEL_SECONDS = 90;

/** What `status --json` prints. */
export interface Status extends Progress {
  format_version: 1;
  name: string;
  state: "running" | "stopped" | "finished";
  seed: number;
  chirpscan_version: string;
  /** The first few failed cases. */
  failures: { id: string; error: string }[];
}

/** On the server of TEMPORAL_ADDRESS, a campaign outlives the process that started it. Says whether it runs there. */
async function whenRunningRemotely(campaign: Campaign, act?: (workflow: WorkflowHandle) => unknown): Promise<boolean> {
  const settings = remoteServerSettings();
  if (!settings) return false;
  const { WorkflowNotFoundError } = await import("@temporalio/common");
  const { connectToRemote } = await import("../../src/durable/temporal/server.ts");
  const server = await connectToRemote(settings);
  try {
    const workflow = server.client.workflow.getHandle(workflowIdOf(campaign));
    if ((await workflow.describe()).status.name !== "RUNNING") return false;
    await act?.(workflow);
    return true;
  } catch (error) {
    if (error instanceof WorkflowNotFoundError) return false;
    throw error;
  } finally {
    await server.close();
  }
}

async function stateOf(campaign: Campaign): Promise<Status["state"]> {
  if (await lockHolder(campaign.folder)) return "running";
  if (existsSync(join(campaign.folder, FILES.finished))) return "finished";
  return (await whenRunningRemotely(campaign)) ? "running" : "stopped";
}

export async function statusOf(campaign: Campaign): Promise<Status> {
  const { folder, manifest } = campaign;
  const state = await stateOf(campaign);
  const tally = await caseCounter(campaign)();
  const failures = tally.failed.slice(0, MOST_FAILURES_LISTED).flatMap((index) => {
    const row = readRows(folder, index)?.rows.find(({ status }) => status === "failed");
    return row ? [{ id: String(row.id), error: String(row.error) }] : [];
  });
  return {
    format_version: 1,
    name: manifest.name,
    state,
    seed: manifest.seed,
    chirpscan_version: manifest.chirpscan_version,
    ...progressOf(manifest.cases, tally, state === "running" ? await latestStart(folder) : undefined),
    failures,
  };
}

export function describeStatus(status: Status): string[] {
  const unlisted = status.failed - status.failures.length;
  return [
    `${printable(status.name)}: ${status.state}, ${describeProgress(status)}`,
    ...status.failures.map(({ id, error }) => `  ${printable(id)} failed: ${printable(error, 1000)}`),
    ...(unlisted > 0 ? [`  and ${unlisted} more: see the column "error".`] : []),
  ];
}

/** Returns when the campaign has stopped. False if it was not running. */
export async function cancelCampaign(campaign: Campaign): Promise<boolean> {
  const { folder } = campaign;
  const holder = await lockHolder(folder);
  if (holder) {
    // A file reaches a process on another machine too, whose own server we could not.
    await writeFile(join(folder, FILES.stopRequest), "");
    const deadline = Date.now() + 1000 * CANCEL_SECONDS;
    while (await lockHolder(folder)) {
      if (Date.now() > deadline) throw new InputError(`${folder}: ${describeHolder(holder)} does not stop. Kill it.`);
      await sleep(100);
    }
  }
  if (existsSync(join(folder, FILES.finished))) return false;
  const address = (await latestStart(folder))?.remote_address;
  if (!holder && address && !remoteServerSettings()) {
    throw new InputError(`${folder} was started on the server ${address}, and may run there. Set TEMPORAL_ADDRESS.`);
  }
  const ranRemotely = await whenRunningRemotely(campaign, (workflow) => workflow.terminate("cancelled"));
  return ranRemotely || holder !== undefined;
}
