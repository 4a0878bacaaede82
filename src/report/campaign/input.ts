import type { SearchTally } from "./search-tally.ts";

/** What was run. */
export interface CampaignRun {
  name: string;
  description?: string;
  seed: number;
  /** Of the chirpscan that ran it. */
  version: string;
  kind: "population" | "injections" | "events" | "search_output";
  /** Cases × presets × recovery waveforms. With fewer rows of results the campaign is unfinished. */
  plannedRows: number;
  /** Whether the signals were drawn from the prior that analyses them: only then must P-P tests pass. */
  followsPrior?: boolean;
  injectionWaveform?: string;
  /** Present for a search's output. */
  search?: SearchTally;
}

/** The columns of results.parquet, by name. An absent column counts as all null. */
export type ResultTable = Record<string, ArrayLike<string | number | boolean | null>>;

export interface MassSamples {
  mass_1_source: ArrayLike<number>;
  mass_2_source: ArrayLike<number>;
}

/** The posterior of one row of results, beside that of its reference. */
export interface ReferencePair {
  id: string;
  preset: string;
  waveform: string;
  ours: MassSamples;
  reference: MassSamples;
}

export interface CampaignReportInput {
  run: CampaignRun;
  results: ResultTable;
  references: ReferencePair[];
}
