// The marginalised likelihood against sums that share none of its filters, tables, proposals or kernels.
import fc from "fast-check";
import { expect, it } from "vitest";
import { antennaResponse, delayFromGeocentreSeconds } from "../../src/detectors/antenna.ts";
import { FastFilter } from "../../src/filter/fast.ts";
import { prepareAnalysis } from "../../src/follow-up/analysis.ts";
import { DistanceIntegral, distanceAtQuantile } from "../../src/inference/coherent/distance-integral.ts";
import { OneHarmonicLikelihood } from "../../src/inference/coherent/one-harmonic.ts";
import { sum, tabulate } from "../../src/numerics/arrays.ts";
import { Random } from "../../src/numerics/random.ts";
import { logSumExp } from "../../src/numerics/weights.ts";
import { frequencyGrid } from "../../src/waveforms/frequency-grid.ts";
import { waveformOn } from "../../src/waveforms/model.ts";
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

/** z(t) = 4 ∫ d h* exp(2πi f t) / S df / σ at 8,192 Hz, by the sum over frequencies itself. */
function plainSeries({ data, model }, binary, halfWidthSeconds) {
  const firstBin = Math.ceil(data.band.lowHz / data.deltaFHz);
  // The signal has ended by 400 Hz.
  const hz = tabulate(400 / data.deltaFHz - firstBin, (index) => (firstBin + index) * data.deltaFHz);
  const { amplitude, phase } = waveformOn(model, binary, frequencyGrid(hz));
  const half = Math.ceil(8192 * halfWidthSeconds);
  return data.detectors.map(({ weightedStrain, noiseWeights }) => {
    const sigma = Math.sqrt(sum(amplitude.map((size, index) => size ** 2 * noiseWeights[firstBin + index])));
    const [real, imag] = [new Float64Array(2 * half + 1), new Float64Array(2 * half + 1)];
    for (let index = 0; index < hz.length; index++) {
      const [dataReal, dataImag] = [weightedStrain.real[firstBin + index], weightedStrain.imag[firstBin + index]];
      const size = (Math.hypot(dataReal, dataImag) * amplitude[index]) / sigma;
      const angle = Math.atan2(dataImag, dataReal) + phase[index];
      for (let sample = 0; sample < real.length; sample++) {
        const turned = angle + (2 * Math.PI * hz[index] * (sample - half)) / 8192;
        real[sample] += size * Math.cos(turned);
        imag[sample] += size * Math.sin(turned);
      }
    }
    return { real, imag, sigma };
  });
}

/**
 * With ρ = amplitude / distance, the average over phase and distance is 3 (amplitude / D)³ G(x), where G is the integral of
 * ρ⁻⁴ exp(xρ cos φ − ρ²/2) over φ and over ρ from 1 up, if D lies beyond ρ = 1. This is ln G, for x in steps of 0.01.
 */
const PLAIN_LOG_INTEGRALS = tabulate(1200, (step) => {
  const terms = tabulate(150 * 32, (cell) => {
    const [optimal, angle] = [1 + 0.1 * ((cell >> 5) + 0.5), (Math.PI * ((cell % 32) + 0.5)) / 32];
    return 0.01 * step * optimal * Math.cos(angle) - optimal ** 2 / 2 - 4 * Math.log(optimal);
  });
  return logSumExp(terms) + Math.log(0.1 / 32);
});

function plainAverage(coherentSnr, amplitudeMpc, distanceMaxMpc) {
  const step = Math.floor(100 * coherentSnr);
  const [below, above] = [PLAIN_LOG_INTEGRALS[step], PLAIN_LOG_INTEGRALS[step + 1]];
  return 3 * (amplitudeMpc / distanceMaxMpc) ** 3 * Math.exp(below + (100 * coherentSnr - step) * (above - below));
}

it.each([1, 2, 3])("the likelihood in %d detectors is the plain average over draws from the prior", (detectors) => {
  const binary = binaryOf(70, 60);
  const analysis = prepareAnalysis(simulated(binary, { detectors, snr: 7 }).candidate);
  const names = analysis.data.detectors.map(({ detector }) => detector);
  const window = { centreSeconds: 0, halfWidthSeconds: 0.08, sampleRateHz: 8192 };
  const setup = { ...analysis, reference: binary, templates: [binary], probes: [binary], window, expectedSnr: 10 };
  const series = plainSeries(analysis, binary, window.halfWidthSeconds);
  const sigmasMpc = series.map(({ sigma }) => sigma);
  const distanceMaxMpc = 1.01 * Math.hypot(...sigmasMpc);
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
      total += plainAverage(Math.sqrt(overlapReal ** 2 + overlapImag ** 2) / amplitude, amplitude, distanceMaxMpc);
    }
    return (total * 8) / 8192 / 0.3;
  });
  const expected = sum(averages) / averages.length;
  const bruteError = Math.sqrt(sum(averages.map((value) => (value - expected) ** 2))) / sum(averages);

  const geometry = { detectors: names, anchor: 0, siderealRadians: 0, sampleRateHz: 8192, distanceMaxMpc };
  const observation = {
    geometry,
    networkSnr: 8,
    reference: binary,
    window,
    team: analysis.team,
    makeFilter: () => new FastFilter(setup),
  };
  const likelihood = new OneHarmonicLikelihood(observation, [binary], random);
  const estimates = tabulate(
    100,
    () => likelihood.evaluate([binary], [{ source: binary, logLikelihood: 0 }])[0].logLikelihood,
  );
  expect(bruteError).toBeLessThan(0.05);
  // Ours averages 100 estimates that are each good to about 15%.
  expect(Math.abs(logSumExp(estimates) - Math.log(100 * expected))).toBeLessThan(3 * Math.hypot(bruteError, 0.015));
});
