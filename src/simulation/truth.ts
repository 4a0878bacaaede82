import { gpsSeconds } from "../detectors/gps-time.ts";
import type { AnyParameter } from "../inference/parameters.ts";
import { classOf, classProbabilities, type SourceClass } from "../source/classes.ts";
import { redshiftAt } from "../source/cosmology.ts";
import { sourceProperties } from "../source/properties.ts";
import type { ClassProbabilities, EquationOfState, SourceProperties } from "../source/types.ts";
import { type Binary, chirpMass, effectiveSpin, symmetricMassRatio, totalMass } from "../waveforms/binary.ts";
import { lambdaTilde } from "../waveforms/lambda-tilde.ts";
import { precessingSpin, spinAngles } from "../waveforms/spin-angles.ts";
import type { Injection } from "./injection.ts";

/** An injection's values under the posterior's names. */
export function trueParameters(injection: Injection): Record<Exclude<AnyParameter, "log_likelihood">, number> {
  const { binary, distanceMpc } = injection;
  const redshift = redshiftAt(distanceMpc);
  const spins = spinAngles(injection, injection);
  const chiP = precessingSpin(injection);
  return {
    mass_1: binary.mass1,
    mass_2: binary.mass2,
    chirp_mass: chirpMass(binary),
    total_mass: totalMass(binary),
    mass_ratio: binary.mass2 / binary.mass1,
    symmetric_mass_ratio: symmetricMassRatio(binary),
    chi_eff: effectiveSpin(binary),
    luminosity_distance: distanceMpc,
    redshift,
    mass_1_source: binary.mass1 / (1 + redshift),
    mass_2_source: binary.mass2 / (1 + redshift),
    chirp_mass_source: chirpMass(binary) / (1 + redshift),
    total_mass_source: totalMass(binary) / (1 + redshift),
    chi_1: binary.spin1z,
    chi_2: binary.spin2z,
    ra: injection.ra,
    dec: injection.dec,
    theta_jn: chiP === 0 ? injection.inclination : spins.thetaJn,
    lambda_1: injection.tides.lambda1,
    lambda_2: injection.tides.lambda2,
    lambda_tilde: lambdaTilde(binary, injection.tides),
    a_1: spins.a1,
    a_2: spins.a2,
    tilt_1: spins.tilt1,
    tilt_2: spins.tilt2,
    phi_12: spins.phi12,
    phi_jl: spins.phiJl,
    chi_p: chiP,
    psi: injection.polarization,
    phase: injection.phase,
    geocent_time: gpsSeconds(injection.time),
  };
}

export interface PointEstimate {
  sourceClass: SourceClass;
  classes: ClassProbabilities;
  properties: SourceProperties;
}

/**
 * The class and properties of one binary at one distance. For an injection that is the truth; for a search's template
 * it is the baseline that a posterior should beat.
 */
export function pointEstimate(
  binary: Binary,
  distanceMpc: number,
  equationsOfState?: readonly EquationOfState[],
): PointEstimate {
  const stretch = 1 + redshiftAt(distanceMpc);
  const sample = { mass1: [binary.mass1 / stretch], mass2: [binary.mass2 / stretch], spin1z: [binary.spin1z] };
  return {
    sourceClass: classOf(sample.mass1[0], sample.mass2[0]),
    classes: classProbabilities(sample, 0),
    properties: sourceProperties(sample, equationsOfState),
  };
}
