// What workflows and activities pass to each other. Payloads hold paths and indices, never arrays of results.
import type { StageName } from "../../follow-up/results.ts";

export interface CampaignRef {
  /** An absolute path, the same on every worker's machine. */
  folder: string;
  /** Tells this campaign from an earlier one at the same path. */
  id: string;
}

export interface CaseRef {
  campaign: CampaignRef;
  index: number;
}

/** One stage of every case. An arm is one preset with one waveform: it gives each case one row. */
export interface Step {
  stage: StageName;
  /** The arms that need this stage. It runs once, with the settings of the first. */
  arms: number[];
}

export interface CampaignPlan {
  campaign: CampaignRef;
  caseCount: number;
  armCount: number;
  steps: Step[];
  laneCount: number;
  /** How many cases a lane runs before it continues as new. */
  batchSize: number;
}

/** A lane owns the cases `next`, `next + laneCount`, `next + 2 laneCount`, ... */
export interface LanePosition {
  plan: CampaignPlan;
  next: number;
}

export interface Batch {
  cases: number[];
  /** Where the lane goes on. */
  next: number;
}

/** For each arm, why it failed, or null. */
export type ArmErrors = (string | null)[];

/** The type of the failure with which a worker that is shutting down answers. */
export type WorkerStopping = "WorkerStopping";
