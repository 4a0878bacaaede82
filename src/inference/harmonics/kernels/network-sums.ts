// AssemblyScript. Sums over the detectors, for one direction and time in each lane. With u = (cos 2ψ, sin 2ψ), a harmonic's
// overlap with the data is u · (A, B), and the second harmonic's squared norm is uᵀ G u.
import { COMPLEX_BYTES, VECTOR_BYTES } from "../../../numerics/kernels/vector";
import { add, all, atLeast, atMost, less, over, scaled, times } from "./arithmetic";
import {
  CENTRE,
  CLEANED,
  DOMINANT_NORM,
  FIRST_SAMPLE,
  FLOATS_PER_SIGHT,
  FLOATS_PER_STATION,
  FLOATS_PER_TIME,
  LAST_POSITION,
  RATE_HZ,
} from "./layout";

const TIME_BYTES: usize = 4 * FLOATS_PER_TIME;
export const STATION_BYTES: usize = 4 * FLOATS_PER_STATION;
export const SIGHT_BYTES: usize = FLOATS_PER_SIGHT * VECTOR_BYTES;
/** By harmonic: the complex A and B. */
export const A = memory.data((CLEANED + 1) * 32, 16);
export const B = memory.data((CLEANED + 1) * 32, 16);
/** The four weights of the cubic B-spline, each for all lanes. */
const TAPS = memory.data(64, 16);
/** One detector, seen edge on, hears a single polarization. This keeps G invertible. */
const REGULARISER: f32 = 1e-4;

/** The trace of G. G itself, and Q = Re (A, B)† (A, B) of the second harmonic, are in units of it. */
export let trace = f32x4(0, 0, 0, 0);
export let gramA = f32x4(0, 0, 0, 0);
export let gramB = f32x4(0, 0, 0, 0);
export let gramMixed = f32x4(0, 0, 0, 0);
export let aPower = f32x4(0, 0, 0, 0);
export let bPower = f32x4(0, 0, 0, 0);
export let inPhase = f32x4(0, 0, 0, 0);
/** The second harmonic's squared SNR is uᵀQu / uᵀGu. It swings by `spread` about its mean, up to `peak`. */
export let peak = f32x4(0, 0, 0, 0);
export let spread = f32x4(0, 0, 0, 0);

function storeTaps(x: v128): void {
  const rest = less(all(1), x);
  const cube = times(x, times(x, x));
  const restCube = times(rest, times(rest, rest));
  v128.store(TAPS, scaled(1.0 / 6, restCube));
  v128.store(TAPS, add(all(2.0 / 3), less(scaled(0.5, cube), times(x, x))), 16);
  v128.store(TAPS, add(all(2.0 / 3), less(scaled(0.5, restCube), times(rest, rest))), 32);
  v128.store(TAPS, scaled(1.0 / 6, cube), 48);
}

/** One harmonic's overlaps for one lane, from four samples on. */
function interpolated(harmonicSeries: usize, firstSample: i32, lane: usize): v128 {
  const first = harmonicSeries + <usize>firstSample * TIME_BYTES;
  const taps = TAPS + 4 * lane;
  const early = add(
    times(v128.load32_splat(taps), v128.load(first)),
    times(v128.load32_splat(taps, 16), v128.load(first + TIME_BYTES)),
  );
  const late = add(
    times(v128.load32_splat(taps, 32), v128.load(first + 2 * TIME_BYTES)),
    times(v128.load32_splat(taps, 48), v128.load(first + 3 * TIME_BYTES)),
  );
  return add(early, late);
}

/** Adds to the real or the imaginary parts of A and B, at that byte. */
function addParts(at: usize, plus: v128, cross: v128, ofPlus: v128, ofCross: v128): void {
  v128.store(A + at, add(v128.load(A + at), add(times(plus, ofPlus), times(cross, ofCross))));
  v128.store(B + at, add(v128.load(B + at), less(times(cross, ofPlus), times(plus, ofCross))));
}

function addOverlaps(series: usize, harmonic: usize, firstSamples: v128, plus: v128, cross: v128): void {
  const own = series + harmonic * VECTOR_BYTES;
  const lane0 = inline.always(interpolated(own, i32x4.extract_lane(firstSamples, 0), 0));
  const lane1 = inline.always(interpolated(own, i32x4.extract_lane(firstSamples, 1), 1));
  const lane2 = inline.always(interpolated(own, i32x4.extract_lane(firstSamples, 2), 2));
  const lane3 = inline.always(interpolated(own, i32x4.extract_lane(firstSamples, 3), 3));
  const plusFront = f32x4.shuffle(lane0, lane1, 0, 4, 1, 5);
  const plusBack = f32x4.shuffle(lane2, lane3, 0, 4, 1, 5);
  const crossFront = f32x4.shuffle(lane0, lane1, 2, 6, 3, 7);
  const crossBack = f32x4.shuffle(lane2, lane3, 2, 6, 3, 7);
  const plusReal = f32x4.shuffle(plusFront, plusBack, 0, 1, 4, 5);
  const plusImag = f32x4.shuffle(plusFront, plusBack, 2, 3, 6, 7);
  const crossReal = f32x4.shuffle(crossFront, crossBack, 0, 1, 4, 5);
  const crossImag = f32x4.shuffle(crossFront, crossBack, 2, 3, 6, 7);
  inline.always(addParts(harmonic * COMPLEX_BYTES, plus, cross, plusReal, crossReal));
  inline.always(addParts(harmonic * COMPLEX_BYTES + VECTOR_BYTES, plus, cross, plusImag, crossImag));
}

