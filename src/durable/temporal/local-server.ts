import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdir } from "node:fs/promises";
import { type AddressInfo, connect, createServer } from "node:net";
import { dirname } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";

const LOOPBACK = "127.0.0.1";
const START_SECONDS = 120;
const START_ATTEMPTS = 3;

/**
 * The shell becomes the server, after leaving a guard that reads our pipe. However we end, SIGKILL included, the pipe
 * closes and the guard kills its own process group: no server is orphaned. SQLite has committed all that it answered.
 */
const GUARDED = 'exec 3<&0; (read -r _ <&3; kill -KILL 0) 2>&- & exec "$@"';

const UNSYNCED = ["--sqlite-pragma", "journal_mode=WAL", "--sqlite-pragma", "synchronous=OFF"];

export interface Database {
  path: string;
  /** It need outlive only the server, not a power failure, so it is never synced. */
  isDisposable: boolean;
}

export interface WebPage {
  /** Lists of keywords by which workflows can be found on it. */
  searchAttributes: string[];
}

export interface LocalServer {
  address: string;
  pageUrl?: string;
  /** Rejects if the server has died and cannot be started again. */
  lost: Promise<never>;
  stop(): Promise<void>;
}

interface Ports {
  server: number;
  page?: number;
}

interface Setup {
  binary: string;
  database: Database;
  page?: WebPage;
}

interface ServerProcess {
  ports: Ports;
  exited: Promise<unknown>;
  stop(): Promise<void>;
}

async function freePort(): Promise<number> {
  const probe = createServer().listen(0, LOOPBACK);
  await once(probe, "listening");
  const { port } = probe.address() as AddressInfo;
  await once(probe.close(), "close");
  return port;
}

function isListening(port: number): Promise<boolean> {
  const socket = connect(port, LOOPBACK);
  return once(socket, "connect")
    .then(
      () => true,
      () => false,
    )
    .finally(() => socket.destroy());
}

function commandOf({ binary, database, page }: Setup, ports: Ports): string[] {
  const flags = ["--ip", LOOPBACK, "--port", String(ports.server), "--db-filename", database.path];
  if (database.isDisposable) flags.push(...UNSYNCED);
  if (page) flags.push("--ui-ip", LOOPBACK, "--ui-port", String(ports.page), "--ui-disable-news-fetch");
  else flags.push("--headless");
  for (const name of page?.searchAttributes ?? []) flags.push("--search-attribute", `${name}=KeywordList`);
  return [binary, "server", "start-dev", ...flags, "--log-level", "error"];
}

async function launch(setup: Setup, ports: Ports): Promise<ServerProcess> {
  // In its own process group, so that Ctrl-C reaches us and not the server that we still need.
  const child = spawn("/bin/sh", ["-c", GUARDED, "sh", ...commandOf(setup, ports)], {
    detached: true,
    stdio: ["pipe", "ignore", "pipe"],
  });
  let log = "";
  child.stderr.on("data", (text) => {
    log = `${log}${text}`.slice(-2000);
  });
  let running = true;
  const exited = once(child, "close").finally(() => {
    running = false;
  });
  const stop = async (): Promise<void> => {
    child.stdin.destroy();
    await exited;
  };
  const deadline = Date.now() + 1000 * START_SECONDS;
  while (running && Date.now() < deadline) {
    if (await isListening(ports.server)) return { ports, exited, stop };
    await sleep(40);
  }
  await stop();
  throw new Error(`The Temporal server did not start on ${setup.database.path}: ${log.trim() || "it gave no reason"}`);
}

/** Another program may take a port between our choosing it and the server's opening it. */
async function launchWithRetries(setup: Setup, ports?: Ports): Promise<ServerProcess> {
  for (let attempt = 1; ; attempt++) {
    try {
      return await launch(setup, ports ?? { server: await freePort(), page: setup.page && (await freePort()) });
    } catch (error) {
      if (attempt === START_ATTEMPTS) throw error;
    }
  }
}

/** A server on loopback that lives as long as this process. If it dies, it starts again on its port and database. */
export async function startLocalServer(binary: string, database: Database, page?: WebPage): Promise<LocalServer> {
  await mkdir(dirname(database.path), { recursive: true });
  const setup = { binary, database, page };
  let current = launchWithRetries(setup);
  const { ports } = await current;
  let stopping = false;
  const supervise = async (): Promise<never> => {
    for (;;) {
      await (await current).exited;
      if (stopping) return new Promise<never>(() => {});
      console.error("The local Temporal server died. Starting it again.");
      current = launchWithRetries(setup, ports);
    }
  };
  const lost = supervise();
  // A caller need not be waiting on `lost` at every moment.
  lost.catch(() => {});
  return {
    address: `${LOOPBACK}:${ports.server}`,
    pageUrl: page && `http://${LOOPBACK}:${ports.page}`,
    lost,
    async stop() {
      stopping = true;
      const server = await current.catch(() => undefined);
      await server?.stop();
    },
  };
}
