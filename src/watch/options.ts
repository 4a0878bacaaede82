import type { CandidateFiles } from "../candidate-files/files.ts";
import type { Settings } from "../follow-up/input.ts";
import type { GraceDbTarget } from "../services/gracedb.ts";
import type { Outcome } from "./outcome.ts";

export interface WatchOptions {
  inbox: string;
  strainFolder: string;
  out: string;
  settings: Settings;
  channels: CandidateFiles["channels"];
  noiseFiles: Pick<CandidateFiles, "psd" | "asd">;
  farThresholdHz: number;
  /** How long a file must stay unchanged before a fault in it counts. */
  settleSeconds: number;
  strainWaitSeconds: number;
  /** How long after a trigger its p_astro file may come, and still be uploaded. */
  pAstroWaitSeconds: number;
  workers: number;
  gracedb?: GraceDbTarget;
  onOutcome(outcome: Outcome): void;
  onProgress(message: string): void;
}
