// From a file in the inbox to a workflow, a skip or a file set aside: once for each content.

import { createHash } from "node:crypto";
import { existsSync } from "node:fs";
import { readFile, rm, stat } from "node:fs/promises";
import { basename, join } from "node:path";
import { gpsSeconds } from "../detectors/gps-time.ts";
import { detectorEntries } from "../detectors/names.ts";
import { writeShard } from "../durable/shard.ts";
import { InputError } from "../errors.ts";
import { DEFAULT_PRESET, timeWindowOf } from "../follow-up/input.ts";
import { stagesOf } from "../follow-up/stages.ts";
import { writeAtomically } from "../formats/atomic-file.ts";
import { stemOf } from "../formats/companions.ts";
import { readTrigger, type Trigger } from "../formats/trigger.ts";
import { rounded } from "../numerics/rounding.ts";
import { safeName } from "../services/cache.ts";
import { spanNeeded } from "../services/strain-span.ts";
import type { Arrival } from "./inbox.ts";
import type { TriggerJob } from "./job.ts";
import type { WatchLayout } from "./layout.ts";
import type { WatchOptions } from "./options.ts";
import { setAside } from "./outcome.ts";
import { quickSettings, type Request, searches } from "./request.ts";

/** A coinc.xml with SNR series and noise curves has a few megabytes. */
const LARGEST_TRIGGER_BYTES = 2 ** 27;
const DIGEST_DIGITS = 16;
const LONGEST_STEM = 80;

export interface Intake {
  layout: WatchLayout;
  options: WatchOptions;
  /** Does nothing if a workflow with this digest was started before. */
  start(job: TriggerJob, digest: string): Promise<void>;
}

/** A file that cannot be read has no content to know it by, so its path and the reason stand in. */
async function contentsOf(path: string): Promise<Buffer | InputError> {
  try {
    if ((await stat(path)).size <= LARGEST_TRIGGER_BYTES) return await readFile(path);
    return new InputError(`${path}: the file is too large for a trigger. Give one coincidence in each file.`);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "EACCES") throw error;
    return new InputError(`${path}: the service may not read it. Change its permissions.`);
  }
}

function digestOf(contents: Buffer | string): string {
  return createHash("sha256").update(contents).digest("hex").slice(0, DIGEST_DIGITS);
}

/** The name under which this event's first alert was taken in: `name` itself, if this is the first. */
async function firstAlertOf({ graceId, time, binary }: Trigger, name: string, layout: WatchLayout): Promise<string> {
  const mark = layout.seen(`alert-${digestOf(JSON.stringify([graceId, time, binary]))}`);
  if (!existsSync(mark)) await writeAtomically(mark, `${name}\n`);
  return (await readFile(mark, "utf8")).trim();
}

async function reasonToSkip(trigger: Trigger, name: string, { layout, options }: Intake): Promise<string | undefined> {
  if ((trigger.falseAlarmRateHz ?? 0) >= options.farThresholdHz) {
    return `Its false alarm rate, ${rounded(trigger.falseAlarmRateHz ?? 0)} Hz, is not under the threshold.`;
  }
  if (!trigger.alert) return undefined;
  // Else each of our uploads would come back as a trigger, without end.
  if (trigger.alert.isOptimized) return "Its event is itself a follow-up of another trigger.";
  const first = await firstAlertOf(trigger, name, layout);
  return first === name ? undefined : `It is a further alert of the event that was taken in as ${first}.`;
}

async function accept(arrival: Arrival, name: string, copy: string, digest: string, intake: Intake): Promise<void> {
  const { layout, options } = intake;
  const trigger = await readTrigger(copy);
  const reason = await reasonToSkip(trigger, name, intake);
  if (reason) {
    options.onOutcome({ name, file: arrival.path, status: "skipped", reason });
    return rm(layout.work(name), { recursive: true });
  }
  const { settings, channels, noiseFiles } = options;
  const request: Request = { triggerFile: basename(copy), settings, channels, ...noiseFiles };
  await writeShard(layout.work(name, "request.arrow"), request);
  const time = gpsSeconds(trigger.time);
  const [from, to] = spanNeeded(time, trigger.binary);
  const windowSeconds = searches(settings) ? Math.ceil(timeWindowOf(settings)) : 0;
  const job: TriggerJob = {
    name,
    file: arrival.path,
    arrivedMs: arrival.arrivedMs,
    falseAlarmRateHz: trigger.falseAlarmRateHz,
    graceId: trigger.graceId,
    strain: {
      time,
      span: [from - windowSeconds, to + windowSeconds],
      detectors: detectorEntries(trigger.snr).map(([name]) => name),
    },
    stages: stagesOf(settings.preset ?? DEFAULT_PRESET),
    hasFullPosterior: quickSettings(settings) !== settings,
    gracedb: options.gracedb,
  };
  await intake.start(job, digest);
}

/** Returns false for a file that cannot be read yet but may still be growing. */
export async function takeIn(arrival: Arrival, intake: Intake): Promise<boolean> {
  const { layout, options } = intake;
  const contents = await contentsOf(arrival.path);
  const digest = digestOf(contents instanceof InputError ? contents.message : contents);
  if (existsSync(layout.seen(digest))) return true;
  const name = `${safeName(stemOf(arrival.path)).slice(0, LONGEST_STEM)}-${digest.slice(0, 8)}`;
  // Only a copy is read, so that what is checked is what is analysed, whatever the search does to its file.
  const copy = join(layout.work(name, "input"), basename(arrival.path));
  try {
    if (contents instanceof InputError) throw contents;
    await writeAtomically(copy, contents);
    await accept(arrival, name, copy, digest, intake);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const reason = error.message.replaceAll(copy, arrival.path);
    if (arrival.settled) {
      await setAside(layout, name, reason);
      options.onOutcome({ name, file: arrival.path, status: "set-aside", reason });
    }
    await rm(layout.work(name), { recursive: true, force: true });
    if (!arrival.settled) return false;
  }
  await writeAtomically(layout.seen(digest), `${name}\n`);
  return true;
}
