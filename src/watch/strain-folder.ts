import { readdir, stat } from "node:fs/promises";
import { basename, join } from "node:path";
import type { FileOf } from "../candidate-files/files.ts";
import { gpsSeconds } from "../detectors/gps-time.ts";
import { type ByDetector, DETECTOR_NAMES, type DetectorName, isDetectorName } from "../detectors/names.ts";
import { InputError } from "../errors.ts";
import { readStrain } from "../formats/strain/read.ts";
import { LONGEST_SECONDS } from "../services/strain-span.ts";
import { strainEnd } from "../signal/series.ts";
import type { StrainNeed } from "./job.ts";

const STRAIN_NAME = /^[^.].*\.(gwf|hdf5?|h5|np[yz]|txt(\.gz)?)$/i;
/** LIGO-T010150: site, description, GPS start and duration, as in H-H1_llhoft-1214714160-4.gwf. */
const CONVENTIONAL_NAME = /^[A-Z]-([A-Z]\d|CE)[^-]*-(\d{9,10})-(\d+)\./;
/** Triggers that wait together share one reading of the folder. */
const LISTING_LIFE_MS = 50;
const ROUNDING_SECONDS = 1e-3;
/** A detector whose data ended longer than this before the signal is taken to be down, not late. */
const LONGEST_LAG_SECONDS = 30;

export interface Stretch {
  path: string;
  detector: DetectorName;
  start: number;
  end: number;
}

export interface StrainChoice {
  /** Of the detectors that have data at the trigger's time. */
  files: FileOf[];
  /** The detectors whose data are incomplete, and may still come. */
  awaited: DetectorName[];
}

/** How far the stretches reach without a break, from `start`. */
function reach(stretches: Stretch[], start: number): number {
  const extend = (end: number, next: Stretch): number =>
    next.start <= end + ROUNDING_SECONDS ? Math.max(end, next.end) : end;
  return stretches.toSorted((a, b) => a.start - b.start).reduce(extend, start);
}

/**
 * Waits for the trigger's own detectors, and for any other that was observing during the signal. Files that start
 * after the span are left out: the newest is always half written, and the result must not depend on when we look.
 */
export function chooseStrain(stretches: Stretch[], { time, span: [from, to], detectors }: StrainNeed): StrainChoice {
  const choice: StrainChoice = { files: [], awaited: [] };
  for (const detector of DETECTOR_NAMES) {
    const own = stretches.filter(
      (one) => one.detector === detector && one.start < to && one.end > time - LONGEST_SECONDS,
    );
    if (!detectors.includes(detector) && !own.some(({ end }) => end > from - LONGEST_LAG_SECONDS)) continue;
    // Data arrive in order, so what is missing before the first file will never come.
    const first = own.reduce((earliest, { start }) => Math.min(earliest, start), time);
    if (reach(own, Math.max(from, first)) < to - ROUNDING_SECONDS) choice.awaited.push(detector);
    const hasTime = own.some(({ start, end }) => start <= time && time < end);
    if (hasTime) choice.files.push(...own.map(({ path }) => ({ detector, path })));
  }
  return choice;
}

/** The strain files in a folder and below it. One whose name does not say what it holds is read to find out. */
export class StrainFolder {
  readonly folder: string;
  private readonly channels: ByDetector<string> | undefined;
  private inspected = new Map<string, Stretch[]>();
  private listing: Promise<Stretch[]> | undefined;

  constructor(folder: string, channels: ByDetector<string> | undefined) {
    this.folder = folder;
    this.channels = channels;
  }

  stretches(): Promise<Stretch[]> {
    const expire = (): void => {
      this.listing = undefined;
    };
    this.listing ??= this.list().finally(() => setTimeout(expire, LISTING_LIFE_MS));
    return this.listing;
  }

  private async list(): Promise<Stretch[]> {
    const stretches: Stretch[] = [];
    const inspected = new Map<string, Stretch[]>();
    const entries = await readdir(this.folder, { recursive: true }).catch((): string[] => []);
    for (const path of entries.sort().map((entry) => join(this.folder, entry))) {
      const name = basename(path);
      if (!STRAIN_NAME.test(name)) continue;
      const [, detector = "", start, seconds] = CONVENTIONAL_NAME.exec(name) ?? [];
      if (isDetectorName(detector)) {
        stretches.push({ path, detector, start: Number(start), end: Number(start) + Number(seconds) });
        continue;
      }
      const status = await stat(path).catch(() => undefined);
      const stamp = `${path} ${status?.size} ${status?.ctimeMs}`;
      const found = this.inspected.get(stamp) ?? (await this.inspect(path));
      inspected.set(stamp, found);
      stretches.push(...found);
    }
    this.inspected = inspected;
    return stretches;
  }

  /** Nothing, for a file that is half written or holds something else. */
  private async inspect(path: string): Promise<Stretch[]> {
    try {
      const series = await readStrain([{ path }], { channels: this.channels });
      return series.map((one) => ({
        path,
        detector: one.detector,
        start: gpsSeconds(one.start),
        end: gpsSeconds(strainEnd(one)),
      }));
    } catch (error) {
      if (error instanceof InputError) return [];
      throw error;
    }
  }
}
