import { readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { logSpaced } from "../../src/numerics/arrays.ts";
import { SOLAR_MASS_SECONDS } from "../../src/numerics/constants.ts";
import { frequencyBeforeMerger, secondsToMerger } from "../../src/waveforms/duration.ts";
import { frequencyGrid } from "../../src/waveforms/frequency-grid.ts";
import { plainBinary } from "../../src/waveforms/full-binary.ts";
import { requireInRange, waveformOn } from "../../src/waveforms/model.ts";
import { DEFAULT_WAVEFORM, WAVEFORM_NAMES, waveformModel } from "../../src/waveforms/registry.ts";
import { lalPolarizations } from "../../src/waveforms/spectrum.ts";

const references = JSON.parse(readFileSync("test/reference/waveforms/values.json", "utf8"));
const CLOSED_FORM = ["TaylorF2", "IMRPhenomD", "IMRPhenomXAS"];
const SEEDED = { seed: 1, numRuns: 300 };

const spin = fc.double({ min: -1, max: 1, noNaN: true });
const logUniform = (low, high) => fc.integer({ min: 0, max: 1000 }).map((step) => low * (high / low) ** (step / 1000));
const evenSpin = fc.oneof(
  spin,
  fc.integer({ min: -100, max: 100 }).map((hundredths) => hundredths / 100),
);

function binaries(heaviest, largestRatio) {
  return fc
    .tuple(logUniform(1, heaviest), logUniform(1, largestRatio), evenSpin, evenSpin)
    .map(([total, ratio, spin1z, spin2z]) => ({
      mass1: (total * ratio) / (1 + ratio),
      mass2: total / (1 + ratio),
      spin1z,
      spin2z,
    }));
}

/** LAL's value over ours at each frequency, as a size and an angle. */
function ratiosToLal({ name, binary, rows }) {
  const frequenciesHz = Float64Array.from(rows, ([hz]) => hz);
  const faceOn = { inclination: 0, phase: 0 };
  const { real, imag: imaginary } = lalPolarizations(
    waveformModel(name),
    plainBinary(binary),
    faceOn,
    frequenciesHz,
    false,
  ).plus;
  return rows.map(([hz, re, im], index) => ({
    hz,
    ours: Math.hypot(real[index], imaginary[index]),
    theirs: Math.hypot(re, im),
    angle: Math.atan2(im * real[index] - re * imaginary[index], re * real[index] + im * imaginary[index]),
  }));
}

function secondsAt(model, binary, hz) {
  const { phase } = waveformOn(model, binary, frequencyGrid(Float64Array.of(hz * 0.9999, hz * 1.0001)));
  return (phase[1] - phase[0]) / (2 * Math.PI * 0.0002 * hz);
}

describe("against LALSuite", () => {
  // IMRPhenomD's ringdown frequency comes from our own fit; the others differ only by the rounding of the stored values.
  const TOLERANCE = { TaylorF2: 1e-6, IMRPhenomXAS: 1e-6, IMRPhenomD: 3e-4 };

  it.each(references.filter(({ name }) => CLOSED_FORM.includes(name)))(
    "$name of $binary.mass1 + $binary.mass2 has LAL's amplitude and phase, with no shift in time or phase",
    (reference) => {
      for (const { ours, theirs, angle } of ratiosToLal(reference)) {
        expect(Math.abs(ours / theirs - 1)).toBeLessThan(TOLERANCE[reference.name]);
        expect(Math.abs(angle)).toBeLessThan(TOLERANCE[reference.name]);
      }
    },
  );

  it.each(references.filter(({ name }) => name === "SpinTaylorT4"))(
    "SpinTaylorT4 of $binary.mass1 + $binary.mass2 matches the transform of LAL's orbit, up to a constant phase",
    (reference) => {
      const total = { real: 0, imaginary: 0, ours: 0, theirs: 0 };
      for (const { hz, ours, theirs, angle } of ratiosToLal(reference)) {
        // The frequencies are evenly spaced in ln f, and the noise is a bucket about 150 Hz.
        const weight = hz / (1 + (50 / hz) ** 4 + (hz / 400) ** 2);
        total.real += weight * ours * theirs * Math.cos(angle);
        total.imaginary += weight * ours * theirs * Math.sin(angle);
        total.ours += weight * ours ** 2;
        total.theirs += weight * theirs ** 2;
        if (hz < 100) expect(Math.abs(ours / theirs - 1)).toBeLessThan(0.01);
      }
      expect(1 - Math.hypot(total.real, total.imaginary) / Math.sqrt(total.ours * total.theirs)).toBeLessThan(1e-3);
      expect(Math.abs(Math.sqrt(total.ours / total.theirs) - 1)).toBeLessThan(0.01);
    },
  );
});

describe.each([...CLOSED_FORM, "SpinTaylorT4"])("%s", (name) => {
  const model = waveformModel(name);
  const covered = binaries(1000, 100).filter((binary) => model.outOfRange(binary) === undefined);

  it("is finite, and its amplitude not negative, from 8 to 2,200 Hz for any binary that it covers", () => {
    const grid = frequencyGrid(logSpaced(8, 2200, 200));
    const property = fc.property(covered, (binary) => {
      const { amplitude, phase } = waveformOn(model, binary, grid);
      return amplitude.every((value) => value >= 0 && value < 1) && phase.every(Number.isFinite);
    });
    fc.assert(property, SEEDED);
  });

  it("has no step in amplitude or phase where its regions join", () => {
    const property = fc.property(covered, (binary) => {
      const seconds = (binary.mass1 + binary.mass2) * SOLAR_MASS_SECONDS;
      const grid = frequencyGrid(logSpaced(0.005 / seconds, 0.3 / seconds, 8000));
      const { amplitude, phase } = waveformOn(model, binary, grid);
      const relative = amplitude.map((value, index) => value / grid.inspiralAmplitude[index]);
      const largestThirdDifference = (values) =>
        values.reduce((largest, value, index) => {
          if (index < 3) return 0;
          return Math.max(largest, Math.abs(value - 3 * values[index - 1] + 3 * values[index - 2] - values[index - 3]));
        }, 0);
      expect(largestThirdDifference(relative) / relative[0]).toBeLessThan(1e-3);
      expect(largestThirdDifference(phase)).toBeLessThan(1e-3);
    });
    fc.assert(property, { ...SEEDED, numRuns: 60 });
  });

  it("gives a frequency the same value on any grid, and leaves the rest of the arrays alone", () => {
    const binary = { mass1: 9, mass2: 5, spin1z: 0.3, spin2z: -0.2 };
    const hz = logSpaced(10, 3000, 40);
    const whole = waveformOn(model, binary, frequencyGrid(hz));
    for (const [index, frequency] of hz.entries()) {
      const amplitude = Float64Array.of(0, -1);
      const phase = Float64Array.of(0, -1);
      model.evaluate(binary, frequencyGrid(Float64Array.of(frequency)), amplitude, phase);
      expect([...amplitude, ...phase]).toEqual([whole.amplitude[index], -1, whole.phase[index], -1]);
    }
  });

  it("refuses an extreme mass ratio, naming the model and the binary", () => {
    const binary = { mass1: 10, mass2: 0.001, spin1z: 0, spin2z: 0 };
    expect(() => requireInRange(model, binary)).toThrow(
      new RegExp(`${name} does not cover masses 10 \\+ 0.001.*times the other`),
    );
  });
});

it.each(["IMRPhenomD", "IMRPhenomXAS", "SpinTaylorT4"])("%s has died away at its end frequency", (name) => {
  const model = waveformModel(name);
  const property = fc.property(binaries(19, 10), (binary) => {
    const grid = frequencyGrid(Float64Array.of(model.endFrequencyHz(binary) / 20, model.endFrequencyHz(binary)));
    const { amplitude } = waveformOn(model, binary, grid);
    expect(amplitude[1] / amplitude[0]).toBeLessThan(0.003);
  });
  fc.assert(property, SEEDED);
});

it("TaylorF2 ends at the Schwarzschild ISCO, 4,397 Hz over the total mass", () => {
  expect(waveformModel("TaylorF2").endFrequencyHz({ mass1: 6, mass2: 4, spin1z: 0.5, spin2z: 0 })).toBeCloseTo(
    439.7,
    1,
  );
});

describe("duration", () => {
  const model = waveformModel("IMRPhenomXAS");

  it("is never short of the signal's time to merger by more than 30 M", () => {
    const property = fc.property(binaries(300, 20), logUniform(8, 200), (binary, hz) => {
      const slack = 30 * (binary.mass1 + binary.mass2) * SOLAR_MASS_SECONDS;
      expect(secondsToMerger(binary, hz) + slack).toBeGreaterThan(-secondsAt(model, binary, hz));
    });
    fc.assert(property, SEEDED);
  });

  it("is within 2% for a neutron star binary from 20 Hz", () => {
    const binary = { mass1: 1.4, mass2: 1.4, spin1z: 0, spin2z: 0 };
    expect(secondsToMerger(binary, 20) / -secondsAt(model, binary, 20)).toBeLessThan(1.02);
  });

  it("is inverted by frequencyBeforeMerger", () => {
    const property = fc.property(binaries(1000, 100), logUniform(1, 2000), (binary, hz) => {
      expect(frequencyBeforeMerger(binary, secondsToMerger(binary, hz)) / hz).toBeCloseTo(1, 9);
    });
    fc.assert(property, SEEDED);
  });
});

describe("registry", () => {
  it("finds every model by its name in any letter case", () => {
    for (const name of WAVEFORM_NAMES) expect(waveformModel(name.toUpperCase()).name).toBe(name);
    expect(WAVEFORM_NAMES).toContain(DEFAULT_WAVEFORM);
  });

  it("lists the models when a name is unknown", () => {
    expect(() => waveformModel("IMRPhenomZ")).toThrow(/"IMRPhenomZ".*IMRPhenomD.*TaylorF2/);
  });
});
