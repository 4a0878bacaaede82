// The preset coherent on the real events and a BNS, and cogwheel beside it on the first event.
import { followUp } from "../src/follow-up/follow-up.ts";
import { median } from "../src/numerics/arrays.ts";
import { chirpMass } from "../src/waveforms/binary.ts";
import { type BenchRow, hasPeer, warmCpuSeconds } from "./harness.ts";
import { BINARIES, benchCandidate } from "./signals.ts";
import { type Case, cogwheelOn, realCases } from "./support/events.ts";

export async function measure(): Promise<BenchRow[]> {
  const real = await realCases("reference/events.json");
  const bns: Case = {
    name: "1.4 + 1.4",
    candidate: benchCandidate(BINARIES[0]),
    settings: { preset: "coherent", waveform: "IMRPhenomD" },
  };
  const rows = [...real, bns].map(({ name, candidate, settings }): BenchRow => {
    const { effective_samples, posterior } = followUp(candidate, settings).summary;
    const note = `${effective_samples.toFixed(0)} effective samples; chirp mass ${posterior.chirp_mass?.median.toPrecision(4)}`;
    return { task: `coherent, ${name}`, seconds: warmCpuSeconds(() => followUp(candidate, settings), 3), note };
  });
  if (real.length > 0 && hasPeer("cogwheel")) {
    const guess = chirpMass(real[0].candidate.triggers[0].binary);
    const masses = { chirpMass: guess, chirpMassRange: [guess / 1.5, 1.5 * guess] };
    const peer = await cogwheelOn(real[0], { waveform: "IMRPhenomD", ...masses, seconds: 16, highHz: 1024 });
    rows[0].peer = { name: "cogwheel", seconds: peer.seconds };
    rows[0].note += `, cogwheel ${median(peer.samples.chirp_mass).toPrecision(4)}`;
  }
  return rows;
}
