// The whole follow-up command from a cold start, and the cost of more detectors.
import { execFileSync, spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { followUp } from "../src/follow-up/follow-up.ts";
import type { PresetName } from "../src/follow-up/input.ts";
import { PACKAGE_ROOT } from "../src/installation.ts";
import { median } from "../src/numerics/arrays.ts";
import { type BenchRow, warmCpuSeconds, withScratchFolder } from "./harness.ts";
import { BINARIES, benchCandidate, saveCandidate } from "./signals.ts";

const RUNS = 5;
/** V8 compiles on other threads, so a process that is not held to one core gets help from the rest. */
const ON_ONE_CORE = ["taskset", "--cpu-list", "0"];
const CAN_PIN = spawnSync(ON_ONE_CORE[0], [...ON_ONE_CORE.slice(1), "true"]).status === 0;
const PRESETS: PresetName[] = ["paper", "coherent"];
/** Loaded before the command, this prints its peak memory in kilobytes as its last line. */
const MEMORY_PROBE = 'data:text/javascript,process.on("exit",()=>console.log(process.resourceUsage().maxRSS))';

type ColdRun = Record<"seconds" | "megabytes" | "cpuSeconds", number>;

function coldRuns([program, ...words]: string[], folder: string): ColdRun[] {
  return Array.from({ length: RUNS }, () => {
    const before = performance.now();
    const output = execFileSync(program, words, { encoding: "utf8", stdio: "pipe" });
    return {
      seconds: (performance.now() - before) / 1000,
      megabytes: Number(output.trimEnd().split("\n").at(-1)) / 1024,
      cpuSeconds: JSON.parse(readFileSync(join(folder, "out/summary.json"), "utf8")).cpu_seconds,
    };
  });
}

async function coldRow(masses: [number, number], preset: PresetName, folder: string): Promise<BenchRow> {
  const { time, detectors } = await saveCandidate(folder, benchCandidate(masses));
  const command = [
    ...[
      process.execPath,
      "--import",
      MEMORY_PROBE,
      join(PACKAGE_ROOT, "dist/cli/main.js"),
      "follow-up",
      "--preset",
      preset,
    ],
    ...detectors.flatMap(({ name, strain, psd }) => ["--strain", strain, "--psd", `${name}=${psd}`]),
    ...["--time", `${time}`, "--mass1", `${masses[0]}`, "--mass2", `${masses[1]}`, "--out", join(folder, "out")],
  ];
  const free = coldRuns(command, folder);
  const runs = CAN_PIN ? coldRuns([...ON_ONE_CORE, ...command], folder) : free;
  const middle = (of: ColdRun[], key: keyof ColdRun): number => median(of.map((run) => run[key]));
  const note =
    `wall time ${CAN_PIN ? "on one core" : "on all cores"}; on all ${middle(free, "seconds").toFixed(2)}; ` +
    `cpu_seconds ${middle(runs, "cpuSeconds").toFixed(2)}; ` +
    `peak memory ${Math.max(...runs.map((run) => run.megabytes)).toFixed(0)} MB`;
  return { task: `cold command, ${preset}, ${masses.join(" + ")}`, seconds: middle(runs, "seconds"), note };
}

export async function measure(): Promise<BenchRow[]> {
  const rows: BenchRow[] = [];
  for (const preset of PRESETS) {
    for (const masses of BINARIES.slice(0, 3))
      rows.push(await withScratchFolder((folder) => coldRow(masses, preset, folder)));
  }
  for (const preset of PRESETS) {
    for (const count of [1, 3, 5]) {
      const candidate = benchCandidate(BINARIES[2], count);
      const seconds = warmCpuSeconds(() => followUp(candidate, { preset }), 3);
      rows.push({ task: `${preset}, 35 + 30, ${count} detector${count > 1 ? "s" : ""}`, seconds });
    }
  }
  return rows;
}
