import { setTimeout as sleep } from "node:timers/promises";
import { Client } from "@temporalio/client";
import { NativeConnection } from "@temporalio/worker";
import { InputError, messageOf } from "../../errors.ts";
import { ensureTemporalBinary } from "./binary.ts";
import { remoteServerSettings, type ServerSettings } from "./environment.ts";
import { startLocalServer, type WebPage } from "./local-server.ts";
import { temporalRuntime } from "./runtime.ts";

const READY_ATTEMPTS = 200;
/** What the server's frontend answers until it has started. */
const STILL_STARTING = "not healthy yet";
/** A value of Temporal's IndexedValueType. */
const KEYWORD_LIST_TYPE = 7;

export interface TemporalServer {
  client: Client;
  connection: NativeConnection;
  address: string;
  namespace: string;
  /** Which server this is and where its binary came from, as a phrase. */
  description: string;
  /** Of its web page, if we serve one. */
  pageUrl?: string;
  /** Rejects if our own server has died and cannot be started again. */
  lost: Promise<never>;
  /** Disconnects, and stops the server if we started it. Stop its workers first. */
  close(): Promise<void>;
}

async function connectTo({ address, namespace, apiKey, tls }: ServerSettings): Promise<TemporalServer> {
  temporalRuntime();
  const connection = await NativeConnection.connect({ address, apiKey, tls });
  try {
    await connection.workflowService.describeNamespace({ namespace });
  } catch (error) {
    await connection.close();
    throw error;
  }
  return {
    client: new Client({ connection, namespace }),
    connection,
    address,
    namespace,
    description: `the server at ${address}, namespace ${namespace}`,
    lost: new Promise<never>(() => {}),
    close: () => connection.close(),
  };
}

/** A new server opens its port a moment before it answers. `mayPass` says which refusals are worth the wait. */
async function connectWhenReady(
  settings: ServerSettings,
  mayPass: (error: unknown) => boolean,
): Promise<TemporalServer> {
  for (let attempt = 1; ; attempt++) {
    try {
      return await connectTo(settings);
    } catch (error) {
      if (attempt === READY_ATTEMPTS || !mayPass(error)) throw error;
      await sleep(100);
    }
  }
}

/** It waits for a server that says it is starting. Any other refusal is reported at once. */
export async function connectToRemote(settings: ServerSettings): Promise<TemporalServer> {
  try {
    return await connectWhenReady(settings, (error) => messageOf(error).includes(STILL_STARTING));
  } catch (error) {
    // The SDK's core spells out a whole nested Rust value, with the words that matter innermost.
    const cause = /message: "([^"]+)"/.exec(messageOf(error))?.[1] ?? messageOf(error);
    throw new InputError(
      `TEMPORAL_ADDRESS: cannot use ${settings.address}, namespace ${settings.namespace} (${cause}). ` +
        "Check that the server runs, and TEMPORAL_NAMESPACE, TEMPORAL_API_KEY and TEMPORAL_TLS.",
    );
  }
}

/** For a server that we have just started, which can refuse only because it is not ready. */
export function connectToLocal(address: string): Promise<TemporalServer> {
  return connectWhenReady({ address, namespace: "default" }, () => true);
}

/** The server that TEMPORAL_ADDRESS names, or else our own on loopback, with its database at `databasePath`. */
export async function openTemporal(
  databasePath: string,
  { isDisposable = false, page }: { isDisposable?: boolean; page?: WebPage } = {},
): Promise<TemporalServer> {
  const remote = remoteServerSettings();
  if (remote) return connectToRemote(remote);
  const binary = await ensureTemporalBinary();
  const local = await startLocalServer(binary.path, { path: databasePath, isDisposable }, page);
  const connected = await connectToLocal(local.address).catch(async (error) => {
    await local.stop();
    throw error;
  });
  return {
    ...connected,
    description: `a local server at ${local.address} (${binary.path}, from ${binary.origin})`,
    pageUrl: local.pageUrl,
    lost: local.lost,
    close: () => connected.close().finally(local.stop),
  };
}

/** A workflow that sets a search attribute which its server lacks is stuck. Not every user may ask: that counts as no. */
export async function hasKeywordList({ connection, namespace }: TemporalServer, name: string): Promise<boolean> {
  const known = await connection.operatorService.listSearchAttributes({ namespace }).catch(() => undefined);
  return known?.customAttributes[name] === KEYWORD_LIST_TYPE;
}
