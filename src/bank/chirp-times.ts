// Dimensionless chirp times (Aubin et al., equations 6 to 8), in which the metric varies slowly.
import { SOLAR_MASS_SECONDS } from "../numerics/constants.ts";
import { type Binary, chirpMass, symmetricMassRatio, totalMass } from "../waveforms/binary.ts";

/** θ0, θ3 and θ3s. */
export type ChirpTimes = [number, number, number];

/** The arbitrary frequency f0. */
const CHIRP_TIME_FREQUENCY_HZ = 20;

const THETA3_FACTOR = (16 * Math.PI ** 5) / 25;

export function reducedSpin(binary: Binary): number {
  const { mass1, mass2, spin1z, spin2z } = binary;
  const symmetric = ((1 - (76 * symmetricMassRatio(binary)) / 113) * (spin1z + spin2z)) / 2;
  return symmetric + (((mass1 - mass2) / totalMass(binary)) * (spin1z - spin2z)) / 2;
}

export function chirpTimesOf(binary: Binary): ChirpTimes {
  const scaledFrequency = 16 * Math.PI * CHIRP_TIME_FREQUENCY_HZ * chirpMass(binary) * SOLAR_MASS_SECONDS;
  const theta0 = (5 / Math.cbrt(2)) * scaledFrequency ** (-5 / 3);
  const theta3 = ((THETA3_FACTOR * theta0 ** 2) / symmetricMassRatio(binary) ** 3) ** 0.2;
  return [theta0, theta3, (113 * reducedSpin(binary) * theta3) / (48 * Math.PI)];
}

/** The binary with equal spins that has these chirp times; undefined where there is none. */
export function binaryAt({ 0: theta0, 1: theta3, 2: theta3s }: ChirpTimes): Binary | undefined {
  if (!(theta0 > 0 && theta3 > 0)) return undefined;
  const total = (5 * theta3) / (32 * Math.PI ** 2 * CHIRP_TIME_FREQUENCY_HZ * theta0 * SOLAR_MASS_SECONDS);
  const eta = Math.cbrt((THETA3_FACTOR * theta0 ** 2) / theta3 ** 2) / theta3;
  const spin = (48 * Math.PI * theta3s) / (113 * theta3) / (1 - (76 * eta) / 113);
  // The slack lets equal masses and extreme spins come back from a round trip.
  const slack = 1 + 1e-12;
  if (eta > 0.25 * slack || Math.abs(spin) > slack) return undefined;
  const asymmetry = Math.sqrt(Math.max(0, 1 - 4 * eta));
  const spinZ = Math.max(-1, Math.min(1, spin));
  return { mass1: (total * (1 + asymmetry)) / 2, mass2: (total * (1 - asymmetry)) / 2, spin1z: spinZ, spin2z: spinZ };
}
