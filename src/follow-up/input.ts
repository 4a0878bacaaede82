import type { GpsTime } from "../detectors/gps-time.ts";
import type { ByDetector, DetectorName } from "../detectors/names.ts";
import { InputError } from "../errors.ts";
import type { Prior } from "../inference/spaces/prior.ts";
import type { NoiseCurve } from "../signal/noise-curve.ts";
import type { StrainSeries } from "../signal/series.ts";
import type { EquationOfState } from "../source/types.ts";
import type { Binary } from "../waveforms/binary.ts";
import { DEFAULT_REFERENCE_HZ } from "../waveforms/full-binary.ts";
import type { WaveformModel } from "../waveforms/model.ts";
import { DEFAULT_WAVEFORM, waveformModel } from "../waveforms/registry.ts";

export const PRESET_NAMES = ["paper", "o4c", "coherent"] as const;
export type PresetName = (typeof PRESET_NAMES)[number];

export const DEFAULT_PRESET: PresetName = "coherent";

/** When to search for the signal: if there is no trigger or it is not good, in any case, or not at all. */
export const SEARCH_MODES = ["auto", "always", "never"] as const;
export type SearchMode = (typeof SEARCH_MODES)[number];

export const DEFAULT_TIME_WINDOW_SECONDS = 1;
/** No more strain than this is read after the time. */
export const LONGEST_TIME_WINDOW_SECONDS = 30;

const LOWEST_REFERENCE_HZ = 1;

/** A template that the search found, with its SNRs where the search reported them. */
export interface SearchTrigger {
  binary: Binary;
  snr?: ByDetector<number>;
}

/** What is known of the masses, if that is too little for a trigger. The search looks there first. */
export interface MassHint {
  chirpMass?: number;
  mass1?: number;
  mass2?: number;
}

/** What is known of a signal, with the data around it. */
export interface Candidate {
  /** When the loudest trigger merges, at the geocentre or in any detector. It may be off by the time window. */
  time: GpsTime;
  /** The loudest first. With none, the signal is searched for. */
  triggers: SearchTrigger[];
  hint?: MassHint;
  strain: StrainSeries[];
  /** A detector with no curve gets an estimate from its strain. */
  noise: ByDetector<NoiseCurve>;
  /** What the reader of the result should know about where the data came from. They become warnings. */
  notes?: string[];
  /** A catalogue's network SNR. A result that falls well short of it says so. */
  publishedSnr?: number;
}

/** Limits of the coherent stage's prior, under the names of a `--prior` file. Those left out widen by themselves. */
export type PriorLimits = Partial<Prior>;

/** A stretch of one detector's strain to remove. */
export interface Gate {
  detector: DetectorName;
  time: GpsTime;
  halfWidthSeconds: number;
}

/** Every setting has a default. */
export interface Settings {
  preset?: PresetName;
  /** If it is left out: IMRPhenomD, but the preset coherent gives a signal that may hold a neutron star its tides. */
  waveform?: string;
  search?: SearchMode;
  /** How far on either side of the candidate's time a search may look. */
  timeWindowSeconds?: number;
  /** One value for every detector, or some detectors' own. */
  fLowHz?: number | ByDetector<number>;
  fHighHz?: number;
  /** Where the spins and the orbital phase of a model with higher modes hold. */
  referenceHz?: number;
  prior?: PriorLimits;
  gates?: Gate[];
  /** Whether to gate loud glitches without being asked. */
  autoGate?: boolean;
  /** Whether to analyse strain that its frames' state vector marks as unusable. */
  ignoreState?: boolean;
  equationsOfState?: EquationOfState[];
  pTerrestrial?: number;
  filter?: "fast" | "direct";
  seed?: number;
}

/** The paper's presets would see only the dominant mode of a model of several harmonics. */
export function analysisModel({ waveform = DEFAULT_WAVEFORM, preset = DEFAULT_PRESET }: Settings): WaveformModel {
  const model = waveformModel(waveform);
  if (!model.harmonics || preset === "coherent") return model;
  throw new InputError(
    `The preset ${preset} has no higher modes, which ${model.name} has. Use the preset coherent, or the waveform IMRPhenomXAS.`,
  );
}

export function referenceHzOf({ referenceHz = DEFAULT_REFERENCE_HZ }: Settings): number {
  if (referenceHz >= LOWEST_REFERENCE_HZ && Number.isFinite(referenceHz)) return referenceHz;
  throw new InputError(`The reference frequency is ${referenceHz} Hz. Give --f-ref from ${LOWEST_REFERENCE_HZ} Hz up.`);
}

export function timeWindowOf({ timeWindowSeconds = DEFAULT_TIME_WINDOW_SECONDS }: Settings): number {
  if (timeWindowSeconds >= 0 && timeWindowSeconds <= LONGEST_TIME_WINDOW_SECONDS) return timeWindowSeconds;
  throw new InputError(
    `The time window is ${timeWindowSeconds} s. Give --time-window from 0 to ${LONGEST_TIME_WINDOW_SECONDS} s.`,
  );
}
