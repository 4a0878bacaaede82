import { hostname } from "node:os";
import { join } from "node:path";
import { Worker, type WorkerOptions } from "@temporalio/worker";
import { PACKAGE_ROOT, VERSION } from "../../installation.ts";
import type { TemporalServer } from "./server.ts";

export const WORKFLOW_BUNDLE = { codePath: join(PACKAGE_ROOT, "dist", "workflow-bundle.js") };

/** A worker with our workflows. Run it with `worker.runUntil(promise)`, which also shuts it down. */
export function createWorker(server: TemporalServer, options: WorkerOptions): Promise<Worker> {
  return Worker.create({
    connection: server.connection,
    namespace: server.namespace,
    identity: `${process.pid}@${hostname()} chirpscan ${VERSION}`,
    workflowBundle: WORKFLOW_BUNDLE,
    // The default grows with the heap limit, to thousands.
    maxCachedWorkflows: 100,
    ...options,
  });
}
