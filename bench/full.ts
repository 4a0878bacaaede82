// The full posterior, with IMRPhenomXPHM: on the catalogue's events, and beside cogwheel on two others.
// Each event runs once. cogwheel takes about half an hour for each of its two.
import { followUp } from "../src/follow-up/follow-up.ts";
import type { Summary } from "../src/follow-up/results.ts";
import { indexOfMaximum, median } from "../src/numerics/arrays.ts";
import { chirpMass } from "../src/waveforms/binary.ts";
import { type BenchRow, hasPeer } from "./harness.ts";
import { type Case, cogwheelOn, realCases } from "./support/events.ts";

const WAVEFORM = "IMRPhenomXPHM";
const BESIDE_COGWHEEL = ["GW150914", "GW190412"];

function summaryOf({ candidate, settings }: Case): Summary {
  return followUp(candidate, { ...settings, waveform: WAVEFORM }).summary;
}

async function besideCogwheel(event: Case, isInstalled: boolean): Promise<BenchRow> {
  const { cpu_seconds, effective_samples, prior, f_high } = summaryOf(event);
  const row = {
    task: `${WAVEFORM}, ${event.name}`,
    seconds: cpu_seconds,
    note: `${effective_samples.toFixed(0)} effective samples`,
  };
  if (!isInstalled || !prior) return row;
  const guess = chirpMass(event.candidate.triggers[0].binary);
  const task = { waveform: WAVEFORM, chirpMass: guess, chirpMassRange: prior.chirp_mass, seconds: 8, highHz: f_high };
  const { seconds, effectiveSamples } = await cogwheelOn(event, task);
  return { ...row, peer: { name: "cogwheel", seconds }, note: `${row.note}, cogwheel ${effectiveSamples.toFixed(0)}` };
}

function catalogueRows(events: Case[]): BenchRow[] {
  if (events.length === 0) return [];
  const summaries = events.map(summaryOf);
  const seconds = summaries.map(({ cpu_seconds }) => cpu_seconds);
  const fewest = Math.min(...summaries.map(({ effective_samples }) => effective_samples));
  const slowest = indexOfMaximum(seconds);
  const memory = `${(process.resourceUsage().maxRSS / 1024).toFixed(0)} MB at most, for the whole benchmark`;
  return [
    {
      task: `${WAVEFORM}, median of ${events.length} events`,
      seconds: median(seconds),
      note: `${fewest.toFixed(0)} effective samples or more`,
    },
    { task: `${WAVEFORM}, the slowest: ${events[slowest].name}`, seconds: seconds[slowest], note: memory },
  ];
}

export async function measure(): Promise<BenchRow[]> {
  const rows = catalogueRows(await realCases("data/real/catalogue/events.json"));
  const compared = (await realCases("reference/precessing/events.json")).filter(({ name }) =>
    BESIDE_COGWHEEL.includes(name),
  );
  const isInstalled = compared.length > 0 && hasPeer("cogwheel");
  for (const event of compared) rows.push(await besideCogwheel(event, isInstalled));
  return rows;
}
