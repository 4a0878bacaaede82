// AssemblyScript. The scan of search/scan.ts. As in the fast filter, each lane of a vector is one template.
import { WEIGHTS_PER_NODE } from "../../filter/kernels/layout";
import { transformReversed } from "../../filter/kernels/transform";
import { Float32Address, Int32Address } from "../../numerics/kernels/heap";
import { COMPLEX_BYTES, cosineOfTurns, multiplyAdd, sineOfTurns, VECTOR_BYTES } from "../../numerics/kernels/vector";

const WEIGHT_BYTES: usize = 4 * WEIGHTS_PER_NODE;

/** From (amplitude, turns) at the knots to (real, imaginary) at every node before the last knot, by straight lines. */
export function fillBetweenKnots(
  knots: Float32Address,
  knotNodes: Int32Address,
  knotCount: usize,
  templates: Float32Address,
): void {
  let target = templates;
  for (let knot: usize = 0; knot + 1 < knotCount; knot++) {
    const nodes = load<i32>(knotNodes + 4 * knot, 4) - load<i32>(knotNodes + 4 * knot);
    const perNode = f32x4.splat(1 / <f32>nodes);
    const at = knots + knot * COMPLEX_BYTES;
    let amplitude = v128.load(at);
    let turns = v128.load(at, VECTOR_BYTES);
    const amplitudeStep = f32x4.mul(f32x4.sub(v128.load(at + COMPLEX_BYTES), amplitude), perNode);
    const turnsStep = f32x4.mul(f32x4.sub(v128.load(at + COMPLEX_BYTES, VECTOR_BYTES), turns), perNode);
    for (let node = 0; node < nodes; node++, target += COMPLEX_BYTES) {
      v128.store(target, f32x4.mul(amplitude, inline.always(cosineOfTurns(turns))));
      v128.store(target, f32x4.mul(amplitude, inline.always(sineOfTurns(turns))), VECTOR_BYTES);
      amplitude = f32x4.add(amplitude, amplitudeStep);
      turns = f32x4.add(turns, turnsStep);
    }
  }
}

/** One detector's SNR series, not yet divided by the templates' norms. Stores the squares of those at `norms`. */
export function correlate(
  templates: Float32Address,
  weights: Float32Address,
  nodeCount: usize,
  reversedBins: Int32Address,
  twiddles: Float32Address,
  length: usize,
  series: Float32Address,
  norms: Float32Address,
): void {
  memory.fill(series, 0, length * COMPLEX_BYTES);
  let normSquared = f32x4.splat(0);
  for (let node: usize = 0; node < nodeCount; node++) {
    const real = v128.load(templates + node * COMPLEX_BYTES);
    const imag = v128.load(templates + node * COMPLEX_BYTES, VECTOR_BYTES);
    const weightReal = v128.load32_splat(weights + WEIGHT_BYTES * node);
    const weightImag = v128.load32_splat(weights + WEIGHT_BYTES * node, 4);
    const power = inline.always(multiplyAdd(real, real, f32x4.mul(imag, imag)));
    normSquared = inline.always(multiplyAdd(v128.load32_splat(weights + WEIGHT_BYTES * node, 8), power, normSquared));
    const bin = series + load<u32>(reversedBins + 4 * node) * COMPLEX_BYTES;
    v128.store(bin, f32x4.sub(f32x4.mul(real, weightReal), f32x4.mul(imag, weightImag)));
    v128.store(bin, f32x4.add(f32x4.mul(real, weightImag), f32x4.mul(imag, weightReal)), VECTOR_BYTES);
  }
  v128.store(norms, normSquared);
  transformReversed(series, length, twiddles);
}

/**
 * Cuts the series, from `firstSample` on, into blocks that last as long as light takes between any two detectors.
 * Adds to each block's network power this detector's highest squared SNR in that block or the next.
 */
export function addBlockPowers(
  series: Float32Address,
  length: usize,
  norms: Float32Address,
  firstSample: usize,
  blockLength: usize,
  blockCount: usize,
  networkPowers: Float32Address,
): void {
  // A detector whose band misses a template adds nothing.
  const normSquared = v128.load(norms);
  const scale = v128.and(f32x4.div(f32x4.splat(1), normSquared), f32x4.gt(normSquared, f32x4.splat(1e-20)));
  let sample = firstSample;
  let earlier = f32x4.splat(0);
  for (let block: usize = 0; block <= blockCount; block++) {
    let highest = f32x4.splat(0);
    for (let step: usize = 0; step < blockLength; step++, sample++) {
      const at = series + (sample & (length - 1)) * COMPLEX_BYTES;
      const real = v128.load(at);
      const imag = v128.load(at, VECTOR_BYTES);
      highest = f32x4.pmax(highest, inline.always(multiplyAdd(real, real, f32x4.mul(imag, imag))));
    }
    if (block > 0) {
      const total = networkPowers + (block - 1) * VECTOR_BYTES;
      v128.store(total, inline.always(multiplyAdd(scale, f32x4.pmax(earlier, highest), v128.load(total))));
    }
    earlier = highest;
  }
}

/** Stores each template's highest network power, then the number of its block, and clears the powers. */
export function takeLoudestBlocks(networkPowers: Float32Address, blockCount: usize, loudest: Float32Address): void {
  let highest = f32x4.splat(0);
  let bestBlock = f32x4.splat(0);
  for (let block: usize = 0; block < blockCount; block++) {
    const power = v128.load(networkPowers + block * VECTOR_BYTES);
    bestBlock = v128.bitselect(f32x4.splat(<f32>block), bestBlock, f32x4.gt(power, highest));
    highest = f32x4.pmax(highest, power);
  }
  memory.fill(networkPowers, 0, blockCount * VECTOR_BYTES);
  v128.store(loudest, highest);
  v128.store(loudest, bestBlock, VECTOR_BYTES);
}
