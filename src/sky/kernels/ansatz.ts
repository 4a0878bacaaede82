// AssemblyScript. The shape of the distance ansatz of sky/sky-map.ts depends on z = mu / sigma alone, through the
// moments M_k = ∫₀^∞ x^k Normal(x; z, 1) dx.
import { Filled, Numbers, newArray } from "../../numerics/kernels/heap";

/** mean / std falls to √3 as z → −∞. BAYESTAR gives up 0.01 short of that. */
const SMALLEST_MEAN_TO_STD: f64 = 1.7320508075688772 + 0.01;
const LOWEST_Z = -24;
/** Above this, the cut at r = 0 does not matter and the moments are polynomials. */
const HIGHEST_Z = 8;
const NODES_PER_UNIT = 128;
const NODES = (HIGHEST_Z - LOWEST_Z) * NODES_PER_UNIT + 1;

// At even steps of z, for sigma = 1. They are static, so as to outlive the heap.
const meanTable = memory.data(8 * NODES, 16);
const meanToStdTable = memory.data(8 * NODES, 16);
const logSecondMomentTable = memory.data(8 * NODES, 16);
let isTabulated = false;

export function ansatzFromMoments(means: Numbers, stds: Numbers, mus: Filled, sigmas: Filled, norms: Filled): void {
  tabulateShapes();
  for (let row = 0; row < means.length; row++) fillAnsatz(means[row], stds[row], row, mus, sigmas, norms);
}

function fillAnsatz(mean: f64, std: f64, row: i32, mus: Numbers, sigmas: Numbers, norms: Numbers): void {
  const ratio = mean / std;
  if (!(ratio >= SMALLEST_MEAN_TO_STD && ratio < f64.POSITIVE_INFINITY)) {
    mus[row] = f64.POSITIVE_INFINITY;
    sigmas[row] = 1;
    return;
  }
  if (ratio >= entry(meanToStdTable, NODES - 1)) {
    // Solve ratio = (z³ + 3z) / √(z⁴ + 3). Each step gains a digit or more.
    let z = ratio - 3 / ratio;
    for (let step = 0; step < 4; step++) z = (ratio * Math.sqrt(z * z * z * z + 3)) / (z * z + 3);
    const sigma = (mean * (z * z + 1)) / (z * (z * z + 3));
    mus[row] = z * sigma;
    sigmas[row] = sigma;
    norms[row] = 1 / (sigma * sigma * (z * z + 1));
    return;
  }
  let below = 0;
  for (let step = (NODES - 1) / 2; step > 0; step /= 2) if (entry(meanToStdTable, below + step) <= ratio) below += step;
  const fraction =
    (ratio - entry(meanToStdTable, below)) / (entry(meanToStdTable, below + 1) - entry(meanToStdTable, below));
  const sigma = mean / between(meanTable, below, fraction);
  mus[row] = (LOWEST_Z + (below + fraction) / NODES_PER_UNIT) * sigma;
  sigmas[row] = sigma;
  norms[row] = Math.exp(-between(logSecondMomentTable, below, fraction)) / (sigma * sigma);
}

export function momentsFromAnsatz(mus: Numbers, sigmas: Numbers, means: Filled, stds: Filled): void {
  tabulateShapes();
  for (let row = 0; row < mus.length; row++) {
    const z = mus[row] / sigmas[row];
    if (z < HIGHEST_Z) {
      const position = (z - LOWEST_Z) * NODES_PER_UNIT;
      const below = <i32>Math.max(0, Math.min(NODES - 2, position));
      means[row] = sigmas[row] * between(meanTable, below, position - below);
      stds[row] = means[row] / between(meanToStdTable, below, position - below);
    } else {
      const scale = sigmas[row] / (z * z + 1);
      means[row] = scale * z * (z * z + 3);
      stds[row] = scale * Math.sqrt(z * z * z * z + 3);
    }
  }
}

function entry(table: usize, node: i32): f64 {
  return load<f64>(table + 8 * node);
}

function between(table: usize, below: i32, fraction: f64): f64 {
  return entry(table, below) + fraction * (entry(table, below + 1) - entry(table, below));
}

function tabulateShapes(): void {
  if (isTabulated) return;
  const ratios = newArray(5);
  for (let node = 0; node < NODES; node++) {
    const z = LOWEST_Z + <f64>node / NODES_PER_UNIT;
    fillMomentRatios(z, ratios);
    store<f64>(meanTable + 8 * node, ratios[3]);
    store<f64>(meanToStdTable + 8 * node, 1 / Math.sqrt(ratios[4] / ratios[3] - 1));
    store<f64>(
      logSecondMomentTable + 8 * node,
      Math.log((ratios[0] * ratios[1] * ratios[2]) / Math.sqrt(2 * Math.PI)) - (z * z) / 2,
    );
  }
  isTabulated = true;
}

/** M_0 / Normal(0; z, 1), then M_k / M_(k−1) for k = 1 to 4, from M_(k+1) = z M_k + k M_(k−1). */
function fillMomentRatios(z: f64, ratios: Numbers): void {
  if (z < -3) {
    // Upwards the recurrence would cancel. Downwards it is a continued fraction.
    let ratio: f64 = 0;
    for (let k = <i32>Math.ceil(12 - 150 / z); k >= 0; k--) {
      ratio = Math.max(k, 1) / (ratio - z);
      if (k < ratios.length) ratios[k] = ratio;
    }
    return;
  }
  // Φ(z) / φ(z) = 1 / 2φ(z) + z + z³/3 + z⁵/(3 · 5) + ...
  let millsRatio = (Math.sqrt(2 * Math.PI) / 2) * Math.exp((z * z) / 2);
  for (let term = z, odd = 3; Math.abs(term) > 1e-15 * Math.abs(millsRatio); odd += 2) {
    millsRatio += term;
    term *= (z * z) / odd;
  }
  ratios[0] = millsRatio;
  for (let k = 1; k < ratios.length; k++) ratios[k] = z + Math.max(k - 1, 1) / ratios[k - 1];
}
