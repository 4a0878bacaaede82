// The sums over inclination and polarisation, four orientations at a time. ../orientations.ts and
// distance-table.ts give the equations. A row of matches holds x², the squared matched SNR, of every orientation.
import { Float32Address } from "../../numerics/kernels/heap";
import { exp, multiplyAdd, VECTOR_BYTES } from "../../numerics/kernels/vector";
import { columnsOf, entriesAt, LOWEST_POWER } from "./distance-table";
import { ORIENTATION_FIELDS, ORIENTATIONS } from "./layout";
import { VIEW_BYTES, views, viewsEnd } from "./views";

export const MATCHES_BYTES: usize = ORIENTATIONS * 4;

/** Keeps products clear of subnormal numbers, which some processors are slow at. */
const LOWEST_EXPONENT: f32 = -30;

/** a₀² of each orientation in the present pixel, and its inverse. */
const powers = memory.data(ORIENTATIONS * 4, 16);
const inversePowers = memory.data(ORIENTATIONS * 4, 16);
/** For each four orientations, four vectors: the table's entry, the way to the next, the weight, and a₀. */
const lookUps = memory.data(ORIENTATIONS * 16, 16);

let orientations: usize = 0;

export function useOrientations(orientationsAt: Float32Address): void {
  orientations = orientationsAt;
}

/** The terms that do not depend on the handedness of the waves. */
function combine(coefficients: usize, plusPlus: v128, crossCross: v128, plusCross: v128): v128 {
  const squares = f32x4.add(
    f32x4.mul(v128.load(coefficients), plusPlus),
    f32x4.mul(v128.load(coefficients, 16), crossCross),
  );
  return inline.always(multiplyAdd(v128.load(coefficients, 32), plusCross, squares));
}

export function largestLane(values: v128): f32 {
  const pairs = f32x4.pmax(values, v128.shuffle<f32>(values, values, 2, 3, 0, 1));
  return f32x4.extract_lane(f32x4.pmax(pairs, v128.shuffle<f32>(pairs, pairs, 1, 0, 3, 2)), 0);
}

/** Finds how loud each orientation is in this pixel. Returns Σ F+² + F×², the a₀² of a source that is face on. */
export function fillPowers(): f32 {
  let plusPlus: f32 = 0;
  let crossCross: f32 = 0;
  let plusCross: f32 = 0;
  for (let view = views; view < viewsEnd; view += VIEW_BYTES) {
    const plus = load<f32>(view);
    const cross = load<f32>(view, 4);
    plusPlus += plus * plus;
    crossCross += cross * cross;
    plusCross += plus * cross;
  }
  for (let offset: usize = 0; offset < MATCHES_BYTES; offset += VECTOR_BYTES) {
    const coefficients = orientations + ORIENTATION_FIELDS * offset;
    const exact = inline.always(
      combine(coefficients, f32x4.splat(plusPlus), f32x4.splat(crossCross), f32x4.splat(plusCross)),
    );
    const power = f32x4.pmax(exact, f32x4.splat(LOWEST_POWER));
    v128.store(powers + offset, power);
    v128.store(inversePowers + offset, f32x4.div(f32x4.splat(1), power));
  }
  return plusPlus + crossCross;
}

/** Fills a row of matches from one lane of a block's products, and returns the largest. */
export function fillMatches(matches: usize, product: usize): f32 {
  const plusPlus = v128.load32_splat(product);
  const crossCross = v128.load32_splat(product, 16);
  const plusCross = v128.load32_splat(product, 32);
  const handed = v128.load32_splat(product, 48);
  let coefficients = orientations;
  let largest = f32x4.splat(0);
  for (let offset: usize = 0; offset < MATCHES_BYTES; offset += VECTOR_BYTES) {
    const even = inline.always(combine(coefficients, plusPlus, crossCross, plusCross));
    const overlap = inline.always(multiplyAdd(v128.load(coefficients, 48), handed, even));
    const match = f32x4.mul(overlap, v128.load(inversePowers + offset));
    v128.store(matches + offset, match);
    largest = f32x4.pmax(largest, match);
    coefficients += ORIENTATION_FIELDS * VECTOR_BYTES;
  }
  return inline.always(largestLane(largest));
}

