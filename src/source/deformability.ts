// A neutron star's tidal deformability Λ, from its mass and an equation of state.
import { interpolate } from "../numerics/arrays.ts";
import { SOLAR_MASS_METRES } from "../numerics/constants.ts";
import { Spline } from "../numerics/spline.ts";
import { maximumMass } from "./equations-of-state.ts";
import type { EquationOfState } from "./types.ts";

/** Compactness against ln Λ, for any equation of state, to 6.5%: Yagi and Yunes 2017 (arXiv:1608.02582). */
const COMPACTNESS_FIT = { constant: 0.36, linear: -0.0355, quadratic: 0.000705 };

function deformabilityFromRadius(massSolar: number, radiusKm: number): number {
  const { constant, linear, quadratic } = COMPACTNESS_FIT;
  const compactness = (massSolar * SOLAR_MASS_METRES) / (1000 * radiusKm);
  return Math.exp((-linear - Math.sqrt(linear ** 2 - 4 * quadratic * (constant - compactness))) / (2 * quadratic));
}

/** The mass has a maximum along a sequence of stars, so their properties are smooth in this, and not in the mass. */
function placeOnBranch(equation: EquationOfState, massSolar: number): number {
  return -Math.sqrt(maximumMass(equation) - massSolar);
}

/** ln(Λ m⁵), which varies slowly, against `placeOnBranch`. */
function curveOf(equation: EquationOfState): (place: number) => number {
  const { massesSolar, radiiKm, deformabilities } = equation;
  const places = massesSolar.map((mass) => placeOnBranch(equation, mass));
  const logarithms = massesSolar.map((mass, star) =>
    Math.log(mass ** 5 * (deformabilities?.[star] ?? deformabilityFromRadius(mass, radiiKm[star]))),
  );
  if (places.length < 3) return (place) => interpolate(places, logarithms, place);
  const spline = new Spline(places, logarithms);
  return (place) => spline.at(Math.max(place, places[0]));
}

const curves = new WeakMap<EquationOfState, (place: number) => number>();

/** Λ at a source-frame mass: 0 above the heaviest star. A curve that has only radii gives an estimate from them. */
export function deformabilityOf(equation: EquationOfState, massSolar: number): number {
  if (massSolar > maximumMass(equation)) return 0;
  let curve = curves.get(equation);
  if (!curve) {
    curve = curveOf(equation);
    curves.set(equation, curve);
  }
  return Math.exp(curve(placeOnBranch(equation, massSolar))) / massSolar ** 5;
}
