// What Bilby, PyCBC, LALInference, sim_inspiral, cogwheel and the LVK's releases call the parameters of a source.
import { DRAW_DENSITY_COLUMNS } from "../../simulation/injection.ts";
import type { Dimension } from "./units.ts";

/** A quantity's dimension, then its other spellings, the surest first. */
type Entry = readonly [Dimension, ...string[]];

/** Case and underscores do not count. Nor need units, frames, cosines and logarithms be listed: see recognition.ts. */
const SOURCE_WORDS = {
  mass_1: ["mass", "m1"],
  mass_2: ["mass", "m2"],
  chirp_mass: ["mass", "mchirp", "mc"],
  total_mass: ["mass", "mtotal", "mtot"],
  mass_ratio: ["number", "q"],
  symmetric_mass_ratio: ["number", "eta"],

  luminosity_distance: ["distance", "distance", "dist", "d_luminosity", "d_l", "lum_dist"],
  redshift: ["number", "z"],
  comoving_distance: ["distance"],
  comoving_volume: ["volume"],

  chi_eff: ["number", "effective_spin"],
  chi_p: ["number"],
  spin_1x: ["number", "s1x", "chi1x", "a1x"],
  spin_1y: ["number", "s1y", "chi1y", "a1y"],
  spin_1z: ["number", "chi_1", "s1z", "chi1z", "a1z"],
  spin_2x: ["number", "s2x", "chi2x", "a2x"],
  spin_2y: ["number", "s2y", "chi2y", "a2y"],
  spin_2z: ["number", "chi_2", "s2z", "chi2z", "a2z"],
  // cogwheel's, in a frame that turns with the line of sight.
  s1x_n: ["number"],
  s1y_n: ["number"],
  s2x_n: ["number"],
  s2y_n: ["number"],
  chi_1_in_plane: ["number", "chi1_perp"],
  chi_2_in_plane: ["number", "chi2_perp"],
  a_1: ["number", "spin1_magnitude", "spin1_a", "a_spin1", "spin1"],
  a_2: ["number", "spin2_magnitude", "spin2_a", "a_spin2", "spin2"],
  tilt_1: ["angle", "spin1_polar_angle", "spin1_polar", "tilt_spin1"],
  tilt_2: ["angle", "spin2_polar_angle", "spin2_polar", "tilt_spin2"],
  phi_1: ["angle", "spin1_azimuthal_angle", "spin1_azimuthal"],
  phi_2: ["angle", "spin2_azimuthal_angle", "spin2_azimuthal"],
  phi_12: ["angle"],
  phi_jl: ["angle"],
  f_ref: ["frequency", "reference_frequency"],
  f_lower: ["frequency"],

  lambda_1: ["number", "l1"],
  lambda_2: ["number", "l2"],
  lambda_tilde: ["number", "lambdat", "lam_tilde"],

  ra: ["angle", "right_ascension", "longitude"],
  dec: ["angle", "declination", "latitude"],
  inclination: ["angle", "iota", "incl", "inc"],
  theta_jn: ["angle"],
  psi: ["angle", "polarization", "polarisation", "pol", "polarization_angle"],
  phase: ["angle", "coa_phase", "phi_ref", "phi_orb", "phi_c", "coalescence_phase"],
  geocent_time: ["time", "time", "tc", "time_geocenter", "geocent_end_time", "gps_time", "gps"],
  geocent_end_time_ns: ["nanoseconds"],
  // cogwheel and PyCBC count from a trigger's time.
  trigger_time: ["time", "tgps"],
  delta_tc: ["time", "t_geocenter"],

  /** Against noise. */
  log_likelihood: ["number", "loglr", "deltalogl", "lnl"],
  weights: ["number", "weight"],
  log_weights: ["number", "log_weight", "ln_weights", "ln_weight", "logwt"],
  mbta_far: ["rate", "o4a_mbta_far", "o3_mbta_far", "far_mbta"],
} as const satisfies Record<string, Entry>;

export type MassWord = "mass_1" | "mass_2" | "chirp_mass" | "total_mass";
export type Word = keyof typeof SOURCE_WORDS | (typeof DRAW_DENSITY_COLUMNS)[number];

/** A mass with no ending is in the detector frame. */
export type Quantity = Word | `${MassWord}_source`;

export const VOCABULARY = {
  ...SOURCE_WORDS,
  ...Object.fromEntries(DRAW_DENSITY_COLUMNS.map((name): [string, Entry] => [name, ["number"]])),
} as Record<string, Entry> as Record<Word, Entry>;
