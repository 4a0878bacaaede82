import { describe, expect, it } from "vitest";
import { addSeconds, secondsBetween } from "../../src/detectors/gps-time.ts";
import { InputError } from "../../src/errors.ts";
import { prepareAnalysis } from "../../src/follow-up/analysis.ts";
import { followUp, runAllStages } from "../../src/follow-up/follow-up.ts";
import { withStability } from "../../src/follow-up/stability.ts";
import { sum, tabulate } from "../../src/numerics/arrays.ts";
import { sincWeight } from "../../src/numerics/kaiser.ts";
import { binaryOf, simulated, withBurst, withFirstStrain } from "../support/candidates.ts";

const summaryOf = (candidate, settings = {}) =>
  followUp(candidate, { preset: "paper", search: "never", ...settings }).summary;
const snrOf = (summary) => summary.iterations[1].network_snr;
const { candidate } = simulated(binaryOf(35, 30));
const clean = summaryOf(candidate);

const withGap = (base, from, to, value) =>
  withFirstStrain(base, (sample, time) => (time >= from && time < to ? value : sample));

describe("glitches", () => {
  it("Gaussian noise gives no warning of one, and a χ² near 1", () => {
    expect(clean.warnings.join()).not.toMatch(/glitch|excess power|noise power/);
    expect(Math.abs(clean.reduced_chi_squared.H1 - 1)).toBeLessThan(0.8);
  });

  it.each([3e-21, 3e-20, 3e-18])("a blip of strain %d, 1 s before the merger, is gated and leaves the SNR", (peak) => {
    const summary = summaryOf(withBurst(candidate, { at: -1, hz: 90, seconds: 0.01, peak }));
    expect(summary.warnings.join()).toMatch(/H1: gated a glitch/);
    expect(Math.abs(snrOf(summary) / snrOf(clean) - 1)).toBeLessThan(0.02);
  });

  it("a blip that is left in is reported, and a gate by hand removes it", () => {
    const glitchy = withBurst(candidate, { at: -1, hz: 90, seconds: 0.01, peak: 3e-20 });
    const gates = [{ detector: "H1", time: addSeconds(candidate.time, -1), halfWidthSeconds: 0.1 }];
    expect(summaryOf(glitchy, { autoGate: false }).warnings.join()).toMatch(/H1: excess power/);
    expect(summaryOf(glitchy, { autoGate: false, gates }).warnings.join()).not.toMatch(/excess power/);
  });

  it("a blip on the merger is never gated, and fails the χ² test", () => {
    const { warnings } = summaryOf(withBurst(candidate, { at: -0.02, hz: 200, seconds: 0.003, peak: 4e-21 }));
    expect(warnings.join()).toMatch(/H1: the loudest template fits badly/);
    expect(warnings.join()).not.toMatch(/gated/);
  });

  it("scattered light under 30 Hz is reported, and that detector's own f-low removes it", () => {
    const scattered = withBurst(candidate, { at: -0.3, hz: 24, seconds: 0.6, peak: 1.5e-21 });
    expect(summaryOf(scattered).warnings.join()).toMatch(/H1: excess power .* 20 to 32 Hz.*--f-low H1=32/);
    expect(summaryOf(scattered, { fLowHz: { H1: 32 } }).warnings.join()).not.toMatch(/excess power/);
  });

  it.each([binaryOf(35, 30), binaryOf(5, 4), binaryOf(200, 150)])(
    "$mass1 + $mass2 at SNR 80 is no glitch",
    (binary) => {
      const summary = summaryOf(simulated(binary, { snr: 80 }).candidate, { fLowHz: 20 });
      expect(summary.warnings.join()).not.toMatch(/glitch|excess power/);
      expect(Math.abs(snrOf(summary) - 80)).toBeLessThan(4);
    },
  );

  it("the stability check passes clean data, and catches a result that low frequencies moved", () => {
    const stability = (data) => {
      const analysis = prepareAnalysis(data, { preset: "coherent" });
      return withStability(data, analysis, runAllStages(analysis));
    };
    const heavy = simulated(binaryOf(70, 60), { snr: 14 }).candidate;
    const steady = stability(heavy);
    expect(steady.stability.map(({ f_low }) => f_low)).toEqual([25, 30, 40]);
    expect(steady.warnings.join()).not.toMatch(/result moves/);
    expect(stability(withBurst(heavy, { at: -0.05, hz: 27, seconds: 0.06, peak: 1.2e-20 })).warnings.join()).toMatch(
      /result moves/,
    );
  });
});

