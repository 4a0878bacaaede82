// What each stage returns: plain objects, numbers, strings and Float64Arrays, so that a campaign can store them.
import type { GpsTime } from "../detectors/gps-time.ts";
import type { ByDetector, DetectorName } from "../detectors/names.ts";
import type { Interval, PosteriorSamples } from "../inference/parameters.ts";
import type { Prior } from "../inference/spaces/prior.ts";
import type { Coinc, DetectorTrigger } from "../sky/coinc.ts";
import type { SkyMap } from "../sky/sky-map.ts";
import type { ChirpMassHistogram, ClassProbabilities, SourceProperties } from "../source/types.ts";
import type { Binary } from "../waveforms/binary.ts";
import type { FullBinary, Tides } from "../waveforms/full-binary.ts";
import type { Gate, PresetName, SearchTrigger } from "./input.ts";

export interface StageCost {
  seconds: number;
  cpuSeconds: number;
  warnings: string[];
}

/** A template with its peak and SNR series in every detector. */
export interface MeasuredTemplate {
  binary: Binary;
  networkSnr: number;
  triggers: DetectorTrigger[];
}

/** The same, with its χ² per degree of freedom. */
export interface CheckedTemplate {
  loudest: MeasuredTemplate;
  reducedChiSquared: ByDetector<number>;
  /** Present if the template was measured with tides. */
  tides?: Tides;
}

/** What a search for the signal leaves to the stages. */
export interface SearchOutcome extends StageCost {
  /** As asked for, on either side of the time; and all the time that the data let it look at. */
  windowSeconds: number;
  searchedSeconds: number;
  templates: number;
  /** Where the iterations begin, and the glitches that hid it. Absent if the candidate's own trigger stands. */
  start?: { time: GpsTime; triggers: SearchTrigger[]; gates: Gate[] };
}

type Vector3<Value> = [Value, Value, Value];

/** A filtered bank, one entry per template. */
export interface Iteration {
  /** The search's loudest trigger, filtered again on this data. */
  trigger: MeasuredTemplate;
  centre: Binary;
  mass1: Float64Array;
  mass2: Float64Array;
  spin1z: Float64Array;
  spin2z: Float64Array;
  /** Coordinates U of the universal bank. */
  universal: Vector3<Float64Array>;
  /** θ0, θ3 and θ3s. */
  chirpTimes: Vector3<Float64Array>;
  /** The density with which templates were placed, up to a constant. */
  logDensity: Float64Array;
  snr: ByDetector<Float64Array>;
  networkSnr: Float64Array;
  loudest: MeasuredTemplate;
}

/** The paper's posterior over the templates of one iteration. */
export interface BankPosterior {
  logLikelihood: Float64Array;
  logPrior: Float64Array;
  /** These sum to 1. */
  weights: Float64Array;
  effectiveSamples: number;
  mostProbable: Binary;
}

/** What a model with higher modes adds. */
export interface FullFindings {
  /** Of the most likely sample. */
  snr: ByDetector<number>;
  time: ByDetector<number>;
  /** IMRPhenomXHM against IMRPhenomXAS, and IMRPhenomXPHM against IMRPhenomXHM. Absent if a run was too poor to tell. */
  logBayesHigherModes?: number;
  logBayesPrecession?: number;
}

export interface CoherentPosterior {
  /** The model that gave it, and its most likely source. The first release stored neither: its model is the analysis's. */
  waveform?: string;
  mostLikely?: FullBinary;
  samples: PosteriorSamples;
  effectiveSamples: number;
  paretoK: number;
  /** Natural logarithm, against Gaussian noise. */
  logBayesFactor: number;
  templates: number;
  /** The limits in the end, after any widening. */
  prior: Prior;
  skyMap: SkyMap;
  /**
   * Present if the posterior describes another peak than the second iteration's. With higher modes it always is: the
   * loudest aligned template, with the χ² of the most likely sample.
   */
  peak?: CheckedTemplate;
  full?: FullFindings;
}

