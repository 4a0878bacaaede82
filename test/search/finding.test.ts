import { describe, expect, it } from "vitest";
import { summaryText } from "../../scripts/app/cli/summary-text.ts";
import { loadCandidate } from "../../src/candidate-files/load.ts";
import { addSeconds, gpsSeconds, gpsTime } from "../../src/detectors/gps-time.ts";
import { followUp } from "../../src/follow-up/follow-up.ts";
import { candidatePage } from "../../src/report/candidate-page.ts";
import { chirpMass } from "../../src/waveforms/binary.ts";
import { binaryOf, realEvent, simulated, withBurst } from "../support/candidates.ts";
import { describeWithData, sharedPath } from "../support/shared-data.ts";

const PAPER = { preset: "paper" };
const HEAVY = binaryOf(38, 33);
const lastOf = ({ iterations }) => iterations.at(-1);
const given = (candidate, offsetSeconds, ...binaries) => ({
  ...candidate,
  time: addSeconds(candidate.time, offsetSeconds),
  triggers: binaries.map((binary) => ({ binary })),
});

describe("a heavy signal", () => {
  const { candidate } = simulated(HEAVY, { snr: 30 });
  const good = followUp(candidate, PAPER).summary;
  const expectSameSignal = (summary) => {
    expect(summary.signal_found).toBe(true);
    expect(lastOf(summary).network_snr).toBeGreaterThan(0.99 * lastOf(good).network_snr);
    expect(lastOf(summary).time.H1).toBeCloseTo(lastOf(good).time.H1, 1);
  };

  it("is not searched for if its trigger is good", () => {
    expect(good).toMatchObject({ signal_found: true, warnings: [], p_terrestrial: null });
    expect(good).not.toHaveProperty("search");
    expect(summaryText(good)).toContain("Terrestrial unknown");
  });

  // At 0.9 s the signal is loud enough, and far enough, for the automatic gate.
  it.each([0.2, -0.9])("is found %d s from its time, with a note, and is not gated", (offsetSeconds) => {
    const { summary } = followUp(given(candidate, offsetSeconds, binaryOf(42, 30)), PAPER);
    expectSameSignal(summary);
    expect(summary.search.time_offset).toBeCloseTo(-offsetSeconds, 1);
    expect(summary.warnings).toEqual([
      expect.stringMatching(/searched for.*the hint's 30\.8.*0\.\d\d s (before|after)/),
    ]);
  });

  it("is found with no masses, in a wider window, and says nothing more", () => {
    const { summary } = followUp(given(candidate, -2.4), { ...PAPER, timeWindowSeconds: 3, fLowHz: 30 });
    expect(summary).toMatchObject({ signal_found: true, warnings: [], search: { time_window: 3 } });
    expect(summary.search.time_offset).toBeCloseTo(2.4, 1);
  });

  it("is named, and no gate advised, when the search is forbidden", () => {
    const { summary } = followUp(given(candidate, 0.3, HEAVY), { ...PAPER, search: "never" });
    const merger = Number(/--time (\S+\d)/.exec(summary.warnings.join(" "))[1]);
    expect(summary.signal_found).toBe(false);
    expect(merger).toBeCloseTo(gpsSeconds(candidate.time), 1);
    expect(summary.warnings.join(" ")).not.toContain("--gate");
  });

  it("has the Bayes factor of the whole space and time once that was searched", () => {
    const [followed, searched] = ["never", "always"].map((search) => followUp(candidate, { search }).summary);
    const [low, high] = followed.prior.chirp_mass;
    const massRatio = (high ** 2 - low ** 2) / (2 * followed.posterior.chirp_mass.median ** 2 * Math.log(500));
    expect(searched.posterior).toEqual(followed.posterior);
    expect(searched.log_bayes_factor - followed.log_bayes_factor).toBeCloseTo(Math.log((massRatio * 0.3) / 2), 2);
  });
});

it("a glitch that hides a merger is gated, and the note says what that costs", () => {
  const { candidate } = simulated(binaryOf(35, 30));
  const glitched = withBurst(candidate, { at: -0.02, hz: 200, seconds: 0.003, peak: 4e-21 });
  const { summary } = followUp(glitched, { ...PAPER, timeWindowSeconds: 0.2 });
  expect(summary.signal_found).toBe(true);
  expect(lastOf(summary).snr.L1).toBeGreaterThan(10);
  expect(summary.warnings).toContainEqual(
    expect.stringMatching(/^H1: gated a glitch.*misleads the sky map.*--detectors/),
  );
});

it("a peak that one of two like detectors lacks gets a warning", () => {
  const [loud, quiet] = [20, 0.01].map((snr) => simulated(HEAVY, { snr }).candidate);
  const lone = { ...given(loud, 0), strain: [loud.strain[0], quiet.strain[1]], hint: { chirpMass: 31 } };
  expect(followUp(lone, PAPER).summary.warnings).toContainEqual(
    expect.stringMatching(/^Only H1 hears this, though L1/),
  );
});

it("a light black hole binary that was searched for starts at 20 Hz, whatever the total mass of its template", () => {
  const { candidate } = simulated(binaryOf(12, 10));
  expect(followUp({ ...given(candidate, 0), hint: { chirpMass: 9.5 } }, PAPER).summary.f_low).toBe(20);
});

describe("neutron stars with rounded masses", () => {
  const binary = binaryOf(1.4731, 1.2849);
  const { candidate } = simulated(binary, { snr: 22, detectors: 1, fLowHz: 32, sampleRateHz: 2048 });
  const band = { fLowHz: 32, waveform: "IMRPhenomD" };

  it.each([
    ["both", given(candidate, 0, binaryOf(1.5, 1.3))],
    ["the chirp mass", { ...given(candidate, 0.4), hint: { chirpMass: 1.2 } }],
  ])("are found from %s, without scanning the whole space", (_, rough) => {
    const { summary } = followUp(rough, { ...band, preset: "o4c" });
    expect(chirpMass(lastOf(summary).best) / chirpMass(binary)).toBeCloseTo(1, 2);
    expect(lastOf(summary).network_snr).toBeGreaterThan(20);
    expect(summary.p_astro.BNS).toBeGreaterThan(0.9);
    expect(summary.search.templates).toBeLessThan(40_000);
  });
});

it("a posterior that leaves the iterations' peak takes the SNR and the coinc with it", () => {
  const { candidate } = simulated(HEAVY, { snr: 25 });
  const { summary, coinc } = followUp(candidate, { search: "never", prior: { chirp_mass: [20, 25] } });
  const [, second, last] = summary.iterations;
  expect(chirpMass(last.best)).toBeLessThanOrEqual(25);
  expect(last.network_snr).toBeLessThan(second.network_snr - 0.3);
  expect(coinc.binary).toEqual(last.best);
  expect(Math.hypot(...coinc.triggers.map(({ snr }) => snr))).toBeCloseTo(last.network_snr, 6);
});

it("noise is called noise, in the summary, the terminal and the page", () => {
  const { candidate } = simulated(HEAVY, { snr: 0.01, sampleRateHz: 2048 });
  const result = followUp(given(candidate, 0), PAPER);
  const { summary } = result;
  expect(summary.signal_found).toBe(false);
  expect(summary.warnings[0]).toMatch(/^No signal was found within 1 s/);
  expect(summaryText(summary)).toMatch(/^No signal was found/);
  expect(summaryText(summary)).not.toMatch(/M☉|BBH/);
  const page = candidatePage(result, [], "noise");
  expect(page).toContain('class="lede"><b>No signal was found.');
  expect(page).not.toMatch(/id="(source|parameters|sky)"|Source chirp mass/);
});

it("a heavy binary under the paper's method is said to come out low", () => {
  const { candidate } = simulated(binaryOf(120, 90));
  expect(followUp(candidate, PAPER).summary.warnings).toContainEqual(expect.stringContaining("come out low"));
});

describeWithData("real events from their published, source-frame masses", () => {
  it("GW230529", async () => {
    const candidate = await loadCandidate({
      strain: [{ path: sharedPath("data/real/strain/GW230529/L-L1_GWOSC_4KHZ_R1-1369419303-32.hdf5") }],
      trigger: { time: gpsTime(1369419318.7), binary: binaryOf(3.6, 1.4) },
    });
    const { summary } = followUp(candidate, PAPER);
    expect(lastOf(summary).network_snr).toBeCloseTo(10.4, 0);
    expect(summary.posterior.chirp_mass.median).toBeCloseTo(2.028, 2);
  });

  it.each([
    ["GW151226", binaryOf(13.7, 7.7)],
    ["GW170608", binaryOf(11, 7.6)],
  ])("%s", async (name, binary) => {
    const { candidate, band, run } = await realEvent(name);
    const { summary } = followUp({ ...candidate, triggers: [{ binary }] }, { ...band, ...PAPER });
    const [low, , high] = run.quantiles_5_50_95.chirp_mass;
    expect(summary.posterior.chirp_mass.median).toBeGreaterThan(low);
    expect(summary.posterior.chirp_mass.median).toBeLessThan(high);
    expect(summary.p_astro.BBH).toBeGreaterThan(0.9);
  });
});
