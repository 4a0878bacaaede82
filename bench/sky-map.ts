import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { DETECTOR_NAMES } from "../src/detectors/names.ts";
import { followUp } from "../src/follow-up/follow-up.ts";
import { readCoinc } from "../src/formats/ligolw/coinc-reader.ts";
import { encodeCoinc } from "../src/formats/ligolw/coinc-writer.ts";
import { simulateCandidate } from "../src/simulation/candidate.ts";
import { injectionOf } from "../src/simulation/injection.ts";
import { bayestarTemplate } from "../src/sky/bayestar-template.ts";
import { localize } from "../src/sky/localize.ts";
import { type BenchRow, cpuSecondsOf, hasPeer, runPeer, warmCpuSeconds, withScratchFolder } from "./harness.ts";

const F_LOW_HZ = 20;
const THIS_FILE = fileURLToPath(import.meta.url);

/** A faint signal is the slowest, since the most terms matter. */
const TASKS = [
  { detectors: 2, mass1: 1.5, mass2: 1.3, networkSnr: 12 },
  { detectors: 2, mass1: 36, mass2: 29, networkSnr: 8 },
  { detectors: 5, mass1: 12, mass2: 8, networkSnr: 20 },
];

async function localizing(path: string): Promise<() => unknown> {
  const coinc = await readCoinc(path, {});
  return () => localize(coinc, bayestarTemplate(coinc.binary, F_LOW_HZ));
}

export function measure(): Promise<BenchRow[]> {
  const withPeer = hasPeer("ligo.skymap");
  return withScratchFolder(async (folder) => {
    const rows: BenchRow[] = [];
    const path = join(folder, "coinc.xml");
    for (const { detectors, mass1, mass2, networkSnr } of TASKS) {
      const options = { detectors: DETECTOR_NAMES.slice(0, detectors), seed: 1, networkSnr };
      const { candidate } = simulateCandidate(injectionOf({ mass1, mass2 }), options);
      writeFileSync(path, encodeCoinc(followUp(candidate, { preset: "paper", search: "never" }).coinc));
      const coldSeconds = Number(execFileSync(process.execPath, [THIS_FILE, path], { encoding: "utf8" }));
      rows.push({
        task: `Sky map of ${mass1} + ${mass2} at SNR ${networkSnr}, ${detectors} detectors`,
        seconds: warmCpuSeconds(await localizing(path), 9),
        peer: withPeer ? { name: "BAYESTAR", seconds: runPeer("sky-map.py", { path, fLowHz: F_LOW_HZ }) } : undefined,
        note: `${coldSeconds.toFixed(2)} s as a process's first map`,
      });
    }
    return rows;
  });
}

// Run alone, this file times the first map of a fresh process, with the compiler's threads.
if (process.argv[1] === THIS_FILE) console.log(cpuSecondsOf(await localizing(process.argv[2])));
