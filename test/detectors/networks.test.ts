import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { withDetector } from "../../scripts/app/cli/analysis-flags.ts";
import { antennaResponse } from "../../src/detectors/antenna.ts";
import { DETECTOR_NAMES } from "../../src/detectors/names.ts";
import { followUp } from "../../src/follow-up/follow-up.ts";
import { detectorNamedIn } from "../../src/formats/detector-label.ts";
import { readCoinc } from "../../src/formats/ligolw/coinc-reader.ts";
import { encodeCoinc } from "../../src/formats/ligolw/coinc-writer.ts";
import { simulateCandidate } from "../../src/simulation/candidate.ts";
import { injectionOf } from "../../src/simulation/injection.ts";
import { MOST_DETECTORS } from "../../src/sky/kernels/layout.ts";
import { scratchFolder } from "../support/command.ts";

test("the sky map's kernel has room for every detector", () => {
  expect(MOST_DETECTORS).toBeGreaterThanOrEqual(DETECTOR_NAMES.length);
});

test("the Einstein Telescope's three responses sum to nothing, as those of a closed triangle must", () => {
  const responses = ["E1", "E2", "E3"].map((name) => antennaResponse(name, 1, 0.4, 0.3, 0));
  expect(Math.hypot(responses[0].plus, responses[0].cross)).toBeGreaterThan(0.3);
  for (const part of ["plus", "cross"]) {
    expect(responses.reduce((total, response) => total + response[part], 0)).toBeCloseTo(0, 4);
  }
});

test.each([[["E1", "E2", "E3"]], [["H1", "CE"]], [DETECTOR_NAMES]])(
  "a signal in %j is recovered, and its coinc.xml reads back",
  async (detectors) => {
    const injection = injectionOf({ mass1: 36, mass2: 29 });
    const { candidate } = simulateCandidate(injection, { detectors, seed: 1, networkSnr: 20, noise: "none" });
    const { coinc } = followUp(candidate, { preset: "paper" });
    // With no noise, only the bank's spacing takes from the optimal SNR.
    expect(Math.hypot(...coinc.triggers.map(({ snr }) => snr))).toBeCloseTo(20, 0);
    const path = join(scratchFolder(), "coinc.xml");
    writeFileSync(path, encodeCoinc(coinc));
    expect((await readCoinc(path)).triggers.map(({ detector }) => detector).sort()).toEqual([...detectors].sort());
  },
);

test.each([
  ["E-E2_STRAIN-1000000000-2048.gwf", "E2"],
  ["CE_psd.txt", "CE"],
  ["H1_CE_psd.txt", "H1"],
  ["GEO600 strain", "G1"],
  ["E1_E2.txt", undefined],
])("%s names %s", (label, detector) => expect(detectorNamedIn(label)).toBe(detector));

test.each([
  ["ET1=H1.hdf5", /ET1 is not the name of a detector.*E1, E3 and E2/],
  ["C1:STRAIN", /Cosmic Explorer is CE/],
  ["Hanford=H1.hdf5", /Hanford is not the name of a detector. The detectors are H1/],
])("%s is refused for its detector", (text, cause) => expect(() => withDetector(text)).toThrow(cause));

test("a path with an equals sign in it is no detector", () => {
  expect(withDetector("runs/snr=10/H1.hdf5")).toEqual({ rest: "runs/snr=10/H1.hdf5" });
  expect(withDetector("ce=snr=10.hdf5")).toEqual({ detector: "CE", rest: "snr=10.hdf5" });
});
