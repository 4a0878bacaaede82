// The likelihood's integral over phase and distance, in a form that serves every signal and network.
// It tabulates the J_k of numerics/bessel.ts against x and against a₀, the optimal SNR at the prior's farthest distance.
import { distanceIntegrand } from "../../numerics/bessel";
import { VECTOR_BYTES } from "../../numerics/kernels/vector";

/** Rows step through a₀² as the bits of a float32 do: 16 rows to an octave, from 2⁻⁸ to 2⁶. */
const ROW_SHIFT = 19;
const FIRST_ROW = (127 - 8) * 16;
const ROWS = 14 * 16;
/** Columns are even in x / (x + MIDDLE_COLUMN_SNR), so they reach any SNR. */
const COLUMNS = 384;
const MIDDLE_COLUMN_SNR = 16;

export const LOWEST_POWER: f32 = 1.0 / 256;

/** Farther than this from a = x, even the steep power of a cannot make the integrand matter. */
const REACH_BELOW = 10.0;
const REACH_ABOVE = 6.0;
const STEP_ABOVE_ROWS = 0.25;

/** One vector (J₀, J₁, J₂, 0) for each row and column, row by row. */
const table = memory.data(ROWS * COLUMNS * <i32>VECTOR_BYTES, 16);
let filled = false;

export function ensureTable(): void {
  if (filled) return;
  for (let column = 0; column < COLUMNS; column++) fillColumn(column);
  filled = true;
}

/** Where four values of x lie among the columns. */
export function columnsOf(snr: v128): v128 {
  const part = f32x4.div(snr, f32x4.add(snr, f32x4.splat(<f32>MIDDLE_COLUMN_SNR)));
  return f32x4.pmin(f32x4.splat(<f32>(COLUMNS - 2)), f32x4.mul(part, f32x4.splat(<f32>COLUMNS)));
}

/** The addresses of four entries, from a₀² and a whole column. */
export function entriesAt(power: v128, column: v128): v128 {
  const row = i32x4.sub(i32x4.shr_u(power, ROW_SHIFT), i32x4.splat(FIRST_ROW));
  const entry = i32x4.add(i32x4.mul(row, i32x4.splat(COLUMNS)), i32x4.trunc_sat_f32x4_s(column));
  return i32x4.add(i32x4.splat(<i32>table), i32x4.shl(entry, 4));
}

/** a₀ in the middle of a row. */
function rowSnr(row: i32): f64 {
  return Math.sqrt(reinterpret<f32>((2 * (FIRST_ROW + row) + 1) << (ROW_SHIFT - 1)));
}

/** Integrates downwards in a by the trapezium rule, so that one pass gives every row. */
function fillColumn(column: i32): void {
  const x = <f64>(MIDDLE_COLUMN_SNR * column) / <f64>(COLUMNS - column);
  const topSnr = Math.max(rowSnr(ROWS - 1), x - REACH_BELOW);
  const stepsAbove = <i32>Math.ceil((Math.max(x, topSnr) + REACH_ABOVE - topSnr) / STEP_ABOVE_ROWS);
  let zeroth = 0.0;
  let first = 0.0;
  let second = 0.0;
  let previousSnr = topSnr + STEP_ABOVE_ROWS * <f64>(stepsAbove + 1);
  let previousValue = 0.0;
  for (let row = ROWS + stepsAbove - 1; row >= 0; row--) {
    const a = row < ROWS ? rowSnr(row) : topSnr + STEP_ABOVE_ROWS * <f64>(row - ROWS + 1);
    if (a > x - REACH_BELOW) {
      const value = distanceIntegrand(a, x, 0);
      const halfStep = (previousSnr - a) / 2;
      zeroth += halfStep * (value + previousValue);
      first += halfStep * (value / a + previousValue / previousSnr);
      second += halfStep * (value / (a * a) + previousValue / (previousSnr * previousSnr));
      previousSnr = a;
      previousValue = value;
    }
    if (row >= ROWS) continue;
    v128.store(table + <usize>(row * COLUMNS + column) * VECTOR_BYTES, f32x4(<f32>zeroth, <f32>first, <f32>second, 0));
  }
}
