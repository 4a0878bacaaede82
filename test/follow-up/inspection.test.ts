import { describe, expect, it } from "vitest";
import { addSeconds } from "../../src/detectors/gps-time.ts";
import { InputError } from "../../src/errors.ts";
import { prepareAnalysis } from "../../src/follow-up/analysis.ts";
import { locate } from "../../src/follow-up/filtering.ts";
import { followUp } from "../../src/follow-up/follow-up.ts";
import { networkOf } from "../../src/follow-up/network.ts";
import { spectrumViews } from "../../src/follow-up/spectrum-view.ts";
import { median } from "../../src/numerics/arrays.ts";
import { rounded } from "../../src/numerics/rounding.ts";
import { psdAt } from "../../src/signal/noise-curve.ts";
import { NOISE_CURVE_NAMES, namedNoiseCurve } from "../../src/simulation/noise-curves.ts";
import { waveformModel } from "../../src/waveforms/registry.ts";
import { binaryOf, REAL_EVENTS, realEvent, simulated, withFirstStrain } from "../support/candidates.ts";
import { describeWithData } from "../support/shared-data.ts";
import { bothWays, firLowPass, forwards, spoilt, times, withGain, withLine } from "../support/spoilt-strain.ts";

const model = waveformModel("IMRPhenomD");
const withoutCurve = (candidate) => ({ ...candidate, noise: {} });
const VERSIONS = { "its curve": (candidate) => candidate, "no curve": withoutCurve };

function inspect(candidate, settings = {}) {
  const members = networkOf(candidate, model, settings, () => {});
  return { ...members[0], notes: members.flatMap(({ findings }) => findings).filter((note) => !/rests on/.test(note)) };
}

// Loud, so that the noise moves the amplitude that is measured by only 1%.
const binary = binaryOf(12, 10);
const { candidate: clean, networkSnr } = simulated(binary, { snr: 100, detectors: 1, sampleRateHz: 2048 });

/** A notch that is 1 Hz wide stands out of the noise only in this much strain. */
const halfMinute = simulated(binaryOf(6, 5), { detectors: 1, sampleRateHz: 2048 }).candidate;

/** The true template's SNR over that which it should have in the band and curve that were used. */
function amplitudeRecovered(candidate) {
  const { band, curve } = inspect(candidate);
  const snrOf = (each, settings) => locate(prepareAnalysis(each, { preset: "o4c", ...settings }), binary).networkSnr;
  const settings = { fLowHz: band.lowHz, fHighHz: band.highHz };
  return snrOf(candidate) / snrOf({ ...clean, noise: { H1: curve } }, settings);
}

describe.each(Object.keys(VERSIONS))("filtered strain with %s", (version) => {
  it.each([
    ["GWpy's low-pass", bothWays("GWpy lowpass 300"), /seems low-passed/, [24, 24], [270, 300]],
    ["GWpy's high-pass", bothWays("GWpy highpass 30"), /seems high-passed/, [30, 34], [1024, 1024]],
    ["GWpy's high-pass below the band", bothWays("GWpy highpass 20"), /seems high-passed/, [24, 24], [1024, 1024]],
    ["GWpy's band-pass", bothWays("GWpy bandpass 50 250"), /seems band-passed/, [50, 55], [225, 250]],
    ["a gentle low-pass", bothWays("Butterworth 2 lowpass 200"), /seems low-passed/, [24, 24], [100, 200]],
    ["a gentle high-pass", bothWays("Butterworth 4 highpass 40"), /seems high-passed/, [40, 60], [1024, 1024]],
    ["an FIR low-pass", firLowPass(250, 64), /seems low-passed/, [24, 24], [210, 250]],
    ["a brick wall", withGain((hz) => Number(hz > 45 && hz < 400)), /seems band-passed/, [45, 55], [350, 400]],
  ])("%s: one note, a band inside the filter, and the true amplitude", (_name, filter, note, low, high) => {
    const candidate = VERSIONS[version](spoilt(clean, filter));
    const { notes, band } = inspect(candidate);
    expect(notes).toEqual([expect.stringMatching(note)]);
    expect(band.lowHz).toBeGreaterThanOrEqual(low[0]);
    expect(band.lowHz).toBeLessThanOrEqual(low[1]);
    expect(band.highHz).toBeGreaterThanOrEqual(high[0]);
    expect(band.highHz).toBeLessThanOrEqual(high[1]);
    expect(Math.abs(amplitudeRecovered(candidate) - 1)).toBeLessThan(0.05);
  });

  it.each([
    ["GWpy notch 60", 60],
    ["Butterworth 4 bandstop 90 110", 100],
  ])("%s is noted and given no weight", (name, hz) => {
    const { notes, curve } = inspect(VERSIONS[version](spoilt(halfMinute, bothWays(name))));
    expect(notes).toEqual([expect.stringMatching(/seems notched at/)]);
    expect([...psdAt(curve, [0.7 * hz, hz, 1.3 * hz]).map(Number.isFinite)]).toEqual([1, 0, 1]);
  });

  it("2^69 is divided out, and any other scale or whitening is refused", () => {
    const of = (change) => VERSIONS[version](spoilt(clean, change));
    const { notes, aroundSignal } = inspect(of(times(2 ** 69)));
    expect(notes).toEqual([expect.stringMatching(/2\^69.*divided out/)]);
    expect(aroundSignal.samples).toEqual(clean.strain[0].samples);
    for (const factor of [1e-6, 1e3, 1e18, 1e20, 1e23])
      expect(() => inspect(of(times(factor)))).toThrow(/seems scaled/);
    const whitening = withGain((hz) => psdAt(clean.noise.H1, [hz])[0] ** -0.5 / 32);
    expect(() => inspect(of(whitening))).toThrow(/seems whitened/);
  });
});

