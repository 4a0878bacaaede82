// AssemblyScript. For one direction and time in each lane: draws the polarization angle, the orbital phase and the distance
// near where the data want them, and gives the exact likelihood of that whole point with the weight that makes it unbiased.
import { Float32Address } from "../../../numerics/kernels/heap";
import { COMPLEX_BYTES, cosineOfTurns, exp, log, sineOfTurns, VECTOR_BYTES } from "../../../numerics/kernels/vector";
import { add, all, atLeast, atMost, less, over, scaled, times } from "./arithmetic";
import {
  FIRST_NORM_TERM,
  FLOATS_PER_ANGLES,
  FLOATS_PER_NORM,
  FOR_BRANCH,
  FOR_DISTANCE,
  FOR_PHASE,
  FOR_PSI,
  HARMONIC_COUNT,
  NORM_TERMS,
  UNIFORMS_PER_DRAW,
} from "./layout";
import {
  A,
  aPower,
  B,
  bPower,
  findPeak,
  gramA,
  gramB,
  gramMixed,
  inPhase,
  peak,
  SIGHT_BYTES,
  STATION_BYTES,
  sumOverlaps,
} from "./network-sums";
import { branchSign, drawPhase, LOGISTIC_SCALE, NORMS, norm, OVERLAPS, overlap, phaseCosine, phaseSine } from "./phase";

/** Uniform numbers keep this far from 0 and 1, where a logistic distribution has no end. */
const MARGIN: f32 = 1e-6;

/** Of twice the polarization angle, up to a common sign. */
let psiCosine = f32x4(0, 0, 0, 0);
let psiSine = f32x4(0, 0, 0, 0);
let distanceMpc = f32x4(0, 0, 0, 0);
let logLikelihood = f32x4(0, 0, 0, 0);

function fraction(x: v128): v128 {
  return less(x, f32x4.floor(x));
}

/** `lattice` holds the first draw's uniform numbers, and then their steps from one draw to the next. */
function uniformsOf(lattice: usize, place: usize, draws: v128): v128 {
  const stepped = fraction(times(draws, v128.load32_splat(lattice + 4 * (UNIFORMS_PER_DRAW + place))));
  const uniform = fraction(add(v128.load32_splat(lattice + 4 * place), stepped));
  return atMost(all(1 - MARGIN), atLeast(all(MARGIN), uniform));
}

/**
 * The second harmonic's squared SNR falls from its peak λ as uᵀ(λG − Q)u. The draw has the density 1 / uᵀΛu, a wrapped
 * Cauchy distribution as wide as that peak. Each of these draws returns the prior's density over the proposal's.
 */
function drawPsi(power: f32, uniform: v128): v128 {
  // Λ = L Lᵀ, with L = [[first, 0], [mixed, second]]. An even direction e gives u along L⁻ᵀ e.
  const first = f32x4.sqrt(add(all(1), atLeast(all(0), scaled(2 * power, less(times(peak, gramA), aPower)))));
  const mixed = over(scaled(2 * power, less(times(peak, gramMixed), inPhase)), first);
  const unexplained = less(scaled(2 * power, less(times(peak, gramB), bPower)), times(mixed, mixed));
  const second = f32x4.sqrt(add(all(1), atLeast(all(0), unexplained)));
  const sine = over(inline.always(sineOfTurns(scaled(0.5, uniform))), second);
  const cosine = over(less(inline.always(cosineOfTurns(scaled(0.5, uniform))), times(mixed, sine)), first);
  const inverseSquared = over(all(1), add(times(cosine, cosine), times(sine, sine)));
  psiCosine = times(cosine, f32x4.sqrt(inverseSquared));
  psiSine = times(sine, f32x4.sqrt(inverseSquared));
  return over(inverseSquared, times(first, second));
}

