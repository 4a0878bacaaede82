import { readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, it } from "vitest";
import { logSpaced } from "../../src/numerics/arrays.ts";
import { frequencyGrid } from "../../src/waveforms/frequency-grid.ts";
import { checkedSource } from "../../src/waveforms/full-binary.ts";
import { waveformOn } from "../../src/waveforms/model.ts";
import { waveformModel } from "../../src/waveforms/registry.ts";
import { lalPolarizations } from "../../src/waveforms/spectrum.ts";
import { chirpscan } from "../support/command.ts";

const NAME = "IMRPhenomXAS_NRTidalv3";
const model = waveformModel(NAME);
// Made by test/long/tidal_sweep.py.
const references = JSON.parse(readFileSync("test/reference/waveforms/tidal.json", "utf8"));

/** The stored values have seven digits. Deep in the taper, errors count against a tenth of the inspiral's amplitude. */
function expectLalRow(ours, [hz, ...theirs], [firstHz, ...first]) {
  const size = Math.max(Math.hypot(...theirs), 0.1 * Math.hypot(...first) * (hz / firstHz) ** (-7 / 6));
  expect(Math.hypot(...ours.map((value, part) => value - theirs[part])) / size).toBeLessThan(1e-4);
}

it.each(references)("has LAL's polarizations for $source.mass1 + $source.mass2, with no shift", ({ source, rows }) => {
  const hz = Float64Array.from(rows, (row) => row[0]);
  const { plus, cross } = lalPolarizations(model, checkedSource(source, "the test"), source, hz);
  for (const [index, row] of rows.entries()) {
    expectLalRow([plus.real[index], plus.imag[index], cross.real[index], cross.imag[index]], row, rows[0]);
  }
});

it("is printed by the waveform command", async () => {
  const { source, rows } = references[4];
  const { referenceHz, ...others } = source;
  const flags = { ...others, waveform: NAME, "f-ref": referenceHz, "f-low": 20, "f-high": 512, "delta-f": 0.25 };
  const words = Object.entries(flags).map(([flag, value]) => `--${flag}=${value}`);
  const { stdout } = await chirpscan(["waveform", "--polarizations", ...words]);
  const printed = stdout.split("\n").map((line) => line.split(" ").map(Number));
  for (const row of rows) expectLalRow(printed.find(([hz]) => hz === row[0]).slice(1), row, rows[0]);
});

it("is finite and has no step, from 8 to 8,000 Hz, and is silent past its end", () => {
  const between = (low, high) => fc.integer({ min: 0, max: 1000 }).map((step) => low + ((high - low) * step) / 1000);
  const [spin, lambda] = [between(-0.7, 0.7), between(0, 5000)];
  const mass1 = fc.oneof(between(0.8, 3), between(3, 100));
  const sources = fc.record({
    mass1,
    mass2: between(0.8, 3),
    spin1z: spin,
    spin2z: spin,
    lambda1: lambda,
    lambda2: lambda,
  });
  const grid = frequencyGrid(logSpaced(8, 8000, 12000));
  const property = fc.property(sources, (values) => {
    const source = checkedSource({ ...values, lambda1: values.mass1 > 3 ? 0 : values.lambda1 }, "the test");
    const { amplitude, phase } = waveformOn(model.withTides, source, grid);
    const endHz = model.withTides.endFrequencyHz(source);
    expect(amplitude.every((value, index) => (grid.hz[index] < endHz ? Math.abs(value) < 1 : value === 0))).toBe(true);
    const bends = phase.subarray(2).map((value, index) => value - 2 * phase[index + 1] + phase[index]);
    expect(bends.every((bend, index) => index === 0 || Math.abs(bend - bends[index - 1]) < 0.5)).toBe(true);
  });
  fc.assert(property, { seed: 1, numRuns: 100 });
});
