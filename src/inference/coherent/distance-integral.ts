// The likelihood, averaged over phase and a prior of distance² up to D, is 3 (a / D)³ exp(x² / 2) J₀. The J_k are those of
// numerics/bessel.ts, for a source whose network amplitude at 1 Mpc is a, and whose coherent SNR in the data is x.
// The sky map's table of them stops at an SNR of 8 at D. This one takes any limit that a user may give.
import { clamp, countAtMost } from "../../numerics/arrays.ts";
import { distanceIntegrand } from "../../numerics/bessel.ts";
import { COLUMNS, COLUMNS_PER_UNIT, LOWEST_CUT, ROW_SCALE, ROWS } from "../kernels/layout.ts";
import type { DistanceWeight } from "../spaces/distance-prior.ts";
import {
  FAINTEST_SNR,
  keptWeightTables,
  SNR_CELLS,
  snrCells,
  type WeightTables,
  weightAt,
} from "./distance-weights.ts";

/** Each is slow in both x and the cut, so that linear interpolation is good to 0.3%. */
interface Tables {
  /** ln J₀ + 5 ln(1 + x) + max(cut, 0)² / 2 */
  logIntegral: Float64Array;
  /** (1 + x) J₁ / J₀ and (1 + x)² J₂ / J₀ */
  firstMoment: Float64Array;
  secondMoment: Float64Array;
}

function tabulateIntegrals(): Tables {
  const [logIntegral, firstMoment, secondMoment] = [0, 1, 2].map(() => new Float64Array(ROWS * COLUMNS));
  const stepsPerColumn = 2;
  const step = 1 / (COLUMNS_PER_UNIT * stepsPerColumn);
  for (let row = 0; row < ROWS; row++) {
    const x = (ROW_SCALE * row) / (ROWS - row);
    let [zeroth, first, second] = [0, 0, 0];
    // The midpoint rule, downwards from where the integrand has died away.
    for (let edge = (COLUMNS + 3 * COLUMNS_PER_UNIT) * stepsPerColumn; edge >= 0; edge--) {
      const cut = LOWEST_CUT + edge * step;
      const snr = x + cut + step / 2;
      if (snr > FAINTEST_SNR) {
        const part = step * distanceIntegrand(snr, x, 0);
        zeroth += part;
        first += part / snr;
        second += part / snr ** 2;
      }
      const column = edge / stepsPerColumn;
      if (!Number.isInteger(column) || column >= COLUMNS) continue;
      logIntegral[row * COLUMNS + column] = Math.log(zeroth * (1 + x) ** 5) + Math.max(cut, 0) ** 2 / 2;
      firstMoment[row * COLUMNS + column] = ((1 + x) * first) / zeroth;
      secondMoment[row * COLUMNS + column] = ((1 + x) ** 2 * second) / zeroth;
    }
  }
  return { logIntegral, firstMoment, secondMoment };
}

let tables: Tables | undefined;

export function distanceTables(): Tables {
  tables ??= tabulateIntegrals();
  return tables;
}

/** The average likelihood is `factor · exp(exponent)`. `evaluate` sets the fields, and allocates nothing. */
export class DistanceIntegral {
  exponent = 0;
  factor = 0;
  private readonly tables = distanceTables();
  private readonly weights: WeightTables | undefined;
  private firstScaleMpc = 0;
  private secondScale = 0;
  private cell = 0;
  private rowFraction = 0;
  private columnFraction = 0;

  constructor(
    readonly distanceMaxMpc: number,
    weight?: DistanceWeight,
  ) {
    this.weights = weight && keptWeightTables(distanceMaxMpc, weight);
  }

  evaluate(coherentSnr: number, amplitudeMpc: number): void {
    const faintestSnr = amplitudeMpc / this.distanceMaxMpc;
    const cut = faintestSnr - coherentSnr;
    const row = Math.min((ROWS * coherentSnr) / (coherentSnr + ROW_SCALE), ROWS - 1.001);
    const column = clamp((cut - LOWEST_CUT) * COLUMNS_PER_UNIT, 0, COLUMNS - 1.001);
    this.cell = (row | 0) * COLUMNS + (column | 0);
    this.rowFraction = row - (row | 0);
    this.columnFraction = column - (column | 0);
    const inverse = 1 / (1 + coherentSnr);
    const ratio = faintestSnr * inverse;
    this.firstScaleMpc = amplitudeMpc * inverse;
    this.secondScale = this.firstScaleMpc * this.firstScaleMpc;
    this.exponent = (coherentSnr * coherentSnr - (cut > 0 ? cut * cut : 0)) / 2 + this.lookUp(this.tables.logIntegral);
    this.factor = 3 * ratio * ratio * ratio * inverse * inverse;
    if (!this.weights) return;
    this.exponent += weightAt(this.weights.logIntegral, coherentSnr, ratio);
    this.firstScaleMpc *= weightAt(this.weights.firstMoment, coherentSnr, ratio);
    this.secondScale *= weightAt(this.weights.secondMoment, coherentSnr, ratio);
  }

  get meanDistanceMpc(): number {
    return this.firstScaleMpc * this.lookUp(this.tables.firstMoment);
  }

  get meanSquaredDistance(): number {
    return this.secondScale * this.lookUp(this.tables.secondMoment);
  }

  private lookUp(table: Float64Array): number {
    const { cell, rowFraction, columnFraction } = this;
    const low = table[cell] + columnFraction * (table[cell + 1] - table[cell]);
    const high = table[cell + COLUMNS] + columnFraction * (table[cell + COLUMNS + 1] - table[cell + COLUMNS]);
    return low + rowFraction * (high - low);
  }
}

const cumulative = new Float64Array(SNR_CELLS);

/** The distance at a quantile of its posterior, for one choice of every other parameter. */
export function distanceAtQuantile(
  coherentSnr: number,
  amplitudeMpc: number,
  distanceMaxMpc: number,
  quantile: number,
  weight?: DistanceWeight,
): number {
  const { low, step, logScale } = snrCells(coherentSnr, amplitudeMpc / distanceMaxMpc);
  for (let cell = 0, total = 0; cell < SNR_CELLS; cell++) {
    const snr = low + (cell + 0.5) * step;
    total += distanceIntegrand(snr, coherentSnr, logScale) * (weight ? weight(amplitudeMpc / snr) : 1);
    cumulative[cell] = total;
  }
  const target = (1 - quantile) * cumulative[SNR_CELLS - 1];
  const cell = Math.min(SNR_CELLS - 1, countAtMost(cumulative, target));
  const below = cell > 0 ? cumulative[cell - 1] : 0;
  return amplitudeMpc / (low + step * (cell + (target - below) / (cumulative[cell] - below)));
}
