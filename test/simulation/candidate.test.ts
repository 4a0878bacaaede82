import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { secondsBetween } from "../../src/detectors/gps-time.ts";
import { tabulate } from "../../src/numerics/arrays.ts";
import { psdAt } from "../../src/signal/noise-curve.ts";
import { strainEnd } from "../../src/signal/series.ts";
import { simulateCandidate } from "../../src/simulation/candidate.ts";
import { injectionOf, storedInjection } from "../../src/simulation/injection.ts";
import { defaultNoiseCurve } from "../../src/simulation/noise-curves.ts";
import { frequencyGrid } from "../../src/waveforms/frequency-grid.ts";
import { waveformOn } from "../../src/waveforms/model.ts";
import { waveformModel } from "../../src/waveforms/registry.ts";
import { describeWithData, sharedPath } from "../support/shared-data.ts";
import { complexSnr, meanAndVariance, spectrumOf } from "./measures.ts";

const reference = JSON.parse(readFileSync("test/reference/simulation/pycbc-signals.json", "utf8"));
const heavy = injectionOf({ mass1: 36, mass2: 29, distanceMpc: 1500 });

describe("the signal", () => {
  test.each(reference.cases)("has LAL's amplitude, phase and delay in every detector: case %#", (peer) => {
    const options = { detectors: Object.keys(peer.spectra), seed: 0, noise: "none", waveform: "IMRPhenomD" } as const;
    const { candidate } = simulateCandidate(storedInjection(peer.injection), options);
    // LAL counts phase from a reference frequency: one constant, the same for every detector and orientation.
    const first = frequencyGrid(Float64Array.of(reference.frequenciesHz[0]));
    const origin = -waveformOn(waveformModel("IMRPhenomD"), peer.injection.binary, first).phase[0] - peer.faceOnPhase;
    for (const strain of candidate.strain) {
      const { real, imag, seconds } = spectrumOf(strain);
      for (const [index, [peerReal, peerImag]] of peer.spectra[strain.detector].entries()) {
        const bin = reference.frequenciesHz[index] * seconds;
        const turn = Math.atan2(imag[bin], real[bin]) - Math.atan2(peerImag, peerReal) - origin;
        expect(Math.hypot(real[bin], imag[bin]) / Math.hypot(peerReal, peerImag)).toBeCloseTo(1, 4);
        expect(Math.abs(2 * Math.sin(turn / 2))).toBeLessThan(1e-3);
      }
    }
  });

  test.each([
    [1.0, 1.0, 256],
    [1.4, 1.4, 256],
    [10, 1.4, 64],
    [11, 11, 16],
    [300, 200, 16],
  ])("of %d + %d fits in %d s, and neither wraps around nor starts abruptly", (mass1, mass2, seconds) => {
    const injection = injectionOf({ mass1, mass2, spin1z: 0.5 });
    const [strain] = simulateCandidate(injection, { detectors: ["L1"], seed: 0, noise: "none" }).candidate.strain;
    const { samples, sampleRateHz } = strain;
    const peak = (part) => part.reduce((largest, value) => Math.max(largest, Math.abs(value)), 0);
    expect(samples.length / sampleRateHz).toBe(seconds);
    expect(secondsBetween(injection.time, strainEnd(strain))).toBeGreaterThanOrEqual(3);
    expect(peak(samples.subarray(0, sampleRateHz / 4)) / peak(samples)).toBeLessThan(1e-3);
    expect(peak(samples.subarray(-2 * sampleRateHz)) / peak(samples)).toBeLessThan(1e-3);
  });

  test("moves to the distance that gives the network SNR asked for", () => {
    const options = { detectors: ["H1", "L1", "V1"], seed: 0, noise: "none" } as const;
    const { candidate, injection, optimalSnr } = simulateCandidate(heavy, { ...options, networkSnr: 25 });
    const measured = candidate.strain.map((strain) => complexSnr(strain, strain).real);
    expect(Math.hypot(...measured)).toBeCloseTo(25, 6);
    expect(measured[2]).toBeCloseTo(optimalSnr.V1, 6);
    expect(simulateCandidate(injection, options).networkSnr).toBeCloseTo(25, 6);
  });

  test("is refused an SNR when it ends below the band", () => {
    const options = { detectors: ["H1"], seed: 0, networkSnr: 10, waveform: "TaylorF2" } as const;
    expect(() => simulateCandidate(injectionOf({ mass1: 200, mass2: 200 }), options)).toThrow(/ends below the band/);
  });
});

