// The preset coherent on the real events and a BNS, and cogwheel beside it on the first event.
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import type { FileOf } from "../src/candidate-files/files.ts";
import { loadCandidate } from "../src/candidate-files/load.ts";
import { gpsTime } from "../src/detectors/gps-time.ts";
import { type ByDetector, detectorEntries } from "../src/detectors/names.ts";
import { followUp } from "../src/follow-up/follow-up.ts";
import type { Candidate, Settings } from "../src/follow-up/input.ts";
import { median } from "../src/numerics/arrays.ts";
import { checkedBinary, chirpMass } from "../src/waveforms/binary.ts";
import { type BenchRow, DATA_FOLDER, hasPeer, runPeer, warmCpuSeconds, withScratchFolder } from "./harness.ts";
import { BINARIES, benchCandidate, saveCandidate } from "./signals.ts";

interface Event extends Partial<Record<"strain" | "psd" | "asd", ByDetector<string>>> {
  name: string;
  time: number;
  trigger: { mass1: number; mass2: number };
  f_low: number;
  f_high: number;
}

interface Case {
  name: string;
  candidate: Candidate;
  settings: Settings;
}

async function realCases(): Promise<Case[]> {
  const folder = join(DATA_FOLDER, "reference");
  if (!existsSync(folder)) return [];
  const files = (paths: ByDetector<string> = {}): FileOf[] =>
    detectorEntries(paths).map(([detector, path]) => ({ detector, path: join(folder, path) }));
  const events: Event[] = JSON.parse(readFileSync(join(folder, "events.json"), "utf8")).events;
  const cases: Case[] = [];
  for (const { name, time, trigger, strain, psd, asd, f_low, f_high } of events) {
    const given = { time: gpsTime(time), binary: checkedBinary(trigger, name) };
    const candidate = await loadCandidate({ strain: files(strain), psd: files(psd), asd: files(asd), trigger: given });
    cases.push({ name, candidate, settings: { preset: "coherent", fLowHz: f_low, fHighHz: f_high } });
  }
  return cases;
}

function cogwheelOn({ candidate }: Case): Promise<{ seconds: number; samples: { chirp_mass: number[] } }> {
  const guess = chirpMass(candidate.triggers[0].binary);
  const task = { chirpMass: guess, chirpMassRange: [guess / 1.5, 1.5 * guess] };
  return withScratchFolder(async (folder) =>
    runPeer("coherent.py", { ...(await saveCandidate(folder, candidate)), ...task }),
  );
}

export async function measure(): Promise<BenchRow[]> {
  const real = await realCases();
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
    const peer = await cogwheelOn(real[0]);
    rows[0].peer = { name: "cogwheel", seconds: peer.seconds };
    rows[0].note += `, cogwheel ${median(peer.samples.chirp_mass).toPrecision(4)}`;
  }
  return rows;
}
