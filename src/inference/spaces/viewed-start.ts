// Where the sampler starts with a model of several harmonics. Each source keeps only the phase of a template from the
// aligned posterior, widened. It draws all that the template lacks, and half of the time its mass ratio too, and is then
// moved in chirp mass and effective spin to have that phase again.
import { clamp, tabulate } from "../../numerics/arrays.ts";
import type { Random } from "../../numerics/random.ts";
import { resampleIndices } from "../../numerics/weights.ts";
import type { NoiseQuadrature } from "../../signal/noise-quadrature.ts";
import type { Binary } from "../../waveforms/binary.ts";
import { type FullBinary, plainBinary } from "../../waveforms/full-binary.ts";
import { PrecessingFrame } from "../../waveforms/imrphenomxphm/frame.ts";
import type { WaveformModel } from "../../waveforms/model.ts";
import { scaledBinary } from "../../waveforms/scaled-binary.ts";
import { Proposal, rowsToFit } from "../sampler/proposal.ts";
import type { Point, WeightedPoints } from "../sampler/target.ts";
import { AXES } from "./aligned.ts";
import { PhaseMatcher } from "./phase-match.ts";
import { VIEW_AXIS, type ViewedBinary, type ViewedRequest, type ViewedSpace } from "./viewed.ts";

/** The likelihood is first raised to the power that makes the signal about this loud. */
const FIRST_SNR = 8;
const HIGHEST_FIRST_POWER = 0.75;
const TEMPLATES = 1000;
const SOURCES = 1400;
const MOST_TRIALS = 200 * SOURCES;
const VIEW_WIDTH = 1.1;
/** The dominant mode of a precessing binary is five waves, whose phases differ by the angle of precession. */
const SIDEBANDS = 5;
/** A source that differs from its template may have just what the signal has and the template lacks. */
const MISMATCH_POWER = 0.3;
const PROBE_SOURCES = 256;

export interface AlignedPosterior {
  /** Equally weighted, in random order. */
  binaries: Binary[];
  loudest: Binary;
  networkSnr: number;
  noise: NoiseQuadrature;
}

export interface ViewedStart extends WeightedPoints {
  power: number;
  /** Equally weighted, in random order. */
  sources: ViewedBinary[];
}

/** The dominant mode's phase in one sideband (Fairhurst et al. 2020, arXiv:1908.05707). */
function sidebandModel(aligned: WaveformModel<FullBinary>, sideband: number): WaveformModel<FullBinary> {
  const frame = new PrecessingFrame();
  return {
    ...aligned,
    evaluate(source, grid, amplitude, phase) {
      aligned.evaluate(source, grid, amplitude, phase);
      const [aboutTotal, aboutOrbit] = [new Float64Array(phase.length), new Float64Array(phase.length)];
      frame.setUp(source);
      frame.fillTurns({ m: 2, grid }, aboutTotal, aboutOrbit);
      for (let index = 0; index < phase.length; index++)
        phase[index] += sideband * aboutTotal[index] - 2 * aboutOrbit[index];
    },
  };
}

/** Their amplitudes go as the terms of (1 + b τ)⁴, with b = tan(β / 2), and τ = tan(θ_JN / 2) or its inverse. */
function loudestSideband({ binary, inPlaneSpins }: FullBinary, view: number, hz: number): number {
  const { x1, x2, eta, velocityAtOneHz } = scaledBinary(binary);
  const total = (first: number, second: number): number => x1 * x1 * first + x2 * x2 * second;
  const across = Math.hypot(
    total(inPlaneSpins.spin1x, inPlaneSpins.spin2x),
    total(inPlaneSpins.spin1y, inPlaneSpins.spin2y),
  );
  const along = eta / (velocityAtOneHz * Math.cbrt(hz)) + total(binary.spin1z, binary.spin2z);
  const ratio = Math.tan(Math.atan2(across, along) / 2) * Math.exp(-Math.abs(view));
  return clamp(Math.floor((SIDEBANDS * ratio) / (1 + ratio)), 0, SIDEBANDS - 1);
}

/** Undefined if the aligned posterior lies far from the prior. */
export function viewedStart(
  space: ViewedSpace,
  { model, prior, heardHz }: ViewedRequest,
  { binaries, loudest, networkSnr, noise }: AlignedPosterior,
  random: Random,
): ViewedStart | undefined {
  const { aligned, dimension } = space;
  const power = Math.min(HIGHEST_FIRST_POWER, (FIRST_SNR / networkSnr) ** 2);
  const points = binaries.slice(0, TEMPLATES).map((binary) => aligned.pointOf(plainBinary(binary), random));
  const widened = new Proposal({ points, weights: points.map(() => 1 / points.length) }, aligned.shape, power ** -0.5);
  const matchers = Array.from({ length: SIDEBANDS }, (_, sideband) => {
    const phaseModel = model.harmonics?.precesses ? sidebandModel(aligned.model, sideband) : aligned.model;
    return new PhaseMatcher(phaseModel, model, loudest, noise);
  });

  const kept: { point: Point; source: ViewedBinary; lostShare: number }[] = [];
  for (let trial = 0; kept.length < SOURCES && trial < MOST_TRIALS; trial++) {
    const drawn = widened.draw(random);
    const template = aligned.sourceAt(drawn);
    if (!template) continue;
    if (trial % 2 === 0)
      drawn[AXES.logMassRatio] = random.between(Math.log(prior.mass_ratio[0]), Math.log(prior.mass_ratio[1]));
    while (drawn.length < dimension) drawn.push((drawn.length === VIEW_AXIS ? VIEW_WIDTH : 1) * random.normal());
    const first = space.sourceAt(drawn);
    if (!first) continue;
    const matcher = matchers[loudestSideband(first, drawn[VIEW_AXIS], heardHz[heardHz.length >> 1])];
    const { source: matched, lostShare } = matcher.match(first, template.binary);
    const point = space.pointOf({ ...matched, inclination: first.inclination }, random);
    const source = point.every(Number.isFinite) && lostShare >= 0 ? space.sourceAt(point) : undefined;
    // A heavy binary's phase says little, and the match may leave the prior. The draw itself then stands in, now and then.
    if (source) kept.push({ point, source, lostShare });
    else if (trial % 8 === 1) kept.push({ point: drawn, source: first, lostShare: 1 / FIRST_SNR });
  }
  if (kept.length < PROBE_SOURCES) return undefined;
  const logWeights = tabulate(kept.length, (row) => (-power * networkSnr ** 2 * kept[row].lostShare) / 2);
  const { rows, weights } = rowsToFit(logWeights, MISMATCH_POWER, dimension, random);
  const sources = Array.from(resampleIndices(weights, PROBE_SOURCES, random), (index) => kept[rows[index]].source);
  return { points: rows.map((row) => kept[row].point), weights, power, sources };
}
