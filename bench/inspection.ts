// What the checks of the strain cost, as a share of a whole follow-up.
import { followUp } from "../src/follow-up/follow-up.ts";
import type { Candidate } from "../src/follow-up/input.ts";
import { networkOf } from "../src/follow-up/network.ts";
import { highPass } from "../src/signal/high-pass.ts";
import { DEFAULT_WAVEFORM, waveformModel } from "../src/waveforms/registry.ts";
import { type BenchRow, warmCpuSeconds } from "./harness.ts";
import { BINARIES, benchCandidate } from "./signals.ts";

const RUNS = 5;

function copyOf(candidate: Candidate): Candidate {
  return { ...candidate, strain: candidate.strain.map((series) => ({ ...series, samples: series.samples.slice() })) };
}

/** With noise curves given, `networkOf` does little but the checks. Each run has new samples, so nothing is cached. */
function rowOf(name: string, candidate: Candidate): BenchRow {
  const model = waveformModel(DEFAULT_WAVEFORM);
  const timed = (work: (fresh: Candidate) => unknown): number => {
    const copies = Array.from({ length: RUNS + 1 }, () => copyOf(candidate));
    return warmCpuSeconds(() => work(copies.pop() ?? copyOf(candidate)), RUNS);
  };
  const [coherent, paper] = (["coherent", "paper"] as const).map((preset) =>
    timed((fresh) => followUp(fresh, { preset, search: "never" })),
  );
  const seconds = timed((fresh) => networkOf(fresh, model, {}, () => {}));
  const shareOf = (whole: number): string => `${((100 * seconds) / whole).toFixed(1)}%`;
  return { task: `Checks of ${name}`, seconds, note: `${shareOf(coherent)} of coherent, ${shareOf(paper)} of paper` };
}

export async function measure(): Promise<BenchRow[]> {
  const filtered = benchCandidate([35, 30]);
  for (const { samples, sampleRateHz } of filtered.strain) highPass(samples, sampleRateHz, 35);
  return [
    ...BINARIES.map((masses) => rowOf(`clean strain, ${masses.join(" + ")}`, benchCandidate(masses))),
    rowOf("high-passed strain, 35 + 30", filtered),
  ];
}
