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

export interface LocalServer {
  address: string;
  /** Rejects if the server has died and cannot be started again. */
  lost: Promise<never>;
  stop(): Promise<void>;
}

interface ServerProcess {
  port: number;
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

async function launch(binary: string, database: Database, port: number): Promise<ServerProcess> {
  const flags = ["--headless", "--ip", LOOPBACK, "--port", String(port), "--db-filename", database.path];
  const command = [
    binary,
    "server",
    "start-dev",
    ...flags,
    ...(database.isDisposable ? UNSYNCED : []),
    "--log-level",
    "error",
  ];
  // In its own process group, so that Ctrl-C reaches us and not the server that we still need.
  const child = spawn("/bin/sh", ["-c", GUARDED, "sh", ...command], {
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
    if (await isListening(port)) return { port, exited, stop };
    await sleep(40);
  }
  await stop();
  throw new Error(`The Temporal server did not start on ${database.path}: ${log.trim() || "it gave no reason"}`);
}

/** Another program may take a port between our choosing it and the server's opening it. */
async function launchWithRetries(binary: string, database: Database, port?: number): Promise<ServerProcess> {
  for (let attempt = 1; ; attempt++) {
    try {
      return await launch(binary, database, port ?? (await freePort()));
    } catch (error) {
      if (attempt === START_ATTEMPTS) throw error;
    }
  }
}

/** A server on loopback that lives as long as this process. If it dies, it starts again on its port and database. */
export async function startLocalServer(binary: string, database: Database): Promise<LocalServer> {
  await mkdir(dirname(database.path), { recursive: true });
  let current = launchWithRetries(binary, database);
  const { port } = await current;
  let stopping = false;
  const supervise = async (): Promise<never> => {
    for (;;) {
      await (await current).exited;
      if (stopping) return new Promise<never>(() => {});
      console.error("The local Temporal server died. Starting it again.");
      current = launchWithRetries(binary, database, port);
    }
  };
  const lost = supervise();
  // A caller need not be waiting on `lost` at every moment.
  lost.catch(() => {});
  return {
    address: `${LOOPBACK}:${port}`,
    lost,
    async stop() {
      stopping = true;
      const server = await current.catch(() => undefined);
      await server?.stop();
    },
  };
}
