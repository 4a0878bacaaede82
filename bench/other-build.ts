// A follow-up from a good trigger, beside that of another build of chirpscan, whose folder CHIRPSCAN_OTHER_BUILD names.
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { followUp, type Settings } from "../src/index.ts";
import { median } from "../src/numerics/arrays.ts";
import { type BenchRow, cpuSecondsOf } from "./harness.ts";
import { BINARIES, benchCandidate } from "./signals.ts";

const WARMING_RUNS = 2;
const RUNS = { paper: 20, coherent: 8 } as const;

export async function measure(): Promise<BenchRow[]> {
  const folder = process.env.CHIRPSCAN_OTHER_BUILD;
  if (!folder) return [];
  const other: { followUp: typeof followUp } = await import(
    pathToFileURL(join(resolve(folder), "dist/src/index.js")).href
  );
  return (["paper", "coherent"] as const).flatMap((preset) =>
    BINARIES.slice(0, 3).map((masses): BenchRow => {
      const candidate = benchCandidate(masses);
      // The two take turns, since the machine's speed drifts. Each run has strain of its own, so no cache helps it.
      const pairs = Array.from({ length: WARMING_RUNS + RUNS[preset] }, (_, run) => {
        const settings: Settings = { preset, waveform: "IMRPhenomD", seed: run };
        const seconds = [0, 0];
        // Whichever goes second pays for the other's garbage.
        for (const side of run % 2 === 0 ? [0, 1] : [1, 0]) {
          const copy = structuredClone(candidate);
          seconds[side] = cpuSecondsOf(() => [followUp, other.followUp][side](copy, settings));
        }
        return seconds;
      }).slice(WARMING_RUNS);
      const [seconds, theirs] = [0, 1].map((side) => median(pairs.map((pair) => pair[side])));
      return { task: `${preset}, ${masses.join(" + ")}`, seconds, peer: { name: "the other build", seconds: theirs } };
    }),
  );
}
