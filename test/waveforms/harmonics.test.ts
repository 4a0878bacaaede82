import { readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { evenlySpaced, logSpaced } from "../../src/numerics/arrays.ts";
import { takes } from "../../src/waveforms/extras.ts";
import { frequencyGrid } from "../../src/waveforms/frequency-grid.ts";
import { NO_TIDES } from "../../src/waveforms/full-binary.ts";
import { HARMONIC_NUMBERS, Harmonic, harmonicsInStep } from "../../src/waveforms/harmonics/model.ts";
import { polarizationsOf } from "../../src/waveforms/harmonics/polarizations.ts";
import { project } from "../../src/waveforms/harmonics/projection.ts";
import { momentaOf } from "../../src/waveforms/imrphenomxphm/momenta.ts";
import { multipleScalePrecession } from "../../src/waveforms/imrphenomxphm/multiple-scales.ts";
import { Track } from "../../src/waveforms/imrphenomxphm/track.ts";
import { waveformModel } from "../../src/waveforms/registry.ts";
import { cartesianSpins } from "../../src/waveforms/spin-angles.ts";

const references = JSON.parse(readFileSync("test/reference/waveforms/polarizations.json", "utf8"));
const [XHM, XPHM] = ["IMRPhenomXHM", "IMRPhenomXPHM"].map(waveformModel);
const { newSignal } = XPHM.harmonics;
const SEEDED = { seed: 1, numRuns: 100 };
const VIEW = { inclination: 1.1, phase: 0.4 };
const GRID = frequencyGrid(logSpaced(10, 600, 20));
/** For nearly aligned spins, rounding leaves 1e-8 in cos β, and so 1e-4 in β. */
const ROUNDING_OF_TILT = 1e-3;

const within = (low, high) => fc.integer({ min: 1, max: 999 }).map((step) => low + ((high - low) * step) / 1000);
const [polar, azimuth] = [within(0, Math.PI), within(0, 2 * Math.PI)];

function sources(masses, size, tilt) {
  const angles = { a1: size, a2: size, tilt1: tilt, tilt2: tilt, phi12: azimuth, phiJl: azimuth, thetaJn: polar };
  return fc.tuple(masses, fc.record(angles)).map(([pair, drawn]) => cartesianSpins(pair, drawn, 0, 20));
}

const usualMasses = fc.record({ mass1: within(20, 80), mass2: within(4, 20) });
const usualSources = sources(usualMasses, within(0, 1), polar);

function seen(source, view, harmonics = HARMONIC_NUMBERS.map((m) => new Harmonic(m, GRID)), signal = newSignal()) {
  signal.setUp(source);
  for (const harmonic of harmonics) {
    signal.evaluate(harmonic);
    project(harmonic, view);
  }
  return harmonics;
}

/** The real and imaginary parts of a harmonic's h+ and h× at one frequency, times exp(i angle). */
function valuesAt({ plus, cross, phase }, index, angle = 0) {
  const [cosine, sine] = [Math.cos(angle - phase[index]), Math.sin(angle - phase[index])];
  return [plus, cross].flatMap(({ real, imag }) => [
    real[index] * cosine - imag[index] * sine,
    real[index] * sine + imag[index] * cosine,
  ]);
}

function relativeError(ours, theirs) {
  const difference = Math.hypot(...ours.map((value, place) => value - theirs[place]));
  // A weak mode's amplitude can be exactly 0.
  return difference === 0 ? 0 : difference / Math.hypot(...theirs);
}

function worstError(harmonic, other, angle = 0) {
  const errorAt = (index) => relativeError(valuesAt(harmonic, index, angle), valuesAt(other, index));
  return Math.max(...Array.from(harmonic.phase.keys(), errorAt));
}

describe.each(references)("$name with $covers", ({ name, binary, inPlaneSpins, view, rows }) => {
  const source = { binary, tides: NO_TIDES, inPlaneSpins };
  const hz = Float64Array.from(rows, ([frequency]) => frequency);

  it("has LAL's two polarizations, with no shift in time or phase", () => {
    const { plus, cross } = polarizationsOf(waveformModel(name), source, view, hz);
    for (const [index, row] of rows.entries()) {
      const ours = [plus.real, plus.imag, cross.real, cross.imag].map((part) => part[index]);
      // LAL's own rounding moves the phase of its (3,2) mode by about this much.
      expect(relativeError(ours, row.slice(1, 5))).toBeLessThan(1e-3);
    }
  });

  it("has LAL's third harmonic, in which no such rounding hides an error of the angles", () => {
    const { plus } = polarizationsOf(waveformModel(name), source, view, hz, (m) => Number(m === 3));
    for (const [index, row] of rows.entries()) {
      expect(relativeError([plus.real[index], plus.imag[index]], row.slice(5))).toBeLessThan(1e-5);
    }
  });
});

it("has one stored case that falls back on the single-spin angles", () => {
  const fallingBack = references.filter((source) => !multipleScalePrecession(momentaOf(source), new Track(1)));
  expect(fallingBack.map(({ covers }) => covers)).toEqual(["the single-spin angles"]);
});

describe("a precessing signal's harmonics", () => {
  it("each turn by m times the orbit's advance, if the spins stay put for the observer", () => {
    const property = fc.property(usualSources, azimuth, (source, advance) => {
      const { spin1x, spin1y, spin2x, spin2y } = source.inPlaneSpins;
      const [cosine, sine] = [Math.cos(advance), Math.sin(advance)];
      const inPlaneSpins = {
        spin1x: spin1x * cosine + spin1y * sine,
        spin1y: spin1y * cosine - spin1x * sine,
        spin2x: spin2x * cosine + spin2y * sine,
        spin2y: spin2y * cosine - spin2x * sine,
        referenceHz: 20,
      };
      fc.pre(Math.abs(spin1x * spin2y - spin1y * spin2x) > 1e-9);
      const after = seen({ ...source, inPlaneSpins }, { ...VIEW, phase: VIEW.phase + advance });
      for (const [place, before] of seen(source, VIEW).entries()) {
        expect(worstError(before, after[place], before.m * advance)).toBeLessThan(ROUNDING_OF_TILT);
      }
    });
    fc.assert(property, SEEDED);
  });

  it("are the same in step as on grids of their own, whatever the signal and the arrays held before", () => {
    const inStep = harmonicsInStep(logSpaced(9, 2000, 60), 20, 800);
    for (const { grid } of inStep) {
      expect(grid.hz[0]).toSatisfy((hz) => hz > 20 && hz < 22);
      expect(grid.hz.at(-1)).toSatisfy((hz) => hz > 720 && hz <= 800);
    }
    const signal = newSignal();
    const property = fc.property(usualSources, (source) => {
      const apart = inStep.map(({ m, grid }) => new Harmonic(m, grid));
      seen(source, VIEW, apart);
      for (const [place, harmonic] of seen(source, VIEW, inStep, signal).entries()) {
        expect(worstError(harmonic, apart[place])).toBeLessThan(ROUNDING_OF_TILT);
      }
    });
    fc.assert(property, SEEDED);
  });

  it("are finite for extreme, equal, tiny and aligned values", () => {
    const mass = fc.oneof(fc.constantFrom(1, 30, 30 + 1e-13, 500), within(1, 300));
    const size = fc.oneof(fc.constantFrom(0, 1e-200, 1e-20, 1e-8, 0.5, 1), within(0, 1));
    const tilt = fc.oneof(fc.constantFrom(0, 1e-7, 1e-4, Math.PI / 2, Math.PI - 1e-6, Math.PI), polar);
    const property = fc.property(sources(fc.record({ mass1: mass, mass2: mass }), size, tilt), (source) => {
      const parts = seen(source, VIEW).flatMap(({ phase, plus, cross }) => [phase, plus.real, cross.imag]);
      return parts.every((part) => part.every(Number.isFinite));
    });
    fc.assert(property, { ...SEEDED, numRuns: 2000 });
  });

  it("approach a limit as the in-plane spins shrink, and do not drown in rounding", () => {
    const binary = { mass1: 12, mass2: 3, spin1z: 0.4, spin2z: -0.3 };
    const [larger, smaller] = [1e-6, 1e-7].map((size) => {
      const inPlaneSpins = { spin1x: size, spin1y: 2 * size, spin2x: -3 * size, spin2y: size, referenceHz: 20 };
      return seen({ binary, inPlaneSpins }, VIEW)[1];
    });
    expect(worstError(larger, smaller)).toBeLessThan(1e-3);
  });
});

it("sums a long spectrum across its blocks, and leaves zeros past the model's end", () => {
  const { binary, inPlaneSpins } = references.find(({ covers }) => covers === "nearly equal masses");
  const source = { binary, tides: NO_TIDES, inPlaneSpins };
  const hz = evenlySpaced(20, 1020, 10_001);
  const { plus } = polarizationsOf(XPHM, source, VIEW, hz);
  for (const index of [0, 4095, 4096, 8192]) {
    const alone = polarizationsOf(XPHM, source, VIEW, hz.slice(index, index + 1)).plus;
    expect(plus.real[index] / alone.real[0]).toBeCloseTo(1, 10);
  }
  const end = hz.findIndex((frequency) => frequency > XPHM.endFrequencyHz(binary));
  expect(plus.real.indexOf(0)).toBe(end);
  expect(plus.real.subarray(end).every((value) => value === 0)).toBe(true);
});

it("lets only IMRPhenomXPHM take in-plane spins", () => {
  expect([XHM, XPHM].map((model) => takes(model, "inPlaneSpins"))).toEqual([false, true]);
});