/** Fills the series in the orbital phase, at the polarization angle that was drawn. */
function turnToPsi(stations: usize, detectorCount: usize, sights: usize): void {
  for (let at: usize = 0; at < COMPLEX_BYTES * HARMONIC_COUNT; at += VECTOR_BYTES) {
    v128.store(OVERLAPS + at, add(times(psiCosine, v128.load(A + at)), times(psiSine, v128.load(B + at))));
  }
  for (let at: usize = 0; at < VECTOR_BYTES * NORM_TERMS; at += VECTOR_BYTES) v128.store(NORMS + at, all(0));
  for (let detector: usize = 0; detector < detectorCount; detector++) {
    const unturnedPlus = v128.load(sights + detector * SIGHT_BYTES, VECTOR_BYTES);
    const unturnedCross = v128.load(sights + detector * SIGHT_BYTES, 2 * VECTOR_BYTES);
    const plus = add(times(psiCosine, unturnedPlus), times(psiSine, unturnedCross));
    const cross = less(times(psiCosine, unturnedCross), times(psiSine, unturnedPlus));
    let term = stations + detector * STATION_BYTES + 4 * FIRST_NORM_TERM;
    for (let at: usize = 0; at < VECTOR_BYTES * NORM_TERMS; at += VECTOR_BYTES, term += 4 * FLOATS_PER_NORM) {
      const byPlus = add(times(plus, v128.load32_splat(term)), times(cross, v128.load32_splat(term, 8)));
      const both = add(times(plus, byPlus), times(times(cross, cross), v128.load32_splat(term, 4)));
      v128.store(NORMS + at, add(v128.load(NORMS + at), both));
    }
  }
}

/** In the optimal SNR ρ, distance² is 3 ρ₀³ / ρ⁴ from its value ρ₀ at the farthest distance, and ln L is xρ − ρ² / 2. */
function drawDistance(distanceMaxMpc: f32, faintestSnr: f32, uniform: v128): v128 {
  const amplitudeMpc = f32x4.sqrt(norm);
  const matched = over(overlap, amplitudeMpc);
  const farthest = scaled(1 / distanceMaxMpc, amplitudeMpc);
  const least = atLeast(all(faintestSnr), farthest);
  // The prior widens a faint peak, and a limit short of the peak narrows what is left of it.
  const widening = add(all(1), over(all(8), add(times(matched, matched), all(4))));
  const narrowing = add(all(1), scaled(1.0 / 3, atLeast(all(0), less(least, matched))));
  const scale = scaled(LOGISTIC_SCALE, over(widening, narrowing));
  const centre = atLeast(less(least, scale), less(matched, over(all(4), atLeast(all(2), matched))));
  const cutOdds = inline.always(exp(atLeast(all(-40), over(less(least, centre), scale))));
  const above = over(uniform, add(all(1), cutOdds));
  const below = less(all(1), above);
  const snr = atLeast(least, add(centre, times(scale, inline.always(log(over(below, above))))));
  const ratio = over(farthest, snr);
  distanceMpc = over(amplitudeMpc, snr);
  logLikelihood = times(snr, less(matched, scaled(0.5, snr)));
  return over(times(scaled(3, scale), times(ratio, times(ratio, ratio))), times(snr, times(uniform, below)));
}

/** `sights` and `seconds` are as for `guide`. Each draw's estimate of the likelihood is weight · exp(log-likelihood). */
export function orient(
  series: Float32Address,
  stations: Float32Address,
  detectorCount: usize,
  sights: Float32Address,
  seconds: Float32Address,
  count: usize,
  guiding: usize,
  power: f32,
  distanceMaxMpc: f32,
  faintestSnr: f32,
  lattice: Float32Address,
  weights: Float32Address,
  logLikelihoods: Float32Address,
  distancesMpc: Float32Address,
  angles: Float32Address,
): void {
  const endHarmonic = max<usize>(HARMONIC_COUNT, guiding + 1);
  let sight = sights;
  let draws = f32x4(0, 1, 2, 3);
  for (let at: usize = 0; at < 4 * count; at += VECTOR_BYTES, sight += detectorCount * SIGHT_BYTES) {
    const inside = sumOverlaps(series, stations, detectorCount, sight, v128.load(seconds + at), 0, endHarmonic);
    findPeak(stations, detectorCount, sight, guiding);
    let weight = drawPsi(power, uniformsOf(lattice, FOR_PSI, draws));
    turnToPsi(stations, detectorCount, sight);
    weight = times(weight, drawPhase(uniformsOf(lattice, FOR_BRANCH, draws), uniformsOf(lattice, FOR_PHASE, draws)));
    weight = times(weight, drawDistance(distanceMaxMpc, faintestSnr, uniformsOf(lattice, FOR_DISTANCE, draws)));
    v128.store(weights + at, v128.and(inside, atLeast(all(0), weight)));
    v128.store(logLikelihoods + at, logLikelihood);
    v128.store(distancesMpc + at, distanceMpc);
    const own = angles + FLOATS_PER_ANGLES * at;
    v128.store(own, times(branchSign, psiCosine));
    v128.store(own, times(branchSign, psiSine), VECTOR_BYTES);
    v128.store(own, phaseCosine, 2 * VECTOR_BYTES);
    v128.store(own, phaseSine, 3 * VECTOR_BYTES);
    draws = add(draws, all(4));
  }
}
