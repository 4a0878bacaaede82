import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { equationWeights, lambdaTildeOf } from "../../src/inference/equation-weights.ts";
import { drawUniformTides, TidalPrior } from "../../src/inference/spaces/tidal-prior.ts";
import { sum, tabulate } from "../../src/numerics/arrays.ts";
import { Random } from "../../src/numerics/random.ts";
import { DEFAULT_EQUATIONS_OF_STATE as EQUATIONS, maximumMass } from "../../src/source/equations-of-state.ts";
import { sourceProperties } from "../../src/source/properties.ts";
import { lambdaTilde } from "../../src/waveforms/lambda-tilde.ts";
import { expectDistribution } from "../simulation/measures.ts";

it("the prior of Λ̃ is that of two uniform deformabilities, or of one", () => {
  const between = (min, max) => fc.double({ min, max, noNaN: true });
  const property = fc.property(between(1, 2.9), between(1, 2.5), between(0.01, 0.99), (mass2, ratio, share) => {
    const masses = { mass1: ratio * mass2, mass2 };
    const [prior, random] = [new TidalPrior(masses, 4000), new Random("tides")];
    const draws = Array.from({ length: 1000 }, () => lambdaTilde(masses, drawUniformTides(masses, 4000, random)));
    expectDistribution(draws, (value) => prior.chanceBelow(value / prior.largestLambdaTilde));
    expect((prior.chanceBelow(share + 1e-6) - prior.chanceBelow(share - 1e-6)) / 2e-6).toBeCloseTo(
      prior.densityAt(share),
      3,
    );
    expect(lambdaTilde(masses, prior.tidesAt(share, 0.3)) / prior.largestLambdaTilde).toBeCloseTo(share, 9);
  });
  fc.assert(property, { seed: 3, numRuns: 30 });
});

describe("the weights of equations of state", () => {
  const masses = { mass1: 1.5, mass2: 1.3 };

  /** Draws from the prior, kept by a likelihood of Λ̃. */
  function weightsUnder(likelihood) {
    const random = new Random("weights");
    const lambda_tilde = tabulate(5000, () => {
      for (;;) {
        const value = lambdaTilde(masses, drawUniformTides(masses, 5000, random));
        if (random.uniform() < likelihood(value)) return value;
      }
    });
    const [mass_1, mass_2] = [masses.mass1, masses.mass2].map((mass) => lambda_tilde.map(() => mass));
    return equationWeights(
      { mass_1, mass_2, mass_1_source: mass_1, mass_2_source: mass_2, lambda_tilde },
      5000,
      EQUATIONS,
    );
  }
  const gaussian = (mean, width) => (value) => Math.exp(-(((value - mean) / width) ** 2) / 2);

  it("are the likelihood on each one's curve, whatever the prior is there", () => {
    const likelihood = gaussian(400, 250);
    const expected = EQUATIONS.map((equation) => likelihood(lambdaTildeOf(equation, masses)));
    // The likeliest have some 1,000 samples in their band and a weight near 0.15.
    for (const [index, weight] of weightsUnder(likelihood).weights.entries()) {
      expect(Math.abs(weight - expected[index] / sum(expected))).toBeLessThan(0.02);
    }
  });

  it("are equal if the data say nothing, or exclude them all", () => {
    expect(weightsUnder(() => 1)).toEqual({ weights: undefined, allExcluded: false });
    expect(weightsUnder(gaussian(3500, 200))).toEqual({ allExcluded: true });
  });

  it("give HasNS the weight of those that can hold the lighter body up", () => {
    const weights = EQUATIONS.map((equation) => (maximumMass(equation) > 2.3 ? 1 : 9));
    const { HasNS } = sourceProperties({ mass1: [9], mass2: [2.3], spin1z: [0] }, EQUATIONS, weights);
    expect(HasNS).toBeCloseTo(weights.filter((weight) => weight === 1).length / sum(weights), 12);
  });
});
