// A follow-up from a good trigger, beside that of another build of chirpscan, whose folder CHIRPSCAN_OTHER_BUILD names.
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { followUp, type Settings } from "../src/index.ts";
import { median } from "../src/numerics/arrays.ts";
import { type BenchRow, cpuSecondsOf } from "./harness.ts";
import { BINARIES, benchCandidate } from "./signals.ts";

const WARMING_RUNS = 2;
const RUNS = { paper: 9, coherent: 5 } as const;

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
        return [followUp, other.followUp].map((work) => {
          const copy = structuredClone(candidate);
          return cpuSecondsOf(() => work(copy, settings));
        });
      }).slice(WARMING_RUNS);
      const [seconds, theirs] = [0, 1].map((side) => median(pairs.map((pair) => pair[side])));
      return { task: `${preset}, ${masses.join(" + ")}`, seconds, peer: { name: "the other build", seconds: theirs } };
    }),
  );
}
