// How the page names and bounds each column of a posterior.
import type { AnyParameter } from "../../inference/parameters.ts";
import { type Binary, chirpMass, effectiveSpin, symmetricMassRatio, totalMass } from "../../waveforms/binary.ts";
import type { Range } from "../plots/axis.ts";

export const FRAMES = ["Detector frame", "Source frame"] as const;
export type Frame = (typeof FRAMES)[number];

export interface ParameterLabel {
  label: string;
  frame: Frame;
  /** What is physically possible. Only the parameters that have this are in their frame's corner plot. */
  cornerBounds?: Range;
  /** The trigger's value, where `stretch` is 1 + the redshift. */
  ofTrigger?(trigger: Binary, stretch: number): number;
}

const POSITIVE: Range = [0, Number.POSITIVE_INFINITY];
const [DETECTOR, SOURCE] = FRAMES;

/** In the order of the tables. A new column does not compile without its row; null is for those shown elsewhere. */
export const PARAMETER_LABELS: Record<AnyParameter, ParameterLabel | null> = {
  chirp_mass: { label: "Chirp mass (M☉)", frame: DETECTOR, cornerBounds: POSITIVE, ofTrigger: chirpMass },
  total_mass: { label: "Total mass (M☉)", frame: DETECTOR, ofTrigger: totalMass },
  mass_1: { label: "Primary mass (M☉)", frame: DETECTOR, ofTrigger: ({ mass1 }) => mass1 },
  mass_2: { label: "Secondary mass (M☉)", frame: DETECTOR, ofTrigger: ({ mass2 }) => mass2 },
  mass_ratio: {
    label: "Mass ratio",
    frame: DETECTOR,
    cornerBounds: [0, 1],
    ofTrigger: ({ mass1, mass2 }) => mass2 / mass1,
  },
  symmetric_mass_ratio: { label: "Symmetric mass ratio", frame: DETECTOR, ofTrigger: symmetricMassRatio },
  chi_eff: { label: "Effective spin", frame: DETECTOR, cornerBounds: [-1, 1], ofTrigger: effectiveSpin },
  chi_1: { label: "Primary's aligned spin", frame: DETECTOR, ofTrigger: ({ spin1z }) => spin1z },
  chi_2: { label: "Secondary's aligned spin", frame: DETECTOR, ofTrigger: ({ spin2z }) => spin2z },
  chi_p: { label: "Precessing spin χp", frame: DETECTOR },
  a_1: { label: "Primary's spin", frame: DETECTOR },
  a_2: { label: "Secondary's spin", frame: DETECTOR },
  tilt_1: { label: "Primary's tilt (rad)", frame: DETECTOR },
  tilt_2: { label: "Secondary's tilt (rad)", frame: DETECTOR },
  lambda_tilde: { label: "Tidal deformability Λ̃", frame: DETECTOR, cornerBounds: POSITIVE },
  lambda_1: { label: "Primary's Λ", frame: DETECTOR },
  lambda_2: { label: "Secondary's Λ", frame: DETECTOR },
  chirp_mass_source: { label: "Chirp mass (M☉)", frame: SOURCE },
  total_mass_source: { label: "Total mass (M☉)", frame: SOURCE },
  mass_1_source: {
    label: "Primary mass (M☉)",
    frame: SOURCE,
    cornerBounds: POSITIVE,
    ofTrigger: ({ mass1 }, stretch) => mass1 / stretch,
  },
  mass_2_source: {
    label: "Secondary mass (M☉)",
    frame: SOURCE,
    cornerBounds: POSITIVE,
    ofTrigger: ({ mass2 }, stretch) => mass2 / stretch,
  },
  luminosity_distance: { label: "Distance (Mpc)", frame: SOURCE, cornerBounds: POSITIVE },
  redshift: { label: "Redshift", frame: SOURCE },
  theta_jn: { label: "Inclination (rad)", frame: SOURCE },
  // The sky map shows these.
  ra: null,
  dec: null,
  // An interval says little of an angle that wraps round. With these, the files hold whole points.
  phi_12: null,
  phi_jl: null,
  psi: null,
  phase: null,
  geocent_time: null,
  log_likelihood: null,
};