describe("against a curve", () => {
  it.each([
    [
      "a high-pass that ran forwards only",
      forwards("Butterworth 8 highpass 45"),
      /phase of a filter that ran forwards/,
    ],
    ["the ripple of a high-pass below the band", bothWays("GWpy highpass 15"), /as low as 0\.6\d, was divided out/],
  ])("%s is undone", (_name, filter, note) => {
    const candidate = spoilt(clean, filter);
    expect(inspect(candidate).notes).toEqual([expect.stringMatching(note)]);
    expect(Math.abs(amplitudeRecovered(candidate) - 1)).toBeLessThan(0.05);
  });

  it("a curve that was estimated from low-passed strain is seen through", () => {
    const { frequenciesHz, psd } = clean.noise.H1;
    const gainAt = (hz) => 1 / (1 + (hz / 300) ** 16);
    const noise = {
      H1: { frequenciesHz, psd: psd.map((value, point) => value * gainAt(frequenciesHz[point]) ** 2), origin: "mine" },
    };
    const { notes, band } = inspect({ ...spoilt(clean, withGain(gainAt)), noise });
    expect(notes).toEqual([expect.stringMatching(/seems low-passed/)]);
    expect(band.highHz).toBeLessThan(300);
  });

  it("a curve that overstates the noise at low frequencies changes no amplitude", () => {
    const { frequenciesHz, psd } = clean.noise.H1;
    const raised = psd.map((value, point) => value * (1 + 20 / (1 + (frequenciesHz[point] / 35) ** 6)));
    expect(inspect({ ...clean, noise: { H1: { frequenciesHz, psd: raised, origin: "mine" } } }).filters).toEqual([]);
  });

  it.each([
    ["a line", withLine(36.3, 3e-21), /at 36\.\d Hz/],
    ["a band", withGain((hz) => (hz > 70 && hz < 85 ? 10 : 1)), /at (69|70)\S* to 8[45]\S* Hz/],
  ])("%s that the curve lacks is turned down, and is no glitch", (_name, change, where) => {
    const faint = simulated(binaryOf(35, 30), { detectors: 1 }).candidate;
    const summaryOf = (each) => followUp(each, { preset: "o4c", search: "never" }).summary;
    const { warnings, iterations } = summaryOf(spoilt(faint, change));
    expect(warnings.join()).toMatch(/lines or bands of noise that the O4a-H1 curve lacks/);
    expect(warnings.join()).toMatch(where);
    expect(warnings.join()).not.toMatch(/glitch|excess power/);
    expect(Math.abs(iterations[1].network_snr / summaryOf(faint).iterations[1].network_snr - 1)).toBeLessThan(0.15);
  });

  it("a curve that underflowed is refused, and one that lost part of the band is noted or refused", () => {
    const { frequenciesHz, psd } = clean.noise.H1;
    const withCurve = (values) => ({ ...clean, noise: { H1: { frequenciesHz, psd: values, origin: "mine.txt" } } });
    const upTo = (endHz) => withCurve(psd.map((value, point) => (frequenciesHz[point] < endHz ? value : Infinity)));
    expect(() => inspect(withCurve(psd.map((value) => Math.fround(value) || Infinity)))).toThrow(
      /mine.txt has zeros at 3\d.* Hz.*underflowed in float32/,
    );
    expect(() => inspect(upTo(50))).toThrow(/mine.txt has no usable value/);
    expect(prepareAnalysis(upTo(130)).cost.warnings).toEqual([
      expect.stringMatching(/no usable value.* at 1\d\d to 1024 Hz/),
    ]);
    expect(prepareAnalysis(upTo(512)).cost.warnings).toEqual([]);
  });

  it("strain that was changed in place is looked at again", () => {
    const copy = spoilt(clean, times(1));
    expect(inspect(copy).notes).toEqual([]);
    copy.strain[0].samples.set(bothWays("GWpy lowpass 300")(copy.strain[0].samples));
    expect(inspect(copy).notes).toHaveLength(1);
  });
});

