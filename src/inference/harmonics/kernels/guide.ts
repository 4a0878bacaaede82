// AssemblyScript. A rough likelihood of directions and times, one per lane, from the second harmonic alone. It only says
// which draws deserve the exact one. With u = (cos 2ψ, sin 2ψ), the squared SNR at the best phase is |u · (A, B)|² / uᵀ G u.
import { Float32Address } from "../../../numerics/kernels/heap";
import { exp, VECTOR_BYTES } from "../../../numerics/kernels/vector";
import {
  CENTRE,
  FIRST_SAMPLE,
  FLOATS_PER_SIGHT,
  FLOATS_PER_STATION,
  FLOATS_PER_TIME,
  LAST_POSITION,
  PLUS_NORM,
  RATE_HZ,
} from "./layout";

const TIME_BYTES: usize = 4 * FLOATS_PER_TIME;
const STATION_BYTES: usize = 4 * FLOATS_PER_STATION;
const SIGHT_BYTES: usize = FLOATS_PER_SIGHT * VECTOR_BYTES;
/** The four weights of the cubic B-spline, each for all lanes. */
const TAPS = memory.data(64, 16);
/** One detector, seen edge on, hears a single polarization. This keeps G invertible. */
const REGULARISER: f32 = 1e-4;

// The compiler inlines these.
function add(a: v128, b: v128): v128 {
  return f32x4.add(a, b);
}

function less(a: v128, b: v128): v128 {
  return f32x4.sub(a, b);
}

function times(a: v128, b: v128): v128 {
  return f32x4.mul(a, b);
}

function scaled(factor: f32, a: v128): v128 {
  return f32x4.mul(f32x4.splat(factor), a);
}

function storeTaps(x: v128): void {
  const rest = less(f32x4.splat(1), x);
  const cube = times(x, times(x, x));
  const restCube = times(rest, times(rest, rest));
  v128.store(TAPS, scaled(1.0 / 6, restCube));
  v128.store(TAPS, add(f32x4.splat(2.0 / 3), less(scaled(0.5, cube), times(x, x))), 16);
  v128.store(TAPS, add(f32x4.splat(2.0 / 3), less(scaled(0.5, restCube), times(rest, rest))), 32);
  v128.store(TAPS, scaled(1.0 / 6, cube), 48);
}

