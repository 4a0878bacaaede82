import { describe, expect, it } from "vitest";
import { followUp } from "../../src/follow-up/follow-up.ts";
import { candidatePage } from "../../src/report/candidate-page.ts";
import { trueParameters } from "../../src/simulation/truth.ts";
import { deformabilityOf } from "../../src/source/deformability.ts";
import { namedEquationOfState } from "../../src/source/equations-of-state.ts";
import { binaryOf, simulated } from "../support/candidates.ts";

const TIDAL = "IMRPhenomXAS_NRTidalv3";
const shareOf = (values, holds) => values.filter(holds).length / values.length;
/** From 35 Hz, and without noise, so that the tests are quick and the truth is at the likelihood's peak. */
const QUIET = { noise: "none", fLowHz: 35, waveform: TIDAL };
const run = (candidate, settings = {}) => followUp(candidate, { fLowHz: 35, search: "never", ...settings });

describe("two neutron stars at SNR 50", () => {
  const [lambda1, lambda2] = [1.48, 1.28].map((mass) => deformabilityOf(namedEquationOfState("SLy"), mass));
  const { candidate, injection } = simulated({ ...binaryOf(1.48, 1.28), lambda1, lambda2 }, { ...QUIET, snr: 50 });

  it("get their tides unasked, the true masses, and the equations of state that fit", () => {
    const result = run(candidate);
    const { summary, source } = result;
    const truth = trueParameters(injection);
    expect(summary).toMatchObject({
      waveform: TIDAL,
      prior: { lambda_max: 5000, neutron_star_spin_max: 0.4 },
    });
    expect(summary.warnings.filter((warning) => !warning.includes("holds no noise"))).toEqual([]);
    for (const name of ["chirp_mass", "mass_ratio", "chi_eff", "lambda_tilde"]) {
      expect(Math.abs(shareOf(source.samples[name], (value) => value < truth[name]) - 0.5), name).toBeLessThan(0.45);
    }
    expect(summary.posterior.lambda_tilde.high).toBeLessThan(2 * truth.lambda_tilde);
    const weightOf = (wanted) => summary.eos_weights.find(({ name }) => name === wanted).weight;
    expect(weightOf("SLy")).toBeGreaterThan(100 * weightOf("MS1"));
    const html = candidatePage(result, [], "S1");
    expect(html).toContain('id="figure-tides"');
    expect(html).not.toMatch(/NaN|undefined/);
  });

  it.each([{ waveform: "IMRPhenomXAS" }, { preset: "paper" }])(
    "keep a model without tides for %o, with a warning",
    (settings) => {
      const { summary, source } = run(candidate, settings);
      expect(summary.waveform).toBe(settings.waveform ?? "IMRPhenomD");
      expect(source.samples.lambda_1).toBeUndefined();
      expect(summary.warnings.join()).toMatch(/This posterior has no tides/);
    },
  );
});

describe("two heavy neutron stars", () => {
  const { candidate } = simulated({ ...binaryOf(2.2, 2.1), lambda1: 10, lambda2: 15 }, { ...QUIET, snr: 20 });
  const wideTides = ({ summary }) => summary.warnings.find((warning) => warning.includes("realistic tides"));

  it("are told that the wide prior on tides has moved their class, and the advice moves it back", () => {
    const wide = run(candidate);
    expect(wide.source.classes.BNS).toBeLessThan(0.5);
    const narrow = run(candidate, { prior: JSON.parse(/\{.*\}/.exec(wideTides(wide))[0]) });
    expect(narrow.source.classes.BNS).toBeGreaterThan(0.5);
    expect(wideTides(narrow)).toBeUndefined();
  });
});

describe("a primary near the heaviest neutron star", () => {
  const { candidate } = simulated({ ...binaryOf(2.6, 1.9), lambda2: 300 }, { ...QUIET, snr: 12 });

  it("has tides and a small spin below it only, and the odds that separate runs on each side give", () => {
    // At this chirp mass the primary reaches 3 M☉ at a mass ratio of 0.55.
    const limits = { chirp_mass: [1.9, 1.96], distance_max: 1500, lambda_max: 3000, neutron_star_spin_max: 0.3 };
    const within = (mass_ratio) => run(candidate, { prior: { ...limits, mass_ratio } });
    const { mass_1, mass_ratio, chi_1, chi_2, lambda_1, lambda_2 } = within([0.2, 1]).source.samples;
    expect(mass_1.every((mass, row) => mass > 3 === (lambda_1[row] === 0))).toBe(true);
    expect(mass_1.every((mass, row) => mass > 3 || Math.abs(chi_1[row]) < 0.3)).toBe(true);
    expect(Math.max(...chi_2.map(Math.abs))).toBeLessThan(0.3);
    expect(Math.max(...lambda_1, ...lambda_2)).toBeLessThanOrEqual(3000);

    // Uniform masses give the mass ratio the density q^(−6/5) (1 + q)^(2/5).
    const priorMass = ([low, high]) =>
      Array.from({ length: 1000 }, (_, step) => low + ((high - low) * (step + 0.5)) / 1000).reduce(
        (total, ratio) => total + (ratio ** -1.2 * (1 + ratio) ** 0.4 * (high - low)) / 1000,
        0,
      );
    const [ofHole, ofStar] = [
      [0.2, 0.55],
      [0.55, 1],
    ].map((range) => Math.exp(within(range).summary.log_bayes_factor) * priorMass(range));
    const share = shareOf(mass_ratio, (ratio) => ratio > 0.55);
    expect(share).toBeGreaterThan(0.1);
    // Each evidence is good to some 3%.
    expect(Math.abs(share - ofStar / (ofStar + ofHole))).toBeLessThan(0.04);
  });
});

describe("with no waveform named", () => {
  it("black holes get none of the tidal model's columns or limits", () => {
    const { summary, source } = run(simulated(binaryOf(35, 30)).candidate, { prior: { lambda_max: 2000 } });
    expect(summary.waveform).toBe("IMRPhenomD");
    expect(Object.keys({ ...source.samples, ...summary.prior }).join()).not.toMatch(/lambda|neutron/);
  });

  it("a light body beside a heavy black hole keeps its merger, and the summary says why it has no tides", () => {
    const { summary } = run(simulated(binaryOf(25, 2.4), { snr: 22, noise: "none" }).candidate);
    expect(summary.waveform).toBe("IMRPhenomD");
    expect(summary.warnings.join()).toMatch(/may be a neutron star, but/);
  });
});
