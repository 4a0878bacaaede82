import { logSpaced } from "../src/numerics/arrays.ts";
import { TWO_PI } from "../src/numerics/constants.ts";
import { Random } from "../src/numerics/random.ts";
import { frequencyGrid } from "../src/waveforms/frequency-grid.ts";
import { type FullBinary, NO_IN_PLANE_SPINS, NO_TIDES } from "../src/waveforms/full-binary.ts";
import { HARMONIC_NUMBERS, Harmonic, harmonicsInStep } from "../src/waveforms/harmonics/model.ts";
import { project } from "../src/waveforms/harmonics/projection.ts";
import { waveformModel } from "../src/waveforms/registry.ts";
import { cartesianSpins } from "../src/waveforms/spin-angles.ts";
import { type BenchRow, hasPeer, runPeer, warmCpuSeconds } from "./harness.ts";

const SOURCES = 2000;
const VIEW = { inclination: 0.8, phase: 0.3 };

/** Each band ends before the model does, since LALSuite skips the frequencies past that. */
const TASKS = [
  { name: "IMRPhenomXHM", masses: [35, 30], highestHz: 800, inStep: false },
  { name: "IMRPhenomXPHM", masses: [35, 30], highestHz: 800, inStep: false },
  { name: "IMRPhenomXPHM", masses: [12, 3], highestHz: 2048, inStep: false },
  { name: "IMRPhenomXPHM", masses: [35, 30], highestHz: 800, inStep: true },
];

/** Each harmonic at the same frequencies, or in step: at as many of its own, over the same band. */
function harmonicsOn(hz: Float64Array, inStep: boolean): Harmonic[] {
  if (!inStep) return HARMONIC_NUMBERS.map((m) => new Harmonic(m, frequencyGrid(hz)));
  const [lowHz, highHz] = [hz[0], hz[hz.length - 1]];
  const moments = Math.ceil((hz.length * Math.log((4 * highHz) / lowHz)) / Math.log(highHz / lowHz));
  return harmonicsInStep(logSpaced(lowHz / 2, 2 * highHz, moments + 1), lowHz, highHz);
}

/** With the LVK's prior on spins: uniform in size and isotropic. */
function sourcesNear([mass1, mass2]: number[], precesses: boolean): FullBinary[] {
  const random = new Random("bench", "harmonics");
  return Array.from({ length: SOURCES }, () => {
    const masses = { mass1: mass1 * random.between(1, 1.1), mass2: mass2 * random.between(0.9, 1) };
    const [a1, a2] = [random.between(0, 0.99), random.between(0, 0.99)];
    const [tilt1, tilt2] = [Math.acos(random.between(-1, 1)), Math.acos(random.between(-1, 1))];
    const angles = { a1, a2, tilt1, tilt2, phi12: random.between(0, TWO_PI), phiJl: 0, thetaJn: 0 };
    const { binary, inPlaneSpins } = cartesianSpins(masses, angles, random.between(0, TWO_PI), 20);
    return { binary, tides: NO_TIDES, inPlaneSpins: precesses ? inPlaneSpins : NO_IN_PLANE_SPINS };
  });
}

function measureTask({ name, masses, highestHz, inStep }: (typeof TASKS)[number], withPeer: boolean): BenchRow {
  const model = waveformModel(name).harmonics;
  if (!model) throw new Error(`${name} has only the dominant mode.`);
  const sources = sourcesNear(masses, model.precesses);
  const hz = logSpaced(20, highestHz, 200);
  const harmonics = harmonicsOn(hz, inStep);
  const signal = model.newSignal();

  const secondsOf = (work: (source: FullBinary) => void): number => warmCpuSeconds(() => sources.forEach(work));
  const evaluate = (): void => {
    for (const harmonic of harmonics) signal.evaluate(harmonic);
  };
  const view = (): void => {
    for (const harmonic of harmonics) project(harmonic, VIEW);
  };
  const seconds = secondsOf((source) => {
    signal.setUp(source);
    evaluate();
    view();
  });
  const setUpSeconds = secondsOf((source) => signal.setUp(source));
  const viewSeconds = secondsOf(view);
  const each = (total: number): string => `${Math.round((1e6 * total) / SOURCES)} µs`;

  const row: BenchRow = {
    task: `${SOURCES} ${name} sources near ${masses.join(" + ")}: four harmonics at ${hz.length} frequencies${inStep ? ", in step" : ""}`,
    seconds,
    note:
      `each ${each(seconds)}: set-up ${each(setUpSeconds)}, ` +
      `frequencies ${each(seconds - setUpSeconds - viewSeconds)}, view ${each(viewSeconds)}`,
  };
  if (withPeer) {
    const request = { name, hz: [...hz], sources, view: VIEW };
    row.peer = { name: "LALSuite", seconds: runPeer<number>("harmonics.py", request) * SOURCES };
  }
  return row;
}

export async function measure(): Promise<BenchRow[]> {
  const withPeer = hasPeer("lalsimulation");
  return TASKS.map((task) => measureTask(task, withPeer));
}
