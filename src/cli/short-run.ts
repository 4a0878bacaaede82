import { setFlagsFromString } from "node:v8";

/** Node 20's. Later ones have a quick compiler for lukewarm code, and other names for these settings. */
const MEASURED_V8 = "11.3.";

const SETTINGS = [
  // Optimise only what has run about eight times as long as V8 would wait for, and inline less into it.
  "--interrupt-budget=500000",
  "--wasm-tiering-budget=20000000",
  "--max-inlined-bytecode-size-cumulative=100",
  // The heap starts small, and holds little but code: collecting it early frees nothing.
  "--heap-growing-percent=400",
];

/** For a process that ends within seconds, where V8 would compile for longer than it saves. No result changes. */
export function tuneForShortRun(): void {
  if (!process.versions.v8.startsWith(MEASURED_V8)) return;
  for (const setting of SETTINGS) setFlagsFromString(setting);
}
