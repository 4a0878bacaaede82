// Our side of ending_fit.py. The first line of input holds the frequencies and the binaries, and each later line an
// ending's shape, which is answered with every binary's amplitudes and phases as float64.
import { createInterface } from "node:readline";
import { frequencyGrid } from "../../../dist/src/waveforms/frequency-grid.js";
import { waveformOn } from "../../../dist/src/waveforms/model.js";
import { evaluateWith } from "../../../dist/src/waveforms/spintaylort4/model.js";

const lines = createInterface({ input: process.stdin })[Symbol.asyncIterator]();
const { hz, binaries } = JSON.parse((await lines.next()).value);
const grid = frequencyGrid(Float64Array.from(hz));
for await (const line of lines) {
  const model = { evaluate: evaluateWith(JSON.parse(line)) };
  for (const [mass1, mass2, spin1z, spin2z] of binaries) {
    const { amplitude, phase } = waveformOn(model, { mass1, mass2, spin1z, spin2z }, grid);
    process.stdout.write(new Uint8Array(amplitude.buffer));
    process.stdout.write(new Uint8Array(phase.buffer));
  }
}
