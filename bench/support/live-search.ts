// A stand-in for a live search with `chirpscan watch` beside it, for the benchmark and for the tests.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { setTimeout as sleep } from "node:timers/promises";
import { gpsTime } from "../../src/detectors/gps-time.ts";
import { writeStrain } from "../../src/formats/strain/write.ts";
import { PACKAGE_ROOT } from "../../src/installation.ts";
import { simulateCandidate } from "../../src/simulation/candidate.ts";
import { injectionOf } from "../../src/simulation/injection.ts";
import type { Outcome } from "../../src/watch/outcome.ts";
import { type Binary, chirpMass } from "../../src/waveforms/binary.ts";

const FIRST_GPS_SECONDS = 1_400_000_000;
/** Far enough apart that no trigger reads another's strain. */
const SPACING_SECONDS = 1000;

export interface WatchFolders {
  inbox: string;
  strain: string;
  out: string;
}

export interface RunningWatch {
  outcomes: Outcome[];
  /** All that it has printed, on either stream. */
  log(): string;
  /** Rejects if the service ends first. */
  until(condition: () => boolean): Promise<void>;
  /** Resolves with the exit status. */
  stop(signal: NodeJS.Signals): Promise<number | null>;
}

export function watchFolders(parent: string): WatchFolders {
  const folders = { inbox: join(parent, "inbox"), strain: join(parent, "strain"), out: join(parent, "out") };
  for (const folder of [folders.inbox, folders.strain]) mkdirSync(folder);
  return folders;
}

/** How much too heavy the search's primary is, so that there is a louder template to find: more for fewer cycles. */
function massError(binary: Binary): number {
  return Math.min(0.25, 1e-3 * chirpMass(binary) ** (5 / 3));
}

/** The search's `number`th signal: its event as GraceDB's JSON, and a function that delivers its strain. */
export function simulateTrigger(
  number: number,
  mass1: number,
  mass2: number,
  farHz?: number,
): { json: string; deliverStrain(folder: string): Promise<void> } {
  const time = gpsTime(FIRST_GPS_SECONDS + SPACING_SECONDS * number);
  const injection = injectionOf({ mass1, mass2, time });
  const { candidate, optimalSnr } = simulateCandidate(injection, {
    detectors: ["H1", "L1"],
    seed: number,
    networkSnr: 15,
  });
  const template = {
    mass1: mass1 * (1 + massError(injection.binary)),
    mass2,
    spin1z: 0,
    spin2z: 0,
    end_time: time.epoch,
    end_time_ns: 0,
  };
  const SingleInspiral = Object.entries(optimalSnr).map(([ifo, snr]) => ({ ifo, snr, ...template }));
  return {
    json: JSON.stringify({
      graceid: `G${number}`,
      gpstime: time.epoch,
      far: farHz,
      extra_attributes: { SingleInspiral },
    }),
    async deliverStrain(folder) {
      for (const series of candidate.strain) {
        const { detector, start, samples, sampleRateHz } = series;
        const name = `${detector[0]}-${detector}_SIMULATED-${start.epoch}-${samples.length / sampleRateHz}.hdf5`;
        await writeStrain(join(folder, name), series);
      }
    },
  };
}

export function startWatch(folders: WatchFolders, flags: string[], environment: NodeJS.ProcessEnv = {}): RunningWatch {
  const command = [join(PACKAGE_ROOT, "dist/cli/main.js"), "watch", folders.inbox, "--strain-dir", folders.strain];
  const child = spawn(process.execPath, [...command, "--out", folders.out, ...flags], {
    env: { ...process.env, ...environment },
  });
  const ended = once(child, "close");
  const outcomes: Outcome[] = [];
  let log = "";
  for (const stream of [child.stdout, child.stderr]) {
    stream.on("data", (text) => {
      log += text;
    });
  }
  createInterface(child.stdout).on("line", (line) => outcomes.push(JSON.parse(line)));
  return {
    outcomes,
    log: () => log,
    async until(condition) {
      while (!condition()) {
        if (child.exitCode !== null || child.signalCode !== null) throw new Error(`watch has ended:\n${log}`);
        await sleep(20);
      }
    },
    async stop(signal) {
      child.kill(signal);
      return (await ended)[0];
    },
  };
}
