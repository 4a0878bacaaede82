import { addSeconds, type GpsTime } from "../detectors/gps-time.ts";
import type { DetectorName } from "../detectors/names.ts";

/** Strain of one detector. Missing data is NaN. */
export interface StrainSeries {
  detector: DetectorName;
  start: GpsTime;
  sampleRateHz: number;
  samples: Float64Array;
  /** Where it came from, usually a file name, for messages. */
  origin: string;
  /** Stretches that the file marks as doubtful. */
  qualityFlags?: QualityFlag[];
}

export interface QualityFlag {
  /** What is wrong, as a phrase: "fails CBC_CAT2", "holds a CBC hardware injection". */
  description: string;
  start: GpsTime;
  durationSeconds: number;
  /** The detector was not observing, so the stretch is not to be analysed. Any other flag gives only a warning. */
  isUnusable?: boolean;
}

export interface ComplexArray {
  real: Float64Array;
  imag: Float64Array;
}

/** Complex matched-filter SNR, linear in the data (PyCBC's convention). */
export interface SnrSeries extends ComplexArray {
  start: GpsTime;
  sampleRateHz: number;
}

export function complexZeros(length: number): ComplexArray {
  return { real: new Float64Array(length), imag: new Float64Array(length) };
}

export function strainEnd(strain: StrainSeries): GpsTime {
  return addSeconds(strain.start, strain.samples.length / strain.sampleRateHz);
}
