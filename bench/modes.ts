import { logSpaced } from "../src/numerics/arrays.ts";
import { frequencyGrid } from "../src/waveforms/frequency-grid.ts";
import { AlignedModes, MODES } from "../src/waveforms/imrphenomxhm/modes.ts";
import { scaledBinary } from "../src/waveforms/scaled-binary.ts";
import { type BenchRow, hasPeer, runPeer, warmCpuSeconds } from "./harness.ts";
import { PEER_TEMPLATES, templatesNear } from "./waveforms.ts";

/** The lighter binary has all its frequencies in the inspiral, and the heavier a third of them in the ringdown. */
const MASSES = [
  [8, 1.4],
  [45, 20],
];
const grid = frequencyGrid(logSpaced(20, 1024, 200));
const amplitude = new Float64Array(grid.hz.length);
const phase = new Float64Array(grid.hz.length);

function measureNear(masses: number[], withPeer: boolean): BenchRow {
  const templates = templatesNear(masses);
  const modes = new AlignedModes();
  const secondsWith = (filled: readonly number[]): number =>
    warmCpuSeconds(() => {
      for (const template of templates) {
        modes.setUp(scaledBinary(template), grid.hz[0]);
        for (const mode of filled) modes.fill(mode, grid, amplitude, phase);
      }
    });
  const microseconds = (seconds: number): string => ((1e6 * seconds) / templates.length).toFixed(1);

  const seconds = secondsWith([...MODES.keys()]);
  const parts = [`set-up ${microseconds(secondsWith([]))}`];
  for (const [mode, { l, m }] of MODES.entries()) {
    const filling = warmCpuSeconds(() => {
      for (let repeat = 0; repeat < templates.length; repeat++) modes.fill(mode, grid, amplitude, phase);
    });
    parts.push(`(${l},${m}) ${microseconds(filling)}`);
  }
  const row: BenchRow = {
    task: `IMRPhenomXHM's five modes of ${templates.length} binaries near ${masses.join(" + ")}, at ${grid.hz.length} frequencies`,
    seconds,
    note: `µs each: ${parts.join(", ")}`,
  };
  if (withPeer) {
    const sample = { name: "IMRPhenomXHM", hz: [...grid.hz], templates: templates.slice(0, PEER_TEMPLATES) };
    row.peer = { name: "LALSuite", seconds: runPeer<number>("waveforms.py", sample) * templates.length };
    row.note += `. LALSuite scaled from ${PEER_TEMPLATES}; it also sums them into both polarisations`;
  }
  return row;
}

export async function measure(): Promise<BenchRow[]> {
  const withPeer = hasPeer("lalsimulation");
  return MASSES.map((masses) => measureNear(masses, withPeer));
}
