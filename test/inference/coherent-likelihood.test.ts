// The marginalised likelihood against sums that share none of its tables, proposals or kernels.
import fc from "fast-check";
import { expect, it } from "vitest";
import { antennaResponse, delayFromGeocentreSeconds } from "../../src/detectors/antenna.ts";
import { DirectFilter } from "../../src/filter/direct.ts";
import { FastFilter } from "../../src/filter/fast.ts";
import { prepareAnalysis } from "../../src/follow-up/analysis.ts";
import { DistanceIntegral, distanceAtQuantile } from "../../src/inference/coherent/distance-integral.ts";
import { Evaluator } from "../../src/inference/coherent/evaluator.ts";
import { binaryWithin, logMassArea, logPriorDensity, pointOf } from "../../src/inference/coherent/prior.ts";
import { Proposal } from "../../src/inference/coherent/proposal.ts";
import { takeSnapshots } from "../../src/inference/coherent/snapshots.ts";
import { sum, tabulate } from "../../src/numerics/arrays.ts";
import { Random } from "../../src/numerics/random.ts";
import { logSumExp } from "../../src/numerics/weights.ts";
import { binaryOf, simulated } from "../support/candidates.ts";

const between = (min, max) => fc.double({ min, max, noNaN: true });

it("the table is the average of exp(xρ cos φ − ρ²/2) over phase and a distance² prior", () => {
  const check = (snr, nearestShare) => {
    const amplitudeMpc = 1000;
    const distanceMaxMpc = amplitudeMpc / Math.max(1, nearestShare * snr);
    const distances = tabulate(1500, (index) => distanceMaxMpc * Math.exp(-(index + 0.5) / 375));
    const terms = distances.map((distance) => {
      const optimal = amplitudeMpc / distance;
      const overPhase = logSumExp(tabulate(128, (step) => snr * optimal * Math.cos((Math.PI * (step + 0.5)) / 128)));
      return overPhase - optimal ** 2 / 2 + Math.log((3 * (distance / distanceMaxMpc) ** 3) / (375 * 128));
    });
    const total = logSumExp(terms);
    const shares = terms.map((term) => Math.exp(term - total));
    const integral = new DistanceIntegral(distanceMaxMpc);
    integral.evaluate(snr, amplitudeMpc);
    expect(Math.abs(integral.exponent + Math.log(integral.factor) - total)).toBeLessThan(0.02);
    expect(integral.meanDistanceMpc / sum(shares.map((share, index) => share * distances[index]))).toBeCloseTo(1, 2);
    const drawn = distanceAtQuantile(snr, amplitudeMpc, distanceMaxMpc, 0.3);
    expect(Math.abs(sum(shares.filter((_, index) => distances[index] < drawn)) - 0.3)).toBeLessThan(0.03);
  };
  fc.assert(fc.property(between(7, 30), between(0.1, 1.05), check), { seed: 5, numRuns: 20 });
});

it.each([1, 2, 3])("the likelihood in %d detectors is the plain average over draws from the prior", (detectors) => {
  const binary = binaryOf(70, 60);
  const analysis = prepareAnalysis(simulated(binary, { detectors, snr: 7 }).candidate);
  const names = analysis.data.detectors.map(({ detector }) => detector);
  const window = { centreSeconds: 0, halfWidthSeconds: 0.08, sampleRateHz: 8192 };
  const setup = { ...analysis, reference: binary, templates: [binary], probes: [binary], window, expectedSnr: 10 };
  const [{ series, sigmasMpc }] = takeSnapshots(new DirectFilter(setup), [binary], 0);
  const distance = new DistanceIntegral(10_000);
  const random = new Random("brute force");

  // Each orientation is summed over every eighth sample of time. The time prior is 0.3 s wide.
  const averages = tabulate(detectors === 3 ? 120_000 : 30_000, () => {
    const [ra, dec, psi, cosine] = [
      random.between(0, 2 * Math.PI),
      Math.asin(random.between(-1, 1)),
      random.between(0, Math.PI),
      random.between(-1, 1),
    ];
    const heard = names.map((name, index) => {
      const { plus, cross } = antennaResponse(name, ra, dec, psi, 0);
      const delay = Math.round(8192 * delayFromGeocentreSeconds(name, ra, dec, 0));
      return {
        real: (sigmasMpc[index] * plus * (1 + cosine ** 2)) / 2,
        imag: -sigmasMpc[index] * cross * cosine,
        delay,
        snr: series[index],
      };
    });
    const amplitude = Math.sqrt(sum(heard.map(({ real, imag }) => real ** 2 + imag ** 2)));
    let total = 0;
    for (let sample = 200; sample < series[0].real.length - 200; sample += 8) {
      let [overlapReal, overlapImag] = [0, 0];
      for (const { real, imag, delay, snr } of heard) {
        overlapReal += real * snr.real[sample + delay] + imag * snr.imag[sample + delay];
        overlapImag += real * snr.imag[sample + delay] - imag * snr.real[sample + delay];
      }
      distance.evaluate(Math.sqrt(overlapReal ** 2 + overlapImag ** 2) / amplitude, amplitude);
      total += distance.factor * Math.exp(distance.exponent);
    }
    return (total * 8) / 8192 / 0.3;
  });
  const expected = sum(averages) / averages.length;
  const bruteError = Math.sqrt(sum(averages.map((value) => (value - expected) ** 2))) / sum(averages);

  const network = { detectors: names, anchor: 0, siderealRadians: 0, sampleRateHz: 8192, distanceMaxMpc: 10_000 };
  const observation = {
    network,
    networkSnr: 8,
    reference: binary,
    window,
    team: analysis.team,
    makeFilter: () => new FastFilter(setup),
  };
  const evaluator = new Evaluator(observation, [binary], random);
  const estimates = tabulate(100, () => evaluator.evaluate([binary], [{ binary, logLikelihood: 0 }])[0].logLikelihood);
  expect(bruteError).toBeLessThan(0.05);
  // Ours averages 100 estimates that are each good to about 15%.
  expect(Math.abs(logSumExp(estimates) - Math.log(100 * expected))).toBeLessThan(3 * Math.hypot(bruteError, 0.015));
});

it("the prior integrates to 1 under a proposal's own draws and density", () => {
  const prior = { chirp_mass: [8, 30], mass_ratio: [0.2, 1], spin_max: 0.8, distance_max: 1 };
  const random = new Random("normalisation");
  const points = Array.from({ length: 600 }, () => {
    const mass1 = random.between(12, 50);
    return pointOf(
      binaryOf(mass1, mass1 * random.between(0.2, 1), random.between(-0.6, 0.6), random.between(-0.6, 0.6)),
    );
  });
  const proposal = new Proposal({ points, weights: points.map(() => 1 / 600) }, 1);
  const weights = tabulate(100_000, () => {
    const point = proposal.draw(random);
    const binary = binaryWithin(prior, point);
    return binary ? Math.exp(logPriorDensity(prior, binary)) / proposal.density(point) : 0;
  });
  expect(Math.abs(sum(weights) / weights.length / Math.exp(logMassArea(prior)) - 1)).toBeLessThan(0.025);
});
