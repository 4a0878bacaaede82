// AssemblyScript. Each lane of a vector is one template, so four templates go through every step together.
import { Float32Address, Int32Address } from "../../numerics/kernels/heap";
import { COMPLEX_BYTES, cosineOfTurns, multiplyAdd, sineOfTurns, VECTOR_BYTES } from "../../numerics/kernels/vector";
import { SPREAD_BINS, WEIGHTS_PER_NODE } from "./layout";
import { transformReversed } from "./transform";

export { freeArrays, newArray } from "../../numerics/kernels/heap";
export { alignIntoLane } from "./alignment";
export { delayPhase, ontoNodes, ontoPoints } from "./compression";
export { interpolationError, longestDelays, nodeFrequencies, nodePosition } from "./nodes";
export { batchOf, findPeak, foundBy, newPeakFinder, travelTimesOf } from "./peaks";
export { extremeRows } from "./probes";
export { chiSquared, fitTemplate } from "./template-fit";

const WEIGHT_BYTES: usize = 4 * WEIGHTS_PER_NODE;

/** Turns each node's (amplitude, turns) into (real, imaginary), in place. */
export function toCartesian(templates: Float32Address, nodeCount: usize): void {
  const end = templates + nodeCount * COMPLEX_BYTES;
  for (let node = templates; node < end; node += COMPLEX_BYTES) {
    const amplitude = v128.load(node);
    const turns = v128.load(node, VECTOR_BYTES);
    v128.store(node, f32x4.mul(amplitude, inline.always(cosineOfTurns(turns))));
    v128.store(node, f32x4.mul(amplitude, inline.always(sineOfTurns(turns))), VECTOR_BYTES);
  }
}

function addScaled(target: usize, scale: v128, real: v128, imag: v128): void {
  v128.store(target, inline.always(multiplyAdd(scale, real, v128.load(target))));
  v128.store(target, inline.always(multiplyAdd(scale, imag, v128.load(target, VECTOR_BYTES))), VECTOR_BYTES);
}

/**
 * Multiplies the templates by one detector's weights, (real, imaginary, noise) per node, and adds the products to the
 * even grid. Stores the templates' norms at `sigmas`.
 */
export function spreadProducts(
  templates: Float32Address,
  weights: Float32Address,
  nodeCount: usize,
  firstBins: Int32Address,
  spreadWeights: Float32Address,
  grid: Float32Address,
  sigmas: Float32Address,
): void {
  let sigmaSquared = f32x4.splat(0);
  for (let node: usize = 0; node < nodeCount; node++) {
    const real = v128.load(templates + node * COMPLEX_BYTES);
    const imag = v128.load(templates + node * COMPLEX_BYTES, VECTOR_BYTES);
    const weightReal = v128.load32_splat(weights + WEIGHT_BYTES * node);
    const weightImag = v128.load32_splat(weights + WEIGHT_BYTES * node, 4);
    const noiseWeight = v128.load32_splat(weights + WEIGHT_BYTES * node, 8);
    const power = inline.always(multiplyAdd(real, real, f32x4.mul(imag, imag)));
    sigmaSquared = inline.always(multiplyAdd(noiseWeight, power, sigmaSquared));

    const productReal = f32x4.sub(f32x4.mul(real, weightReal), f32x4.mul(imag, weightImag));
    const productImag = f32x4.add(f32x4.mul(real, weightImag), f32x4.mul(imag, weightReal));
    const firstBin = grid + load<u32>(firstBins + 4 * node) * COMPLEX_BYTES;
    const shares = spreadWeights + 4 * SPREAD_BINS * node;
    // Written out for each of the SPREAD_BINS, which is quicker than a loop.
    inline.always(addScaled(firstBin, v128.load32_splat(shares), productReal, productImag));
    inline.always(addScaled(firstBin + COMPLEX_BYTES, v128.load32_splat(shares, 4), productReal, productImag));
    inline.always(addScaled(firstBin + 2 * COMPLEX_BYTES, v128.load32_splat(shares, 8), productReal, productImag));
    inline.always(addScaled(firstBin + 3 * COMPLEX_BYTES, v128.load32_splat(shares, 12), productReal, productImag));
    inline.always(addScaled(firstBin + 4 * COMPLEX_BYTES, v128.load32_splat(shares, 16), productReal, productImag));
    inline.always(addScaled(firstBin + 5 * COMPLEX_BYTES, v128.load32_splat(shares, 20), productReal, productImag));
  }
  v128.store(sigmas, f32x4.sqrt(sigmaSquared));
}

/** Moves the grid into bit-reversed order, with the bins that spilled past its end wrapped round, and clears it. */
function gather(grid: usize, length: usize, reversedBins: usize, work: usize): void {
  for (let bin: usize = 0; bin < <usize>SPREAD_BINS; bin++) {
    const spilled = grid + (length + bin) * COMPLEX_BYTES;
    addScaled(grid + bin * COMPLEX_BYTES, f32x4.splat(1), v128.load(spilled), v128.load(spilled, VECTOR_BYTES));
  }
  for (let bin: usize = 0; bin < length; bin++) {
    const target = work + load<u32>(reversedBins + 4 * bin) * COMPLEX_BYTES;
    v128.store(target, v128.load(grid + bin * COMPLEX_BYTES));
    v128.store(target, v128.load(grid + bin * COMPLEX_BYTES, VECTOR_BYTES), VECTOR_BYTES);
  }
  memory.fill(grid, 0, (length + SPREAD_BINS) * COMPLEX_BYTES);
}

/** The inverse FFT of the grid, not divided by its length, into `work`. */
export function transformGrid(
  grid: Float32Address,
  length: usize,
  reversedBins: Int32Address,
  twiddles: Float32Address,
  work: Float32Address,
): void {
  gather(grid, length, reversedBins, work);
  transformReversed(work, length, twiddles);
}

/** Copies the window around time 0 out of the transform, corrected for the spreading and divided by the norms. */
export function extractWindow(
  work: Float32Address,
  length: usize,
  halfLength: usize,
  corrections: Float32Address,
  sigmas: Float32Address,
  series: Float32Address,
): void {
  const inverseSigma = f32x4.div(f32x4.splat(1), v128.load(sigmas));
  for (let sample: usize = 0; sample <= 2 * halfLength; sample++) {
    const source = work + ((sample - halfLength) & (length - 1)) * COMPLEX_BYTES;
    const scale = f32x4.mul(inverseSigma, v128.load32_splat(corrections + 4 * sample));
    v128.store(series + sample * COMPLEX_BYTES, f32x4.mul(scale, v128.load(source)));
    v128.store(series + sample * COMPLEX_BYTES, f32x4.mul(scale, v128.load(source, VECTOR_BYTES)), VECTOR_BYTES);
  }
}
