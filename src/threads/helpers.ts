// Threads that run a follow-up beside the calling one, to take parts of its long loops off it.

import { Worker } from "node:worker_threads";
import type { Candidate, Settings } from "../follow-up/input.ts";
import { compiledModule } from "../installation.ts";
import { linkThreads, ThreadTeam } from "./thread-team.ts";

export interface HelperTask {
  candidate: Candidate;
  settings: Settings;
  checkStability?: boolean;
}

export class Helpers {
  /** The calling thread's. It must run the same tasks with it, in the same order. */
  readonly team: ThreadTeam;
  private readonly workers: Worker[];

  /** The threads start at once, so that they load their code while the caller reads its files. */
  constructor(count: number) {
    const [own, ...others] = linkThreads(count + 1);
    this.team = new ThreadTeam(own);
    this.workers = others.map((link) => {
      const options = { workerData: link, transferList: link.ports };
      const worker = new Worker(compiledModule("src/threads/helper-thread"), options);
      worker.on("error", (error) => {
        // The caller meets the same faults in the input itself, and does the parts of a helper that is gone.
        if (error.name === "InputError") return;
        console.error(`warning: a helper thread failed, which costs only time: ${error.message}`);
      });
      worker.unref();
      return worker;
    });
  }

  begin(task: HelperTask): void {
    for (const worker of this.workers) worker.postMessage(task);
  }

  async dismiss(): Promise<void> {
    await Promise.all(this.workers.map((worker) => worker.terminate()));
  }
}
