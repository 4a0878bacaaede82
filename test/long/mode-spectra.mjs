// Our side of modes_sweep.py: reads its request as JSON, and writes each mode's amplitudes and phases as float64.
import { readFileSync } from "node:fs";
import { frequencyGrid } from "../../dist/src/waveforms/frequency-grid.js";
import { AlignedModes, MODES } from "../../dist/src/waveforms/imrphenomxhm/modes.js";
import { scaledBinary } from "../../dist/src/waveforms/scaled-binary.js";

const { hz, referenceHz, binaries } = JSON.parse(readFileSync(0, "utf8"));
const grid = frequencyGrid(Float64Array.from(hz));
const modes = new AlignedModes();
for (const [mass1, mass2, spin1z, spin2z] of binaries) {
  modes.setUp(scaledBinary({ mass1, mass2, spin1z, spin2z }), referenceHz);
  for (const mode of MODES.keys()) {
    const values = new Float64Array(2 * hz.length);
    modes.fill(mode, grid, values.subarray(0, hz.length), values.subarray(hz.length));
    process.stdout.write(new Uint8Array(values.buffer));
  }
}
