// What passes between the workflow of one trigger and its activities.
import type { DetectorName } from "../detectors/names.ts";
import type { StageName } from "../follow-up/results.ts";
import type { GraceDbTarget } from "../services/gracedb.ts";

/** In GPS seconds. */
export interface StrainNeed {
  time: number;
  span: [number, number];
  /** Those in which the search saw the signal. */
  detectors: DetectorName[];
}

/** One trigger. Its data and settings are on the disk under `name`, and the token is never part of it. */
export interface TriggerJob {
  name: string;
  file: string;
  arrivedMs: number;
  /** The search's, which our triggers keep: a follow-up does not assess significance. */
  falseAlarmRateHz?: number;
  /** The search's event on GraceDB, if the file names it. */
  graceId?: string;
  strain: StrainNeed;
  stages: StageName[];
  /** The stages give the quick answer, and the posterior with higher modes then takes its place. */
  hasFullPosterior?: boolean;
  gracedb?: GraceDbTarget;
}

export interface TriggerReport {
  endedMs: Record<string, number>;
  graceids: string[];
  error?: string;
  uploadError?: string;
}
