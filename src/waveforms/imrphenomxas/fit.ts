// The fits across the space of binaries that IMRPhenomXAS and IMRPhenomXHM are made of: sums of ratios of
// polynomials in η and an effective spin S (Pratten et al. 2020, section IV).
import type { ScaledBinary } from "../scaled-binary.ts";

/** The factors of η⁰, η¹, η², ... */
type InEta = readonly number[];

/** Row j holds the factor of Sʲ. */
type InSpinAndEta = readonly InEta[];

/** What a polynomial may be multiplied by, with Δχ = χ1 − χ2. */
const WEIGHTS = [
  "1",
  "δ",
  "δ Δχ",
  "δ Δχ²",
  "Δχ²",
  "√η",
  "√η δ",
  "√η δ Δχ",
  "√η δ Δχ²",
  "√η Δχ²",
  "Δχ",
  "Δχ³",
  "1 / η",
] as const;
/** The weights from this place on start with those before it, times √η. */
const FIRST_ROOT_WEIGHT = WEIGHTS.indexOf("√η");

/** times · rows / divisor */
export interface FitTerm {
  times: (typeof WEIGHTS)[number];
  rows: InSpinAndEta;
  divisor?: InSpinAndEta;
}

const ETA_POWERS = 8;
const SPIN_POWERS = 6;

/** Every product Sʲ ηᵏ and every weight of one binary, so that a fit is a few short sums of products. */
export class FitPoint {
  spin = 0;
  readonly monomials = new Float64Array(SPIN_POWERS * ETA_POWERS);
  /** In the order of `WEIGHTS`. */
  readonly weights = new Float64Array(WEIGHTS.length);

  moveTo({ eta, delta, chi1, chi2 }: ScaledBinary, spin: number): void {
    const { monomials, weights } = this;
    this.spin = spin;
    monomials[0] = 1;
    for (let index = 1; index < ETA_POWERS; index++) monomials[index] = monomials[index - 1] * eta;
    for (let index = ETA_POWERS; index < monomials.length; index++) {
      monomials[index] = monomials[index - ETA_POWERS] * spin;
    }
    const difference = chi1 - chi2;
    const rootEta = Math.sqrt(eta);
    weights[0] = 1;
    weights[1] = delta;
    weights[2] = delta * difference;
    weights[3] = delta * difference * difference;
    weights[4] = difference * difference;
    for (let index = 0; index < FIRST_ROOT_WEIGHT; index++) {
      weights[FIRST_ROOT_WEIGHT + index] = rootEta * weights[index];
    }
    weights[10] = difference;
    weights[11] = difference * difference * difference;
    weights[12] = 1 / eta;
  }
}

/** The factors of a fit that are not zero, polynomial after polynomial. */
export interface Fit {
  factors: readonly number[];
  /** The place of each factor's monomial in a `FitPoint`. */
  places: readonly number[];
  /** Three numbers for each term: the place of its weight, and where its rows and its divisor end. */
  terms: readonly number[];
}

/** Runs for every fit whenever the program starts, so it keeps to plain loops. */
function appendPolynomial(rows: InSpinAndEta, factors: number[], places: number[]): void {
  for (let spinPower = 0; spinPower < rows.length; spinPower++) {
    const row = rows[spinPower];
    for (let etaPower = 0; etaPower < row.length; etaPower++) {
      if (row[etaPower] === 0) continue;
      factors.push(row[etaPower]);
      places.push(spinPower * ETA_POWERS + etaPower);
    }
  }
}

export function fitOfTerms(table: readonly FitTerm[]): Fit {
  const factors: number[] = [];
  const places: number[] = [];
  const terms: number[] = [];
  for (const { times, rows, divisor = [] } of table) {
    const start = factors.length;
    appendPolynomial(rows, factors, places);
    const rowsEnd = factors.length;
    if (rowsEnd === start) continue;
    appendPolynomial(divisor, factors, places);
    terms.push(WEIGHTS.indexOf(times), rowsEnd, factors.length);
  }
  return { factors, places, terms };
}

/**
 * The one form that all of IMRPhenomXAS's fits have:
 * noSpin / noSpinDivisor + S · spin / spinDivisor + δ Δχ · difference + Δχ² · differenceSquared.
 */
interface FitTable {
  noSpin: InEta;
  noSpinDivisor?: InEta;
  spin: InSpinAndEta;
  spinDivisor?: InSpinAndEta;
  difference?: InSpinAndEta;
  differenceSquared?: InEta;
}

export function fit(table: FitTable): Fit {
  const { noSpin, noSpinDivisor = [], spin, spinDivisor, difference = [], differenceSquared = [] } = table;
  return fitOfTerms([
    { times: "1", rows: [noSpin], divisor: [noSpinDivisor] },
    { times: "1", rows: [[], ...spin], divisor: spinDivisor },
    { times: "δ Δχ", rows: difference },
    { times: "Δχ²", rows: [differenceSquared] },
  ]);
}

export function fitted({ factors, places, terms }: Fit, { monomials, weights }: FitPoint): number {
  let total = 0;
  let next = 0;
  for (let term = 0; term < terms.length; term += 3) {
    let value = 0;
    for (const end = terms[term + 1]; next < end; next++) value += factors[next] * monomials[places[next]];
    if (next < terms[term + 2]) {
      let divisor = 0;
      for (const end = terms[term + 2]; next < end; next++) divisor += factors[next] * monomials[places[next]];
      value /= divisor;
    }
    total += weights[terms[term]] * value;
  }
  return total;
}

/** The same binary, under the two effective spins that the fits use. */
export interface FitPoints {
  /** χ_PN, scaled to lie between −1 and 1: for the inspiral. */
  postNewtonian: FitPoint;
  /** (m1² χ1 + m2² χ2) / (m1² + m2²): for the merger and the remnant. */
  mean: FitPoint;
}

const points: FitPoints = { postNewtonian: new FitPoint(), mean: new FitPoint() };

/** Valid until the next call: typed arrays cost too much to allocate for each template. */
export function fitPoints(binary: ScaledBinary): FitPoints {
  const { x1, x2, eta, chi1, chi2 } = binary;
  const leadingSpin = x1 * chi1 + x2 * chi2 - (38 / 113) * eta * (chi1 + chi2);
  points.postNewtonian.moveTo(binary, leadingSpin / (1 - (76 / 113) * eta));
  points.mean.moveTo(binary, (x1 * x1 * chi1 + x2 * x2 * chi2) / (x1 * x1 + x2 * x2));
  return points;
}
