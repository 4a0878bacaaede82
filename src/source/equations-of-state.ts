import { InputError } from "../errors.ts";
import { indexOfMaximum } from "../numerics/arrays.ts";
import { MASS_RADIUS_TABLE } from "./mass-radius-table.ts";
import type { EquationOfState } from "./types.ts";

/** Larger bodies are white dwarfs, which a sequence of central densities may start with. */
const LARGEST_NEUTRON_STAR_KM = 50;

/** The curves that tov.ts gives for the polytropes of piecewise-polytrope.ts. */
export const DEFAULT_EQUATIONS_OF_STATE: readonly EquationOfState[] = MASS_RADIUS_TABLE.map((curve) => ({
  name: curve.name,
  massesSolar: Float64Array.from(curve.massesSolar),
  radiiKm: Float64Array.from(curve.radiiKm),
  deformabilities: Float64Array.from(curve.deformabilities),
}));

export const EQUATION_OF_STATE_NAMES: readonly string[] = MASS_RADIUS_TABLE.map(({ name }) => name);

/** The shipped equation of state of this name, in any letter case. */
export function namedEquationOfState(name: string): EquationOfState {
  const found = DEFAULT_EQUATIONS_OF_STATE.find((each) => each.name.toLowerCase() === name.trim().toLowerCase());
  if (found) return found;
  throw new InputError(
    `There is no equation of state ${JSON.stringify(name)}. Choose one of ${EQUATION_OF_STATE_NAMES.join(", ")}.`,
  );
}

export function maximumMass({ massesSolar }: EquationOfState): number {
  return massesSolar[massesSolar.length - 1];
}

/**
 * The stable neutron stars of a sequence ordered by central density: those up to the heaviest, where mass grows with
 * density. Of twin stars, which a phase transition gives, the denser is kept.
 */
export function stableBranch(
  name: string,
  masses: ArrayLike<number>,
  radiiKm: ArrayLike<number>,
  deformabilities?: ArrayLike<number>,
): EquationOfState {
  const stars = Array.from(masses, (mass, index) => ({
    mass,
    radiusKm: radiiKm[index],
    lambda: deformabilities?.[index] ?? 0,
  })).filter(
    ({ mass, radiusKm }) => mass > 0 && Number.isFinite(mass) && radiusKm > 0 && radiusKm < LARGEST_NEUTRON_STAR_KM,
  );
  const heaviest = indexOfMaximum(stars.map(({ mass }) => mass));
  const stable: typeof stars = [];
  for (const star of stars.slice(0, heaviest + 1).reverse()) {
    if (stable.length === 0 || star.mass < stable[0].mass) stable.unshift(star);
  }
  if (stable.length < 2) {
    throw new InputError(
      `${name} has no stable neutron stars. Give masses in solar masses and radii in km, by rising central density.`,
    );
  }
  return {
    name,
    massesSolar: Float64Array.from(stable, ({ mass }) => mass),
    radiiKm: Float64Array.from(stable, ({ radiusKm }) => radiusKm),
    ...(stable.every(({ lambda }) => lambda > 0) && {
      deformabilities: Float64Array.from(stable, ({ lambda }) => lambda),
    }),
  };
}
