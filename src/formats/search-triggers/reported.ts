import type { GpsTime } from "../../detectors/gps-time.ts";
import type { DetectorName } from "../../detectors/names.ts";
import type { Binary } from "../../waveforms/binary.ts";

/** Under the names of a campaign's columns. */
export const CLASS_NAMES = ["p_bns", "p_nsbh", "p_bbh"] as const;
export const PROPERTY_NAMES = ["has_ns", "has_remnant", "has_mass_gap", "has_ssm"] as const;
export type Probabilities = Partial<Record<(typeof CLASS_NAMES | typeof PROPERTY_NAMES)[number], number>>;

/** One of the triggers that a search has reported. It is safe to store as JSON. */
export interface ReportedTrigger {
  /** Its file's path within the folder, or its row of the table. */
  name: string;
  /** Present if it has a file of its own: the path from where the triggers were given, so "" for that very file. */
  file?: string;
  time: GpsTime;
  binary: Binary;
  detectors?: DetectorName[];
  networkSnr?: number;
  farPerYear?: number;
  probabilities: Probabilities;
}

export interface ReportedTriggers {
  triggers: ReportedTrigger[];
  /** Sentences on how they were read. */
  account: string[];
}

/** Those that are given, with the classes as shares of an astrophysical signal, as a campaign's own are. */
export function astrophysical(given: Probabilities): Probabilities {
  const total = CLASS_NAMES.reduce((partial, name) => partial + (given[name] ?? 0), 0);
  const classes = total > 0 ? CLASS_NAMES.map((name) => [name, (given[name] ?? 0) / total]) : [];
  const properties = PROPERTY_NAMES.filter((name) => given[name] !== undefined).map((name) => [name, given[name]]);
  return Object.fromEntries([...classes, ...properties]);
}
