import { readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { logSpaced } from "../../src/numerics/arrays.ts";
import { frequencyGrid } from "../../src/waveforms/frequency-grid.ts";
import { alignedRemnant } from "../../src/waveforms/imrphenomxas/remnant.ts";
import { AlignedModes, MODES } from "../../src/waveforms/imrphenomxhm/modes.ts";
import { scaledBinary } from "../../src/waveforms/scaled-binary.ts";

const reference = JSON.parse(readFileSync("test/reference/waveforms/modes.json", "utf8"));
const REFERENCE_HZ = 20;
const MIXED = MODES.findIndex(({ l, m }) => l === 3 && m === 2);

const spin = fc.integer({ min: -100, max: 100 }).map((hundredths) => hundredths / 100);

/** Of 60 solar masses, for which M f = 0.3 is 1,015 Hz. */
function binaries(largestRatio, spins = spin) {
  return fc.tuple(fc.integer({ min: 0, max: 1000 }), spins, spins).map(([step, spin1z, spin2z]) => {
    const ratio = largestRatio ** (step / 1000);
    return { mass1: (60 * ratio) / (1 + ratio), mass2: 60 / (1 + ratio), spin1z, spin2z };
  });
}

function modesOn(grid, binary, remnantSpin) {
  const modes = new AlignedModes();
  modes.setUp(scaledBinary(binary), REFERENCE_HZ, remnantSpin);
  return MODES.map((_, mode) => {
    const [amplitude, phase] = [0, 1].map(() => new Float64Array(grid.hz.length));
    modes.fill(mode, grid, amplitude, phase);
    return { amplitude, phase };
  });
}

const withinHalfTurn = (angle) => Math.atan2(Math.sin(angle), Math.cos(angle));

describe("against LALSuite", () => {
  const grid = frequencyGrid(Float64Array.from(reference.hz));

  it.each(reference.cases)(
    "each mode of $binary.mass1 + $binary.mass2 has LAL's amplitude and phase, with no shift in time or phase",
    ({ binary, amplitudes, phases, mixedPhaseError }) => {
      for (const [mode, { amplitude, phase }] of modesOn(grid, binary).entries()) {
        // LAL takes its joins' slopes by differences, which costs its amplitudes some 1e-6 of their peak. The (3,2)
        // mode's phase is the mean of values that LAL's rounding scatters.
        const peak = Math.max(...amplitudes[mode]);
        const phaseTolerance = 1e-6 + (mode === MIXED ? 5 * mixedPhaseError : 0);
        for (const [index, theirs] of amplitudes[mode].entries()) {
          // Where the amplitude would be negative, LAL has a trace of it and we have none.
          if (theirs <= 1e-14 * peak && amplitude[index] === 0) continue;
          expect(Math.abs(amplitude[index] / theirs - 1)).toBeLessThan(1e-4);
          expect(Math.abs(amplitude[index] - theirs)).toBeLessThan(1e-6 * peak);
          expect(Math.abs(withinHalfTurn(phase[index] - phases[mode][index]))).toBeLessThan(phaseTolerance);
        }
      }
    },
  );
});

it("is finite, and no amplitude negative, for any binary, far past the model's end too", () => {
  const grid = frequencyGrid(logSpaced(0.5, 2e5, 150));
  const anySpin = fc.oneof(spin, fc.double({ min: -1, max: 1, noNaN: true }));
  const inPlaneSpin = fc.oneof(fc.constant(0), spin);
  const property = fc.property(binaries(1000, anySpin), inPlaneSpin, (binary, inPlane) => {
    const aligned = alignedRemnant(scaledBinary(binary)).spin;
    const remnantSpin = Math.sign(aligned) * Math.min(1, Math.hypot(aligned, inPlane));
    return modesOn(grid, binary, remnantSpin).every(
      ({ amplitude, phase }) => amplitude.every((value) => value >= 0 && value < 1) && phase.every(Number.isFinite),
    );
  });
  fc.assert(property, { seed: 1, numRuns: 1000 });
});

it("has no jump in any mode, and no whole turn in its phase between neighbouring frequencies", () => {
  const grid = frequencyGrid(logSpaced(50, 1000, 4000));
  const property = fc.property(binaries(200), (binary) => {
    for (const { amplitude, phase } of modesOn(grid, binary)) {
      const peak = Math.max(...amplitude);
      let largestStep = 0;
      let largestBend = 0;
      for (let index = 2; index < phase.length; index++) {
        const bend = Math.abs(phase[index] - 2 * phase[index - 1] + phase[index - 2]);
        largestBend = Math.max(largestBend, bend);
        largestStep = Math.max(largestStep, Math.abs(amplitude[index] - amplitude[index - 1]), amplitude[index] * bend);
      }
      // Where the (3,2) mode's two terms cancel, its phase does swing by up to half a turn.
      expect(largestBend).toBeLessThan(Math.PI);
      expect(largestStep).toBeLessThanOrEqual(0.05 * peak);
    }
  });
  fc.assert(property, { seed: 1, numRuns: 100 });
});

it("is the same on a coarse grid as on a fine one, where the (3,2) mode's phase may, rarely, slip by whole turns", () => {
  const fine = frequencyGrid(logSpaced(20, 1000, 2000));
  const onCoarse = (values) => values.filter((_, index) => index % 20 === 0);
  const coarse = frequencyGrid(onCoarse(fine.hz));
  const sample = fc.sample(binaries(200), { seed: 1, numRuns: 100, unbiased: true });
  let slipped = 0;
  for (const binary of sample) {
    const onFine = modesOn(fine, binary);
    for (const [mode, { amplitude, phase }] of modesOn(coarse, binary).entries()) {
      expect(amplitude).toEqual(onCoarse(onFine[mode].amplitude));
      const gaps = onCoarse(onFine[mode].phase).map((value, index) => Math.abs(value - phase[index]));
      if (Math.max(...gaps) < 1e-9) continue;
      expect(mode).toBe(MIXED);
      expect(Math.max(...gaps.map((gap) => Math.abs(withinHalfTurn(gap))))).toBeLessThan(1e-9);
      slipped++;
    }
  }
  // That takes its two terms all but cancelling between two frequencies, as they do for one binary in twenty here.
  expect(slipped).toBeLessThan(0.15 * sample.length);
});

it("leaves the rest of the arrays alone, and is not disturbed by another binary's set-up", () => {
  const binary = { mass1: 45, mass2: 15, spin1z: 0.3, spin2z: -0.2 };
  const grid = frequencyGrid(logSpaced(20, 900, 30));
  const modes = new AlignedModes();
  modes.setUp(scaledBinary(binary), REFERENCE_HZ);
  const expected = modesOn(grid, binary);
  modesOn(grid, { mass1: 9, mass2: 1, spin1z: -0.9, spin2z: 0 });
  for (const mode of MODES.keys()) {
    const [amplitude, phase] = [0, 1].map(() => new Float64Array(31).fill(-1));
    modes.fill(mode, grid, amplitude, phase);
    expect([...amplitude, ...phase]).toEqual([...expected[mode].amplitude, -1, ...expected[mode].phase, -1]);
  }
});

it("rings at the frequencies of the remnant that it is given", () => {
  const binary = { mass1: 45, mass2: 15, spin1z: 0, spin2z: 0 };
  const scaled = scaledBinary(binary);
  const { mass, spin: alignedSpin } = alignedRemnant(scaled);
  const grid = frequencyGrid(logSpaced(100, 1000, 2000));
  expect(modesOn(grid, binary, alignedSpin)).toEqual(modesOn(grid, binary));

  // A mode comes latest at its ringdown frequency. These are M ω of the (3,3) and (4,4) modes without spin (Leaver 1985).
  const modes = modesOn(grid, binary, 0);
  for (const [mode, angularFrequency] of [
    [2, 0.5994],
    [4, 0.8092],
  ]) {
    const { phase } = modes[mode];
    const times = phase.slice(1).map((value, index) => (value - phase[index]) / (grid.hz[index + 1] - grid.hz[index]));
    const latestHz = grid.hz[times.indexOf(Math.max(...times))];
    expect((2 * Math.PI * latestHz * scaled.seconds * mass) / angularFrequency).toBeCloseTo(1, 1);
  }
});
