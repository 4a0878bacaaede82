// How workers say that they are alive, and how they fare, through the server alone. A server remembers who has lately
// polled a task queue. So they poll a queue that never has a task, and give their statement as their identity. That
// needs no shared disk, and adds to no history.
import { setTimeout as sleep } from "node:timers/promises";
import type { ServerSettings } from "./environment.ts";
import type { TemporalServer } from "./server.ts";

const REPEAT_SECONDS = 4;
/** A statement that was not repeated for this long is withdrawn, or its worker is gone. */
const STANDS_SECONDS = 15;

/** Values of Temporal's TaskQueueKind and TaskQueueType. */
const STICKY_KIND = 2;
const WORKFLOW_TYPE = 1;

/** Sticky, since a server splits any other queue into partitions, and describes only the first. */
function rollOf(taskQueue: string): { name: string; kind: number } {
  return { name: `${taskQueue}-roll-call`, kind: STICKY_KIND };
}

/** Repeats what `statements` gives, each of at most 1,000 bytes, until `signal` aborts. It never rejects. */
export async function answerRollCall(
  { namespace, ...settings }: ServerSettings,
  taskQueue: string,
  statements: () => string[],
  signal: AbortSignal,
): Promise<void> {
  const { Connection } = await import("@temporalio/client");
  // The worker's own connection cannot end a poll. It ignores HTTPS_PROXY, and so must this one.
  const connection = Connection.lazy({ ...settings, channelArgs: { "grpc.enable_http_proxy": 0 } });
  const state = (identity: string): Promise<unknown> =>
    connection.workflowService.pollWorkflowTaskQueue({ namespace, taskQueue: rollOf(taskQueue), identity });
  while (!signal.aborted) {
    const round = new AbortController();
    const polls = Promise.allSettled(
      statements().map((statement) =>
        connection.withDeadline(Date.now() + 60_000, () =>
          connection.withAbortSignal(round.signal, () => state(statement)),
        ),
      ),
    );
    await sleep(1000 * REPEAT_SECONDS, undefined, { signal }).catch(() => {});
    round.abort();
    await polls;
  }
  await connection.close();
}

/** The identities that have polled a queue for workflow tasks within the last `seconds`. */
export async function recentPollers(
  { connection, namespace }: TemporalServer,
  taskQueue: { name: string; kind?: number },
  seconds: number,
): Promise<string[]> {
  const request = { namespace, taskQueue, taskQueueType: WORKFLOW_TYPE };
  const { pollers } = await connection.workflowService.describeTaskQueue(request);
  const since = Date.now() / 1000 - seconds;
  const recent = pollers.filter(({ lastAccessTime }) => Number(lastAccessTime?.seconds ?? 0) > since);
  return recent.map(({ identity }) => identity ?? "");
}

/** The statements that stand. */
export function callRoll(server: TemporalServer, taskQueue: string): Promise<string[]> {
  return recentPollers(server, rollOf(taskQueue), STANDS_SECONDS);
}