describe("other refusals", () => {
  it("strain with no noise needs a curve, and then gives the optimal SNR", () => {
    const alone = simulated(binary, { snr: 100, detectors: 1, noise: "none" }).candidate;
    expect(() => inspect(withoutCurve(alone))).toThrow(/the strain holds no noise.*Give --psd/);
    const analysis = prepareAnalysis(alone, { fLowHz: 20 });
    expect(analysis.cost.warnings).toEqual([expect.stringMatching(/holds no noise/)]);
    expect(Math.abs(locate(analysis, binary).networkSnr / networkSnr - 1)).toBeLessThan(0.005);
  });

  it("the same samples under two detectors are refused, even rounded or cut, but a time slide is not", () => {
    const [first] = clean.strain;
    const withSecond = (changes) => ({ ...clean, strain: [first, { ...first, detector: "L1", ...changes }] });
    const later = addSeconds(first.start, 1);
    for (const copy of [
      {},
      { samples: first.samples.map(Math.fround) },
      { start: later, samples: first.samples.subarray(2048) },
    ]) {
      expect(() => inspect(withSecond(copy))).toThrow(/\(H1\) and .* \(L1\) hold the same samples/);
    }
    expect(inspect(withSecond({ start: later })).notes).toEqual([]);
  });

  it("a signal that lasts while the Earth turns is refused, and runs from the frequency that is advised", () => {
    // The Einstein Telescope's curve, continued down to 3 Hz.
    const { frequenciesHz, psd } = namedNoiseCurve("ET-D");
    const curve = { frequenciesHz: frequenciesHz.with(0, 3), psd, origin: "ET" };
    const long = simulated(binaryOf(1.4, 1.4), {
      detectors: 1,
      sampleRateHz: 512,
      sources: { H1: { curve } },
    }).candidate;
    const from = (fLowHz) => () => prepareAnalysis(long, { preset: "o4c", fLowHz });
    expect(from(5)).toThrow(InputError);
    expect(from(5)).toThrow(/lasts 1\d\d minutes from 5 Hz.*Earth's rotation.*Start at 1[0-5] Hz/);
    expect(from(15)).not.toThrow();
  });
});

describe("no false alarm", () => {
  it.each(NOISE_CURVE_NAMES)("in noise with the curve %s", (name) => {
    const detector = { "GEO-HF": "G1", "O3-V1": "V1" }[name] ?? "H1";
    const sources = { H1: { curve: namedNoiseCurve(name) } };
    const { candidate } = simulated(binaryOf(35, 30), { detectors: 1, sources, seed: name });
    const named = {
      ...candidate,
      strain: [{ ...candidate.strain[0], detector }],
      noise: { [detector]: sources.H1.curve },
    };
    for (const version of Object.values(VERSIONS)) expect(inspect(version(named)).notes).toEqual([]);
  });

  it.each([20, 24])("from simulated noise that starts with the band, at %d Hz", (fLowHz) => {
    const candidate = spoilt(
      halfMinute,
      withGain((hz) => Number(hz >= fLowHz)),
    );
    for (const version of Object.values(VERSIONS)) expect(inspect(version(candidate), { fLowHz }).notes).toEqual([]);
  });

  it("from a signal of SNR 10,000, or from very loud glitches", () => {
    const loud = simulated(binary, { snr: 1e4, detectors: 1 }).candidate;
    const blip = (seconds) => 1e-18 * Math.exp(-((seconds / 0.01) ** 2)) * Math.sin(600 * seconds);
    const glitchy = withFirstStrain(clean, (sample, seconds) => sample + blip(seconds + 3) + blip(seconds + 8));
    for (const candidate of [loud, glitchy]) {
      for (const version of Object.values(VERSIONS)) expect(inspect(version(candidate)).notes).toEqual([]);
    }
  });

  it("strain at 512 Hz gives the SNR that lies below 256 Hz", () => {
    const { candidate, networkSnr: optimal } = simulated(binaryOf(35, 30), { snr: 30, sampleRateHz: 512 });
    const { iterations, warnings, f_high } = followUp(candidate, { preset: "o4c", search: "never" }).summary;
    expect(f_high).toBe(256);
    expect(Math.abs(iterations[1].network_snr - optimal)).toBeLessThan(3);
    expect(warnings.join()).not.toMatch(/seems|glitch|excess power/);
  });
});

it("the page's spectrum follows the curve in the band, and shows the filter beyond it", () => {
  const [view] = spectrumViews(prepareAnalysis(spoilt(clean, firLowPass(250, 64)), { preset: "o4c" }));
  const truth = psdAt(clean.noise.H1, view.frequenciesHz).map(Math.sqrt);
  const overTruth = (values, lowHz, highHz) =>
    median(
      values
        .map((value, point) => value / truth[point])
        .filter((_, point) => view.frequenciesHz[point] > lowHz && view.frequenciesHz[point] < highHz),
    );
  expect(overTruth(view.curve, 40, 200)).toBeCloseTo(1, 2);
  expect(Math.abs(overTruth(view.strain, 40, 200) - 1)).toBeLessThan(0.15);
  expect(overTruth(view.strain, 350, 900)).toBeLessThan(0.01);
  expect(overTruth(view.curve, 350, 900)).not.toBeLessThan(Infinity);
});

it("messages round their numbers, but keep whole digits", () => {
  const numbers = [20.054688, 1023.875, 0.30000000000000004, 7.3e-24, 4.04e15, 0, -1.5];
  expect(numbers.map((number) => rounded(number))).toEqual(["20.1", "1024", "0.3", "7.3e-24", "4.04e15", "0", "-1.5"]);
});

describeWithData("real strain", () => {
  it.each(REAL_EVENTS.filter((name) => name !== "GW170608"))(
    "%s gets no note, with or without its curves",
    async (name) => {
      const { candidate } = await realEvent(name);
      for (const version of Object.values(VERSIONS)) expect(inspect(version(candidate)).notes).toEqual([]);
    },
  );

  it("a high-pass below the band gets a note, even where it cannot be recognised", async () => {
    const { candidate } = await realEvent("GW150914");
    // GWpy's highpass(15): a Chebyshev filter of order 5 and 2 dB, run both ways. This strain has twice the usual rate.
    const chebyshev = (x) => 16 * x ** 5 - 20 * x ** 3 + 5 * x;
    const gainAt = (hz) => 1 / (1 + (10 ** 0.2 - 1) * chebyshev(15 / (2 * hz + 1e-9)) ** 2);
    const faded = (samples) =>
      samples.map((sample, index) => sample * Math.min(1, index / 4096, (samples.length - index) / 4096));
    const filtered = spoilt(withoutCurve(candidate), (samples) => withGain(gainAt)(faded(samples)));
    expect(inspect(filtered).notes).toContainEqual(expect.stringMatching(/\(H1\) seems high-passed near 1[34] Hz/));
  });

  it("GW170608's filtered H1 strain gives the reference's network SNR to a tenth with no curve", async () => {
    const { candidate, band, run } = await realEvent("GW170608");
    const { summary } = followUp(withoutCurve(candidate), { preset: "paper", search: "never", ...band });
    expect(summary.warnings.join()).toMatch(/\(H1\) seems notched at 9\d/);
    expect(Math.abs(summary.iterations[1].network_snr / run.network_snr - 1)).toBeLessThan(0.1);
  });
});
