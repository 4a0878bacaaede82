// Looking at a campaign, and stopping it, from another process.
import { existsSync } from "node:fs";
import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import type { WorkflowHandle } from "@temporalio/client";
import { firstReleaseWorkflowIdOf, workflowIdOf } from "../../../src/campaign/running/names.ts";
import { describeProgress } from "../../../src/campaign/running/progress-bar.ts";
import { FILES } from "../../../src/campaign/store/layout.ts";
import type { Campaign } from "../../../src/campaign/store/manifest.ts";
import {
  caseCounter,
  latestStart,
  type Progress,
  progressOf,
  type Start,
} from "../../../src/campaign/store/progress.ts";
import { readRows } from "../../../src/campaign/store/rows.ts";
import { describeHolder, type Holder } from "../../../src/durable/claim.ts";
import { lockHolder } from "../../../src/durable/lock.ts";
import { remoteServerSettings } from "../../../src/durable/temporal/environment.ts";
import type { TemporalServer } from "../../../src/durable/temporal/server.ts";
import { InputError } from "../../../src/errors.ts";
import { printable } from "../../../src/formats/wording.ts";
import { describeWorker, livingWorkers, type WorkerStatus } from "./workers.ts";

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
  /** Those that are alive, while it runs. Null if the server that knows them cannot be asked. */
  workers: WorkerStatus[] | null;
}

type Activity = Pick<Status, "state" | "workers">;

/** Undefined where TEMPORAL_ADDRESS is not set. */
async function askSharedServer<Answer>(ask: (server: TemporalServer) => Promise<Answer>): Promise<Answer | undefined> {
  const settings = remoteServerSettings();
  if (!settings) return undefined;
  const { connectToRemote } = await import("../../../src/durable/temporal/server.ts");
  const server = await connectToRemote(settings);
  return ask(server).finally(() => server.close());
}

/** By name, as the SDK takes long to load and most campaigns have no shared server. */
function unlessNotFound(error: Error): undefined {
  if (error.name !== "WorkflowNotFoundError") throw error;
}

/** On a shared server, a campaign outlives the process that started it. */
async function runningWorkflow({ client }: TemporalServer, campaign: Campaign): Promise<WorkflowHandle | undefined> {
  for (const id of [workflowIdOf(campaign), firstReleaseWorkflowIdOf(campaign)]) {
    const workflow = client.workflow.getHandle(id);
    const description = await workflow.describe().catch(unlessNotFound);
    if (description?.status.name === "RUNNING") return workflow;
  }
  return undefined;
}

/** With its own server, the process that drives a campaign is its one worker. */
function ownWorker({ host, pid }: Holder, { manifest }: Campaign, start?: Start): WorkerStatus {
  const version = start?.chirpscan_version ?? manifest.chirpscan_version;
  return { host, pid, chirpscan_version: version, threads: start?.threads ?? null, problem: null };
}

async function activityOf(campaign: Campaign, start?: Start): Promise<Activity> {
  const { folder, manifest } = campaign;
  const workersOn = (server: TemporalServer): Promise<WorkerStatus[]> =>
    livingWorkers(server, { folder, id: manifest.id, release: start?.chirpscan_version });
  const holder = await lockHolder(folder);
  if (holder && !start?.remote_address) return { state: "running", workers: [ownWorker(holder, campaign, start)] };
  if (holder) return { state: "running", workers: (await askSharedServer(workersOn).catch(() => null)) ?? null };
  if (existsSync(join(folder, FILES.finished))) return { state: "finished", workers: [] };
  const workers = await askSharedServer(
    async (server) => (await runningWorkflow(server, campaign)) && workersOn(server),
  );
  return workers ? { state: "running", workers } : { state: "stopped", workers: [] };
}

export async function statusOf(campaign: Campaign): Promise<Status> {
  const { folder, manifest } = campaign;
  const start = await latestStart(folder);
  const { state, workers } = await activityOf(campaign, start);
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
    ...progressOf(manifest.cases, tally, state === "running" ? start : undefined),
    failures,
    workers,
  };
}

function describeWorkers(workers: Status["workers"]): string[] {
  if (!workers) return ["To list the workers, TEMPORAL_ADDRESS must name the campaign's server, and that must answer."];
  if (workers.length === 0) return ['No worker is alive. Start one with "chirpscan worker".'];
  return [`${workers.length} worker(s) alive:`, ...workers.map((worker) => `  ${describeWorker(worker)}`)];
}

export function describeStatus(status: Status): string[] {
  const unlisted = status.failed - status.failures.length;
  return [
    `${printable(status.name)}: ${status.state}, ${describeProgress(status)}`,
    ...status.failures.map(({ id, error }) => `  ${printable(id)} failed: ${printable(error, 1000)}`),
    ...(unlisted > 0 ? [`  and ${unlisted} more: see the column "error".`] : []),
    ...(status.state === "running" ? describeWorkers(status.workers) : []),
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
  const ranRemotely = await askSharedServer(async (server) => {
    const workflow = await runningWorkflow(server, campaign);
    await workflow?.terminate("cancelled").catch(unlessNotFound);
    return workflow !== undefined;
  });
  return ranRemotely || holder !== undefined;
}
