import type { FrequencyGrid } from "../frequency-grid.ts";
import type { Mixing, Unwrapping } from "./mixing.ts";

/** The mixed ringdown at one frequency, with the derivatives against M f that the earlier pieces must meet. */
export interface Join {
  mf: number;
  /** In strain per Hz. */
  size: number;
  sizeSlope: number;
  phase: number;
  slope: number;
  curvature: number;
  unwrapping: Unwrapping;
}

/** For differences: far below the damping frequency, and far above where rounding would show. */
const STEP_MF = 2e-6;

const threeNumbers = (): Float64Array => new Float64Array(3);
const stencil: FrequencyGrid = {
  hz: threeNumbers(),
  cubeRoot: threeNumbers(),
  inverseCubeRoot: threeNumbers(),
  inspiralAmplitude: threeNumbers(),
  log: threeNumbers(),
};
const sizes = threeNumbers();
const phases = threeNumbers();
const NO_HISTORY: Unwrapping = { lead: 0, beat: 0, offset: 0 };

/** In place, since `frequencyGrid` would cost as much as the whole set-up of this mode. */
function centreStencil(mf: number, seconds: number): void {
  for (let index = 0; index < 3; index++) {
    const hz = (mf + (index - 1) * STEP_MF) / seconds;
    const cubeRoot = Math.cbrt(hz);
    stencil.hz[index] = hz;
    stencil.cubeRoot[index] = cubeRoot;
    stencil.inverseCubeRoot[index] = 1 / cubeRoot;
    stencil.inspiralAmplitude[index] = 1 / (hz * Math.sqrt(cubeRoot));
    stencil.log[index] = Math.log(hz);
  }
}

/**
 * The two terms can all but cancel at the join, and the size and phase of their sum then turn too sharply for any step.
 * The complex sum h stays smooth, so the differences are of that: (ln h)′ = h′ / h and (ln h)″ = h″ / h − (h′ / h)².
 */
export function joinAt(mixing: Mixing, mf: number, seconds: number): Join {
  centreStencil(mf, seconds);
  mixing.fill(stencil, 0, NO_HISTORY, sizes, phases);
  const size = sizes[1];
  const phase = phases[1];
  const alongBefore = sizes[0] * Math.cos(phases[0] - phase);
  const alongAfter = sizes[2] * Math.cos(phases[2] - phase);
  const acrossBefore = sizes[0] * Math.sin(phases[0] - phase);
  const acrossAfter = sizes[2] * Math.sin(phases[2] - phase);
  const sizeSlope = (alongAfter - alongBefore) / (2 * STEP_MF);
  const slope = (acrossAfter - acrossBefore) / (2 * STEP_MF * size);
  const curvature = ((acrossAfter + acrossBefore) / (STEP_MF * STEP_MF) - 2 * sizeSlope * slope) / size;
  // Not a spread, after which V8 would box these numbers at every frequency.
  const { lead, beat, offset } = mixing.reached;
  return { mf, size, sizeSlope, phase, slope, curvature, unwrapping: { lead, beat, offset } };
}
