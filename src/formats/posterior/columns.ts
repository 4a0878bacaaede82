// From other programs' columns to Bilby's, deriving what is missing.
import { InputError } from "../../errors.ts";
import type { PosteriorSamples } from "../../inference/parameters.ts";
import { maximum, tabulate } from "../../numerics/arrays.ts";
import { TWO_PI } from "../../numerics/constants.ts";
import { Random } from "../../numerics/random.ts";
import { normalisedWeights, resampleIndices } from "../../numerics/weights.ts";
import { redshiftAt } from "../../source/cosmology.ts";
import { chirpMass, symmetricMassRatio } from "../../waveforms/binary.ts";
import { lambdaTilde } from "../../waveforms/lambda-tilde.ts";
import { combined, present, requireAll } from "../table/columns.ts";
import { Quantities } from "../table/quantities.ts";
import { geocentreTimes, massesAndDistance } from "../table/source-columns.ts";
import type { Table } from "../table/table.ts";
import { type SpinName, spinsOf } from "./spins.ts";

type MassName = "mass_1" | "mass_2" | "chirp_mass" | "total_mass" | "mass_ratio" | "symmetric_mass_ratio";
type ExtraName = SpinName | `lambda_${1 | 2 | "tilde"}` | "psi" | "phase" | "geocent_time" | "log_likelihood";
type Columns = Partial<PosteriorSamples & Record<ExtraName, Float64Array>>;

/** Equal-weight samples. All but the masses are there when the file has or implies them. */
export type ReferencePosterior = Pick<PosteriorSamples, MassName> & Columns;

export interface ReadSamples {
  samples: ReferencePosterior;
  /** Sentences that say which column was taken for what. */
  account: string[];
}

type WithMasses = Columns & Pick<PosteriorSamples, "mass_1" | "mass_2">;

export function posteriorFrom(table: Table): ReadSamples {
  if (table.rowCount === 0) throw new InputError(`${table.origin}: it holds no samples. Give a finished run's.`);
  const given = new Quantities(table);
  const samples = withDerived(heavierFirst(statedColumns(given)));
  return { samples: equallyWeighted(samples, given), account: given.account() };
}

function statedColumns(given: Quantities): WithMasses {
  const { masses, distanceMpc, redshift } = massesAndDistance(given);
  const [mass_1, mass_2] = masses;
  // A file that has both frames shows the redshift of its own cosmology.
  const fromFrames = (): Float64Array | undefined =>
    given.has("mass_1")
      ? combined(mass_1, given.take("mass_1_source"), (mass, source) => mass / source - 1)
      : undefined;
  const optional = present({
    luminosity_distance: distanceMpc,
    redshift: redshift ?? fromFrames() ?? distanceMpc?.map(redshiftAt),
    chi_eff: given.take("chi_eff"),
    ...spinsOf(given, masses),
    ra: given.take("ra"),
    dec: given.take("dec", (angle) => Math.abs(angle) <= Math.PI),
    geocent_time: geocentreTimes(given, (name) => given.takeIfWhole(name)),
  });
  const others = (["lambda_1", "lambda_2", "lambda_tilde", "psi", "phase", "log_likelihood"] as const).map((name) => [
    name,
    given.takeIfWhole(name),
  ]);
  return { mass_1, mass_2, ...optional, ...present(Object.fromEntries(others)) };
}

/** Where the bodies change places, so do their spins and tides, and the orbit has turned by half. */
function heavierFirst(columns: WithMasses): WithMasses {
  const isSwapped = (row: number): boolean => columns.mass_1[row] < columns.mass_2[row];
  if (!columns.mass_1.some((_, row) => isSwapped(row))) return columns;
  const ordered: Columns = {
    ...columns,
    phase: columns.phase?.map((phase, row) => (isSwapped(row) ? (phase + Math.PI) % TWO_PI : phase)),
    phi_12: columns.phi_12?.map((angle, row) => (isSwapped(row) ? (TWO_PI - angle) % TWO_PI : angle)),
  };
  for (const name of ["mass", "chi", "a", "tilt", "lambda"] as const) {
    const [first, second] = [columns[`${name}_1`], columns[`${name}_2`]];
    ordered[`${name}_1`] = second && first?.map((value, row) => (isSwapped(row) ? second[row] : value));
    ordered[`${name}_2`] = first && second?.map((value, row) => (isSwapped(row) ? first[row] : value));
  }
  return present(ordered) as WithMasses;
}

function withDerived(columns: WithMasses): ReferencePosterior {
  const {
    mass_1: mass1,
    mass_2: mass2,
    chi_1: chi1,
    chi_2: chi2,
    lambda_1: lambda1,
    lambda_2: lambda2,
    redshift,
  } = columns;
  const eachSample = (valueAt: (row: number) => number): Float64Array => tabulate(mass1.length, valueAt);
  const massesAt = (row: number): { mass1: number; mass2: number } => ({ mass1: mass1[row], mass2: mass2[row] });
  const chirp = eachSample((row) => chirpMass(massesAt(row)));
  const total = eachSample((row) => mass1[row] + mass2[row]);
  const inSourceFrame = (masses: Float64Array): Float64Array | undefined =>
    combined(masses, redshift, (mass, z) => mass / (1 + z));
  const optional = present({
    chi_eff: chi1 && chi2 && eachSample((row) => (mass1[row] * chi1[row] + mass2[row] * chi2[row]) / total[row]),
    lambda_tilde:
      lambda1 &&
      lambda2 &&
      eachSample((row) => lambdaTilde(massesAt(row), { lambda1: lambda1[row], lambda2: lambda2[row] })),
    mass_1_source: inSourceFrame(mass1),
    mass_2_source: inSourceFrame(mass2),
    chirp_mass_source: inSourceFrame(chirp),
    total_mass_source: inSourceFrame(total),
  });
  return {
    ...optional,
    ...columns,
    chirp_mass: chirp,
    total_mass: total,
    mass_ratio: eachSample((row) => mass2[row] / mass1[row]),
    symmetric_mass_ratio: eachSample((row) => symmetricMassRatio(massesAt(row))),
  };
}

function equallyWeighted(samples: ReferencePosterior, given: Quantities): ReferencePosterior {
  const logWeights = given.has("weights") ? undefined : given.takeAsItIs("log_weights");
  const weights = logWeights ? normalisedWeights(logWeights) : given.take("weights");
  if (!weights) return samples;
  const largest = maximum(weights);
  requireAll(weights, "the weight", (weight) => weight >= 0 && largest > 0, given.origin);
  if (weights.every((weight) => weight === largest)) return samples;
  given.assume("The samples are drawn again, with equal weights.");
  const picks = resampleIndices(weights, weights.length, new Random("reference posterior"));
  const resampled = (values: Float64Array): Float64Array => tabulate(picks.length, (index) => values[picks[index]]);
  return Object.fromEntries(
    Object.entries(samples).map(([name, values]) => [name, resampled(values)]),
  ) as ReferencePosterior;
}
