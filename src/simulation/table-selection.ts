// Which rows of a table of injections a campaign follows up.
import { InputError } from "../errors.ts";
import { comovingShare } from "../inference/spaces/distance-prior.ts";
import { spinLimitOf } from "../inference/spaces/prior.ts";
import { maximum } from "../numerics/arrays.ts";
import { Random } from "../numerics/random.ts";
import { distanceSlopeMpc, luminosityDistanceMpc } from "../source/cosmology.ts";
import { chirpMass } from "../waveforms/binary.ts";
import { DRAW_DENSITY_COLUMNS, type InjectionTable } from "./injection.ts";
import { type Injector, priorFor } from "./injector.ts";
import type { PriorBox, TableSelection } from "./spec.ts";
import { classOfRow, redshiftOfRow, spinsOfRow } from "./table-row.ts";

function foundByMbta(table: InjectionTable, rows: number[], farMaxPerYear: number): number[] {
  const { mbtaFarPerYear, origin } = table;
  if (mbtaFarPerYear) return rows.filter((row) => mbtaFarPerYear[row] < farMaxPerYear);
  throw new InputError(`injections.mbta_far_max: ${origin} has no column mbta_far. Add the column, or drop the key.`);
}

function drawDensityColumns({ logDrawDensities, origin }: InjectionTable): Float64Array[] {
  return DRAW_DENSITY_COLUMNS.map((name) => {
    if (logDrawDensities?.[name]) return logDrawDensities[name];
    throw new InputError(
      `injections.resample_to_prior: ${origin} has no column ${name}, so the density of its draws is unknown. ` +
        "Use the LVK's O4a injection file, or a population with a prior.",
    );
  });
}

/**
 * The prior's density in source-frame masses, redshift, spin magnitudes and tilts, up to a constant. Its spins are
 * uniform in magnitude and isotropic, which is what gives their aligned parts the density −½ ln|χ|.
 */
function priorDensity(table: InjectionTable, row: number, prior: PriorBox): number {
  const masses = { mass1: table.mass1[row], mass2: table.mass2[row] };
  const within = (value: number, [low, high]: [number, number]): boolean => value >= low && value <= high;
  const massRatio = Math.min(masses.mass1 / masses.mass2, masses.mass2 / masses.mass1);
  if (!within(chirpMass(masses), prior.chirp_mass) || !within(massRatio, prior.mass_ratio)) return 0;
  if (table.distanceMpc[row] > prior.distance_max) return 0;
  const redshift = redshiftOfRow(table, row);
  let density = ((1 + redshift) * luminosityDistanceMpc(redshift)) ** 2 * distanceSlopeMpc(redshift);
  if (prior.distance_prior === "comoving") density *= comovingShare(luminosityDistanceMpc(redshift));
  for (const [body, { inPlane, magnitude }] of spinsOfRow(table, row).entries()) {
    const limit = spinLimitOf(prior, body === 0 ? masses.mass1 : masses.mass2);
    density *= magnitude > 0 && magnitude <= limit ? (inPlane / magnitude) * (prior.spin_max / limit) : 0;
  }
  return density;
}

function weightsForPrior(table: InjectionTable, rows: number[], prior: PriorBox): number[] {
  const columns = drawDensityColumns(table);
  return rows.map((row) => {
    const logDrawDensity = columns.reduce((total, column) => total + column[row], 0);
    const weight = (table.weights?.[row] ?? 1) * priorDensity(table, row, prior) * Math.exp(-logDrawDensity);
    if (weight >= 0 && Number.isFinite(weight)) return weight;
    throw new InputError(`${table.origin}, injection ${row + 1}: its weight is ${weight}. Check its lnpdraw columns.`);
  });
}

/** Rejection sampling: what is left follows the weights exactly, and no row is used twice. */
function thinned(rows: number[], weights: number[], random: Random): number[] {
  const largest = maximum(weights);
  return rows.filter((_, index) => largest * random.uniform() < weights[index]);
}

/** `count` of the rows, chosen evenly and in their order (Knuth's selection sampling). */
function subset(rows: number[], count: number, random: Random): number[] {
  let wanted = count;
  return rows.filter((_, index) => {
    const chosen = (rows.length - index) * random.uniform() < wanted;
    if (chosen) wanted--;
    return chosen;
  });
}

/** The chosen rows in the file's order, and what the user should know about the choice. */
export function selectRows(
  table: InjectionTable,
  selection: TableSelection,
  seed: number,
  injector: Injector,
): { rows: number[]; note: string } {
  const { mbta_far_max, oversample, resample_to_prior, count } = selection;
  const random = new Random("selection", seed);
  let rows = Array.from(table.mass1.keys());
  const steps = [`${table.origin} has ${rows.length} injections`];
  const keep = (kept: number[], step: string): void => {
    rows = kept;
    steps.push(`${rows.length} ${step}`);
  };
  if (mbta_far_max !== undefined) {
    keep(foundByMbta(table, rows, mbta_far_max), `with an MBTA false alarm rate under ${mbta_far_max} per year`);
  }
  if (oversample) {
    const factors = rows.map((row) => oversample[classOfRow(table, row)] ?? 1);
    keep(thinned(rows, factors, random), "after thinning to oversample classes");
  }
  if (resample_to_prior) {
    const weights = weightsForPrior(table, rows, priorFor(resample_to_prior, injector));
    keep(thinned(rows, weights, random), "after resampling to the prior");
  }
  if (count !== undefined) {
    keep(subset(rows, count, random), rows.length < count ? `chosen, short of the ${count} asked for` : "chosen");
  }
  if (rows.length === 0) throw new InputError(`${steps.join("; ")}. Give more injections, or select less strictly.`);
  return { rows, note: `${steps.join("; ")}.` };
}