/** Fills A and B for a range of harmonics. Returns a mask of the lanes whose arrivals all fall within their series. */
export function sumOverlaps(
  series: usize,
  stations: usize,
  detectorCount: usize,
  sights: usize,
  seconds: v128,
  firstHarmonic: usize,
  endHarmonic: usize,
): v128 {
  for (let at = firstHarmonic * COMPLEX_BYTES; at < endHarmonic * COMPLEX_BYTES; at += VECTOR_BYTES) {
    v128.store(A + at, all(0));
    v128.store(B + at, all(0));
  }
  let inside = i32x4.splat(-1);
  for (let detector: usize = 0; detector < detectorCount; detector++) {
    const station = stations + detector * STATION_BYTES;
    const sight = sights + detector * SIGHT_BYTES;
    const samples = times(add(seconds, v128.load(sight)), v128.load32_splat(station + 4 * RATE_HZ));
    const wanted = add(samples, v128.load32_splat(station + 4 * CENTRE));
    const position = atMost(v128.load32_splat(station + 4 * LAST_POSITION), atLeast(all(1), wanted));
    inside = v128.and(inside, f32x4.eq(position, wanted));
    const whole = f32x4.floor(position);
    inline.always(storeTaps(less(position, whole)));
    const firsts = i32x4.trunc_sat_f32x4_s(add(less(whole, all(1)), v128.load32_splat(station + 4 * FIRST_SAMPLE)));
    const plus = v128.load(sight, VECTOR_BYTES);
    const cross = v128.load(sight, 2 * VECTOR_BYTES);
    for (let harmonic = firstHarmonic; harmonic < endHarmonic; harmonic++) {
      inline.always(addOverlaps(series, harmonic, firsts, plus, cross));
    }
  }
  return inside;
}

function sumGram(stations: usize, detectorCount: usize, sights: usize): void {
  let first = all(0);
  let second = all(0);
  let mixed = all(0);
  for (let detector: usize = 0; detector < detectorCount; detector++) {
    const norm = stations + detector * STATION_BYTES + 4 * DOMINANT_NORM;
    const plusNorm = v128.load32_splat(norm);
    const crossNorm = v128.load32_splat(norm, 4);
    const mixedNorm = v128.load32_splat(norm, 8);
    const plus = v128.load(sights + detector * SIGHT_BYTES, VECTOR_BYTES);
    const cross = v128.load(sights + detector * SIGHT_BYTES, 2 * VECTOR_BYTES);
    const plusSquared = times(plus, plus);
    const crossSquared = times(cross, cross);
    const both = times(plus, cross);
    const ofBoth = times(both, mixedNorm);
    first = add(first, add(add(times(plusSquared, plusNorm), times(crossSquared, crossNorm)), ofBoth));
    second = add(second, less(add(times(crossSquared, plusNorm), times(plusSquared, crossNorm)), ofBoth));
    const turned = scaled(0.5, times(less(crossSquared, plusSquared), mixedNorm));
    mixed = add(mixed, add(times(both, less(plusNorm, crossNorm)), turned));
  }
  trace = add(first, second);
  const unit = over(all(1), trace);
  gramA = add(times(first, unit), all(REGULARISER));
  gramB = add(times(second, unit), all(REGULARISER));
  gramMixed = times(mixed, unit);
}

export function gramDeterminant(): v128 {
  return less(times(gramA, gramB), times(gramMixed, gramMixed));
}

/** After `sumOverlaps`: the second harmonic's squared SNR lies between the eigenvalues of G⁻¹ Q. `guiding` is its series. */
export function findPeak(stations: usize, detectorCount: usize, sights: usize, guiding: usize): void {
  inline.always(sumGram(stations, detectorCount, sights));
  const aReal = v128.load(A + guiding * COMPLEX_BYTES);
  const aImag = v128.load(A + guiding * COMPLEX_BYTES, VECTOR_BYTES);
  const bReal = v128.load(B + guiding * COMPLEX_BYTES);
  const bImag = v128.load(B + guiding * COMPLEX_BYTES, VECTOR_BYTES);
  const unit = over(all(1), trace);
  aPower = times(unit, add(times(aReal, aReal), times(aImag, aImag)));
  bPower = times(unit, add(times(bReal, bReal), times(bImag, bImag)));
  inPhase = times(unit, add(times(aReal, bReal), times(aImag, bImag)));
  const outOfPhase = times(unit, less(times(aImag, bReal), times(aReal, bImag)));
  const inverse = over(all(1), inline.always(gramDeterminant()));
  const halfSum = scaled(0.5, add(times(gramB, aPower), times(gramA, bPower)));
  const mean = times(inverse, less(halfSum, times(gramMixed, inPhase)));
  spread = f32x4.sqrt(atLeast(all(0), less(times(mean, mean), times(inverse, times(outOfPhase, outOfPhase)))));
  peak = atLeast(all(0), add(mean, spread));
}
