// Masses, distance and time from whichever of their forms a table has. Injections and posteriors share these.
import { luminosityDistanceMpc, redshiftAt } from "../../source/cosmology.ts";
import { componentMasses } from "../../waveforms/binary.ts";
import { combined, requireAll } from "./columns.ts";
import type { Quantities } from "./quantities.ts";

export type Pair = [Float64Array, Float64Array];

/** Each is there if the table has or implies it. */
export interface MassesAndDistance {
  /** In the detector frame, in the table's order. */
  masses: Pair;
  distanceMpc?: Float64Array;
  /** Undefined where it would only follow from the distance. */
  redshift?: Float64Array;
}

const isPositive = (value: number): boolean => value > 0;

export function massesAndDistance(given: Quantities): MassesAndDistance {
  const stated = given.take("luminosity_distance", (distance) => distance >= 0);
  const redshift = given.take("redshift", (z) => z >= 0) ?? (stated ? undefined : comovingRedshift(given));
  const distanceMpc = stated ?? redshift?.map(luminosityDistanceMpc);
  const fromSource = (read: (given: Quantities, ending: "_source") => Pair | undefined): Pair | undefined => {
    const masses = distanceMpc && read(given, "_source");
    if (!masses) return undefined;
    const redshifts = redshift ?? distanceMpc.map(redshiftAt);
    const redshifted = (values: Float64Array): Float64Array => values.map((mass, row) => mass * (1 + redshifts[row]));
    return [redshifted(masses[0]), redshifted(masses[1])];
  };
  const masses = bothMasses(given, "") ?? fromSource(bothMasses) ?? byRatio(given, "") ?? fromSource(byRatio);
  if (!masses) {
    throw given.lacks(
      "the masses (mass1 and mass2, or chirp_mass and mass_ratio; both in one frame, and in the source frame with a distance)",
    );
  }
  // Far outside these bounds a mass is damage, or is in other units than M☉.
  for (const values of masses) requireAll(values, "a mass", (mass) => mass > 1e-9 && mass < 1e9, given.origin);
  return { masses, distanceMpc, redshift };
}

function bothMasses(given: Quantities, ending: "" | "_source"): Pair | undefined {
  const [first, second] = [`mass_1${ending}`, `mass_2${ending}`] as const;
  return given.has(first, second) ? [given.require(first), given.require(second)] : undefined;
}

/** The heavier mass, given another of the binary's masses and the mass ratio. */
const FIRST_MASS_FROM = [
  ["chirp_mass", (chirp: number, ratio: number): number => componentMasses(chirp, ratio).mass1],
  ["total_mass", (total: number, ratio: number): number => total / (1 + ratio)],
  ["mass_1", (first: number): number => first],
] as const;

function byRatio(given: Quantities, ending: "" | "_source"): Pair | undefined {
  const form = FIRST_MASS_FROM.find(([name]) => given.has(`${name}${ending}`));
  const ratios = form && massRatios(given);
  if (!ratios) return undefined;
  const [name, firstMass] = form;
  const first = given.require(`${name}${ending}`).map((mass, row) => firstMass(mass, ratios[row]));
  return [first, first.map((mass, row) => mass * ratios[row])];
}

/** PyCBC's q is at least 1, Bilby's at most 1, and in both the first body is the heavier. */
function massRatios(given: Quantities): Float64Array | undefined {
  const ratios = given.take("mass_ratio", isPositive)?.map((q) => Math.min(q, 1 / q));
  // The bound allows for rounding.
  return ratios ?? given.take("symmetric_mass_ratio", (eta) => eta > 0 && eta < 0.2501)?.map(ratioFromSymmetric);
}

function ratioFromSymmetric(eta: number): number {
  const difference = Math.sqrt(Math.max(0, 1 - 4 * eta));
  return (1 - difference) / (1 + difference);
}

/** The comoving distance at a redshift of 100. */
const FARTHEST_COMOVING_MPC = 12800;

/** PyCBC Inference samples the comoving volume. */
function comovingRedshift(given: Quantities): Float64Array | undefined {
  const radiusOf = (volume: number): number => Math.cbrt((3 * volume) / (4 * Math.PI));
  const isInReach = (distanceMpc: number): boolean => distanceMpc > 0 && distanceMpc < FARTHEST_COMOVING_MPC;
  const distancesMpc =
    given.take("comoving_distance", isInReach) ??
    given.take("comoving_volume", (volume) => isInReach(radiusOf(volume)))?.map(radiusOf);
  return distancesMpc?.map((distanceMpc) => {
    // The luminosity distance is 1 + z times the comoving one. From below, each pass comes nearer to that.
    let redshift = 0;
    for (let change = 1; change > 1e-10; redshift += change)
      change = redshiftAt((1 + redshift) * distanceMpc) - redshift;
    return redshift;
  });
}

/** In GPS seconds. `take` says what becomes of a column with gaps. */
export function geocentreTimes(given: Quantities, take: Quantities["takeIfWhole"]): Float64Array | undefined {
  const seconds = take("geocent_time");
  if (seconds) return combined(seconds, take("geocent_end_time_ns"), (whole, ns) => whole + ns * 1e-9) ?? seconds;
  if (!given.has("trigger_time", "delta_tc")) return undefined;
  return combined(take("trigger_time"), take("delta_tc"), (trigger, offset) => trigger + offset);
}
