import { SOLAR_MASS_SECONDS } from "../numerics/constants.ts";
import { type Binary, beyondMassRatio, totalMass } from "./binary.ts";
import { addLine, fillInspiralPhase } from "./inspiral-series.ts";
import type { WaveformModel } from "./model.ts";
import { postNewtonianPhase, spinSpinPhase3pn } from "./post-newtonian.ts";
import { newtonianAmplitude, scaledBinary } from "./scaled-binary.ts";
import type { LalConventions } from "./spectrum.ts";

/** M f at the innermost stable circular orbit of a Schwarzschild black hole, where v² = 1/6. */
const ISCO_MF = 6 ** -1.5 / Math.PI;

/** The stationary phase's −π/4, and the minus sign of LAL's h+. */
const CONSTANT_PHASE = Math.PI - Math.PI / 4;

/** The inspiral alone: a 3.5PN phase with aligned spins and a Newtonian amplitude, as LAL's defaults. */
export const taylorF2: WaveformModel & LalConventions = {
  name: "TaylorF2",
  phaseAtReference: (3 * Math.PI) / 4,
  needsNoReference: true,

  outOfRange: (binary: Binary): string | undefined => beyondMassRatio(binary, 1000),

  endFrequencyHz: (binary: Binary): number => ISCO_MF / (totalMass(binary) * SOLAR_MASS_SECONDS),

  evaluate(binary, grid, amplitude, phase): void {
    const scaled = scaledBinary(binary);
    const series = postNewtonianPhase(scaled);
    series.terms[6] += spinSpinPhase3pn(scaled);
    addLine(series, CONSTANT_PHASE, 0);
    const count = grid.hz.length;
    fillInspiralPhase(series, scaled, grid, count, phase);

    const scale = newtonianAmplitude(scaled);
    const { inspiralAmplitude } = grid;
    for (let index = 0; index < count; index++) amplitude[index] = scale * inspiralAmplitude[index];
  },
};
