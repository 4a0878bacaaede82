import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { maximum, sum, tabulate } from "../../src/numerics/arrays.ts";
import { Random } from "../../src/numerics/random.ts";
import { inverseFft, inverseRealFft, realFft } from "../../src/signal/fft.ts";
import { findGaps } from "../../src/signal/gaps.ts";
import { highPass, highPassGain } from "../../src/signal/high-pass.ts";
import { libraryInverseFft } from "../../src/signal/library-fft.ts";
import { psdAt } from "../../src/signal/noise-curve.ts";
import { estimateNoise } from "../../src/signal/noise-estimate.ts";
import { atPowerOfTwoRate } from "../../src/signal/resample.ts";
import { medianBias, medianWelch } from "../../src/signal/welch.ts";

const sine = (hz, rate, length) => tabulate(length, (index) => Math.sin((2 * Math.PI * hz * index) / rate));
const mean = (values) => sum(values) / values.length;

function whiteNoise(length, seed) {
  const random = new Random("white", seed);
  return tabulate(length, () => random.normal());
}

describe("the real FFT", () => {
  const series = fc
    .tuple(fc.constantFrom(2, 4, 8, 16, 32, 128), fc.nat())
    .map(([length, seed]) => whiteNoise(length, seed));

  it("is the sum with exp(−2πi kn/N), and its inverse undoes it", () => {
    const check = (samples) => {
      const spectrum = realFft(samples);
      spectrum.real.forEach((real, bin) => {
        const angle = (index) => (-2 * Math.PI * bin * index) / samples.length;
        expect(real).toBeCloseTo(sum(samples.map((value, index) => value * Math.cos(angle(index)))), 10);
        expect(spectrum.imag[bin]).toBeCloseTo(sum(samples.map((value, index) => value * Math.sin(angle(index)))), 10);
      });
      for (const [index, value] of inverseRealFft(spectrum).entries()) expect(value).toBeCloseTo(samples[index], 12);
    };
    fc.assert(fc.property(series, check), { seed: 1, numRuns: 30 });
  });
});

it.each([2 ** 9, 2 ** 17, 2 ** 18])("the kernel's transform of %d values is that of fft.js, to rounding", (length) => {
  const pairs = whiteNoise(2 * length, 1);
  const expected = libraryInverseFft(pairs);
  const errors = inverseFft(pairs).map((value, index) => Math.abs(value - expected[index]));
  expect(maximum(errors) * Math.sqrt(length)).toBeLessThan(1e-13);
});

it("an FFT refuses a length that is no power of two", () => {
  expect(() => realFft(new Float64Array(12))).toThrow("12 values");
});

it.each([8, 15, 20, 100])("the high-pass scales a %d Hz sine by its stated gain, and shifts no phase", (hz) => {
  const original = sine(hz, 1024, 8192);
  const filtered = original.slice();
  highPass(filtered, 1024, 15);
  for (let index = 4000; index < 4100; index++)
    expect(filtered[index]).toBeCloseTo(highPassGain(hz, 1024, 15) * original[index], 6);
});

it("strain at 5,000 Hz is the same function of time at 8,192 Hz", () => {
  const { samples, sampleRateHz } = atPowerOfTwoRate({
    startSeconds: 0,
    sampleRateHz: 5000,
    samples: sine(2000, 5000, 1000),
  });
  const expected = sine(2000, 8192, samples.length);
  expect(sampleRateHz).toBe(8192);
  for (let index = 100; index < 1500; index++) expect(samples[index]).toBeCloseTo(expected[index], 4);
});

describe("the median Welch estimate", () => {
  it("has the bias of Allen et al. for odd counts, which tends to ln 2", () => {
    expect(medianBias(5)).toBeCloseTo(1 - 1 / 2 + 1 / 3 - 1 / 4 + 1 / 5, 12);
    expect(medianBias(2)).toBeCloseTo(1, 12);
    expect(medianBias(2000)).toBeCloseTo(Math.LN2, 3);
  });

  it.each([7, 8, 31])("is 2σ²/rate on average for white noise, from %d segments", (count) => {
    const segments = Array.from({ length: count }, (_, seed) => whiteNoise(16384, seed));
    // 8,000 bins, each good to about 50% and correlated with its neighbours: 0.8% at one standard deviation.
    expect(Math.abs(mean(medianWelch(segments, 512, 8192).subarray(1)) * 256 - 1)).toBeLessThan(0.025);
  });

  it("undoes the high-pass, keeps a line, and is not moved by a glitch", () => {
    const line = sine(60, 1024, 65536);
    const samples = whiteNoise(65536, 0).map((value, index) => value + line[index] + (index === 9000 ? 1e3 : 0));
    const { curve } = estimateNoise(
      [{ startSeconds: -50, sampleRateHz: 1024, samples }],
      { lowHz: 20, highHz: 512 },
      "test",
    );
    const level = (lowHz, highHz) =>
      512 *
      mean(
        psdAt(
          curve,
          tabulate(200, (step) => lowHz + ((highHz - lowHz) * step) / 200),
        ),
      );
    expect(level(100, 500)).toBeGreaterThan(0.97);
    expect(level(100, 500)).toBeLessThan(1.13);
    expect(Math.abs(level(15.5, 25) - 1)).toBeLessThan(0.25);
    expect(level(60, 60)).toBeGreaterThan(500);
  });
});

it("a PSD is infinite outside its curve and beside an unusable point", () => {
  const curve = {
    frequenciesHz: Float64Array.of(10, 20, 30, 40),
    psd: Float64Array.of(1, 3, Infinity, 5),
    origin: "test",
  };
  expect([...psdAt(curve, [5, 15, 20, 25, 40, 41])]).toEqual([Infinity, 2, 3, Infinity, 5, Infinity]);
});

it("a gap is any NaN, or a run of zeros, but not a lone zero", () => {
  const samples = whiteNoise(1000, 0).fill(0, 100, 101).fill(Number.NaN, 200, 201).fill(0, 500, 600);
  expect(findGaps({ startSeconds: 0, sampleRateHz: 100, samples })).toEqual([
    { startSeconds: 2, endSeconds: 2.01 },
    { startSeconds: 5, endSeconds: 6 },
  ]);
});

it("a curve whose two columns differ in length is refused", () => {
  const curve = { frequenciesHz: Float64Array.of(10, 20, 30), psd: Float64Array.of(1, 2), origin: "mine" };
  expect(() => psdAt(curve, [25])).toThrow("mine: the noise curve has 3 frequencies and 2 values");
});