/** Leaves four orientations' places in the table, and their factors, at `lookUp`. */
function prepareLookUps(lookUp: usize, offset: usize, likelihood: v128, match: v128): void {
  const position = inline.always(columnsOf(f32x4.sqrt(f32x4.abs(match))));
  const column = f32x4.floor(position);
  const power = v128.load(powers + offset);
  const optimalSnr = f32x4.sqrt(power);
  const prior = f32x4.mul(v128.load(orientations + ORIENTATION_FIELDS * offset, 64), f32x4.mul(power, optimalSnr));
  v128.store(lookUp, inline.always(entriesAt(power, column)));
  v128.store(lookUp, f32x4.sub(position, column), 16);
  v128.store(lookUp, f32x4.mul(prior, likelihood), 32);
  v128.store(lookUp, optimalSnr, 48);
}

/** One orientation's J₀, J₁ and J₂, interpolated between two columns. */
function tableEntry(lookUp: usize): v128 {
  const entry = <usize>load<u32>(lookUp);
  const left = v128.load(entry);
  return inline.always(multiplyAdd(f32x4.sub(v128.load(entry, 16), left), v128.load32_splat(lookUp, 16), left));
}

/**
 * The three distance integrals, summed over rows of matches and over orientations, in units of exp(best / 2).
 * Only exp(x² / 2) changes fast from row to row, so the table is read once for each orientation, at its mean x².
 */
export function sumMatches(matches: usize, matchesEnd: usize, best: f32): v128 {
  const shift = f32x4.splat(-best / 2);
  for (let offset: usize = 0; offset < MATCHES_BYTES; offset += VECTOR_BYTES) {
    let likelihood = f32x4.splat(0);
    let weightedMatch = f32x4.splat(0);
    let row = matches + offset;
    // V8 lifts vector constants only out of a loop that is sure to run.
    do {
      const match = v128.load(row);
      const exponent = inline.always(multiplyAdd(match, f32x4.splat(0.5), shift));
      const term = inline.always(exp(f32x4.pmax(exponent, f32x4.splat(LOWEST_EXPONENT))));
      likelihood = f32x4.add(likelihood, term);
      weightedMatch = inline.always(multiplyAdd(term, match, weightedMatch));
      row += MATCHES_BYTES;
    } while (row < matchesEnd);
    inline.always(prepareLookUps(lookUps + 4 * offset, offset, likelihood, f32x4.div(weightedMatch, likelihood)));
  }
  return sumLookUps();
}

function sumLookUps(): v128 {
  let zeroth = f32x4.splat(0);
  let first = zeroth;
  let second = zeroth;
  for (let lookUp = lookUps; lookUp < lookUps + 4 * MATCHES_BYTES; lookUp += 4 * VECTOR_BYTES) {
    // Transpose, from one vector for each orientation to one for each moment.
    const entry0 = inline.always(tableEntry(lookUp));
    const entry1 = inline.always(tableEntry(lookUp + 4));
    const entry2 = inline.always(tableEntry(lookUp + 8));
    const entry3 = inline.always(tableEntry(lookUp + 12));
    const low01 = v128.shuffle<f32>(entry0, entry1, 0, 4, 1, 5);
    const low23 = v128.shuffle<f32>(entry2, entry3, 0, 4, 1, 5);
    const high01 = v128.shuffle<f32>(entry0, entry1, 2, 6, 3, 7);
    const high23 = v128.shuffle<f32>(entry2, entry3, 2, 6, 3, 7);
    const optimalSnr = v128.load(lookUp, 48);
    let weight = v128.load(lookUp, 32);
    zeroth = inline.always(multiplyAdd(v128.shuffle<f64>(low01, low23, 0, 2), weight, zeroth));
    weight = f32x4.mul(weight, optimalSnr);
    first = inline.always(multiplyAdd(v128.shuffle<f64>(low01, low23, 1, 3), weight, first));
    weight = f32x4.mul(weight, optimalSnr);
    second = inline.always(multiplyAdd(v128.shuffle<f64>(high01, high23, 0, 2), weight, second));
  }
  return f32x4(
    inline.always(sumOfLanes(zeroth)),
    inline.always(sumOfLanes(first)),
    inline.always(sumOfLanes(second)),
    0,
  );
}

function sumOfLanes(values: v128): f32 {
  const pairs = f32x4.add(values, v128.shuffle<f32>(values, values, 2, 3, 0, 1));
  return f32x4.extract_lane(pairs, 0) + f32x4.extract_lane(pairs, 1);
}
