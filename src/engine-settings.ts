// Settings of V8's compiler and collector, for our own processes and never the library's. They change no result.
import { setFlagsFromString } from "node:v8";

/** Node 20's. Later ones have a quick compiler for lukewarm code, and other names for some of these settings. */
const MEASURED_V8 = "11.3.";

/** Optimises only what has run about eight times as long as V8 would wait for. */
const PATIENT_COMPILER = ["--interrupt-budget=500000", "--max-bytecode-size-for-early-opt=0"];

function apply(settings: string[]): void {
  if (!process.versions.v8.startsWith(MEASURED_V8)) return;
  for (const setting of settings) setFlagsFromString(setting);
}

/** For a process that ends within seconds, where V8 would compile for longer than that saves, and collect in vain. */
export function tuneForOneCandidate(): void {
  apply([
    ...PATIENT_COMPILER,
    "--wasm-tiering-budget=20000000",
    "--max-inlined-bytecode-size-cumulative=100",
    "--heap-growing-percent=400",
  ]);
}

/**
 * For threads that start later. Their heaps are small and their strain is not, so V8 would make a full collection for
 * nearly every case, and after each one compile again all the closures that it had dropped.
 */
export function tuneForManyCandidates(): void {
  apply([...PATIENT_COMPILER, "--initial-old-space-size=96"]);
}
