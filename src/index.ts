// The library. Everything exported here is promised to keep working, so it is kept small.
import { followUp as followUpInFull } from "./follow-up/follow-up.ts";
import type { Candidate, Settings } from "./follow-up/input.ts";
import type { Summary } from "./follow-up/results.ts";
import type { PosteriorSamples } from "./inference/parameters.ts";
import type { SkyMap } from "./sky/sky-map.ts";

export type { CandidateFiles, FileOf } from "./candidate-files/files.ts";
export { loadCandidate } from "./candidate-files/load.ts";
export { type GpsTime, gpsSeconds, gpsTime } from "./detectors/gps-time.ts";
export type { ByDetector, DetectorName } from "./detectors/names.ts";
export { InputError } from "./errors.ts";
export type {
  Candidate,
  Gate,
  MassHint,
  PresetName,
  PriorLimits,
  SearchMode,
  SearchTrigger,
  Settings,
} from "./follow-up/input.ts";
export type { Summary } from "./follow-up/results.ts";
export type { Interval, PosteriorSamples } from "./inference/parameters.ts";
export type { NoiseCurve } from "./signal/noise-curve.ts";
export type { StrainSeries } from "./signal/series.ts";
export type { SkyMap } from "./sky/sky-map.ts";
export type { Binary } from "./waveforms/binary.ts";

export interface Result {
  /** What summary.json holds. */
  summary: Summary;
  /** What posterior.parquet holds. */
  samples: PosteriorSamples;
  skyMap: SkyMap;
}

/**
 * Follows one candidate up, in this thread and with no I/O. Throws InputError for input that it refuses.
 * `onProgress` is told what a long search or a long sampler is doing.
 */
export function followUp(
  candidate: Candidate,
  settings: Settings = {},
  onProgress?: (message: string) => void,
): Result {
  const { summary, source, skyMap } = followUpInFull(candidate, settings, { onProgress });
  return { summary, samples: source.samples, skyMap };
}
