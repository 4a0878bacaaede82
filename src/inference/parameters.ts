/** Posterior columns, under Bilby's names. */
export const PARAMETERS = [
  "mass_1",
  "mass_2",
  "chirp_mass",
  "total_mass",
  "mass_ratio",
  "symmetric_mass_ratio",
  "chi_eff",
  "luminosity_distance",
  "redshift",
  "mass_1_source",
  "mass_2_source",
  "chirp_mass_source",
  "total_mass_source",
] as const;

/** Those that only the coherent stage measures. */
const COHERENT_PARAMETERS = ["chi_1", "chi_2", "ra", "dec", "theta_jn"] as const;

/** Those of a model with tides. */
const TIDAL_PARAMETERS = ["lambda_1", "lambda_2", "lambda_tilde"] as const;

/** Those of a model with higher modes, whose samples are whole points, and those of one that precesses too. */
const WHOLE_POINT_PARAMETERS = ["psi", "phase", "geocent_time", "log_likelihood"] as const;
const PRECESSING_PARAMETERS = ["a_1", "a_2", "tilt_1", "tilt_2", "phi_12", "phi_jl", "chi_p"] as const;

/** Every column that a posterior can have. Campaigns and pages follow this list. */
export const ALL_PARAMETERS = [
  ...PARAMETERS,
  ...COHERENT_PARAMETERS,
  ...TIDAL_PARAMETERS,
  ...WHOLE_POINT_PARAMETERS,
  ...PRECESSING_PARAMETERS,
] as const;

export type Parameter = (typeof PARAMETERS)[number];
export type AnyParameter = (typeof ALL_PARAMETERS)[number];

/** Equal-weight samples. */
export type PosteriorSamples = Record<Parameter, Float64Array> & Partial<Record<AnyParameter, Float64Array>>;

/** The median and the symmetric 90% interval. */
export interface Interval {
  median: number;
  low: number;
  high: number;
}