/** What a posterior with tides says of the equations of state. */
export interface TidalFindings {
  /** In the order of the equations, and with a sum of 1. Absent if the data do not tell them apart. */
  weights?: Float64Array;
  massRatios: Float64Array;
  /** The likeliest few: Λ̃ at each of those mass ratios, for the median chirp mass. */
  curves: { name: string; weight: number; lambdaTildes: Float64Array }[];
}

export interface Source {
  samples: PosteriorSamples;
  classes: ClassProbabilities;
  properties: SourceProperties;
  chirpMassHistogram: ChirpMassHistogram;
  tides?: TidalFindings;
}

/** Each stage's name and result, in the order in which they run. */
export interface StageValues {
  iteration_1: Iteration;
  posterior_1: BankPosterior;
  iteration_2: Iteration & CheckedTemplate;
  posterior_2: BankPosterior;
  /** Only with the preset `coherent`. */
  coherent: CoherentPosterior;
  /** Of the search's trigger: only campaigns need it. */
  trigger_sky_map: SkyMap;
  sky_map: SkyMap;
  source: Source;
}

export type StageName = keyof StageValues;
export type StageResult<Name extends StageName> = StageCost & { value: StageValues[Name] };
export type StageResults = { [Name in StageName]?: StageResult<Name> };

/** The contents of summary.json. */
export interface Summary {
  format_version: 1;
  preset: PresetName;
  /** The model that gave the posterior. */
  waveform: string;
  detectors: DetectorName[];
  f_low: number;
  f_high: number;
  /** With higher modes: where the spins and the orbital phase hold. */
  f_ref?: number;
  /** False if the loudest peak may be noise or a glitch. All that follows then describes that peak. */
  signal_found: boolean;
  /** Present if the signal was searched for. `time_offset` is the merger's time less the time given. */
  search?: { time_window: number; templates: number; time_offset: number };
  /** The template that the iterations began with. */
  trigger: Binary & { network_snr: number };
  /** The last holds the loudest template of the signal that the posterior describes. */
  iterations: {
    templates: number;
    network_snr: number;
    snr: ByDetector<number>;
    time: ByDetector<number>;
    best: Binary;
    /** Present if that template has tides. */
    tides?: Tides;
  }[];
  effective_samples: number;
  /** The shape of the tail of the weights; above 0.7 they cannot be trusted. Null if there are too few to tell. */
  pareto_k: number | null;
  log_bayes_factor?: number;
  /** With higher modes: IMRPhenomXHM against IMRPhenomXAS. With precession: IMRPhenomXPHM against IMRPhenomXHM. */
  log_bayes_factor_higher_modes?: number;
  log_bayes_factor_precession?: number;
  prior?: Prior;
  /** The loudest template's χ² per degree of freedom. */
  reduced_chi_squared: ByDetector<number>;
  posterior: Partial<Record<keyof PosteriorSamples, Interval>>;
  sky: { area50: number; area90: number; distmean: number; diststd: number };
  /** Null if nobody gave it. The classes of `p_astro` are then those of an astrophysical signal. */
  p_terrestrial: number | null;
  p_astro: ClassProbabilities;
  em_bright: SourceProperties;
  /** Present if the measured tides gave the equations of state unequal weights in `em_bright`. */
  eos_weights?: { name: string; weight: number }[];
  /** With `--check-stability`: the overlaps of the posterior with those from higher starting frequencies. */
  stability?: { f_low: number; network_snr: number; overlaps: Record<string, number> }[];
  warnings: string[];
  seconds: Record<string, number>;
  cpu_seconds: number;
}

/** Whitened strain and the loudest template around the merger, in units of the noise's standard deviation. */
export interface WhitenedView {
  detector: DetectorName;
  /** From the loudest detector's peak. */
  seconds: Float64Array;
  strain: Float64Array;
  template: Float64Array;
}

/** Everything that one follow-up found. */
export interface FollowUp {
  summary: Summary;
  iterations: { bank: Iteration; posterior: BankPosterior }[];
  /** The loudest template, with the noise curves that were used. */
  coinc: Coinc;
  skyMap: SkyMap;
  source: Source;
}
