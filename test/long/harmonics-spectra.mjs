// Our side of harmonics_sweep.py: reads its request as JSON, and writes each point's h+ and h× as float64.
import { readFileSync } from "node:fs";
import { NO_TIDES } from "../../dist/src/waveforms/full-binary.js";
import { polarizationsOf } from "../../dist/src/waveforms/harmonics/polarizations.js";
import { waveformModel } from "../../dist/src/waveforms/registry.js";

const { name, hz, points } = JSON.parse(readFileSync(0, "utf8"));
for (const { mass1, mass2, spin1, spin2, referenceHz, inclination, phase } of points) {
  const [[spin1x, spin1y, spin1z], [spin2x, spin2y, spin2z]] = [spin1, spin2];
  const source = {
    binary: { mass1, mass2, spin1z, spin2z },
    tides: NO_TIDES,
    inPlaneSpins: { spin1x, spin1y, spin2x, spin2y, referenceHz },
  };
  const { plus, cross } = polarizationsOf(waveformModel(name), source, { inclination, phase }, Float64Array.from(hz));
  for (const part of [plus.real, plus.imag, cross.real, cross.imag]) process.stdout.write(new Uint8Array(part.buffer));
}
