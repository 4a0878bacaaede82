import { describe, expect, it } from "vitest";
import { lightTravelSeconds } from "../../src/detectors/geometry.ts";
import { addSeconds, gpsSeconds, secondsBetween } from "../../src/detectors/gps-time.ts";
import { DirectFilter } from "../../src/filter/direct.ts";
import { FastFilter } from "../../src/filter/fast.ts";
import { probesOf } from "../../src/filter/probes.ts";
import { bankPeaks } from "../../src/filter/triggers.ts";
import { prepareAnalysis } from "../../src/follow-up/analysis.ts";
import { locate, wideWindow, windowAround } from "../../src/follow-up/filtering.ts";
import { followUp } from "../../src/follow-up/follow-up.ts";
import { bankFilter, firstWindow, templatesOf } from "../../src/follow-up/iterations.ts";
import pycbc from "../reference/filter/pycbc_snr.json" with { type: "json" };
import { binaryOf, realEvent, simulated } from "../support/candidates.ts";
import { describeWithData } from "../support/shared-data.ts";

function sigmasOf(filter, binary) {
  let sigmas = [];
  filter.run([binary], (batch) => {
    sigmas = filter.setup.data.detectors.map((_, detector) => batch.sigmasMpc[4 * detector]);
  });
  return sigmas;
}

describeWithData("on real strain", () => {
  it.each(pycbc)(
    "both filters agree with PyCBC's matched_filter to 0.5% on $event",
    async ({ event, binary, peaks }) => {
      const { candidate } = await realEvent(event);
      for (const [filter, Filter] of [
        ["direct", DirectFilter],
        ["fast", FastFilter],
      ]) {
        const analysis = prepareAnalysis(candidate, { fLowHz: 20, fHighHz: 1000, filter });
        const sigmas = sigmasOf(
          new Filter({
            ...analysis,
            reference: binary,
            templates: [binary],
            probes: [binary],
            window: wideWindow(analysis, binary),
            expectedSnr: 20,
          }),
          binary,
        );
        locate(analysis, binary).triggers.forEach(({ snr, time }, detector) => {
          expect(Math.abs(snr / peaks[detector].snr - 1)).toBeLessThan(0.005);
          expect(Math.abs(sigmas[detector] / peaks[detector].sigmaMpc - 1)).toBeLessThan(0.005);
          // PyCBC's peak is the nearest of its samples.
          expect(Math.abs(gpsSeconds(time) - peaks[detector].time)).toBeLessThan(1 / 4096);
        });
      }
    },
  );
});

describe("the fast filter", () => {
  const binaries = [binaryOf(1.4, 1.4), binaryOf(10, 1.4), binaryOf(35, 30), binaryOf(150, 100)];
  it.each(binaries)(
    "agrees with the direct one to 0.02 + 0.1% across both banks of $mass1 + $mass2, edges included",
    (binary) => {
      const { candidate } = simulated(binary, { snr: 25 });
      const analysis = prepareAnalysis(candidate, { preset: "paper" });
      const [{ bank: first }, { bank: second }] = followUp(candidate, { preset: "paper" }).iterations;
      const banks = [
        [first, first.trigger, firstWindow(analysis, first.trigger)],
        [second, first.loudest, windowAround(analysis, first.loudest)],
      ];
      for (const [bank, carried, window] of banks) {
        const templates = templatesOf(bank);
        // The direct filter takes a quarter of a second for one neutron star template.
        const inside = binary.mass1 < 20 ? 6 : 60;
        const rows = [
          ...probesOf(templates).map((probe) => templates.indexOf(probe)),
          ...Array.from({ length: inside }, (_, index) => 1 + Math.floor((index * (templates.length - 1)) / inside)),
        ];
        const chosen = rows.map((row) => templates[row]);
        const direct = bankPeaks(bankFilter({ ...analysis, settings: { filter: "direct" } }, chosen, carried, window));
        const errors = rows.map((row, index) => Math.abs(bank.networkSnr[row] - direct.networkSnr[index]));
        for (const [index, error] of errors.entries())
          expect(error).toBeLessThan(0.02 + 0.001 * direct.networkSnr[index]);
      }
    },
  );

  it("knows a template that it was not made for", () => {
    const binary = binaryOf(10, 1.4);
    const analysis = prepareAnalysis(simulated(binary).candidate);
    const window = { ...wideWindow(analysis, binary), halfWidthSeconds: 0.02 };
    const filter = new FastFilter({
      ...analysis,
      reference: binary,
      templates: [binary],
      probes: [binary],
      window,
      expectedSnr: 15,
    });
    expect(filter.inaccuracyFor(binary)).toBeLessThan(1);
    expect(filter.inaccuracyFor(binaryOf(11, 1.54))).toBeGreaterThan(10);
  });
});

describe("peaks", () => {
  it.each([1, 2, 3, 5])(
    "of a noiseless signal in %d detectors are its optimal SNRs, between samples too",
    (detectors) => {
      const binary = binaryOf(8, 6, 0.2);
      const { candidate, optimalSnr } = simulated(binary, { detectors, noise: "none" });
      for (const offsetSeconds of [0, 0.00013, 0.00024]) {
        const analysis = prepareAnalysis(
          { ...candidate, time: addSeconds(candidate.time, offsetSeconds) },
          { fLowHz: 20 },
        );
        for (const { detector, snr, series, time } of locate(analysis, binary).triggers) {
          const middle = (series.real.length - 1) / 2;
          expect(Math.abs(snr / optimalSnr[detector] - 1)).toBeLessThan(1e-3);
          expect(Math.abs(secondsBetween(series.start, time) * series.sampleRateHz - middle)).toBeLessThanOrEqual(0.5);
        }
      }
    },
  );

  it("are never further apart than light travels, even if the data's are", () => {
    const binary = binaryOf(30, 25);
    const { candidate, networkSnr } = simulated(binary, { detectors: 3, snr: 20 });
    candidate.strain[1].start = addSeconds(candidate.strain[1].start, 0.08);
    const { triggers, networkSnr: found } = locate(prepareAnalysis(candidate), binary);
    expect(found).toBeLessThan(0.9 * networkSnr);
    for (const first of triggers) {
      for (const second of triggers) {
        const limit = lightTravelSeconds(first.detector, second.detector) + 1e-9;
        expect(secondsBetween(first.time, second.time)).toBeLessThanOrEqual(limit);
      }
    }
  });
});
