// The workers of a shared server: what each says of itself, and the list that `status` makes of it.
import { z } from "zod";
import { whyWrongRelease } from "../../../src/campaign/running/fitness.ts";
import type { CampaignRef } from "../../../src/campaign/running/payloads.ts";
import { sayAboveProgress } from "../../../src/campaign/running/progress-bar.ts";
import { describeHolder, THIS_PROCESS } from "../../../src/durable/claim.ts";
import { campaignTaskQueue, firstReleaseTaskQueue } from "../../../src/durable/temporal/environment.ts";
import { callRoll, recentPollers } from "../../../src/durable/temporal/roll-call.ts";
import type { TemporalServer } from "../../../src/durable/temporal/server.ts";
import { printable } from "../../../src/formats/wording.ts";
import { VERSION } from "../../../src/installation.ts";

/** A refusal is told this long after the last one, unless the worker has served the campaign since. */
const REFUSAL_SECONDS = 3600;
/** Leaves room for the rest of a statement. */
const LONGEST_REASON_BYTES = 600;
/** An idle worker's poll lasts a minute. */
const POLLS_AGAIN_SECONDS = 75;

const FIRST_RELEASE = "0.1.0";

/** Workers of every release read this, so it may only gain keys. */
const statementSchema = z.object({
  host: z.string(),
  pid: z.number(),
  chirpscan_version: z.string(),
  threads: z.number().nullable(),
  refusal: z.object({ campaign: z.string(), reason: z.string() }).optional(),
});
type Statement = z.output<typeof statementSchema>;

/** Under the names of `status --json`. */
export interface WorkerStatus extends Omit<Statement, "refusal"> {
  /** Why it does not work on this campaign. */
  problem: string | null;
}

/** What this process says of itself, on stderr and in the roll call. */
export class OwnStatements {
  private readonly refusals = new Map<string, { reason: string; atMs: number }>();

  constructor(private readonly threads: number) {}

  noteRefusal({ id, folder }: CampaignRef, reason: string): void {
    if (this.refusals.get(id)?.reason !== reason) {
      sayAboveProgress(`This worker hands the work of ${folder} back. ${reason}`);
    }
    this.refusals.set(id, { reason, atMs: Date.now() });
  }

  noteServed({ id }: CampaignRef): void {
    this.refusals.delete(id);
  }

  all(): string[] {
    const { host, pid } = THIS_PROCESS;
    const presence: Statement = { host, pid, chirpscan_version: VERSION, threads: this.threads };
    const statements = [presence];
    for (const [campaign, { reason, atMs }] of this.refusals) {
      const shortened = Buffer.from(reason).toString("utf8", 0, LONGEST_REASON_BYTES);
      if (Date.now() - atMs > 1000 * REFUSAL_SECONDS) this.refusals.delete(campaign);
      else statements.push({ ...presence, refusal: { campaign, reason: shortened } });
    }
    return statements.map((statement) => JSON.stringify(statement));
  }
}

/** None for a poller that is not ours. */
function parseStatement(identity: string): Statement[] {
  try {
    return [statementSchema.parse(JSON.parse(identity))];
  } catch {
    return [];
  }
}

/** They answer no roll call, but poll their queue under the SDK's own name for them, PID@HOST. */
async function firstReleaseWorkers(server: TemporalServer, release: string | undefined): Promise<WorkerStatus[]> {
  const identities = await recentPollers(server, { name: firstReleaseTaskQueue() }, POLLS_AGAIN_SECONDS);
  const problem = release ? `It runs an earlier chirpscan than the campaign's ${release}. Install that there.` : null;
  return identities.flatMap((identity) => {
    const [, pid, host] = /^(\d+)@(\S+)$/.exec(identity) ?? [];
    return host ? [{ host, pid: Number(pid), chirpscan_version: FIRST_RELEASE, threads: null, problem }] : [];
  });
}

export async function livingWorkers(server: TemporalServer, { id, release }: CampaignRef): Promise<WorkerStatus[]> {
  const workers = new Map<string, WorkerStatus>();
  for (const { refusal, ...worker } of (await callRoll(server, campaignTaskQueue())).flatMap(parseStatement)) {
    const name = describeHolder(worker);
    const known = workers.get(name)?.problem ?? whyWrongRelease(worker.chirpscan_version, release) ?? null;
    workers.set(name, { ...worker, problem: refusal?.campaign === id ? refusal.reason : known });
  }
  const all = [...workers.values(), ...(await firstReleaseWorkers(server, release))];
  return all.sort((a, b) => a.host.localeCompare(b.host) || a.pid - b.pid);
}

export function describeWorker(worker: WorkerStatus): string {
  const { threads, problem } = worker;
  const name = printable(describeHolder(worker), 100);
  if (problem) return `${name} does no work on this campaign. ${printable(problem, 1000)}`;
  return threads === null ? name : `${name}, with ${threads} thread(s)`;
}
