import { logSpaced } from "../src/numerics/arrays.ts";
import { Random } from "../src/numerics/random.ts";
import type { Binary } from "../src/waveforms/binary.ts";
import { frequencyGrid } from "../src/waveforms/frequency-grid.ts";
import { plainBinary } from "../src/waveforms/full-binary.ts";
import { waveformModel } from "../src/waveforms/registry.ts";
import { type BenchRow, hasPeer, runPeer, warmCpuSeconds } from "./harness.ts";

const TEMPLATES = 10_000;
export const PEER_TEMPLATES = 1000;
const TIDES = { lambda1: 400, lambda2: 900 };
const grid = frequencyGrid(logSpaced(20, 2048, 400));

/** LAL makes SpinTaylorT4 only in time, at full length, so it has no peer on this grid. */
const TASKS = [
  { name: "TaylorF2", masses: [1.5, 1.3], inLal: true },
  { name: "SpinTaylorT4", masses: [1.5, 1.3], inLal: false },
  { name: "IMRPhenomD", masses: [1.5, 1.3], inLal: true },
  { name: "IMRPhenomXAS", masses: [1.5, 1.3], inLal: true },
  { name: "IMRPhenomXAS_NRTidalv3", masses: [1.5, 1.3], inLal: true },
  { name: "IMRPhenomD", masses: [35, 30], inLal: true },
  { name: "IMRPhenomXAS", masses: [35, 30], inLal: true },
];

export function templatesNear([mass1, mass2]: number[]): Binary[] {
  const random = new Random("bench", "waveforms");
  return Array.from({ length: TEMPLATES }, () => ({
    mass1: mass1 * random.between(1, 1.1),
    mass2: mass2 * random.between(0.9, 1),
    spin1z: random.between(-0.4, 0.4),
    spin2z: random.between(-0.4, 0.4),
  }));
}

export async function measure(): Promise<BenchRow[]> {
  const withPeer = hasPeer("lalsimulation");
  const amplitude = new Float64Array(grid.hz.length);
  const phase = new Float64Array(grid.hz.length);
  return TASKS.map(({ name, masses, inLal }) => {
    const model = waveformModel(name);
    const templates = templatesNear(masses);
    const { withTides } = model;
    const sources = templates.map((binary) => ({ ...plainBinary(binary), tides: TIDES }));
    const row: BenchRow = {
      task: `${TEMPLATES} ${name} templates near ${masses.join(" + ")}, at ${grid.hz.length} frequencies`,
      seconds: warmCpuSeconds(() => {
        if (withTides) for (const source of sources) withTides.evaluate(source, grid, amplitude, phase);
        else for (const template of templates) model.evaluate(template, grid, amplitude, phase);
      }),
    };
    if (withPeer && inLal) {
      const sample = {
        name,
        hz: [...grid.hz],
        templates: templates.slice(0, PEER_TEMPLATES),
        tides: withTides && TIDES,
      };
      row.peer = { name: "LALSuite", seconds: runPeer<number>("waveforms.py", sample) * TEMPLATES };
      row.note = `LALSuite scaled from ${PEER_TEMPLATES}; it also forms both complex polarisations`;
    }
    return row;
  });
}
