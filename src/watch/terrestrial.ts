// A trigger's own probability of being noise. Only its search can know that, and says it in a p_astro file: beside the
// trigger, or on the trigger's event on GraceDB. The file comes a little after the trigger.
import { existsSync } from "node:fs";
import { readdir, readFile, stat } from "node:fs/promises";
import { basename, dirname, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { z } from "zod";
import { InputError } from "../errors.ts";
import { writeAtomically, writeJson } from "../formats/atomic-file.ts";
import { isCompanion, stemOf } from "../formats/companions.ts";
import { readJson } from "../formats/json.ts";
import { readTerrestrial } from "../formats/p-astro.ts";
import type { GraceDb, NamedFile } from "../services/gracedb.ts";
import { lacksRight } from "../services/gracedb-session.ts";
import type { TriggerJob } from "./job.ts";
import type { WatchLayout } from "./layout.ts";

/** Each trigger of a search may be called coinc.xml in turn, so a file that old or that new is another's. */
const SAME_COINC_SECONDS = 10;
const SAME_EVENT_SECONDS = 1;
const POLL_MS = 500;

const ownSchema = z.object({ format_version: z.literal(1), probability: z.number() });

export function isPAstroName(name: string): boolean {
  return /p_astro\.json$/i.test(name);
}

/** What has been found so far. It is kept, so that the products and the upload cannot differ. */
export async function ownTerrestrial(layout: WatchLayout, job: TriggerJob): Promise<number | undefined> {
  const path = layout.work(job.name, "terrestrial.json");
  return existsSync(path) ? (await readJson(path, ownSchema)).probability : undefined;
}

async function fileBeside({ file, arrivedMs }: TriggerJob): Promise<string | undefined> {
  const stem = stemOf(file);
  const names = await readdir(dirname(file)).catch((): string[] => []);
  for (const name of names.filter((name) => isCompanion(stem, name, "p_astro")).sort()) {
    const path = join(dirname(file), name);
    const status = await stat(path).catch(() => undefined);
    if (status && (stem !== "coinc" || Math.abs(status.ctimeMs - arrivedMs) < 1000 * SAME_COINC_SECONDS)) return path;
  }
  return undefined;
}

export class TerrestrialFinder {
  /** Why a file that was found could not be used. It may be only half written. */
  fault: string | undefined;
  private readonly layout: WatchLayout;
  private readonly job: TriggerJob;

  constructor(layout: WatchLayout, job: TriggerJob) {
    this.layout = layout;
    this.job = job;
  }

  /** Returns whether the probability is known. */
  async lookBeside(): Promise<boolean> {
    if ((await ownTerrestrial(this.layout, this.job)) !== undefined) return true;
    const path = await fileBeside(this.job);
    return path !== undefined && this.keep(path, path);
  }

  /** Looks in both places, at least once, until the probability is known or the deadline has passed. */
  async waitUntil(deadlineMs: number, gracedb: GraceDb, signal: AbortSignal): Promise<void> {
    if (await this.lookBeside()) return;
    const event = await this.ifAllowed(this.searchEvent(gracedb));
    for (;;) {
      if (event && (await this.ifAllowed(this.lookOnEvent(gracedb, event)))) return;
      if (Date.now() >= deadlineMs) return;
      await sleep(POLL_MS, undefined, { signal });
      if (await this.lookBeside()) return;
    }
  }

  /** The trigger's event. Servers number theirs apart, so an id from another server may be a stranger's here. */
  private async searchEvent(gracedb: GraceDb): Promise<{ graceid: string; pipeline: string } | undefined> {
    const { graceId, strain } = this.job;
    const graceid = graceId ?? (await gracedb.findEvent(await this.asCoinc(), strain.time));
    const event = graceid === undefined ? undefined : await gracedb.readEvent(graceid);
    return event && Math.abs(event.gpstime - strain.time) <= SAME_EVENT_SECONDS ? event : undefined;
  }

  private async asCoinc(): Promise<NamedFile> {
    const { name, file } = this.job;
    return { name: "coinc.xml", contents: await readFile(this.layout.work(name, "input", basename(file))) };
  }

  private async lookOnEvent(gracedb: GraceDb, event: { graceid: string; pipeline: string }): Promise<boolean> {
    const names = await gracedb.fileNames(event.graceid);
    const name = [`${event.pipeline.toLowerCase()}.p_astro.json`, "p_astro.json"].find((one) => names.includes(one));
    const contents = name && (await gracedb.readFile(event.graceid, name));
    if (!contents) return false;
    const copy = this.layout.work(this.job.name, "search.p_astro.json");
    await writeAtomically(copy, contents);
    return this.keep(copy, `${name} of ${event.graceid}`);
  }

  private ifAllowed<Value>(answer: Promise<Value>): Promise<Value | undefined> {
    return answer.catch((error) => {
      if (!lacksRight(error)) throw error;
      this.fault = error.message;
      return undefined;
    });
  }

  private async keep(path: string, origin: string): Promise<boolean> {
    try {
      const probability = await readTerrestrial(path);
      await writeJson(this.layout.work(this.job.name, "terrestrial.json"), { format_version: 1, probability });
      this.fault = undefined;
      return true;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.fault = error.message.replaceAll(path, origin);
      return false;
    }
  }
}