describe("gaps", () => {
  it.each([Number.NaN, 0])("of %d away from the signal are stepped round, with a note", (value) => {
    const summary = summaryOf(withGap(candidate, -7, -6, value));
    expect(summary.warnings.join()).toMatch(/stepped round a gap/);
    expect(Math.abs(snrOf(summary) / snrOf(clean) - 1)).toBeLessThan(0.005);
  });

  it.each([Number.NaN, 0])(
    "of %d on the signal of the only detector stop the run, with the times and a remedy",
    (value) => {
      const run = () => summaryOf(withGap({ ...candidate, strain: candidate.strain.slice(0, 1) }, -0.3, -0.2, value));
      expect(run).toThrow(InputError);
      expect(run).toThrow(/\(H1\) has a gap .* GPS \d+\.\d+ to \d+\.\d+.*give other strain/);
    },
  );

  it("early in a long signal can be started after, or gated, as the note says", () => {
    const long = simulated(binaryOf(5, 4)).candidate;
    const broken = withGap(long, -6, -5.9, Number.NaN);
    const message = summaryOf(broken).warnings.find((warning) => warning.startsWith("H1 is left out"));
    const fLowHz = { H1: Number(/--f-low H1=([\d.]+)/.exec(message)[1]) };
    const gates = [{ detector: "H1", time: addSeconds(long.time, -5.95), halfWidthSeconds: 0.2 }];
    const expected = snrOf(summaryOf(long));
    for (const remedy of [{ fLowHz }, { gates }])
      expect(Math.abs(snrOf(summaryOf(broken, remedy)) / expected - 1)).toBeLessThan(0.04);
  });
});

describe("the data's extent and level", () => {
  it("a file shorter than the signal raises the low frequency, and says so", () => {
    const long = simulated(binaryOf(3, 2.5)).candidate;
    const strain = long.strain.map((series) => {
      const first = Math.round((secondsBetween(series.start, long.time) - 14) * series.sampleRateHz);
      return {
        ...series,
        start: addSeconds(series.start, first / series.sampleRateHz),
        samples: series.samples.subarray(first),
      };
    });
    const summary = summaryOf({ ...long, strain });
    expect(summary.f_low).toBeGreaterThan(30);
    expect(summary.warnings.join()).toMatch(`The low frequency was raised to ${summary.f_low} Hz`);
    expect(snrOf(summary)).toBeGreaterThan(0.9 * snrOf(summaryOf(long)));
  });

  it("a time given 0.1 s off finds the same peak", () => {
    const summary = summaryOf({ ...candidate, time: addSeconds(candidate.time, 0.1) });
    expect(summary.iterations[0].time.L1).toBeCloseTo(clean.iterations[0].time.L1, 4);
  });

  it("a quality flag on the signal gives a warning", () => {
    const qualityFlags = [{ description: "fails CBC_CAT2", start: addSeconds(candidate.time, -1), durationSeconds: 2 }];
    const strain = [{ ...candidate.strain[0], qualityFlags }, candidate.strain[1]];
    expect(summaryOf({ ...candidate, strain }).warnings.join()).toMatch(/fails CBC_CAT2/);
  });

  it("a noise curve that does not describe the strain is reported, or refused if it is far off", () => {
    expect(summaryOf(withFirstStrain(candidate, (sample) => 1.5 * sample)).warnings.join()).toMatch(
      /has 2\.\d times the noise power/,
    );
    expect(() => summaryOf(withFirstStrain(candidate, (sample) => 1e21 * sample))).toThrow(/not whitened or scaled/);
  });

  it("a signal of SNR 150 is not taken for noise that the curve lacks", () => {
    const loud = simulated(binaryOf(25, 20), { detectors: 1, snr: 150 }).candidate;
    expect(prepareAnalysis(loud).cost.warnings).toEqual([]);
  });
});

describe("a model's limits", () => {
  it("one with no merger says that it loses SNR", () => {
    expect(summaryOf(candidate, { waveform: "TaylorF2" }).warnings.join()).toMatch(
      /TaylorF2 has no merger and ends at 68 Hz/,
    );
  });

  it("a posterior that reaches the end of the banks says so", () => {
    const { warnings } = summaryOf(simulated(binaryOf(260, 235), { snr: 20 }).candidate);
    expect(warnings.join()).toMatch(/cut short: banks end at a total mass of 500/);
  });
});

it("strain at 5,000 Hz beside strain at 2,048 Hz gives the same SNR", () => {
  const [first, second] = candidate.strain;
  const reach = 24;
  const samples = tabulate(Math.floor((first.samples.length * 5000) / first.sampleRateHz), (index) => {
    const position = (index * first.sampleRateHz) / 5000;
    const near = tabulate(2 * reach, (tap) => Math.floor(position) + tap + 1 - reach);
    return sum(near.map((at) => (first.samples[at] ?? 0) * sincWeight(position - at, reach)));
  });
  const mixed = { ...candidate, strain: [{ ...first, sampleRateHz: 5000, samples }, second] };
  expect(snrOf(summaryOf(mixed, { fHighHz: 900 }))).toBeCloseTo(snrOf(clean), 1);
});
