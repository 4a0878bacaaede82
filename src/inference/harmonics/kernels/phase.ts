// AssemblyScript. The likelihood as a series in the orbital phase φ, for one direction, time and ψ in each lane, and a
// draw of φ near its peaks.
import { COMPLEX_BYTES, cosineOfTurns, exp, log, sineOfTurns, VECTOR_BYTES } from "../../../numerics/kernels/vector";
import { add, all, atLeast, atMost, less, over, scaled, times } from "./arithmetic";
import { DOMINANT, HARMONIC_COUNT, NORM_TERMS } from "./layout";

/** By harmonic, the complex Z. At 1 Mpc, ⟨d|h⟩ is Re Σ Z exp(−imφ). */
export const OVERLAPS = memory.data(HARMONIC_COUNT * 32, 16);
/** The terms of ⟨h|h⟩. */
export const NORMS = memory.data(NORM_TERMS * 16, 16);
/** The scale of a logistic distribution that covers a normal one of unit width. */
export const LOGISTIC_SCALE: f32 = 0.65;

/** The second harmonic is the same after a quarter turn of both φ and ψ. Only the others tell these branches apart. */
const BRANCH_COUNT = 4;
/** By branch: its chance, the step to its peak, and the curvature there. */
const BRANCHES = memory.data(BRANCH_COUNT * 48, 16);
const BRANCH_BYTES: usize = 3 * VECTOR_BYTES;
const BRANCHES_END = BRANCHES + BRANCH_COUNT * BRANCH_BYTES;
const LEAST_BRANCH_CHANCE: f32 = 0.02;
const BRANCH_POWER: f32 = 0.9;
const LONGEST_STEP: f32 = 0.5;

/** The last phase that was tried, and the sign that its branch gives to (cos 2ψ, sin 2ψ). */
export let phaseCosine = f32x4(0, 0, 0, 0);
export let phaseSine = f32x4(0, 0, 0, 0);
export let branchSign = f32x4(0, 0, 0, 0);
/** ⟨d|h⟩ and ⟨h|h⟩ there, each with its first two derivatives. */
export let overlap = f32x4(0, 0, 0, 0);
let overlapSlope = f32x4(0, 0, 0, 0);
let overlapBend = f32x4(0, 0, 0, 0);
export let norm = f32x4(0, 0, 0, 0);
let normSlope = f32x4(0, 0, 0, 0);
let normBend = f32x4(0, 0, 0, 0);
/** What `sumSeries` found. */
let value = f32x4(0, 0, 0, 0);
let slope = f32x4(0, 0, 0, 0);
let bend = f32x4(0, 0, 0, 0);

/** Σ a cos mφ + b sin mφ for m from 1 to `highest`, where `terms` holds each a and b. */
function sumSeries(terms: usize, highest: f32): void {
  let cosine = phaseCosine;
  let sine = phaseSine;
  let total = all(0);
  let totalSlope = all(0);
  let totalBend = all(0);
  for (let m: f32 = 1; m <= highest; m++, terms += COMPLEX_BYTES) {
    const along = add(times(v128.load(terms), cosine), times(v128.load(terms, VECTOR_BYTES), sine));
    const across = less(times(v128.load(terms, VECTOR_BYTES), cosine), times(v128.load(terms), sine));
    total = add(total, along);
    totalSlope = add(totalSlope, scaled(m, across));
    totalBend = less(totalBend, scaled(m * m, along));
    const nextCosine = less(times(cosine, phaseCosine), times(sine, phaseSine));
    sine = add(times(sine, phaseCosine), times(cosine, phaseSine));
    cosine = nextCosine;
  }
  value = total;
  slope = totalSlope;
  bend = totalBend;
}

function tryPhase(cosine: v128, sine: v128, sign: v128): void {
  phaseCosine = cosine;
  phaseSine = sine;
  branchSign = sign;
  inline.always(sumSeries(OVERLAPS, <f32>HARMONIC_COUNT));
  overlap = times(sign, value);
  overlapSlope = times(sign, slope);
  overlapBend = times(sign, bend);
  inline.always(sumSeries(NORMS + VECTOR_BYTES, <f32>HARMONIC_COUNT - 1));
  norm = add(v128.load(NORMS), value);
  normSlope = slope;
  normBend = bend;
}

