// The full posterior of two events, or those in CHIRPSCAN_BENCH_EVENTS, each beside cogwheel's half an hour.
import { followUp } from "../src/follow-up/follow-up.ts";
import { chirpMass } from "../src/waveforms/binary.ts";
import { type BenchRow, hasPeer } from "./harness.ts";
import { type Case, cogwheelOn, realCases } from "./support/events.ts";

const WAVEFORM = "IMRPhenomXPHM";
const EVENTS = (process.env.CHIRPSCAN_BENCH_EVENTS ?? "GW150914 GW190412").split(" ");

async function besideCogwheel(event: Case, isInstalled: boolean): Promise<BenchRow> {
  const { cpu_seconds, effective_samples, prior, f_high } = followUp(event.candidate, {
    ...event.settings,
    waveform: WAVEFORM,
  }).summary;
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

export async function measure(): Promise<BenchRow[]> {
  const events = (await realCases("reference/precessing/events.json")).filter(({ name }) => EVENTS.includes(name));
  const isInstalled = events.length > 0 && hasPeer("cogwheel");
  const rows: BenchRow[] = [];
  for (const event of events) rows.push(await besideCogwheel(event, isInstalled));
  return rows;
}
