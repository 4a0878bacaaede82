import { Piscina } from "piscina";
import { tuneForManyCandidates } from "../engine-settings.ts";
import { InputError } from "../errors.ts";
import { compiledModule } from "../installation.ts";
import type { Answer, Call } from "./pool-thread.ts";
import { keepRecent } from "./recent.ts";

/** Keys that nobody released, as when their workflow moved to another worker, are forgotten beyond this many. */
const KEYS_PER_THREAD = 4;

interface Thread {
  piscina: Piscina;
  pendingTasks: number;
}

export interface TaskOptions {
  /** Tasks with one key go to one thread, which can therefore keep what they share. */
  key?: string;
  /** Aborting a running task ends its thread, and a fresh one takes its place. */
  signal?: AbortSignal;
}

/**
 * Compute threads that each run one task at a time, so that the main thread stays free to talk to Temporal.
 * `Tasks` is the type of the module that they load, whose exports are async functions of plain data.
 */
export class ThreadPool<Tasks extends object> {
  private readonly threads: Thread[];
  private readonly threadOfKey = new Map<string, Thread>();
  private closing?: Promise<unknown>;

  constructor(
    module: URL,
    readonly size: number,
  ) {
    tuneForManyCandidates();
    const filename = compiledModule("src/durable/pool-thread").href;
    this.threads = Array.from({ length: size }, () => ({
      piscina: new Piscina({ filename, workerData: module.href, minThreads: 1, maxThreads: 1, recordTiming: false }),
      pendingTasks: 0,
    }));
  }

  /** The module's functions, each of which runs in a thread: `pool.tasks({ key }).runStep(theCase, step)`. */
  tasks(options: TaskOptions = {}): Tasks {
    const inThread =
      (name: string) =>
      (...args: unknown[]) =>
        this.run({ name, args }, options);
    return new Proxy({} as Tasks, { get: (_, name) => inThread(String(name)) });
  }

  /** Of the thread that gets the tasks with this key. */
  threadNumber(key: string): number {
    return this.threads.indexOf(this.threadFor(key));
  }

  /** Says that no more tasks with this key will come. */
  release(key: string): void {
    this.threadOfKey.delete(key);
  }

  get isClosed(): boolean {
    return this.closing !== undefined;
  }

  requireOpen(): void {
    if (this.isClosed) throw new Error("The thread pool is closed.");
  }

  /** Ends the threads at once: their tasks fail. */
  async close(): Promise<void> {
    this.closing ??= Promise.all(this.threads.map((thread) => thread.piscina.destroy()));
    await this.closing;
  }

  private async run(call: Call, { key, signal }: TaskOptions): Promise<unknown> {
    this.requireOpen();
    const thread = key === undefined ? this.idlestThread() : this.threadFor(key);
    thread.pendingTasks++;
    try {
      const answer: Answer = await thread.piscina.run(call, { signal });
      if ("refusal" in answer) throw new InputError(answer.refusal);
      return answer.result;
    } finally {
      thread.pendingTasks--;
    }
  }

  private threadFor(key: string): Thread {
    const thread = this.threadOfKey.get(key) ?? this.idlestThread();
    keepRecent(this.threadOfKey, key, thread, KEYS_PER_THREAD * this.threads.length);
    return thread;
  }

  /** A key between two of its tasks is load too. */
  private idlestThread(): Thread {
    const owners = [...this.threadOfKey.values()];
    const load = (thread: Thread): number => thread.pendingTasks + owners.filter((owner) => owner === thread).length;
    return this.threads.reduce((best, thread) => (load(thread) < load(best) ? thread : best));
  }
}