/** Half the angle of the second harmonic's Z, up to half a turn. The choice of formula avoids a cancellation. */
function tryDominantPeak(): void {
  const real = v128.load(OVERLAPS + DOMINANT * COMPLEX_BYTES);
  const imag = v128.load(OVERLAPS + DOMINANT * COMPLEX_BYTES, VECTOR_BYTES);
  const longer = add(f32x4.sqrt(add(times(real, real), times(imag, imag))), f32x4.abs(real));
  const unit = over(all(1), f32x4.sqrt(add(times(longer, longer), times(imag, imag))));
  const isAhead = f32x4.ge(real, all(0));
  const cosine = v128.bitselect(longer, imag, isAhead);
  const sine = v128.bitselect(imag, longer, isAhead);
  tryPhase(times(unit, cosine), times(unit, sine), all(1));
}

/** One step of Newton's from the last phase, at the best distance. Stores the log-likelihood there as the chance. */
function storeBranch(branch: usize): v128 {
  const nearness = over(atLeast(all(0), overlap), norm);
  const squaredSnr = times(nearness, overlap);
  const rise = times(nearness, less(overlapSlope, scaled(0.5, times(nearness, normSlope))));
  const fall = times(nearness, less(scaled(0.5, times(nearness, normBend)), overlapBend));
  const curvature = add(all(2), atLeast(scaled(2, squaredSnr), fall));
  const step = atMost(all(LONGEST_STEP), atLeast(all(-LONGEST_STEP), over(rise, curvature)));
  const height = add(scaled(0.5, squaredSnr), times(step, less(rise, scaled(0.5, times(curvature, step)))));
  v128.store(branch, height);
  v128.store(branch, step, VECTOR_BYTES);
  v128.store(branch, curvature, 2 * VECTOR_BYTES);
  return height;
}

/** Leaves the last branch as the phase that was tried. Returns the sum of the chances. */
function weighBranches(): v128 {
  tryDominantPeak();
  let highest = atLeast(all(0), storeBranch(BRANCHES));
  for (let branch = BRANCHES + BRANCH_BYTES; branch < BRANCHES_END; branch += BRANCH_BYTES) {
    tryPhase(f32x4.neg(phaseSine), phaseCosine, f32x4.neg(branchSign));
    highest = atLeast(highest, storeBranch(branch));
  }
  let total = all(0);
  for (let branch = BRANCHES; branch < BRANCHES_END; branch += BRANCH_BYTES) {
    const exponent = atLeast(all(-30), scaled(BRANCH_POWER, less(v128.load(branch), highest)));
    const chance = add(all(LEAST_BRANCH_CHANCE), inline.always(exp(exponent)));
    v128.store(branch, chance);
    total = add(total, chance);
  }
  return total;
}

/** Each branch covers half a turn of φ, for one sign. Returns the prior's density of the draw over the proposal's. */
export function drawPhase(branchUniform: v128, uniform: v128): v128 {
  const total = weighBranches();
  let left = times(branchUniform, total);
  let chance = all(0);
  let step = all(0);
  let curvature = all(0);
  let turns = all(0);
  let sign = all(0);
  for (let index = 0; index < BRANCH_COUNT; index++) {
    const branch = BRANCHES + index * BRANCH_BYTES;
    const isReached = f32x4.ge(left, all(0));
    chance = v128.bitselect(v128.load(branch), chance, isReached);
    step = v128.bitselect(v128.load(branch, VECTOR_BYTES), step, isReached);
    curvature = v128.bitselect(v128.load(branch, 2 * VECTOR_BYTES), curvature, isReached);
    turns = v128.bitselect(all((<f32>index + 1) / 4), turns, isReached);
    sign = v128.bitselect(all(index % 2 === 0 ? 1 : -1), sign, isReached);
    left = less(left, v128.load(branch));
  }

  const scale = add(over(all(LOGISTIC_SCALE), f32x4.sqrt(curvature)), scaled(1.0 / 8, f32x4.abs(step)));
  const rest = less(all(1), uniform);
  const offsetTurns = scaled(<f32>(0.5 / Math.PI), add(step, times(scale, inline.always(log(over(uniform, rest))))));
  const cosine = inline.always(cosineOfTurns(add(turns, offsetTurns)));
  const sine = inline.always(sineOfTurns(add(turns, offsetTurns)));
  const turnedCosine = less(times(phaseCosine, cosine), times(phaseSine, sine));
  tryPhase(turnedCosine, add(times(phaseSine, cosine), times(phaseCosine, sine)), sign);
  const weight = over(times(scale, total), scaled(<f32>(4 * Math.PI), times(times(uniform, rest), chance)));
  return v128.and(weight, f32x4.lt(f32x4.abs(offsetTurns), all(0.25)));
}
