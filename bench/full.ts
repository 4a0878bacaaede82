// The full posterior, with IMRPhenomXPHM, of each of the catalogue's events.
import { followUp } from "../src/follow-up/follow-up.ts";
import type { Summary } from "../src/follow-up/results.ts";
import { indexOfMaximum, median } from "../src/numerics/arrays.ts";
import type { BenchRow } from "./harness.ts";
import { type Case, realCases } from "./support/events.ts";

const WAVEFORM = "IMRPhenomXPHM";

function summaryOf({ candidate, settings }: Case): Summary {
  return followUp(candidate, { ...settings, waveform: WAVEFORM }).summary;
}

export async function measure(): Promise<BenchRow[]> {
  const events = await realCases("data/real/catalogue/events.json");
  if (events.length === 0) return [];
  const summaries = events.map(summaryOf);
  const seconds = summaries.map(({ cpu_seconds }) => cpu_seconds);
  const enough = summaries.filter(({ effective_samples }) => effective_samples >= 1000).length;
  const slowest = indexOfMaximum(seconds);
  const memory = `${(process.resourceUsage().maxRSS / 1024).toFixed(0)} MB at most, for the whole benchmark`;
  return [
    {
      task: `${WAVEFORM}, median of ${events.length} events`,
      seconds: median(seconds),
      note: `${enough} have 1,000 effective samples`,
    },
    { task: `${WAVEFORM}, the slowest: ${events[slowest].name}`, seconds: seconds[slowest], note: memory },
  ];
}
