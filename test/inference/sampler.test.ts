// The sampler of the coherent stage on a target whose evidence and quantiles are known, and which is no binary.
import { expect, it } from "vitest";
import { anneal } from "../../src/inference/sampler/annealing.ts";
import { sample } from "../../src/inference/sampler/sampler.ts";
import { quantileOfSorted, sorted, sum } from "../../src/numerics/arrays.ts";
import { Random } from "../../src/numerics/random.ts";
import { logSumExp } from "../../src/numerics/weights.ts";

const DIMENSION = 10;
const HALF_WIDTH = 20;
/** Unit Gaussians times a width, over ten widths apart, and each bent into a parabola that opens its own way. */
const MODES = [
  { share: 0.7, width: 0.8, curvature: 0.6, centre: [1, -2, 1.5, 2, -1, 1.5, 0, -2, 1, 1.5] },
  { share: 0.3, width: 0.6, curvature: -0.8, centre: [-1, 1, -1.5, -1, 2, -1, 1, 1.5, -2, -1] },
];

/** Axis 1 follows the square of axis 0, and axis 5 that of axis 4. These shears keep volumes. */
const bendOf = (offsets, axis, { curvature }) => (axis === 1 || axis === 5 ? curvature * offsets[axis - 1] ** 2 : 0);

function logDensityIn(mode, point) {
  const offsets = point.map((value, axis) => value - mode.centre[axis]);
  const squared = sum(offsets.map((offset, axis) => ((offset - bendOf(offsets, axis, mode)) / mode.width) ** 2));
  return Math.log(mode.share) - squared / 2 - DIMENSION * Math.log(Math.sqrt(2 * Math.PI) * mode.width);
}

function exactDraw(random) {
  const mode = MODES[random.uniform() < MODES[0].share ? 0 : 1];
  const offsets = mode.centre.map(() => mode.width * random.normal());
  return offsets.map((offset, axis) => mode.centre[axis] + offset + bendOf(offsets, axis, mode));
}

const exactRandom = new Random("exact");
const exact = Array.from({ length: 100_000 }, () => exactDraw(exactRandom));
const exactByAxis = exact[0].map((_, axis) => sorted(exact.map((point) => point[axis])));

it.each([1, 2, 3])("finds the evidence and quantiles of two curved modes in ten dimensions, with seed %d", (seed) => {
  const random = new Random(seed);
  // It is told nothing of the modes or the bends, and starts from one round cloud.
  const points = Array.from({ length: 500 }, () => Array.from({ length: DIMENSION }, () => 3 * random.normal()));
  const domain = {
    shape: { lengthwise: [(point) => point[0]], predictors: () => [], bends: [] },
    sourceAt: (point) => (point.every((value) => Math.abs(value) < HALF_WIDTH) ? point : undefined),
    logPriorDensity: () => -DIMENSION * Math.log(2 * HALF_WIDTH),
  };
  const likelihood = {
    evaluate: (sources) =>
      sources.map((point) => ({ logLikelihood: logSumExp(MODES.map((mode) => logDensityIn(mode, point))) })),
    isAccurateFor: () => true,
    learnFrom() {},
  };
  const start = { points, weights: points.map(() => 1 / points.length), typical: [] };
  const task = { domain, likelihood, start, wantedEffectiveSamples: 3000, mostEvaluations: 50_000 };
  const { population, weights, effectiveSamples, logEvidence } = sample(task, random);

  expect(effectiveSamples).toBeGreaterThan(3000);
  // The likelihood is a density, so the evidence is the prior's. All bounds are four standard errors of 3,000 samples.
  expect(Math.abs(logEvidence - domain.logPriorDensity())).toBeLessThan(4 / Math.sqrt(3000));
  const expectShare = (holds, share) => {
    const found = sum(weights.filter((_, row) => holds(population.points[row])));
    expect(Math.abs(found - share)).toBeLessThan(4 * Math.sqrt((share * (1 - share)) / 3000));
  };
  expectShare((point) => logDensityIn(MODES[0], point) > logDensityIn(MODES[1], point), MODES[0].share);
  for (const [axis, ascending] of exactByAxis.entries()) {
    for (const level of [0.01, 0.05, 0.25, 0.5, 0.75, 0.95, 0.99]) {
      const quantile = quantileOfSorted(ascending, level);
      expectShare((point) => point[axis] < quantile, level);
    }
  }
});

it.each([
  [undefined, 2],
  [1, 1],
])("a likelihood that keeps failing its check is reported, after a limit of %s refinements", (limit, expected) => {
  const random = new Random("refinements");
  const points = Array.from({ length: 500 }, () => [random.normal(), random.normal()]);
  const domain = {
    shape: { lengthwise: [(point) => point[0]], predictors: () => [], bends: [] },
    sourceAt: (point) => point,
    logPriorDensity: () => 0,
  };
  let refinements = 0;
  const likelihood = {
    evaluate: (sources) => sources.map(([x, y]) => ({ logLikelihood: -(x * x + y * y) / 2 })),
    isAccurateFor: () => false,
    learnFrom() {},
    refine: () => refinements++,
  };
  const start = { points, weights: points.map(() => 1 / points.length), power: 1 };
  const budget = { wantedEffectiveSamples: 200, mostEvaluations: 5000, mostRefinements: limit };
  expect(anneal({ ...budget, domain, likelihood, start }, random).accurate).toBe(false);
  expect(refinements).toBe(expected);
});
