import type { GpsTime } from "../detectors/gps-time.ts";
import type { ByDetector, DetectorName } from "../detectors/names.ts";
import type { Candidate, MassHint } from "../follow-up/input.ts";
import type { FileOf } from "../formats/detector-label.ts";
import type { GivenTiming } from "../formats/strain/piece.ts";
import type { Binary } from "../waveforms/binary.ts";

export type { FileOf };

/** Where a candidate's data is. Plain JSON, so that it can pass through a workflow. */
export interface CandidateFiles extends GivenTiming, Pick<Candidate, "notes" | "publishedSnr"> {
  /** A detector may have several consecutive files, and a file several detectors. */
  strain: FileOf[];
  /** Those to analyse. Default: all that have strain. */
  detectors?: DetectorName[];
  psd?: FileOf[];
  asd?: FileOf[];
  channels?: ByDetector<string>;
  /** With no binary, the signal is searched for. */
  trigger: { time: GpsTime; binary?: Binary; hint?: MassHint } | { path: string; coincId?: string };
}
