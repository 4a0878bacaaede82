// Two masses and two aligned spins.
import { reducedSpin } from "../../bank/chirp-times.ts";
import { probesOf } from "../../filter/probes.ts";
import { clamp } from "../../numerics/arrays.ts";
import type { Random } from "../../numerics/random.ts";
import { type Binary, chirpMass, componentMasses, effectiveSpin } from "../../waveforms/binary.ts";
import { type FullBinary, plainBinary } from "../../waveforms/full-binary.ts";
import type { WaveformModel } from "../../waveforms/model.ts";
import type { Point, Shape } from "../sampler/target.ts";
import { alignedSpinDensity, drawAlignedSpin, logMassArea, type Prior, spinLimitOf } from "./prior.ts";
import type { ParameterSpace, SpaceRequest } from "./space.ts";

/** The first four coordinates of every space. The spin difference is the first spin less the second. */
export const AXES = { logChirpMass: 0, logMassRatio: 1, effectiveSpin: 2, spinDifference: 3 } as const;

function pointOf({ binary }: FullBinary): Point {
  const logMassRatio = Math.log(binary.mass2 / binary.mass1);
  return [Math.log(chirpMass(binary)), logMassRatio, effectiveSpin(binary), binary.spin1z - binary.spin2z];
}

function binaryWithin(prior: Prior, point: Point): Binary | undefined {
  const massRatio = Math.exp(point[AXES.logMassRatio]);
  if (!(massRatio >= prior.mass_ratio[0] && massRatio <= prior.mass_ratio[1])) return undefined;
  const chirp = Math.exp(point[AXES.logChirpMass]);
  if (!(chirp >= prior.chirp_mass[0] && chirp <= prior.chirp_mass[1])) return undefined;
  const { mass1, mass2 } = componentMasses(chirp, massRatio);
  const spin2z = point[AXES.effectiveSpin] - point[AXES.spinDifference] / (1 + massRatio);
  const spin1z = spin2z + point[AXES.spinDifference];
  if (!(Math.abs(spin1z) < spinLimitOf(prior, mass1) && Math.abs(spin2z) < spinLimitOf(prior, mass2))) return undefined;
  return { mass1, mass2, spin1z, spin2z };
}

/** A bank's spins are equal. This gives them a difference like the prior's, and keeps the reduced spin and so the phase. */
function withUnequalSpins(binary: Binary, prior: Prior, random: Random): Binary {
  const drawSpin = (mass: number): number => drawAlignedSpin(spinLimitOf(prior, mass), random);
  const difference = drawSpin(binary.mass1) - drawSpin(binary.mass2);
  const reducedFor = (spin1z: number, spin2z: number): number => reducedSpin({ ...binary, spin1z, spin2z });
  const spin2z = (reducedSpin(binary) - reducedFor(difference, 0)) / reducedFor(1, 1);
  return { ...binary, spin1z: clamp(spin2z + difference, -0.99, 0.99), spin2z: clamp(spin2z, -0.99, 0.99) };
}

/** A light binary's ridge: the effective spin follows the mass ratio, and the chirp mass follows both. */
const SHAPE: Shape = {
  lengthwise: [(point) => point[AXES.logMassRatio]],
  predictors(point) {
    const massRatio = Math.exp(point[AXES.logMassRatio]);
    const total = 1 + massRatio;
    // η^(−3/5): at a fixed chirp mass, the total mass goes as this, and the post-Newtonian phase as its powers.
    const mass = ((total * total) / massRatio) ** 0.6;
    // The spin difference enters the phase through η δ (χ₁ − χ₂).
    const antisymmetric = (massRatio * (1 - massRatio) * point[AXES.spinDifference]) / (total * total * total);
    return [mass, antisymmetric, point[AXES.effectiveSpin]];
  },
  // By key: an array pattern would run an iterator.
  bends: [
    { axis: AXES.effectiveSpin, features: ({ 0: mass, 1: antisymmetric }) => [1, mass, mass * mass, antisymmetric] },
    {
      axis: AXES.logChirpMass,
      features({ 0: mass, 1: antisymmetric, 2: spin }) {
        const squared = mass * mass;
        return [1, mass, squared, squared * mass, antisymmetric, antisymmetric * mass, spin, spin * mass, spin * spin];
      },
    },
  ],
};

/** The model, for sources that have nothing but their `Binary`. */
function ofPlainSources(model: WaveformModel): WaveformModel<FullBinary> {
  const interpolateAcross = model.interpolateAcross?.bind(model);
  return {
    name: model.name,
    outOfRange: ({ binary }) => model.outOfRange(binary),
    endFrequencyHz: ({ binary }) => model.endFrequencyHz(binary),
    evaluate: ({ binary }, grid, amplitude, phase) => model.evaluate(binary, grid, amplitude, phase),
    interpolateAcross:
      interpolateAcross &&
      ((bank) => ofPlainSources(interpolateAcross({ ...bank, templates: bank.templates.map(({ binary }) => binary) }))),
  };
}

export function alignedSpace({ model, prior }: SpaceRequest): ParameterSpace {
  const logArea = logMassArea(prior);
  return {
    dimension: Object.keys(AXES).length,
    model: ofPlainSources(model),
    shape: SHAPE,
    columns: { chi_1: ({ binary }) => binary.spin1z, chi_2: ({ binary }) => binary.spin2z },
    pointOf,

    sourceAt(point) {
      const binary = binaryWithin(prior, point);
      return binary && model.outOfRange(binary) === undefined ? plainBinary(binary) : undefined;
    },

    // Uniform masses give dm₁ dm₂ = m₁ m₂ d ln Mc d ln q.
    logPriorDensity(_point, { binary: { mass1, mass2, spin1z, spin2z } }) {
      const first = alignedSpinDensity(spin1z, spinLimitOf(prior, mass1));
      const second = alignedSpinDensity(spin2z, spinLimitOf(prior, mass2));
      return Math.log(mass1 * mass2 * first * second) - logArea;
    },

    drawAround: (template, random) => plainBinary(withUnequalSpins(template, prior, random)),

    probesOf(sources) {
      const binaries = sources.map(({ binary }) => binary);
      return probesOf(binaries).map((probe) => sources[binaries.indexOf(probe)]);
    },
  };
}
