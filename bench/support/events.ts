// Recorded events from a campaign's spec, and cogwheel's run of one.
import { existsSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import type { FileOf } from "../../src/candidate-files/files.ts";
import { loadCandidate } from "../../src/candidate-files/load.ts";
import { gpsTime } from "../../src/detectors/gps-time.ts";
import { type ByDetector, detectorEntries } from "../../src/detectors/names.ts";
import type { Candidate, PriorLimits, Settings } from "../../src/follow-up/input.ts";
import { checkedBinary } from "../../src/waveforms/binary.ts";
import { DATA_FOLDER, runPeer, withScratchFolder } from "../harness.ts";
import { saveCandidate } from "../signals.ts";

interface Event extends Partial<Record<"strain" | "psd" | "asd", ByDetector<string>>> {
  name: string;
  time: number;
  trigger: { mass1: number; mass2: number };
  f_low?: number;
  f_high?: number;
  prior?: PriorLimits;
}

export interface Case {
  name: string;
  candidate: Candidate;
  settings: Settings;
}

/** `spec` is within the folder of data. There are none if that is absent. */
export async function realCases(spec: string): Promise<Case[]> {
  const path = join(DATA_FOLDER, spec);
  if (!existsSync(path)) return [];
  const files = (paths: ByDetector<string> = {}): FileOf[] =>
    detectorEntries(paths).map(([detector, name]) => ({ detector, path: join(dirname(path), name) }));
  const events: Event[] = JSON.parse(readFileSync(path, "utf8")).events;
  const cases: Case[] = [];
  for (const { name, time, trigger, strain, psd, asd, f_low, f_high, prior } of events) {
    const given = { time: gpsTime(time), binary: checkedBinary(trigger, name) };
    const candidate = await loadCandidate({ strain: files(strain), psd: files(psd), asd: files(asd), trigger: given });
    cases.push({ name, candidate, settings: { preset: "coherent", fLowHz: f_low, fHighHz: f_high, prior } });
  }
  return cases;
}

interface CogwheelTask {
  waveform: string;
  chirpMass: number;
  chirpMassRange: number[];
  seconds: number;
  highHz: number;
}

interface CogwheelRun {
  seconds: number;
  effectiveSamples: number;
  samples: { chirp_mass: number[] };
}

export function cogwheelOn({ candidate }: Case, task: CogwheelTask): Promise<CogwheelRun> {
  return withScratchFolder(async (folder) =>
    runPeer("coherent.py", { ...(await saveCandidate(folder, candidate)), ...task }),
  );
}
