// A prior other than distance² multiplies the integral over distance by the mean of its weight, taken over the posterior
// that distance² gives. That mean depends only on the coherent SNR x and the amplitude a, so it is one more table.
import { distanceIntegrand } from "../../numerics/bessel.ts";
import { ROW_SCALE, WEIGHT_COLUMNS, WEIGHT_COLUMNS_PER_UNIT, WEIGHT_ROWS } from "../kernels/layout.ts";
import type { DistanceWeight } from "../spaces/distance-prior.ts";

/** Fainter sources cannot be told from no source at all, so they are no part of the signal hypothesis. */
export const FAINTEST_SNR = 1;
export const SNR_CELLS = 48;

/** Even cells of the optimal SNR that hold its posterior, and the `logScale` that keeps the integrand from underflow. */
export function snrCells(coherentSnr: number, snrAtLimit: number): { low: number; step: number; logScale: number } {
  // A prior that ends short of the source presses the posterior against its edge.
  const low = Math.max(FAINTEST_SNR, snrAtLimit, coherentSnr - 6.5);
  const beyond = Math.max(0, low - coherentSnr);
  return { low, step: (coherentSnr + Math.hypot(beyond, 4.5) - low) / SNR_CELLS, logScale: beyond ** 2 / 2 };
}

/** Each is a ratio to what distance² gives. */
export interface WeightTables {
  /** The logarithm of that of the integral. */
  logIntegral: Float64Array;
  /** Those of the mean distance, and of the mean squared distance. */
  firstMoment: Float64Array;
  secondMoment: Float64Array;
}

export function weightTables(
  distanceMaxMpc: number,
  weight: DistanceWeight,
  integrand: typeof distanceIntegrand = distanceIntegrand,
): WeightTables {
  const [logIntegral, firstMoment, secondMoment] = [0, 1, 2].map(() => new Float64Array(WEIGHT_ROWS * WEIGHT_COLUMNS));
  const [plain, weighted] = [new Float64Array(3), new Float64Array(3)];
  for (let entry = 0; entry < logIntegral.length; entry++) {
    const row = Math.floor(entry / WEIGHT_COLUMNS);
    const x = (ROW_SCALE * row) / (WEIGHT_ROWS - row);
    const snrAtLimit = (1 + x) * ((entry % WEIGHT_COLUMNS) / WEIGHT_COLUMNS_PER_UNIT) ** 2;
    const { low, step, logScale } = snrCells(x, snrAtLimit);
    plain.fill(0);
    weighted.fill(0);
    for (let cell = 0; cell < SNR_CELLS; cell++) {
      const snr = low + (cell + 0.5) * step;
      const factor = weight((distanceMaxMpc * snrAtLimit) / snr);
      for (let power = 0, part = integrand(snr, x, logScale); power < 3; power++, part /= snr) {
        plain[power] += part;
        weighted[power] += part * factor;
      }
    }
    const meanWeight = weighted[0] / plain[0];
    logIntegral[entry] = Math.log(meanWeight);
    firstMoment[entry] = weighted[1] / plain[1] / meanWeight;
    secondMoment[entry] = weighted[2] / plain[2] / meanWeight;
  }
  return { logIntegral, firstMoment, secondMoment };
}

const tablesByWeight = new WeakMap<DistanceWeight, WeightTables>();

/** Made once for each weight, which belongs to one limit. */
export function keptWeightTables(distanceMaxMpc: number, weight: DistanceWeight): WeightTables {
  const tables = tablesByWeight.get(weight) ?? weightTables(distanceMaxMpc, weight);
  tablesByWeight.set(weight, tables);
  return tables;
}

/** The table at a coherent SNR x, and at a / D / (1 + x). */
export function weightAt(table: Float64Array, coherentSnr: number, distanceRatio: number): number {
  const row = Math.min((WEIGHT_ROWS * coherentSnr) / (coherentSnr + ROW_SCALE), WEIGHT_ROWS - 1.001);
  const column = Math.min(Math.sqrt(distanceRatio) * WEIGHT_COLUMNS_PER_UNIT, WEIGHT_COLUMNS - 1.001);
  const below = (row | 0) * WEIGHT_COLUMNS + (column | 0);
  const above = below + WEIGHT_COLUMNS;
  const columnFraction = column - (column | 0);
  const low = table[below] + columnFraction * (table[below + 1] - table[below]);
  const high = table[above] + columnFraction * (table[above + 1] - table[above]);
  return low + (row - (row | 0)) * (high - low);
}
