// With aligned spins the orbit is two quadratures: dt/dv = 5 / (32 η v⁹ rate), and by stationary phase
// d(phase)/dv = 6 v² t. Once 1 / rate is a series in v, both are done term by term, with no steps to take.
import { polynomial, polynomialThrough } from "../../numerics/polynomial.ts";
import { addLine, inspiralPhaseAt, type PhaseSeries } from "../inspiral-series.ts";
import { type Orbit, RATE_LOG_TERM, rateAt } from "./orbit.ts";

/** The orders that matter far from the merger, where the phase is large: these are exact. */
const EXACT_ORDERS = 8;

/** The Taylor series diverges before the orbit ends, so higher orders come from interpolation at Chebyshev nodes. */
const NODE_COUNT = 12;
const NODE_FRACTIONS = Array.from({ length: NODE_COUNT }, (_, node) => {
  const lowest = 0.1;
  return lowest + ((1 - lowest) * (1 - Math.cos((Math.PI * (node + 0.5)) / NODE_COUNT))) / 2;
});

/** 1 / rate = Σ terms[k] vᵏ − RATE_LOG_TERM · v⁶ ln v, up to the end of the orbit. */
function inverseRateSeries(orbit: Orbit): number[] {
  const terms = [1, 0, 0, 0, 0, 0, 0, 0];
  for (let order = 2; order < EXACT_ORDERS; order++) {
    for (let lower = 0; lower < order; lower++) terms[order] -= terms[lower] * orbit.rateTerms[order - lower];
  }
  const velocities = NODE_FRACTIONS.map((fraction) => fraction * orbit.endVelocity);
  const remainders = velocities.map((v) => {
    const v6 = v * v * v * v * v * v;
    const exactPart = polynomial(terms, v) - RATE_LOG_TERM * v6 * Math.log(v);
    return (1 / rateAt(orbit, v) - exactPart) / (v6 * v * v);
  });
  return terms.concat(polynomialThrough(velocities, remainders));
}

/** The phase in powers of v, to order 19. The orbit ends at time 0, as in LAL, and with a phase of 0. */
export function phaseSeries(orbit: Orbit): PhaseSeries {
  const terms = inverseRateSeries(orbit);
  // Each order k gains a factor of 40 / ((k − 5)(k − 8)). Orders 5 and 8 integrate to logarithms.
  const logTerms = [0, 0, 0, 0, 0, (-40 / 3) * terms[5], 20 * RATE_LOG_TERM, 0, (40 / 3) * terms[8]];
  for (let order = 0; order < terms.length; order++) {
    terms[order] = order === 5 || order === 8 ? 0 : (40 * terms[order]) / ((order - 5) * (order - 8));
  }
  terms[6] -= 10 * RATE_LOG_TERM;

  const series = { scale: 3 / (128 * orbit.eta), terms, logTerms };
  const endMf = (orbit.endVelocity * orbit.endVelocity * orbit.endVelocity) / Math.PI;
  const { value, slope } = inspiralPhaseAt(series, endMf);
  addLine(series, slope * endMf - value, -slope);
  return series;
}
