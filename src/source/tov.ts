// The Tolman-Oppenheimer-Volkoff equations with the log-enthalpy h as the variable (Lindblom 1992), so that the
// surface is at h = 0 exactly. Lengths and masses are in km, with G = c = 1.
import { logSpaced } from "../numerics/arrays.ts";
import { SOLAR_MASS_METRES } from "../numerics/constants.ts";
import type { Matter } from "./piecewise-polytrope.ts";

/** G / c², from g/cm³ to km⁻². */
const CURVATURE_PER_DENSITY = 7.426160269e-19;
const STEPS = 400;
/** The lightest stars wanted, of 0.3 to 0.8 M☉, and a bound above the heaviest. */
const CENTRAL_LOG_ENTHALPIES = { lowest: 0.07, highest: 1.2 };
const STARS_PER_CURVE = 20;

export interface Star {
  massSolar: number;
  radiusKm: number;
  /** k₂, the quadrupolar Love number. */
  loveNumber: number;
  /** Λ = (2/3) k₂ (R / M)⁵ */
  deformability: number;
}

/**
 * `tide` is y − 4πr³ε / (m + 4πr³p), where y = r H′ / H is the logarithmic slope of a static tide's perturbation of
 * the metric (Hinderer 2008, arXiv:0711.2420). Unlike y, it needs no speed of sound, and does not jump with the density.
 */
type Interior = [radiusKm: number, massKm: number, tide: number];

/** The derivative of the interior with respect to h. */
function gradient(matter: Matter, logEnthalpy: number, [radius, mass, tide]: Interior): Interior {
  const { pressure, energyDensity } = matter(logEnthalpy);
  const shell = 4 * Math.PI * radius ** 2 * CURVATURE_PER_DENSITY;
  const pull = mass + shell * radius * pressure;
  const radiusSlope = (-radius * (radius - 2 * mass)) / pull;
  const massSlope = shell * energyDensity * radiusSlope;

  const perDensity = (shell * radius) / pull;
  const y = tide + perDensity * energyDensity;
  const radialMetric = radius / (radius - 2 * mass);
  const sources = y * (1 + shell * (pressure - energyDensity)) + shell * (5 * energyDensity + 9 * pressure) - 6;
  const ySlope = (-radiusSlope / radius) * (y * y + radialMetric * sources - ((2 * radialMetric * pull) / radius) ** 2);
  const pullSlope = massSlope + shell * (3 * pressure * radiusSlope + radius * (energyDensity + pressure));
  const perDensitySlope = perDensity * ((3 * radiusSlope) / radius - pullSlope / pull);
  return [radiusSlope, massSlope, ySlope - energyDensity * perDensitySlope];
}

/** k₂ from the compactness M / R and from y just outside the star: Hinderer's equation 23, with its erratum. */
function loveNumberOf(compactness: number, y: number): number {
  const c = compactness;
  const outside = (1 - 2 * c) ** 2 * (2 - y + 2 * c * (y - 1));
  const lowOrders = 2 * c * (6 - 3 * y + 3 * c * (5 * y - 8));
  const highOrders = 4 * c ** 3 * (13 - 11 * y + c * (3 * y - 2) + 2 * c * c * (1 + y));
  return (1.6 * c ** 5 * outside) / (lowOrders + highOrders + 3 * outside * Math.log1p(-2 * c));
}

function rungeKuttaStep(matter: Matter, from: number, to: number, start: Interior): Interior {
  const step = to - from;
  const moved = (slope: Interior, by: number): Interior => [
    start[0] + by * slope[0],
    start[1] + by * slope[1],
    start[2] + by * slope[2],
  ];
  const first = gradient(matter, from, start);
  const second = gradient(matter, from + step / 2, moved(first, step / 2));
  const third = gradient(matter, from + step / 2, moved(second, step / 2));
  const fourth = gradient(matter, to, moved(third, step));
  const mean = (axis: 0 | 1 | 2): number => (first[axis] + 2 * second[axis] + 2 * third[axis] + fourth[axis]) / 6;
  return moved([mean(0), mean(1), mean(2)], step);
}

export function solveStar(matter: Matter, centralLogEnthalpy: number): Star {
  // h falls as the square of the radius near the centre; these steps are short there and in the crust.
  const logEnthalpyAt = (step: number): number => centralLogEnthalpy * Math.cos((Math.PI * step) / (2 * STEPS)) ** 2;
  // The equations are singular at the centre, so the first step is a sphere of uniform density.
  const { pressure, energyDensity } = matter(centralLogEnthalpy);
  const pull = (2 * Math.PI * CURVATURE_PER_DENSITY * (energyDensity + 3 * pressure)) / 3;
  const coreRadius = Math.sqrt((centralLogEnthalpy - logEnthalpyAt(1)) / pull);
  const coreMass = (4 / 3) * Math.PI * coreRadius ** 3 * CURVATURE_PER_DENSITY * energyDensity;
  let interior: Interior = [coreRadius, coreMass, 2 - (3 * energyDensity) / (energyDensity + 3 * pressure)];
  for (let step = 1; step < STEPS; step++) {
    interior = rungeKuttaStep(matter, logEnthalpyAt(step), logEnthalpyAt(step + 1), interior);
  }
  const [radiusKm, massKm, y] = interior;
  const loveNumber = loveNumberOf(massKm / radiusKm, y);
  const deformability = (2 / 3) * loveNumber * (radiusKm / massKm) ** 5;
  return { radiusKm, massSolar: (1000 * massKm) / SOLAR_MASS_METRES, loveNumber, deformability };
}

/** By ternary search: along the sequence the mass has one maximum. */
function heaviestCentre(matter: Matter): number {
  let { lowest, highest } = CENTRAL_LOG_ENTHALPIES;
  while (highest - lowest > 1e-3) {
    const third = (highest - lowest) / 3;
    if (solveStar(matter, lowest + third).massSolar < solveStar(matter, highest - third).massSolar) lowest += third;
    else highest -= third;
  }
  return (lowest + highest) / 2;
}

/** Stable stars by rising mass, ending with the heaviest. */
export function stableStars(matter: Matter): Star[] {
  const centres = logSpaced(CENTRAL_LOG_ENTHALPIES.lowest, heaviestCentre(matter), STARS_PER_CURVE);
  return Array.from(centres, (centre) => solveStar(matter, centre));
}
