import { watch } from "node:fs";
import { readdir, stat } from "node:fs/promises";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { messageOf } from "../errors.ts";
import { isPAstroName } from "./terrestrial.ts";

/** Hidden and temporary names, under which careful writers build a file, do not match. */
const TRIGGER_NAME = /^[^.].*\.(xml|json)(\.gz)?$/i;
/** Change notices do not cross a network file system, so the folder is also read this often. */
const POLL_MS = 500;
/** A file that is being written sends a stream of notices. */
const SHORTEST_PAUSE_MS = 10;

export interface Arrival {
  path: string;
  arrivedMs: number;
  /** Whether it has stopped changing, so that a fault in it is not just its missing end. */
  settled: boolean;
}

interface Sighting {
  /** Changes whenever the file does. */
  stamp: string;
  sinceMs: number;
  tried: boolean;
  done: boolean;
}

/** Offers each new or changed file at once, and again when it has settled. It never alters the folder. */
export class Inbox {
  private readonly folder: string;
  private readonly settleMs: number;
  private sightings = new Map<string, Sighting>();

  constructor(folder: string, settleSeconds: number) {
    this.folder = folder;
    this.settleMs = 1000 * settleSeconds;
  }

  /** `take` returns whether it has dealt with the file. A file on which it throws is offered again. */
  async serve(
    take: (arrival: Arrival) => Promise<boolean>,
    signal: AbortSignal,
    log: (line: string) => void,
  ): Promise<void> {
    let wake = (): void => {};
    try {
      watch(this.folder, { signal }, () => wake()).on("error", () => {});
    } catch (error) {
      log(`${this.folder} sends no change notices (${messageOf(error)}): reading it every ${POLL_MS} ms.`);
    }
    let faults = new Set<string>();
    while (!signal.aborted) {
      const woken = new Promise<void>((resolve) => {
        wake = resolve;
      });
      const timer = setTimeout(wake, POLL_MS);
      const current = await this.scan(take, signal);
      for (const fault of current) if (!faults.has(fault)) log(`${fault} Trying again.`);
      faults = current;
      await Promise.all([woken, sleep(SHORTEST_PAUSE_MS)]);
      clearTimeout(timer);
    }
  }

  /** Returns what went wrong: the service outlasts a full disk or a lost mount. */
  private async scan(take: (arrival: Arrival) => Promise<boolean>, signal: AbortSignal): Promise<Set<string>> {
    const faults = new Set<string>();
    const present = new Map<string, Sighting>();
    const names = await readdir(this.folder).catch((error): string[] => {
      faults.add(`${this.folder} cannot be read (${error.code}).`);
      return [];
    });
    for (const name of names.filter((name) => TRIGGER_NAME.test(name) && !isPAstroName(name)).sort()) {
      const path = join(this.folder, name);
      const status = await stat(path).catch(() => undefined);
      if (!status?.isFile() || signal.aborted) continue;
      const stamp = `${status.ino} ${status.size} ${status.ctimeMs}`;
      const earlier = this.sightings.get(name);
      const sighting = earlier?.stamp === stamp ? earlier : { stamp, sinceMs: Date.now(), tried: false, done: false };
      present.set(name, sighting);
      const settled = Date.now() - sighting.sinceMs >= this.settleMs;
      if (sighting.done || (sighting.tried && !settled)) continue;
      try {
        // The time of the last change of status, unlike that of the contents, is renewed by a move.
        sighting.done = await take({ path, arrivedMs: Math.min(status.ctimeMs, sighting.sinceMs), settled });
        sighting.tried = true;
      } catch (error) {
        faults.add(`${path} could not be taken in (${(error as NodeJS.ErrnoException).code ?? messageOf(error)}).`);
      }
    }
    this.sightings = present;
    return faults;
  }
}