/** The second harmonic's overlaps for one lane, from four samples on. */
function interpolated(series: usize, firstSample: i32, lane: usize): v128 {
  const first = series + <usize>firstSample * TIME_BYTES + VECTOR_BYTES;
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

/** Multiplies each guide by exp(power · (squared SNR − the largest) / 2). */
function temper(squaredSnrs: usize, guides: usize, count: usize, largest: v128, power: f32): void {
  const front = max(f32x4.extract_lane(largest, 0), f32x4.extract_lane(largest, 1));
  const top = f32x4.splat(max(front, max(f32x4.extract_lane(largest, 2), f32x4.extract_lane(largest, 3))));
  for (let at: usize = 0; at < 4 * count; at += VECTOR_BYTES) {
    const exponent = f32x4.pmax(f32x4.splat(-40), scaled(power / 2, less(v128.load(squaredSnrs + at), top)));
    v128.store(guides + at, times(v128.load(guides + at), inline.always(exp(exponent))));
  }
}

/** `sights` holds four draws at a time, by detector. `seconds` are the arrivals at the first, from its window's centre. */
export function guide(
  series: Float32Address,
  stations: Float32Address,
  detectorCount: usize,
  sights: Float32Address,
  seconds: Float32Address,
  count: usize,
  power: f32,
  squaredSnrs: Float32Address,
  guides: Float32Address,
): void {
  const zero = f32x4.splat(0);
  const one = f32x4.splat(1);
  let largest = zero;
  let sight = sights;
  for (let at: usize = 0; at < 4 * count; at += VECTOR_BYTES) {
    let aReal = zero;
    let aImag = zero;
    let bReal = zero;
    let bImag = zero;
    let gramA = zero;
    let gramB = zero;
    let gramMixed = zero;
    let inside = f32x4.eq(zero, zero);
    for (let detector: usize = 0; detector < detectorCount; detector++, sight += SIGHT_BYTES) {
      const station = stations + detector * STATION_BYTES;
      const arrival = add(v128.load(seconds + at), v128.load(sight));
      const wanted = add(
        times(arrival, v128.load32_splat(station + 4 * RATE_HZ)),
        v128.load32_splat(station + 4 * CENTRE),
      );
      const position = f32x4.pmin(f32x4.pmax(one, wanted), v128.load32_splat(station + 4 * LAST_POSITION));
      inside = v128.and(inside, f32x4.eq(position, wanted));
      const whole = f32x4.floor(position);
      inline.always(storeTaps(less(position, whole)));
      const firsts = i32x4.trunc_sat_f32x4_s(add(less(whole, one), v128.load32_splat(station + 4 * FIRST_SAMPLE)));
      const lane0 = inline.always(interpolated(series, i32x4.extract_lane(firsts, 0), 0));
      const lane1 = inline.always(interpolated(series, i32x4.extract_lane(firsts, 1), 1));
      const lane2 = inline.always(interpolated(series, i32x4.extract_lane(firsts, 2), 2));
      const lane3 = inline.always(interpolated(series, i32x4.extract_lane(firsts, 3), 3));
      const plusFront = f32x4.shuffle(lane0, lane1, 0, 4, 1, 5);
      const plusBack = f32x4.shuffle(lane2, lane3, 0, 4, 1, 5);
      const crossFront = f32x4.shuffle(lane0, lane1, 2, 6, 3, 7);
      const crossBack = f32x4.shuffle(lane2, lane3, 2, 6, 3, 7);
      const plusReal = f32x4.shuffle(plusFront, plusBack, 0, 1, 4, 5);
      const plusImag = f32x4.shuffle(plusFront, plusBack, 2, 3, 6, 7);
      const crossReal = f32x4.shuffle(crossFront, crossBack, 0, 1, 4, 5);
      const crossImag = f32x4.shuffle(crossFront, crossBack, 2, 3, 6, 7);

      const plus = v128.load(sight, VECTOR_BYTES);
      const cross = v128.load(sight, 2 * VECTOR_BYTES);
      aReal = add(aReal, add(times(plus, plusReal), times(cross, crossReal)));
      aImag = add(aImag, add(times(plus, plusImag), times(cross, crossImag)));
      bReal = add(bReal, less(times(cross, plusReal), times(plus, crossReal)));
      bImag = add(bImag, less(times(cross, plusImag), times(plus, crossImag)));

      const plusNorm = v128.load32_splat(station + 4 * PLUS_NORM);
      const crossNorm = v128.load32_splat(station + 4 * PLUS_NORM, 4);
      const mixedNorm = v128.load32_splat(station + 4 * PLUS_NORM, 8);
      const plusSquared = times(plus, plus);
      const crossSquared = times(cross, cross);
      const both = times(plus, cross);
      const mixed = times(both, mixedNorm);
      gramA = add(gramA, add(add(times(plusSquared, plusNorm), times(crossSquared, crossNorm)), mixed));
      gramB = add(gramB, less(add(times(crossSquared, plusNorm), times(plusSquared, crossNorm)), mixed));
      const turned = scaled(0.5, times(less(crossSquared, plusSquared), mixedNorm));
      gramMixed = add(gramMixed, add(times(both, less(plusNorm, crossNorm)), turned));
    }

    // In units of G's trace, the squared SNR lies between the eigenvalues of G⁻¹ Q, where Q = Re (A, B)† (A, B).
    const trace = add(gramA, gramB);
    const unit = f32x4.div(one, trace);
    const first = add(times(gramA, unit), f32x4.splat(REGULARISER));
    const second = add(times(gramB, unit), f32x4.splat(REGULARISER));
    const mixed = times(gramMixed, unit);
    const determinant = less(times(first, second), times(mixed, mixed));
    const aPower = times(unit, add(times(aReal, aReal), times(aImag, aImag)));
    const bPower = times(unit, add(times(bReal, bReal), times(bImag, bImag)));
    const inPhase = times(unit, add(times(aReal, bReal), times(aImag, bImag)));
    const outOfPhase = times(unit, less(times(aImag, bReal), times(aReal, bImag)));
    const inverse = f32x4.div(one, determinant);
    const halfSum = scaled(0.5, add(times(second, aPower), times(first, bPower)));
    const mean = times(inverse, less(halfSum, times(mixed, inPhase)));
    const spread = f32x4.sqrt(f32x4.pmax(zero, less(times(mean, mean), times(inverse, times(outOfPhase, outOfPhase)))));
    // The order of the operands turns a NaN into 0.
    const squaredSnr = v128.and(inside, f32x4.pmax(zero, add(mean, spread)));

    // The volume goes as the amplitude cubed, mostly that at the best ψ, and the range of ψ as 1 / √spread.
    const atBest = f32x4.div(scaled(2, times(determinant, spread)), less(squaredSnr, add(aPower, bPower)));
    const reach = times(trace, add(f32x4.splat(0.15), scaled(0.7, f32x4.pmin(one, f32x4.pmax(zero, atBest)))));
    const factor = times(reach, f32x4.sqrt(f32x4.div(reach, add(one, scaled(3, spread)))));
    v128.store(squaredSnrs + at, squaredSnr);
    v128.store(guides + at, v128.and(inside, f32x4.pmax(zero, factor)));
    largest = f32x4.pmax(largest, squaredSnr);
  }
  temper(squaredSnrs, guides, count, largest, power);
}
