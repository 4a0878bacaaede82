// The units that a table's header may name, each in terms of ours.
import { InputError } from "../../errors.ts";
import { MEGAPARSEC_METRES, SPEED_OF_LIGHT_METRES_PER_SECOND } from "../../numerics/constants.ts";
import { quoted } from "../wording.ts";
import { simplified } from "./header.ts";

const SOLAR_MASS_KG = 1.988409870698051e30;
export const YEAR_SECONDS = 365.25 * 86400;
const LIGHT_YEAR_MPC = (SPEED_OF_LIGHT_METRES_PER_SECOND * YEAR_SECONDS) / MEGAPARSEC_METRES;
const DEGREE = Math.PI / 180;

/** Our own unit comes first. Each entry has the spellings of one unit, simplified, and its size. */
const UNITS = {
  mass: [
    ["Msun msol modot msolar mo solmass solarmass solarmasses solar sun", 1],
    ["kg", 1 / SOLAR_MASS_KG],
    ["g", 1e-3 / SOLAR_MASS_KG],
  ],
  distance: [
    ["Mpc megaparsec megaparsecs", 1],
    ["Gpc gigaparsec gigaparsecs", 1e3],
    ["kpc", 1e-3],
    ["pc parsec parsecs", 1e-6],
    ["Gly", 1e9 * LIGHT_YEAR_MPC],
    ["Mly", 1e6 * LIGHT_YEAR_MPC],
    ["ly lyr", LIGHT_YEAR_MPC],
    ["km", 1e3 / MEGAPARSEC_METRES],
    ["m metres meters", 1 / MEGAPARSEC_METRES],
    ["cm", 1e-2 / MEGAPARSEC_METRES],
  ],
  radius: [
    ["km", 1],
    ["m", 1e-3],
    ["cm", 1e-5],
  ],
  volume: [
    ["Mpc^3 mpc3", 1],
    ["Gpc^3 gpc3", 1e9],
  ],
  angle: [
    ["rad rads radian radians", 1],
    ["deg degs degree degrees", DEGREE],
    ["hours h hr hrs hour hourangle", 15 * DEGREE],
  ],
  time: [
    ["s sec secs second seconds gps gpss gpsseconds gpstime", 1],
    ["ms", 1e-3],
  ],
  nanoseconds: [["ns", 1]],
  frequency: [
    ["Hz hertz 1/s", 1],
    ["kHz", 1e3],
  ],
  rate: [
    ["1/yr yr yr^1 yr1 /yr peryear peryr 1/year year", 1],
    ["Hz 1/s", YEAR_SECONDS],
  ],
  number: [],
} satisfies Record<string, [string, number][]>;

export type Dimension = keyof typeof UNITS;
export type Frame = "source" | "detector";

const FRAMES: [RegExp, Frame][] = [
  [/^(in)?(the)?(source|src)(frame)?$/, "source"],
  [/^(in)?(the)?(detector|det|redshifted|observed)(frame)?$/, "detector"],
];

/** Remarks that change nothing. */
const NO_UNIT = /^(1?|none|dimensionless|unitless|icrs|j2000|geocent(er|re|ric)?|true|injected|aligned)$/;

export function frameNamed(remark: string): Frame | undefined {
  return FRAMES.find(([pattern]) => pattern.test(simplified(remark)))?.[1];
}

/** How many of our units this one is; undefined if it is no unit of this dimension. */
export function sizeOfUnit(unit: string, dimension: Dimension): number | undefined {
  const wanted = simplified(unit);
  const units: [string, number][] = UNITS[dimension];
  return units.find(([spellings]) => spellings.toLowerCase().split(" ").includes(wanted))?.[1];
}

export function isUnit(text: string): boolean {
  return (Object.keys(UNITS) as Dimension[]).some((dimension) => sizeOfUnit(text, dimension) !== undefined);
}

/** The factor that takes a column's values to our units. A remark that is not understood is refused, never dropped. */
export function scaleOf(remarks: string[], dimension: Dimension, column: string, origin: string): number {
  const mayHaveFrame = dimension === "mass" || dimension === "number";
  const units = remarks.filter((remark) => !NO_UNIT.test(simplified(remark)) && !(mayHaveFrame && frameNamed(remark)));
  const sizes = units.map((unit) => {
    const size = sizeOfUnit(unit, dimension);
    if (size !== undefined) return size;
    const known = UNITS[dimension].map(([spellings]) => spellings.split(" ")[0]);
    const remedy =
      known.length > 0 ? `Give it in one of ${known.join(", ")}.` : "Give it as a pure number, with no unit.";
    throw new InputError(
      `${origin}: the column ${quoted(column)} is marked ${quoted(unit)}, which is no unit for it. ${remedy}`,
    );
  });
  if (new Set(sizes).size <= 1) return sizes[0] ?? 1;
  throw new InputError(
    `${origin}: the column ${quoted(column)} has two units, ${units.map(quoted).join(" and ")}. Keep one.`,
  );
}
