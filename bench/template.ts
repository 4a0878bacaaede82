// Where the time of one template goes in the fast filter: its waveform, the SIMD kernels, and the search for its peak.
import { FastFilter } from "../src/filter/fast.ts";
import { probesOf } from "../src/filter/probes.ts";
import { transformPlan } from "../src/filter/transform-plan.ts";
import { bankPeaks } from "../src/filter/triggers.ts";
import { prepareAnalysis } from "../src/follow-up/analysis.ts";
import { windowAround } from "../src/follow-up/filtering.ts";
import { runAllStages } from "../src/follow-up/follow-up.ts";
import { templatesOf } from "../src/follow-up/iterations.ts";
import { type BenchRow, cpuSecondsOf } from "./harness.ts";
import { BINARIES, benchCandidate } from "./signals.ts";

const RUNS = 25;
/** Additions and multiplications, counted in filter/kernels. */
const OPERATIONS = { perNode: 45, perNodeAndDetector: 35, perButterfly: 10 };

function kernelOperations(nodeCount: number, fftLength: number, detectorCount: number): number {
  const butterflies = (fftLength / 2) * Math.log2(fftLength);
  const perDetector = nodeCount * OPERATIONS.perNodeAndDetector + butterflies * OPERATIONS.perButterfly;
  return nodeCount * OPERATIONS.perNode + detectorCount * perDetector;
}

function rowFor(masses: [number, number]): BenchRow {
  const analysis = prepareAnalysis(benchCandidate(masses), { preset: "paper" });
  const [, { bank }] = runAllStages(analysis).iterations;
  const { binary: reference, networkSnr: expectedSnr } = bank.loudest;
  const templates = templatesOf(bank);
  const window = windowAround(analysis, bank.loudest);
  const filter = new FastFilter({
    ...analysis,
    reference,
    templates,
    probes: probesOf(templates),
    window,
    expectedSnr,
  });
  const { nodeCount, nodeGrid } = filter;
  const { fftLength } = transformPlan(nodeGrid.hz, window);
  const [amplitude, phase] = [new Float64Array(nodeCount), new Float64Array(nodeCount)];

  // The shortest of many runs, since the differences of medians would be mostly noise.
  const microseconds = (work: () => unknown): number =>
    (1e6 * Math.min(...Array.from({ length: RUNS }, () => cpuSecondsOf(work)))) / templates.length;
  const waveform = microseconds(() => {
    for (const template of templates) analysis.model.evaluate(template, nodeGrid, amplitude, phase);
  });
  const series = microseconds(() => filter.run(templates, () => {}));
  const whole = microseconds(() => bankPeaks(filter));
  const operations = kernelOperations(nodeCount, fftLength, analysis.data.detectors.length);
  const note =
    `${nodeCount} nodes, FFT of ${fftLength}; µs: waveform ${waveform.toFixed(1)}, ` +
    `kernels ${(series - waveform).toFixed(1)} (${operations} operations), peak ${(whole - series).toFixed(1)}`;
  return { task: `one template near ${masses.join(" + ")}`, seconds: whole / 1e6, note };
}

export async function measure(): Promise<BenchRow[]> {
  return BINARIES.map(rowFor);
}
