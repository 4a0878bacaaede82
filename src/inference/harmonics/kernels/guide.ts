// AssemblyScript. A rough likelihood of directions and times, one per lane, from the second harmonic alone. It only says
// which draws deserve the exact one.
import { Float32Address } from "../../../numerics/kernels/heap";
import { exp, VECTOR_BYTES } from "../../../numerics/kernels/vector";
import { add, all, atLeast, atMost, less, over, scaled, times } from "./arithmetic";
import {
  aPower,
  bPower,
  findPeak,
  gramDeterminant,
  peak,
  SIGHT_BYTES,
  spread,
  sumOverlaps,
  trace,
} from "./network-sums";

/** Multiplies each guide by exp(power · (squared SNR − the largest) / 2). */
function temper(squaredSnrs: usize, guides: usize, count: usize, largest: v128, power: f32): void {
  const front = max(f32x4.extract_lane(largest, 0), f32x4.extract_lane(largest, 1));
  const top = all(max(front, max(f32x4.extract_lane(largest, 2), f32x4.extract_lane(largest, 3))));
  for (let at: usize = 0; at < 4 * count; at += VECTOR_BYTES) {
    const exponent = atLeast(all(-40), scaled(power / 2, less(v128.load(squaredSnrs + at), top)));
    v128.store(guides + at, times(v128.load(guides + at), inline.always(exp(exponent))));
  }
}

/** The volume goes as the amplitude cubed, mostly that at the best ψ, and the range of ψ as 1 / √spread. */
function volume(): v128 {
  const atBest = over(scaled(2, times(gramDeterminant(), spread)), less(peak, add(aPower, bPower)));
  const reach = times(trace, add(all(0.15), scaled(0.7, atMost(all(1), atLeast(all(0), atBest)))));
  return atLeast(all(0), times(reach, f32x4.sqrt(over(reach, add(all(1), scaled(3, spread))))));
}

/** `sights` holds four draws at a time, by detector. `seconds` are the arrivals at the first, from its window's centre. */
export function guide(
  series: Float32Address,
  stations: Float32Address,
  detectorCount: usize,
  sights: Float32Address,
  seconds: Float32Address,
  count: usize,
  guiding: usize,
  power: f32,
  squaredSnrs: Float32Address,
  guides: Float32Address,
): void {
  let largest = all(0);
  let sight = sights;
  for (let at: usize = 0; at < 4 * count; at += VECTOR_BYTES, sight += detectorCount * SIGHT_BYTES) {
    const inside = sumOverlaps(series, stations, detectorCount, sight, v128.load(seconds + at), guiding, guiding + 1);
    findPeak(stations, detectorCount, sight, guiding);
    const squaredSnr = v128.and(inside, peak);
    v128.store(squaredSnrs + at, squaredSnr);
    v128.store(guides + at, v128.and(inside, volume()));
    largest = f32x4.pmax(largest, squaredSnr);
  }
  temper(squaredSnrs, guides, count, largest, power);
}
