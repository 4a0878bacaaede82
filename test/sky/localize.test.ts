import { describe, expect, test } from "vitest";
import { addSeconds } from "../../src/detectors/gps-time.ts";
import { InputError } from "../../src/errors.ts";
import { maximum, sum } from "../../src/numerics/arrays.ts";
import { bayestarTemplate } from "../../src/sky/bayestar-template.ts";
import { pixelAreaSteradians, pixelDirection } from "../../src/sky/healpix.ts";
import { localize } from "../../src/sky/localize.ts";
import { peakWindowsOf } from "../../src/sky/peak-windows.ts";
import { momentsFromAnsatz } from "../../src/sky/sky-map.ts";
import { credibleArea, crossmatch } from "../../src/sky/statistics.ts";
import { waveformModel } from "../../src/waveforms/registry.ts";
import reference from "../reference/sky/maps.json";
import { expectLikeBayestar } from "./agreement.ts";
import { plainEstimate } from "./plain-likelihood.ts";
import { simulatedCoinc } from "./simulated-coinc.ts";

const options = { model: waveformModel("IMRPhenomD"), fLowHz: 20 };
/** 90 + 60 solar masses at SNR 15 in H1 and L1. */
const signal = reference.signals[11];
const pair = simulatedCoinc(signal);

function withSeries(coinc, change) {
  const triggers = coinc.triggers.map((trigger, index) => ({ ...trigger, series: change(trigger.series, index) }));
  return { ...coinc, triggers };
}

function mapSeries(series, change) {
  return { ...series, real: change(series.real), imag: change(series.imag) };
}

function scaled(coinc, factor) {
  return withSeries(coinc, (series) => mapSeries(series, (part) => part.map((value) => value * factor)));
}

function expectWellFormed(map) {
  const probabilities = map.uniq.map((uniq, row) => pixelAreaSteradians(uniq) * map.probabilityPerSteradian[row]);
  expect(sum(probabilities)).toBeCloseTo(1, 9);
  expect(map.distanceStdMpc).toBeGreaterThan(0);
  expect(Number.isFinite(map.logBayesSignal + map.logBayesCoherent)).toBe(true);
  expect(sum(probabilities.filter((_, row) => !Number.isFinite(map.distanceMuMpc[row])))).toBeLessThan(1e-3);
}

test.each(reference.signals)("$name, at SNR $snr, has BAYESTAR's map", (signal) => {
  const coinc = simulatedCoinc(signal);
  expectLikeBayestar(localize(coinc, bayestarTemplate(coinc.binary, signal.fLow)), signal.bayestar);
});

describe("against the plain sum over every time, orientation, phase and distance", () => {
  test.each([0.02, 0.3, 0.5])("a signal scaled by %f, where faint terms matter, agrees to 0.03", (factor) => {
    const coinc = scaled(pair, factor);
    const peaks = peakWindowsOf(coinc, options);
    const farthestMpc = maximum(peaks.windows.map(({ horizonMpc }) => horizonMpc)) / 4;
    const map = localize(coinc, options);
    const densities = map.probabilityPerSteradian;
    const highest = maximum(densities);
    for (const row of [densities.indexOf(highest), densities.findIndex((density) => density > 0.5 * highest)]) {
      const plain = plainEstimate(peaks, farthestMpc, pixelDirection(map.uniq[row]));
      const { mean, std } = momentsFromAnsatz(map.distanceMuMpc, map.distanceSigmaMpc);
      expect(Math.abs((densities[row] * Math.exp(map.logBayesSignal)) / plain.density - 1)).toBeLessThan(0.03);
      expect(Math.abs(mean[row] / plain.mean - 1)).toBeLessThan(0.03);
      expect(Math.abs(std[row] / plain.std - 1)).toBeLessThan(0.03);
    }
  });
});

describe("localize", () => {
  test("finds the true source with five detectors", () => {
    const loud = reference.signals[6];
    const coinc = simulatedCoinc(loud);
    const source = { ...loud, distanceMpc: loud.distance };
    const map = localize(coinc, { ...options, fLowHz: loud.fLow });
    expect(crossmatch(map, source).searchedProb).toBeLessThan(0.95);
    expect(Math.abs(map.distanceMeanMpc - loud.distance)).toBeLessThan(2.5 * map.distanceStdMpc);
  });

  test("counts a detector that heard nothing: the source must lie where it is deaf", () => {
    const silent = withSeries(pair, (series, index) =>
      index === 0 ? series : mapSeries(series, (part) => part.map(() => 0)),
    );
    const alone = localize({ ...pair, triggers: pair.triggers.slice(0, 1) }, options);
    expect(credibleArea(localize(silent, options), 0.9)).toBeLessThan(0.5 * credibleArea(alone, 0.9));
    expect(alone.logBayesCoherent).toBe(0);
  });

  test("gives the same map whatever was localised before", () => {
    const first = localize(pair, options);
    localize(scaled(pair, 0.2), options);
    expect(localize(pair, options).probabilityPerSteradian).toEqual(first.probabilityPerSteradian);
  });

  test.each([
    ["series of zeros", scaled(pair, 0)],
    ["SNR 900", scaled(pair, 60)],
    [
      "peaks seconds apart",
      withSeries(pair, (series, index) => ({ ...series, start: addSeconds(series.start, 5 * index) })),
    ],
    ["no series", withSeries(pair, () => undefined)],
    ["500 solar masses with spins of −1", { ...pair, binary: { mass1: 250, mass2: 250, spin1z: -1, spin2z: -1 } }],
  ])("gives a normalised map with distances for %s", (_, coinc) => {
    expectWellFormed(localize(coinc, options));
  });

  const narrow = { ...pair.noise.L1, frequenciesHz: pair.noise.L1.frequenciesHz.map((hz) => hz / 100) };
  test.each([
    [/noise curve of L1.*--psd-file/, { ...pair, noise: { H1: pair.noise.H1 } }],
    [/noise curve of L1 has no usable values/, { ...pair, noise: { ...pair.noise, L1: narrow } }],
    [/L1 has no SNR series/, withSeries(pair, (series, index) => (index === 0 ? series : undefined))],
    [/unequal/, withSeries(pair, (series, index) => mapSeries(series, (part) => part.subarray(0, 21 + 2 * index)))],
    [/one trigger for each/, { ...pair, triggers: [pair.triggers[0], pair.triggers[0]] }],
    [/too short/, withSeries(pair, (series) => mapSeries(series, (part) => part.subarray(0, 3)))],
    [/SNR of H1 is NaN/, scaled(pair, Number.NaN)],
    [/normalised/, scaled(pair, 1e20)],
    [/below the starting frequency/, { ...pair, fFinalHz: 15 }],
  ])("refuses, saying %s", (message, coinc) => {
    expect(() => localize(coinc, options)).toThrow(InputError);
    expect(() => localize(coinc, options)).toThrow(message);
  });
});