describe("Gaussian noise", () => {
  const detectors = ["H1", "L1"] as const;
  const inaudible = { ...heavy, distanceMpc: 1e12 };
  const noiseOf = (seed) => simulateCandidate(inaudible, { detectors, seed }).candidate.strain;

  test("has its curve's spectrum in every octave", () => {
    const spectra = Array.from({ length: 20 }, (_, seed) => spectrumOf(noiseOf(seed)[0]));
    const { seconds } = spectra[0];
    for (let fromHz = 12; fromHz < 512; fromHz *= 2) {
      const bins = tabulate(fromHz * seconds, (index) => fromHz * seconds + index);
      const psd = psdAt(
        defaultNoiseCurve("H1"),
        bins.map((bin) => bin / seconds),
      );
      const ratios = spectra.flatMap(({ real, imag }) =>
        Array.from(bins, (bin, index) => (2 * (real[bin] ** 2 + imag[bin] ** 2)) / seconds / psd[index]),
      );
      // Each periodogram bin is exponential, with a standard deviation equal to its mean.
      expect(Math.abs(meanAndVariance(ratios).mean - 1)).toBeLessThan(4 / Math.sqrt(ratios.length));
    }
  });

  test("repeats for a seed, and is uncorrelated between seeds and between detectors", () => {
    const [hanford, livingston] = noiseOf(1);
    expect(noiseOf(1)[0].samples).toEqual(hanford.samples);
    // Shared noise would give the root of twice the number of bins, about 180.
    for (const other of [livingston, noiseOf(2)[0]]) {
      const { real, imag } = complexSnr(hanford, other);
      expect(Math.hypot(real, imag)).toBeLessThan(4.5);
    }
  });

  test("scatters the recovered SNR about the optimal one with unit variance", () => {
    const clean = simulateCandidate(heavy, { detectors: ["L1"], seed: 0, noise: "none" });
    const count = 600;
    const snrs = Array.from({ length: count }, (_, seed) =>
      complexSnr(simulateCandidate(heavy, { detectors: ["L1"], seed }).candidate.strain[0], clean.candidate.strain[0]),
    );
    for (const errors of [snrs.map(({ real }) => real - clean.networkSnr), snrs.map(({ imag }) => imag)]) {
      const { mean, variance } = meanAndVariance(errors);
      expect(Math.abs(mean)).toBeLessThan(4 / Math.sqrt(count));
      expect(Math.abs(variance - 1)).toBeLessThan(4 * Math.sqrt(2 / count));
    }
  });

  test("adds exactly the projection that was drawn beforehand to the true template's SNR", () => {
    const options = { detectors: ["H1"], seed: 3, noiseProjections: { H1: { real: 1.5, imag: -0.7 } } } as const;
    const clean = simulateCandidate(heavy, { ...options, noise: "none" });
    const snr = complexSnr(simulateCandidate(heavy, options).candidate.strain[0], clean.candidate.strain[0]);
    expect(snr.real).toBeCloseTo(clean.networkSnr + 1.5, 6);
    expect(snr.imag).toBeCloseTo(-0.7, 6);
  });
});

describeWithData("the fitted noise curves", () => {
  /** The angle-averaged distance at which the inspiral of 1.4 + 1.4 solar masses has an SNR of 8. */
  function rangeMpc(frequenciesHz, psd) {
    let integral = 0;
    for (const [index, hz] of frequenciesHz.entries()) {
      if (hz >= 10 && hz < 1570) integral += ((frequenciesHz[index + 1] - hz) * hz ** (-7 / 3)) / psd[index];
    }
    const power = (5 / 6) * Math.PI ** (-4 / 3) * (1.2188 * 4.9255e-6) ** (5 / 3) * integral;
    return (Math.sqrt(power) * 2.998e8) / 3.0857e22 / 8 / 2.2648;
  }

  test.each([
    ["H1", "asd_O4a_mesured_H1.txt", 154],
    ["L1", "asd_O4a_messured_L1.txt", 175],
    ["V1", "avirgo_O3actual.txt", 51],
  ])("give %s its stated range, within 3%% of the measured spectrum's", (detector, file, statedMpc) => {
    const lines = readFileSync(sharedPath("data/real/noise", file), "utf8").trim().split("\n");
    const rows = lines.map((line) => line.trim().split(/\s+/).map(Number));
    const frequenciesHz = rows.map(([hz]) => hz);
    const fitted = rangeMpc(frequenciesHz, psdAt(defaultNoiseCurve(detector), frequenciesHz));
    expect(Math.round(fitted)).toBe(statedMpc);
    expect(
      Math.abs(
        fitted /
          rangeMpc(
            frequenciesHz,
            rows.map(([, asd]) => asd ** 2),
          ) -
          1,
      ),
    ).toBeLessThan(0.03);
  });
});
