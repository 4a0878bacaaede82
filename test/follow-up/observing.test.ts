import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { loadCandidate } from "../../src/candidate-files/load.ts";
import { InputError } from "../../src/errors.ts";
import { prepareAnalysis } from "../../src/follow-up/analysis.ts";
import { readStrain } from "../../src/formats/strain/read.ts";
import { binaryOf, simulated, withFirstStrain } from "../support/candidates.ts";
import { scratchFolder } from "../support/command.ts";
import { liveFrames, OBSERVING } from "../support/live-frames.mjs";
import { describeWithData, sharedPath } from "../support/shared-data.ts";

const binary = binaryOf(30, 25);
const { candidate } = simulated(binary, { detectors: 3, sampleRateHz: 1024 });

function networkOf(given, settings = {}) {
  const { data, cost, curves } = prepareAnalysis(given, { preset: "paper", ...settings });
  return { detectors: data.detectors.map(({ detector }) => detector), warnings: cost.warnings, curves };
}

/** Through frame files. `vectors` has, by detector, functions of the seconds from the merger. */
function fromFrames(vectors, { source = candidate, ...files } = {}) {
  const folder = scratchFolder();
  const strain = source.strain
    .flatMap((series) => liveFrames(series, source.time.epoch, vectors[series.detector]))
    .map(({ name, bytes }) => {
      writeFileSync(join(folder, name), bytes);
      return { path: join(folder, name) };
    });
  return loadCandidate({ strain, trigger: { time: source.time, binary }, ...files });
}

const without = (bit) => OBSERVING & ~(1 << bit);

describe("the frames' state vectors", () => {
  test("detectors that observe are used, without a word", async () => {
    const { detectors, warnings } = networkOf(await fromFrames({}));
    expect(detectors).toEqual(["H1", "L1", "V1"]);
    expect(warnings.join()).not.toMatch(/left out|during the signal|state vector/);
  });

  test.each([
    ["L1", "is in state 0", () => 0, /has no valid calibrated strain/],
    ["H1", "is not meant to observe", () => without(1), /is not in observing mode/],
    ["V1", "fails CAT1", () => without(10), /fails CAT1/],
    ["L1", "drops out for 1/16 s", (seconds) => (seconds === -0.125 ? without(0) : OBSERVING), /\.875 to \d+\.938/],
  ])("%s, which %s, is left out with one note", async (detector, _title, state, cause) => {
    const { detectors, warnings } = networkOf(await fromFrames({ [detector]: { state } }));
    expect(detectors).toEqual(["H1", "L1", "V1"].filter((name) => name !== detector));
    const notes = warnings.filter((warning) => warning.includes(detector));
    expect(notes).toEqual([expect.stringMatching(cause)]);
    expect(notes[0]).toMatch(new RegExp(`^${detector} is left out: .*--ignore-state`));
  });

  test("bit 10 is Virgo's alone, and ignoreState keeps a detector, with a warning", async () => {
    const given = await fromFrames({ H1: { state: () => without(10) }, L1: { state: () => 0 } });
    const { detectors, warnings } = networkOf(given, { ignoreState: true });
    expect(detectors).toEqual(["H1", "L1", "V1"]);
    expect(warnings.join("\n")).toMatch(/\(L1\) is not in observing mode .* during the signal/);
    expect(warnings.join("\n")).not.toMatch(/injection|CAT1/);
  });

  test("what came before the lock is kept out of the noise estimate", async () => {
    const lockSeconds = candidate.strain[0].start.epoch + 3 - candidate.time.epoch;
    const state = (seconds) => (seconds < lockSeconds ? 0 : OBSERVING);
    const source = withFirstStrain(candidate, (sample, seconds) => (seconds < lockSeconds - 1 ? 1e4 * sample : sample));
    const unlocked = networkOf(await fromFrames({ H1: { state } }, { source }));
    expect(unlocked.detectors).toContain("H1");
    expect(unlocked.curves.H1.psd).toEqual(networkOf(await fromFrames({ H1: { state } })).curves.H1.psd);
  });

  test("a detector that observed too briefly for a noise estimate does not stop the others", async () => {
    const state = (seconds) => (Math.abs(seconds) < 3 ? OBSERVING : 0);
    const { detectors, warnings } = networkOf(await fromFrames({ V1: { state } }));
    expect(detectors).toEqual(["H1", "L1"]);
    expect(warnings.join()).toMatch(/V1 is left out: .*too short/);
  });

  test("an overflow or an injection over many frames is one warning, and the detector stays", async () => {
    const near = (bad, good) => (seconds) => (Math.abs(seconds) < 6 ? bad : good);
    const vectors = { H1: { quality: near(5, 7) }, L1: { state: near(without(6), OBSERVING) } };
    const { detectors, warnings } = networkOf(await fromFrames(vectors));
    expect(detectors).toHaveLength(3);
    expect(warnings.filter((warning) => warning.includes("during the signal"))).toEqual([
      expect.stringMatching(/\(H1\) has an overflow of its photodiodes' ADC/),
      expect.stringMatching(/\(L1\) holds a CBC hardware injection/),
    ]);
  });

  test("with no detector observing, the candidate is refused with each one's reason", async () => {
    const down = { state: () => 0 };
    const given = await fromFrames({ H1: down, L1: down }, { detectors: ["H1", "L1"] });
    expect(() => networkOf(given)).toThrow(InputError);
    expect(() => networkOf(given)).toThrow(/^No detector can be used.*\(H1\).*\(L1\)/);
  });

  test("a detector that is chosen must have strain", async () => {
    await expect(fromFrames({}, { detectors: ["H1", "K1"] })).rejects.toThrow(/--detectors names K1/);
  });
});

test.each([
  ["zeros throughout", () => 0],
  ["NaN throughout", () => Number.NaN],
  ["zeros over the merger", (sample, seconds) => (Math.abs(seconds) < 0.5 ? 0 : sample)],
  ["a fade to zeros before the signal", (sample, seconds) => sample * Math.min(1, Math.max(0, -4 - seconds)) ** 2],
])("a detector that sends %s is left out with a note", (_title, change) => {
  const { detectors, warnings } = networkOf(withFirstStrain(candidate, change));
  expect(detectors).toEqual(["L1", "V1"]);
  expect(warnings.join()).toMatch(/H1 is left out: .* has a gap/);
});

describeWithData("a real low-latency frame of Hanford, between two runs", () => {
  test("its state is 1000, as LALFrame reads it: no valid strain, no observing, and nothing else", async () => {
    const [{ qualityFlags }] = await readStrain([
      { path: sharedPath("data/formats/gwf/H-H1_llhoft-1214714160-4.gwf") },
    ]);
    const whole = { isUnusable: true, start: { epoch: 1214714160, offsetSeconds: 0 }, durationSeconds: 4 };
    expect(qualityFlags).toEqual([
      { ...whole, description: "has no valid calibrated strain" },
      { ...whole, description: "is not in observing mode" },
    ]);
  });
});
