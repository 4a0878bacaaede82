import { type Arm, type ArmSummary, type Counts, countsOf } from "./arms.ts";
import { type Headline, headlinesOf } from "./headlines.ts";
import type { CampaignRun } from "./input.ts";
import { type Cause, failureCauses } from "./measures/causes.ts";
import type { Rows } from "./rows.ts";
import type { SearchTally } from "./search-tally.ts";

/** The contents of a campaign's summary.json. */
export interface CampaignSummary {
  format_version: 1;
  name: string;
  description: string | null;
  kind: CampaignRun["kind"];
  seed: number;
  version: string;
  follows_prior: boolean;
  injection_waveform: string | null;
  finished: boolean;
  /** False if an arm fails its P-P or coverage tests, or has no row that is ok. */
  calibrated: boolean;
  counts: Counts & { planned_rows: number; cases: number };
  search?: SearchTally;
  failures: Cause[];
  headlines: Headline[];
  arms: ArmSummary[];
}

export function summarise(run: CampaignRun, rows: Rows, arms: Arm[]): CampaignSummary {
  const summaries = arms.map((arm) => arm.summary);
  return {
    format_version: 1,
    name: run.name,
    description: run.description ?? null,
    kind: run.kind,
    seed: run.seed,
    version: run.version,
    follows_prior: run.followsPrior ?? false,
    injection_waveform: run.injectionWaveform ?? null,
    finished: rows.count >= run.plannedRows,
    calibrated: summaries.length > 0 && summaries.every(isCalibrated),
    counts: { planned_rows: run.plannedRows, cases: new Set(rows.texts("id")).size, ...countsOf(rows) },
    ...(run.search && { search: run.search }),
    failures: failureCauses(rows),
    headlines: headlinesOf(summaries),
    arms: summaries,
  };
}

function isCalibrated({ counts, calibration }: ArmSummary): boolean {
  return counts.ok > 0 && calibration?.pp_verdict !== "fail" && calibration?.coverage_verdict !== "fail";
}
