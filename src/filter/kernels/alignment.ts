// AssemblyScript. What filter/alignment.ts does, two nodes at a time. The number of nodes is even, padded with zeros.
import { Float32Address, Float64Address } from "../../numerics/kernels/heap";
import { COMPLEX_BYTES, VECTOR_BYTES } from "../../numerics/kernels/vector";

function total(pair: v128): f64 {
  return f64x2.extract_lane(pair, 0) + f64x2.extract_lane(pair, 1);
}

/** Stores a pair of float64 values as float32, in one lane of two consecutive nodes. */
function storeInLane(target: usize, pair: v128): void {
  const rounded = f32x4.demote_f64x2_zero(pair);
  v128.store32_lane(target, rounded, 0);
  v128.store32_lane(target + COMPLEX_BYTES, rounded, 1);
}

/**
 * Takes the reference's phase and the best-fit time shift out of one template's phase, in float64, and only then
 * rounds it into a lane of the batch as (amplitude, turns). Returns the shift in seconds.
 */
export function alignIntoLane(
  amplitudes: Float64Address,
  phases: Float64Address,
  frequencies: Float64Address,
  referencePhases: Float64Address,
  fitWeights: Float64Address,
  nodeCount: usize,
  amplitudeScale: f64,
  templates: Float32Address,
  lane: usize,
): f64 {
  const turnsPerRadian = f64x2.splat(1 / (2 * Math.PI));
  let weights = f64x2.splat(0);
  let sumHz = f64x2.splat(0);
  let sumHzSquared = f64x2.splat(0);
  let sumTurns = f64x2.splat(0);
  let sumProduct = f64x2.splat(0);
  for (let at: usize = 0; at < 8 * nodeCount; at += VECTOR_BYTES) {
    const hz = v128.load(frequencies + at);
    const turns = f64x2.mul(f64x2.sub(v128.load(phases + at), v128.load(referencePhases + at)), turnsPerRadian);
    const weight = f64x2.mul(v128.load(fitWeights + at), v128.load(amplitudes + at));
    const weightedHz = f64x2.mul(weight, hz);
    v128.store(phases + at, turns);
    weights = f64x2.add(weights, weight);
    sumHz = f64x2.add(sumHz, weightedHz);
    sumHzSquared = f64x2.add(sumHzSquared, f64x2.mul(weightedHz, hz));
    sumTurns = f64x2.add(sumTurns, f64x2.mul(weight, turns));
    sumProduct = f64x2.add(sumProduct, f64x2.mul(weightedHz, turns));
  }
  const covariance = total(weights) * total(sumProduct) - total(sumHz) * total(sumTurns);
  const slopeSeconds = covariance / (total(weights) * total(sumHzSquared) - total(sumHz) * total(sumHz));
  const slope = f64x2.splat(slopeSeconds);
  const wholeTurns = f64x2.splat(nearest((total(sumTurns) - slopeSeconds * total(sumHz)) / total(weights)));
  const scale = f64x2.splat(amplitudeScale);
  // Far past the ringdown an amplitude would be subnormal in float32, and slow.
  const smallest = f64x2.splat(1e-12);
  let target = templates + 4 * lane;
  for (let at: usize = 0; at < 8 * nodeCount; at += VECTOR_BYTES, target += 2 * COMPLEX_BYTES) {
    const line = f64x2.add(wholeTurns, f64x2.mul(slope, v128.load(frequencies + at)));
    inline.always(storeInLane(target, f64x2.pmax(f64x2.mul(scale, v128.load(amplitudes + at)), smallest)));
    inline.always(storeInLane(target + VECTOR_BYTES, f64x2.sub(v128.load(phases + at), line)));
  }
  return -slopeSeconds;
}
