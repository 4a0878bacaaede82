import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { loadCandidate } from "../../src/candidate-files/load.ts";
import { gpsTime } from "../../src/detectors/gps-time.ts";
import { bankPeaks } from "../../src/filter/triggers.ts";
import { prepareAnalysis } from "../../src/follow-up/analysis.ts";
import { bankFilter, firstIteration, firstWindow, templatesOf } from "../../src/follow-up/iterations.ts";
import { simulateCandidate } from "../../src/simulation/candidate.ts";
import { injectionOf } from "../../src/simulation/injection.ts";
import { checkedBinary, totalMass } from "../../src/waveforms/binary.ts";
import { describeWithData, sharedPath } from "../support/shared-data.ts";

const ignoreWarning = () => {};

describe("the fast filter with mbta", () => {
  it.each([
    { mass1: 2.6, mass2: 1.4, stride: 120, sides: 2 },
    { mass1: 36, mass2: 29, stride: 25, sides: 1 },
  ])("is within 0.05 of the direct one on exact waveforms around $mass1 + $mass2", ({ stride, sides, ...masses }) => {
    const options = { detectors: ["H1", "L1"], seed: 1, networkSnr: 20, waveform: "mbta", fLowHz: 30 };
    const { candidate } = simulateCandidate(injectionOf(masses), options);
    const analysis = prepareAnalysis(candidate, { preset: "paper", waveform: "mbta", fLowHz: 30 });
    const bank = firstIteration(analysis, ignoreWarning);
    const isChosen = (_, row) => row % stride === 1 || bank.mass1[row] + bank.mass2[row] < 4;
    const chosen = templatesOf(bank).filter(isChosen);
    expect(new Set(chosen.map((template) => totalMass(template) < 4)).size).toBe(sides);

    const direct = { ...analysis, settings: { ...analysis.settings, filter: "direct" } };
    const exact = bankPeaks(bankFilter(direct, chosen, bank.trigger, firstWindow(analysis, bank.trigger))).networkSnr;
    const errors = bank.networkSnr.filter(isChosen).map((snr, row) => Math.abs(snr - exact[row]));
    expect(Math.max(...errors)).toBeLessThan(0.05);
  });
});

describeWithData("SEOBNRv4 on real events", () => {
  it.each(["GW150914", "GW151226"])("finds IMRPhenomD's SNR of %s to 2%", async (name) => {
    const { events } = JSON.parse(readFileSync(sharedPath("reference/events.json"), "utf8"));
    const event = events.find((entry) => entry.name === name);
    const files = (paths) =>
      Object.entries(paths).map(([detector, path]) => ({ detector, path: sharedPath("reference", path) }));
    const trigger = { time: gpsTime(event.time), binary: checkedBinary(event.trigger, name) };
    const candidate = await loadCandidate({ strain: files(event.strain), asd: files(event.asd), trigger });
    const [ours, phenomenological] = ["SEOBNRv4", "IMRPhenomD"].map((waveform) => {
      const analysis = prepareAnalysis(candidate, {
        preset: "paper",
        waveform,
        fLowHz: event.f_low,
        fHighHz: event.f_high,
      });
      return firstIteration(analysis, ignoreWarning).loudest.networkSnr;
    });
    expect(Math.abs(ours / phenomenological - 1)).toBeLessThan(0.02);
  });
});
