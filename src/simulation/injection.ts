import { type GpsTime, gpsTime } from "../detectors/gps-time.ts";
import { checkedSource, type FullBinary, plainBinary, type SourceValues } from "../waveforms/full-binary.ts";

/** Where and when a source is, and how it is turned. Angles are in radians, in LAL's conventions. */
export interface Placement {
  distanceMpc: number;
  ra: number;
  dec: number;
  /** Of the orbit, at the source's reference frequency. */
  inclination: number;
  polarization: number;
  /** The orbital phase: the dominant mode is multiplied by exp(2i phase). */
  phase: number;
  /** When the merger reaches the geocentre. */
  time: GpsTime;
}

/** One simulated signal. */
export interface Injection extends FullBinary, Placement {}

/** An injection that a campaign stored. Those of version 0.1.0 hold only a `Binary`. */
export function storedInjection(stored: Placement & Pick<Injection, "binary">): Injection {
  return { ...plainBinary(stored.binary), ...stored };
}

/** The LVK's columns for the density with which masses, redshift and spins were drawn. */
export const DRAW_DENSITY_COLUMNS = [
  "lnpdraw_mass1_source",
  "lnpdraw_mass2_source_GIVEN_mass1_source",
  "lnpdraw_z",
  "lnpdraw_spin1_magnitude",
  "lnpdraw_spin2_magnitude",
  "lnpdraw_spin1_polar_angle",
  "lnpdraw_spin2_polar_angle",
] as const;

/** A file of injections, by column. Missing spins are zero; missing angles and times are drawn from the seed. */
export interface InjectionTable {
  /** Where it came from, usually a file name, for messages. */
  origin: string;
  /** In the detector frame, in either order. */
  mass1: Float64Array;
  mass2: Float64Array;
  distanceMpc: Float64Array;
  spin1x?: Float64Array;
  spin1y?: Float64Array;
  spin1z?: Float64Array;
  spin2x?: Float64Array;
  spin2y?: Float64Array;
  spin2z?: Float64Array;
  /** Where the spins, the inclination and the phase are given. */
  fRefHz?: Float64Array;
  lambda1?: Float64Array;
  lambda2?: Float64Array;
  ra?: Float64Array;
  dec?: Float64Array;
  inclination?: Float64Array;
  polarization?: Float64Array;
  phase?: Float64Array;
  timeGps?: Float64Array;
  redshift?: Float64Array;
  /** NaN or Infinity where MBTA missed the signal. */
  mbtaFarPerYear?: Float64Array;
  /** The LVK's mixture weights, which multiply a row's importance weight. */
  weights?: Float64Array;
  /** Those of DRAW_DENSITY_COLUMNS that the file has. */
  logDrawDensities?: Record<string, Float64Array>;
  /** Sentences that say which column was taken for what, which were ignored, and what is drawn at random. */
  account?: string[];
}

/** A time in O4a, with a direction and orientation at which H1, L1 and V1 all hear the source well. */
export const DEFAULT_PLACEMENT: Placement = {
  distanceMpc: 100,
  ra: 1.2,
  dec: 0.8,
  inclination: 0.5,
  polarization: 0.3,
  phase: 0,
  time: gpsTime(1380000000, 0.25),
};

/** An injection from its masses and whichever other values matter. */
export function injectionOf(values: SourceValues & Partial<Placement>, origin = "the injection"): Injection {
  const { distanceMpc, ra, dec, inclination, polarization, phase, time } = { ...DEFAULT_PLACEMENT, ...values };
  return { ...checkedSource(values, origin), distanceMpc, ra, dec, inclination, polarization, phase, time };
}
