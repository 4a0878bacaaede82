// A claim is a small file that names a process, which touches it for as long as it holds it. One that is left over
// shows that its process died.
import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { readFile, stat, utimes } from "node:fs/promises";
import { hostname } from "node:os";

const RENEW_SECONDS = 5;
/** We cannot ask whether a process lives on another machine: it does if it has renewed its claim this recently. */
const STALE_SECONDS = 60;
/** The field of /proc/PID/stat, counted after the command's name, that holds the start time. */
const START_TIME_FIELD = 19;

export interface Holder {
  pid: number;
  host: string;
  /** Tells this process from a later one with its pid, where /proc exists. */
  started?: string;
}

export interface FoundClaim {
  holder: Holder;
  /** `frozen`: its process is there, on this machine, but has stopped renewing it. */
  state: "alive" | "frozen" | "dead";
}

export interface Claim {
  release(): void;
}

/** Undefined for a process that has ended, zombies included, and where there is no /proc. */
function startTimeOf(pid: number): string | undefined {
  try {
    const line = readFileSync(`/proc/${pid}/stat`, "utf8");
    const fields = line.slice(line.lastIndexOf(")") + 2).split(" ");
    return fields[0] === "Z" ? undefined : fields[START_TIME_FIELD];
  } catch {
    return undefined;
  }
}

export const THIS_PROCESS: Holder = { pid: process.pid, host: hostname(), started: startTimeOf(process.pid) };

function livesHere({ pid, started }: Holder): boolean {
  if (started !== undefined) return startTimeOf(pid) === started;
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === "EPERM";
  }
}

/** Undefined where there is none. */
export async function readClaim(path: string): Promise<FoundClaim | undefined> {
  // In this order, since opening a file makes a network file system ask for its times afresh.
  const text = await readFile(path, "utf8").catch(() => undefined);
  const status = text === undefined ? undefined : await stat(path).catch(() => undefined);
  if (text === undefined || status === undefined) return undefined;
  const ageSeconds = (Date.now() - status.mtimeMs) / 1000;
  try {
    const holder: Holder = JSON.parse(text);
    const isRenewed = ageSeconds < STALE_SECONDS;
    if (holder.host !== THIS_PROCESS.host) return { holder, state: isRenewed ? "alive" : "dead" };
    if (!livesHere(holder)) return { holder, state: "dead" };
    return { holder, state: isRenewed ? "alive" : "frozen" };
  } catch {
    // Its maker is between creating and filling it, or died there.
    return { holder: { pid: 0, host: "an unknown machine" }, state: ageSeconds < 1 ? "alive" : "dead" };
  }
}

/** Undefined if another process made this file first. */
export function makeClaim(path: string): Claim | undefined {
  try {
    writeFileSync(path, JSON.stringify(THIS_PROCESS), { flag: "wx" });
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "EEXIST") return undefined;
    throw error;
  }
  const renew = (): Promise<void> => utimes(path, new Date(), new Date()).catch(() => {});
  const renewal = setInterval(renew, 1000 * RENEW_SECONDS).unref();
  return {
    release() {
      clearInterval(renewal);
      rmSync(path, { force: true });
    },
  };
}

export function describeHolder({ pid, host }: Holder): string {
  return `process ${pid} on ${host}`;
}
