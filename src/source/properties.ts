import { interpolate, maximum, sum } from "../numerics/arrays.ts";
import { SUB_SOLAR_BELOW } from "./classes.ts";
import { DEFAULT_EQUATIONS_OF_STATE, maximumMass } from "./equations-of-state.ts";
import { disruptionRadiusKm } from "./remnant.ts";
import type { EquationOfState, SourceProperties, SourceSamples } from "./types.ts";

function inMassGap(mass: number): boolean {
  return mass >= 3 && mass <= 5;
}

/**
 * The probabilities of an alert's em_bright.json, by ligo.em_bright's rules, averaged over samples (mass1 ≥ mass2)
 * and over equations of state, which weigh alike unless `weights` are given. Stars do not spin, and two of them always
 * leave a remnant.
 */
export function sourceProperties(
  { mass1, mass2, spin1z }: SourceSamples,
  equations: readonly EquationOfState[] = DEFAULT_EQUATIONS_OF_STATE,
  weights: ArrayLike<number> = equations.map(() => 1),
): SourceProperties {
  const maximumMasses = equations.map(maximumMass);
  const heaviestStar = maximum(maximumMasses);
  const lightestHole = Math.min(...maximumMasses);
  const largestKm = maximum(equations.map(({ radiiKm }) => maximum(radiiKm)));
  const totals = { star: 0, remnant: 0, massGap: 0, subSolar: 0 };
  for (let index = 0; index < mass1.length; index++) {
    const heavier = mass1[index];
    const lighter = mass2[index];
    if (inMassGap(heavier) || inMassGap(lighter)) totals.massGap++;
    if (lighter < SUB_SOLAR_BELOW) totals.subSolar++;
    if (lighter > heaviestStar) continue;
    const neededKm = heavier < lightestHole ? 0 : disruptionRadiusKm(heavier, spin1z[index], lighter);
    for (let which = 0; which < equations.length; which++) {
      if (lighter >= maximumMasses[which]) continue;
      const { massesSolar, radiiKm } = equations[which];
      totals.star += weights[which];
      if (
        heavier < maximumMasses[which] ||
        (neededKm < largestKm && interpolate(massesSolar, radiiKm, lighter) > neededKm)
      )
        totals.remnant += weights[which];
    }
  }
  // Rounding must not take a sum of weights past 1.
  const chanceOf = (total: number): number => Math.min(1, total / (mass1.length * sum(weights)));
  return {
    HasNS: chanceOf(totals.star),
    HasRemnant: chanceOf(totals.remnant),
    HasMassGap: totals.massGap / mass1.length,
    HasSSM: totals.subSolar / mass1.length,
  };
}
