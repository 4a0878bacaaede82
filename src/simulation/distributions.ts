// The one-dimensional distributions that a population's spec can name, and how to draw from them.
import { z } from "zod";
import { cumulativeSum, evenlySpaced, interpolate, tabulate } from "../numerics/arrays.ts";
import type { Random } from "../numerics/random.ts";
import { normalisedWeights } from "../numerics/weights.ts";

export type Sampler<Value = number> = (random: Random) => Value;

export function rangeOf(value: z.ZodNumber): z.ZodType<[number, number]> {
  return z.tuple([value, value]).refine(([low, high]) => low <= high, "give the lower limit first");
}

type Range = [number, number];
type SimpleDistribution =
  | { shape: "uniform"; range: Range }
  | { shape: "power_law"; index: number; range: Range }
  | { shape: "normal"; mean: number; std: number; range: Range }
  | { shape: "isotropic"; max: number };

export type Distribution = SimpleDistribution | { shape: "mixture"; weights: number[]; parts: SimpleDistribution[] };

type Shape = z.core.$ZodTypeDiscriminable & z.ZodType<SimpleDistribution>;

/** Distributions of a value within `value`'s bounds: uniform, normal, the shape `other`, and mixtures of these. */
function distributionOf(value: z.ZodNumber, other: Shape): z.ZodType<Distribution> {
  const range = rangeOf(value);
  const uniform = z.strictObject({ shape: z.literal("uniform"), range });
  const normal = z.strictObject({ shape: z.literal("normal"), mean: z.number(), std: z.number().positive(), range });
  const mixture = z
    .strictObject({
      shape: z.literal("mixture"),
      weights: z.array(z.number().positive()),
      parts: z.array(z.discriminatedUnion("shape", [uniform, normal, other])).min(1),
    })
    .refine(({ weights, parts }) => weights.length === parts.length, "give one weight for each part");
  return z.discriminatedUnion("shape", [uniform, normal, other, mixture]);
}

function positiveDistribution(value: z.ZodNumber): z.ZodType<Distribution> {
  const index = z.number().min(-20).max(20);
  return distributionOf(value, z.strictObject({ shape: z.literal("power_law"), index, range: rangeOf(value) }));
}

export const massDistribution: z.ZodType<Distribution> = positiveDistribution(z.number().positive());
export const massRatioDistribution: z.ZodType<Distribution> = positiveDistribution(z.number().positive().max(1));
export const spinDistribution: z.ZodType<Distribution> = distributionOf(
  z.number().min(-1).max(1),
  z.strictObject({ shape: z.literal("isotropic"), max: z.number().min(0).max(1) }),
);

/** Density ∝ x^index. */
export function drawPowerLaw(index: number, [low, high]: Range, random: Random): number {
  const power = index + 1;
  const logSpan = Math.log(high / low);
  const share = random.uniform();
  return low * Math.exp(power === 0 ? share * logSpan : Math.log1p(share * Math.expm1(power * logSpan)) / power);
}

/** A spin's part along the orbital angular momentum, and the size of the rest. */
export interface Spin {
  aligned: number;
  inPlane: number;
}

/** Of uniform magnitude, in any direction. */
export function drawIsotropicSpin(max: number, random: Random): Spin {
  const magnitude = max * random.uniform();
  const cosTilt = random.between(-1, 1);
  return { aligned: magnitude * cosTilt, inPlane: magnitude * Math.sqrt(1 - cosTilt * cosTilt) };
}

const TABLE_BINS = 4000;

/** Draws from any density, taken as constant across each of many narrow bins. */
export function tabulatedSampler([low, high]: Range, logDensity: (value: number) => number): Sampler {
  const edges = evenlySpaced(low, high, TABLE_BINS + 1);
  const shares = normalisedWeights(tabulate(TABLE_BINS, (bin) => logDensity((edges[bin] + edges[bin + 1]) / 2)));
  const cumulative = cumulativeSum([0, ...shares]);
  return (random) => interpolate(cumulative, edges, random.uniform());
}

function mixtureSampler<Value>(weights: number[], parts: Sampler<Value>[]): Sampler<Value> {
  const cumulative = cumulativeSum(weights);
  return (random) => {
    const point = random.between(0, cumulative[cumulative.length - 1]);
    return parts[cumulative.findIndex((covered) => point <= covered)](random);
  };
}

export function samplerOf(distribution: Distribution): Sampler {
  switch (distribution.shape) {
    case "uniform":
      return (random) => random.between(...distribution.range);
    case "power_law":
      return (random) => drawPowerLaw(distribution.index, distribution.range, random);
    case "normal":
      return tabulatedSampler(
        distribution.range,
        (value) => -0.5 * ((value - distribution.mean) / distribution.std) ** 2,
      );
    case "isotropic":
      return (random) => drawIsotropicSpin(distribution.max, random).aligned;
    case "mixture":
      return mixtureSampler(distribution.weights, distribution.parts.map(samplerOf));
  }
}

/** An isotropic distribution gives whole spins. The others give spins along the orbital angular momentum. */
export function spinSamplerOf(distribution: Distribution | undefined): Sampler<Spin> {
  if (distribution?.shape === "isotropic") return (random) => drawIsotropicSpin(distribution.max, random);
  if (distribution?.shape === "mixture")
    return mixtureSampler(distribution.weights, distribution.parts.map(spinSamplerOf));
  const drawAligned = distribution ? samplerOf(distribution) : () => 0;
  return (random) => ({ aligned: drawAligned(random), inPlane: 0 });
}
