// What workflows and activities pass to each other. Payloads hold paths and indices, never arrays of results.
import type { StageName } from "../../follow-up/results.ts";

export interface CampaignRef {
  /** An absolute path, the same on every worker's machine. */
  folder: string;
  /** Tells this campaign from an earlier one at the same path. */
  id: string;
  /** The chirpscan that started this run, and that its workers must be. The first release named none. */
  release?: string;
}

export interface CaseRef {
  campaign: CampaignRef;
  index: number;
  /** Its id, as Temporal's page shows it. */
  label?: string;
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
  /** The server knows the search attribute of cases. */
  isSearchable?: boolean;
}

/** A lane owns the cases `next`, `next + laneCount`, `next + 2 laneCount`, ... */
export interface LanePosition {
  plan: CampaignPlan;
  next: number;
  /** Of the case `next`, if the lane moved in the middle of it. */
  errors?: ArmErrors;
  /** How often in a row an unfit worker has handed the lane back. */
  refusals?: number;
}

export interface Batch {
  cases: number[];
  labels?: string[];
  /** Where the lane goes on. */
  next: number;
}

/** For each arm, why it failed, or null. */
export type ArmErrors = (string | null)[];

/** A task that is not done: it runs, or it waits for a thread or for another worker that has it. */
export interface NotYet {
  notYet: "running" | "waiting";
}

/** The failures that workflows tell from the rest. With the first two, a worker hands its work back. */
export type FailureType = "WorkerStopping" | "WorkerUnfit" | "WorkersDied";

/** The name of the search attribute that holds the cases of a lane's batch. */
export type CaseAttribute = "CaseId";
