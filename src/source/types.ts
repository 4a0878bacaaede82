/** Source-frame masses in M☉ and the heavier body's aligned spin, one entry per equal-weight sample. */
export interface SourceSamples {
  mass1: ArrayLike<number>;
  mass2: ArrayLike<number>;
  spin1z: ArrayLike<number>;
}

/** The stable branch of one mass-radius curve, by ascending mass; the last mass is the maximum. */
export interface EquationOfState {
  name: string;
  massesSolar: Float64Array;
  radiiKm: Float64Array;
  /** Each star's tidal deformability Λ, if the curve gives it. */
  deformabilities?: Float64Array;
}

/** As in an alert's p_astro.json. */
export interface ClassProbabilities {
  BNS: number;
  NSBH: number;
  BBH: number;
  Terrestrial: number;
}

/** As in an alert's em_bright.json. */
export interface SourceProperties {
  HasNS: number;
  HasRemnant: number;
  HasMassGap: number;
  HasSSM: number;
}

/** As in an alert's mchirp_source.json. */
export interface ChirpMassHistogram {
  bin_edges: number[];
  probabilities: number[];
}
