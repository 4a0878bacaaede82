import { type IntermediatePhase, intermediateAt } from "../imrphenomxas/intermediate-phase.ts";
import { type EarlyPhase, phaseAt } from "../imrphenomxas/phase-pieces.ts";
import { addLine, inspiralPhaseAt, type PhaseSeries } from "../inspiral-series.ts";
import type { Coalescence } from "./coalescence.ts";
import type { HigherMode } from "./higher-modes.ts";

/** Below this η, a mass ratio of about 18, the phase follows the rules made for extreme mass ratios. */
export const EXTREME_ETA = 0.05;

/** (m / 2) · phase(2 f / m), which is the inspiral of a mode m but for a line (García-Quirós et al. 2020, section IV). */
function stretched({ scale, terms, logTerms }: PhaseSeries, m: number): PhaseSeries {
  const ratio = Math.cbrt(2 / m);
  const logRatio = Math.log(ratio);
  const series = {
    scale: scale * (m / 2) * (m / 2) * (m / 2) * ratio,
    terms: terms.slice(),
    logTerms: logTerms.slice(),
  };
  let power = 1;
  for (let order = 0; order < terms.length; order++) {
    if (order < logTerms.length) {
      series.terms[order] += logRatio * logTerms[order];
      series.logTerms[order] *= power;
    }
    series.terms[order] *= power;
    power *= ratio;
  }
  return series;
}

/**
 * The intermediate piece sets the mode's time: the inspiral is tilted to meet it. The inspiral sets the constant phase:
 * at one frequency it keeps step with the (2,2) mode, as post-Newtonian theory has it.
 */
export function earlyPhase(
  mode: HigherMode,
  { binary, landmarks, dominantPhase }: Coalescence,
  intermediate: IntermediatePhase,
  endMf: number,
): EarlyPhase {
  const halfM = mode.m / 2;
  const inspiral = stretched(dominantPhase.inspiral, mode.m);
  const startMf = halfM * landmarks.minimumEnergyMf;
  const before = inspiralPhaseAt(inspiral, startMf);
  const after = intermediateAt(intermediate, startMf);
  const tilt = after.slope - before.slope;

  const inStepMf = binary.eta > EXTREME_ETA ? 0.6 * startMf : startMf;
  const stationaryPhaseOffset = ((3 * Math.PI) / 4) * (1 - halfM);
  const sign = mode.isPositive(binary) ? 0 : Math.PI;
  const inStep = halfM * phaseAt(dominantPhase, inStepMf / halfM).value + stationaryPhaseOffset + sign;
  const offset = inStep - inspiralPhaseAt(inspiral, inStepMf).value - tilt * inStepMf;
  addLine(inspiral, offset, tilt);
  intermediate.offset += before.value + offset + tilt * startMf - after.value;
  return { inspiral, intermediate, startMf, endMf };
}
