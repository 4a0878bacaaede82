import { clamp } from "../../numerics/arrays.ts";
import type { ScaledBinary } from "../scaled-binary.ts";
import { type FitPoints, fitPoints, fitted } from "./fit.ts";
import { ENERGY_FACTOR, ENERGY_OF_UNEQUAL_SPINS, ENERGY_WITHOUT_SPIN, ORBITAL_SPIN } from "./landmark-fits.ts";

/** The black hole that a merger leaves. */
export interface Remnant {
  /** Over the binary's total mass. */
  mass: number;
  /** Dimensionless, and negative if it turns against the orbit. */
  spin: number;
}

export function alignedRemnant(binary: ScaledBinary, { mean }: FitPoints = fitPoints(binary)): Remnant {
  const { x1, x2, chi1, chi2 } = binary;
  const equalSpinEnergy = fitted(ENERGY_WITHOUT_SPIN, mean) * fitted(ENERGY_FACTOR, mean);
  return {
    mass: 1 - equalSpinEnergy - fitted(ENERGY_OF_UNEQUAL_SPINS, mean),
    spin: clamp(x1 * x1 * chi1 + x2 * x2 * chi2 + fitted(ORBITAL_SPIN, mean), -1, 1),
  };
}
