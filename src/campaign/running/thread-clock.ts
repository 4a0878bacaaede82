import { existsSync, readFileSync } from "node:fs";

/** Its first field is the nanoseconds for which the reading thread has run. */
const SCHEDULER_STATISTICS = "/proc/thread-self/schedstat";
const hasStatistics = existsSync(SCHEDULER_STATISTICS);

/** This thread's CPU time, which Node 20 does not give. Outside Linux, the wall clock stands in. */
function threadCpuSeconds(): number {
  if (!hasStatistics) return performance.now() / 1000;
  return Number.parseInt(readFileSync(SCHEDULER_STATISTICS, "latin1"), 10) / 1e9;
}

/** A result and its CPU seconds. The figure that a stage gives itself is the whole process's, all threads included. */
export function withThreadCpu<Result>(work: () => Result): [Result, number] {
  const before = threadCpuSeconds();
  return [work(), threadCpuSeconds() - before];
}
