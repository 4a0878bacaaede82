import { readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { cartesianSpins, precessingSpin, spinAngles } from "../../src/waveforms/spin-angles.ts";

const references = JSON.parse(readFileSync("test/reference/waveforms/spin-angles.json", "utf8"));
const SEEDED = { seed: 1, numRuns: 300 };

const within = (low, high) => fc.integer({ min: 1, max: 999 }).map((step) => low + ((high - low) * step) / 1000);
const [polar, azimuth] = [within(0, Math.PI), within(0, 2 * Math.PI)];
const anyMasses = fc.record({ mass1: within(1, 200), mass2: within(1, 200) });

function inLalOrder({ binary, inPlaneSpins: { spin1x, spin1y, spin2x, spin2y }, inclination }) {
  return [inclination, spin1x, spin1y, binary.spin1z, spin2x, spin2y, binary.spin2z];
}

const closeTo = (values, digits) => values.map((value) => expect.closeTo(value, digits));

describe.each(references)("spin angles, case %#", ({ masses, angles, phase, referenceHz, cartesian, chiP }) => {
  const source = cartesianSpins(masses, angles, phase, referenceHz);

  it("give Bilby's Cartesian spins, inclination and χ_p", () => {
    expect(inLalOrder(source)).toEqual(closeTo(cartesian, 10));
    expect(precessingSpin(source)).toBeCloseTo(chiP, 10);
  });

  it("are found again from those spins, as far as the source fixes them", () => {
    const found = spinAngles(source, { inclination: source.inclination, phase });
    expect(found.thetaJn).toBeCloseTo(angles.thetaJn, 10);
    expect(inLalOrder(cartesianSpins(masses, found, phase, referenceHz))).toEqual(closeTo(cartesian, 10));
  });
});

it("gives back any spin angles from their Cartesian spins", () => {
  const size = within(0, 1);
  const anyAngles = fc.record({
    a1: size,
    a2: size,
    tilt1: polar,
    tilt2: polar,
    phi12: azimuth,
    phiJl: azimuth,
    thetaJn: polar,
  });
  const property = fc.property(anyMasses, anyAngles, azimuth, within(5, 100), (masses, angles, phase, referenceHz) => {
    const source = cartesianSpins(masses, angles, phase, referenceHz);
    const found = spinAngles(source, { inclination: source.inclination, phase });
    for (const name of Object.keys(angles)) expect(found[name]).toBeCloseTo(angles[name], 8);
  });
  fc.assert(property, SEEDED);
});
