// From the columns of sim_inspiral, PyCBC, Bilby, cogwheel and the LVK's injection sets to ours.
import { InputError } from "../../errors.ts";
import { TWO_PI } from "../../numerics/constants.ts";
import { DRAW_DENSITY_COLUMNS, type InjectionTable } from "../../simulation/injection.ts";
import { LATEST_GPS_SECONDS } from "../limits.ts";
import { combined, present, requireAll } from "../table/columns.ts";
import { Quantities } from "../table/quantities.ts";
import { geocentreTimes, massesAndDistance } from "../table/source-columns.ts";
import type { Table } from "../table/table.ts";
import { listed } from "../wording.ts";
import { Azimuths, isAngle } from "./azimuths.ts";
import { orientationOf } from "./spins.ts";

/** What a campaign draws for each row where the table has no column. */
const DRAWN_IF_ABSENT = ["ra", "dec", "inclination", "polarization", "phase", "timeGps"] as const;

/** `seed` draws the azimuths that a table of tilted spins leaves open. */
export function injectionsFrom(table: Table, seed: number): InjectionTable {
  const { origin } = table;
  if (table.rowCount === 0) throw new InputError(`${origin}: it holds no injections. Give a file with at least one.`);
  const given = new Quantities(table);
  const { masses, distanceMpc, redshift } = massesAndDistance(given);
  if (!distanceMpc) throw given.lacks("the distance (distance in Mpc, or redshift)");
  requireAll(distanceMpc, "the distance", (distance) => distance > 0, origin);
  const timeGps = geocentreTimes(given, (name) => given.take(name));
  requireAll(timeGps, "the time, in GPS seconds,", (time) => time >= 0 && time < LATEST_GPS_SECONDS, origin);

  const azimuths = new Azimuths(given, seed);
  const densities = DRAW_DENSITY_COLUMNS.filter((name) => given.has(name)).map((name) => [
    name,
    given.takeAsItIs(name),
  ]);
  const optional = present({
    ...orientationOf(given, masses, azimuths),
    ...skyPosition(given),
    ...tidesOf(given),
    polarization: given.take("psi", isAngle),
    timeGps,
    redshift,
    weights: given.take("weights"),
    mbtaFarPerYear: given.takeAsItIs("mbta_far"),
    logDrawDensities: densities.length > 0 ? Object.fromEntries(densities) : undefined,
  });

  const zero = (["spin1z", "spin2z"] as const).filter((name) => !optional[name]);
  if (zero.length > 0) given.assume(`Set to zero: ${listed(zero.map((name) => name.replace("spin", "spin_")))}.`);
  const absent = DRAWN_IF_ABSENT.filter((name) => !optional[name]).map((name) => name.replace("Gps", ""));
  given.assume(`Drawn at random: ${listed([...absent, ...azimuths.drawn.keys()])}.`);
  return { origin, mass1: masses[0], mass2: masses[1], distanceMpc, ...optional, account: given.account() };
}

/** A declination past a pole, as some files have, is a direction on the far side of it. */
function skyPosition(given: Quantities): Pick<InjectionTable, "ra" | "dec"> {
  const ra = given.take("ra", isAngle);
  const dec = given.take("dec", (angle) => Math.abs(angle) <= Math.PI);
  const isPast = (angle: number): boolean => Math.abs(angle) > Math.PI / 2;
  return {
    ra: combined(ra, dec, (east, north) => (isPast(north) ? (east + Math.PI) % TWO_PI : east)) ?? ra,
    dec: dec?.map((north) => (isPast(north) ? Math.sign(north) * Math.PI - north : north)),
  };
}

/** Λ̃ is a weighted mean, so two stars that share its value have it. */
function tidesOf(given: Quantities): Pick<InjectionTable, "lambda1" | "lambda2"> {
  const isTidal = (lambda: number): boolean => lambda >= 0;
  const [lambda1, lambda2] = [given.take("lambda_1", isTidal), given.take("lambda_2", isTidal)];
  const shared = lambda1 || lambda2 ? undefined : given.take("lambda_tilde", isTidal);
  if (shared) given.assume("Both tidal deformabilities are set to lambda_tilde.");
  return { lambda1: lambda1 ?? shared, lambda2: lambda2 ?? shared };
}
