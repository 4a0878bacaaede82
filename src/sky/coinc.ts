import type { GpsTime } from "../detectors/gps-time.ts";
import type { ByDetector, DetectorName } from "../detectors/names.ts";
import type { NoiseCurve } from "../signal/noise-curve.ts";
import type { SnrSeries } from "../signal/series.ts";
import type { Binary } from "../waveforms/binary.ts";

/** In one detector. Beyond this, float32 no longer resolves the likelihood. */
export const LOUDEST_SNR = 1000;

/** One template's peak in one detector. Phase and series are linear in the data, as in PyCBC. */
export interface DetectorTrigger {
  detector: DetectorName;
  snr: number;
  phase: number;
  time: GpsTime;
  /** Of odd length, with its middle sample at `time`. */
  series?: SnrSeries;
}

/** One template's triggers across the network: what a coinc.xml holds, and what a sky map is made from. */
export interface Coinc {
  binary: Binary;
  triggers: DetectorTrigger[];
  noise: ByDetector<NoiseCurve>;
  falseAlarmRateHz?: number;
  /** Of our own test, per degree of freedom. */
  reducedChiSquared?: ByDetector<number>;
  /** Where the search ended the template, if it says. */
  fFinalHz?: number;
}
