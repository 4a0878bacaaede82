// Where a process's CPU time goes, thread by thread. It reads /proc, so elsewhere than on Linux it finds nothing.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { sum } from "../../src/numerics/arrays.ts";

/** Node starts these in order: the main thread, a timer, and V8's pool, which compiles and collects garbage. */
const V8_POOL = { first: 2, end: 6 };

export class ThreadTimes {
  private readonly secondsOfThread = new Map<number, number>();

  /** Call it often: a thread's time is lost when it ends. */
  sample(pid: number): void {
    const folder = `/proc/${pid}/task`;
    try {
      for (const thread of existsSync(folder) ? readdirSync(folder) : []) {
        const nanoseconds = Number(readFileSync(`${folder}/${thread}/schedstat`, "utf8").split(" ")[0]);
        this.secondsOfThread.set(Number(thread), nanoseconds / 1e9);
      }
    } catch (error) {
      // A thread ended while we read.
      if (!["ENOENT", "ESRCH"].includes((error as NodeJS.ErrnoException).code ?? "")) throw error;
    }
  }

  /** The threads that compute cases are by far the busiest. */
  computeSeconds(workers: number): number {
    return sum([...this.secondsOfThread.values()].sort((first, second) => second - first).slice(0, workers));
  }

  v8Seconds(): number {
    return sum([...this.secondsOfThread.values()].slice(V8_POOL.first, V8_POOL.end));
  }
}
