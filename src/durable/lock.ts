// One process at a time drives a folder. Its claim is a numbered file in lock/, and only the highest number counts.
// A dead process's claim is outbid and never removed, so two processes that find it at once cannot both win.
import { readFileSync } from "node:fs";
import { access, constants, mkdir, readdir, readFile, rm, stat, utimes, writeFile } from "node:fs/promises";
import { hostname } from "node:os";
import { join } from "node:path";
import { InputError, messageOf } from "../errors.ts";

const RENEW_SECONDS = 5;
/** We cannot ask whether a process lives on another machine: it does if it has renewed its claim this recently. */
const STALE_SECONDS = 60;
/** The field of /proc/PID/stat, counted after the command's name, that holds the start time. */
const START_TIME_FIELD = 19;

export interface LockHolder {
  pid: number;
  host: string;
  /** Tells this process from a later one with its pid, where /proc exists. */
  started?: string;
}

export interface Lock {
  release(): Promise<void>;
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

function livesHere({ pid, started }: LockHolder): boolean {
  if (started !== undefined) return startTimeOf(pid) === started;
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === "EPERM";
  }
}

async function highestClaim(folder: string): Promise<number> {
  const names = await readdir(join(folder, "lock")).catch(() => []);
  return Math.max(0, ...names.map(Number).filter(Number.isInteger));
}

async function livingHolder(path: string): Promise<LockHolder | undefined> {
  const [text, status] = await Promise.all([readFile(path, "utf8"), stat(path)]).catch(() => []);
  if (text === undefined || status === undefined) return undefined;
  const ageSeconds = (Date.now() - status.mtimeMs) / 1000;
  try {
    const holder: LockHolder = JSON.parse(text);
    return (holder.host === hostname() ? livesHere(holder) : ageSeconds < STALE_SECONDS) ? holder : undefined;
  } catch {
    // Its maker is between creating and filling it, or died there.
    return ageSeconds < 1 ? { pid: 0, host: "an unknown machine" } : undefined;
  }
}

/** The living process that drives this folder, if there is one. */
export async function lockHolder(folder: string): Promise<LockHolder | undefined> {
  return livingHolder(join(folder, "lock", String(await highestClaim(folder))));
}

/** Claims the folder, or throws what `refusal` makes of the process that has it. */
export async function lockFolder(folder: string, refusal: (holder: LockHolder) => Error): Promise<Lock> {
  try {
    await mkdir(join(folder, "lock"), { recursive: true });
    await access(join(folder, "lock"), constants.W_OK);
  } catch (error) {
    throw new InputError(`${folder} cannot be written to (${messageOf(error)}). Give a folder that you can write to.`);
  }
  const ourselves: LockHolder = { pid: process.pid, host: hostname(), started: startTimeOf(process.pid) };
  for (;;) {
    const highest = await highestClaim(folder);
    const holder = await livingHolder(join(folder, "lock", String(highest)));
    if (holder) throw refusal(holder);
    const path = join(folder, "lock", String(highest + 1));
    try {
      await writeFile(path, JSON.stringify(ourselves), { flag: "wx" });
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code === "EEXIST") continue;
      throw error;
    }
    const renew = (): Promise<void> => utimes(path, new Date(), new Date()).catch(() => {});
    const renewal = setInterval(renew, 1000 * RENEW_SECONDS).unref();
    return {
      release() {
        clearInterval(renewal);
        return rm(path, { force: true });
      },
    };
  }
}

export function describeHolder({ pid, host }: LockHolder): string {
  return `process ${pid} on ${host}`;
}
