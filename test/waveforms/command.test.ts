import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { chirpscan } from "../support/command.ts";

const references = JSON.parse(readFileSync("test/reference/waveforms/values.json", "utf8"));
const USUAL = { mass1: 36, mass2: 29, "f-low": 20, "f-high": 1024, "delta-f": 0.25 };

async function waveform(changes) {
  const flags = Object.entries({ ...USUAL, ...changes }).flatMap(([flag, value]) => [`--${flag}`, value]);
  const result = await chirpscan(["waveform", ...flags]);
  const rows = result.stdout.trimEnd().split("\n");
  return { ...result, rows: rows.map((row) => row.split(" ").map(Number)) };
}

it("prints LAL's h+ with the lighter body given first, and zeros past the model's cut-off", async () => {
  const reference = references.find(({ name, binary }) => name === "IMRPhenomD" && binary.mass1 === 29);
  const { rows, status, stderr } = await waveform({ waveform: "IMRPhenomD", ...reference.binary });
  expect([status, stderr, rows.length]).toEqual([0, "", 4017]);
  for (const [hz, real, imaginary] of reference.rows) {
    const row = rows.find(([printedHz]) => printedHz === hz);
    expect(Math.hypot(row[1] - real, row[2] - imaginary) / Math.hypot(real, imaginary)).toBeLessThan(3e-4);
  }
  expect(rows.find(([, real, imaginary]) => real === 0 && imaginary === 0)[0]).toBe(624.75);
});

it("prints the multiples of the step from --f-low to --f-high, both included", async () => {
  const { rows } = await waveform({ "f-low": 20.1, "f-high": 20.4, "delta-f": 0.1 });
  expect(rows.map(([hz]) => hz)).toEqual([20.1, 20.2, 20.3, 20.4]);
});

it("warns when the signal ends below the band", async () => {
  const { status, stderr } = await waveform({ mass1: 3000, mass2: 2000 });
  expect(status).toBe(0);
  expect(stderr).toMatch(/ends at 8.12 Hz/);
});

it.each([
  [{ waveform: "PhenomZ" }, /no waveform "PhenomZ".*IMRPhenomD/],
  [{ mass2: -1 }, /--mass2.*above 0/],
  [{ spin1z: 1.2 }, /spin1z is 1.2/],
  [{ lambda2: 300 }, /IMRPhenomD has no tides/],
  [{ lambda2: -1 }, /lambda2 is -1/],
  [{ spin1x: 0.3 }, /IMRPhenomD has no spins in the orbital plane/],
  [{ spin1x: 0.8, spin1z: 0.8 }, /spin1 has the magnitude 1.131/],
  [{ "f-high": 10 }, /--f-high.*above --f-low/],
  [{ "delta-f": 1e-9 }, /--delta-f.*larger step/],
  [{ "delta-f": 5000 }, /--delta-f.*smaller step/],
  [{ waveform: "SpinTaylorT4" }, /SpinTaylorT4 does not cover masses 36 \+ 29.*no merger/],
])("refuses %j with status 2 and its cause", async (changes, cause) => {
  const { status, stdout, stderr } = await waveform(changes);
  expect([status, stdout]).toEqual([2, ""]);
  expect(stderr).toMatch(cause);
});
