// The columns of results.parquet and results.arrow. A missing value is null, never NaN.
import type { StageName } from "../../follow-up/results.ts";
import { PUBLISHED_PARAMETERS } from "../../formats/catalogue.ts";
import { CLASS_NAMES, PROPERTY_NAMES } from "../../formats/search-triggers/reported.ts";
import { ALL_PARAMETERS } from "../../inference/parameters.ts";

export interface Column {
  name: string;
  type: "double" | "string";
}

/** A column that a row lacks is null. */
export type Row = Record<string, number | string | undefined>;

const STAGES: (StageName | "search" | "signal_search" | "conditioning")[] = [
  "search",
  "signal_search",
  "conditioning",
  "iteration_1",
  "posterior_1",
  "iteration_2",
  "posterior_2",
  "coherent",
  "trigger_sky_map",
  "sky_map",
  "source",
];
const STATISTICS = ["true", "median", "low", "high", "quantile"];
const SKY = ["area50", "area90", "searched_area", "searched_prob", "searched_prob_dist"];
const OVERLAPS = ["masses", "chi_eff", "chirp_mass", "mass_ratio", "distance", "masses_10", "chi_p", "theta_jn"];

const texts = (names: string[]): Column[] => names.map((name) => ({ name, type: "string" }));
const numbers = (names: readonly string[], prefix = ""): Column[] =>
  names.map((name) => ({ name: prefix + name, type: "double" }));

export const COLUMNS: Column[] = [
  ...texts(["id", "preset", "waveform", "status", "error", "detectors", "group", "warnings", "waveform_choice"]),
  ...numbers(["cpu_seconds", "optimal_snr", "trigger_snr", "snr_1", "snr_2"]),
  ...numbers(["effective_samples", "pareto_k", "log_bayes_factor", "signal_found"]),
  ...numbers(["higher_modes", "precession"], "log_bayes_factor_"),
  ...ALL_PARAMETERS.flatMap((parameter) => numbers(STATISTICS.map((statistic) => `${statistic}_${parameter}`))),
  ...numbers(SKY),
  ...numbers(SKY, "trigger_"),
  ...texts(["true_class"]),
  ...numbers(PROPERTY_NAMES, "true_"),
  ...numbers([...CLASS_NAMES, ...PROPERTY_NAMES]),
  ...numbers([...CLASS_NAMES, ...PROPERTY_NAMES], "trigger_"),
  ...numbers(OVERLAPS, "overlap_"),
  ...texts(["search_trigger"]),
  ...numbers(["snr", "far", "time_offset"], "search_"),
  ...texts(["published_as"]),
  ...PUBLISHED_PARAMETERS.flatMap((name) => numbers([`median_${name}`, `low_${name}`, `high_${name}`], "published_")),
  ...numbers(STAGES, "seconds_"),
];
