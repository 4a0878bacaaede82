import { Piscina } from "piscina";
import { tuneForManyCandidates } from "../engine-settings.ts";
import { InputError } from "../errors.ts";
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

/** An error's class does not cross threads, so a thread's functions mark refusals with `markingRefusals`. */
const REFUSAL = "refused input";

/** Wraps a function that a thread's module exports, so that its InputErrors arrive as InputErrors. */
export function markingRefusals<Task, Result>(work: (task: Task) => Promise<Result>): (task: Task) => Promise<Result> {
  return (task) =>
    work(task).catch((error) => {
      throw error instanceof InputError ? new Error(error.message, { cause: REFUSAL }) : error;
    });
}

/** Compute threads that each run one task at a time, so that the main thread stays free to talk to Temporal. */
export class ThreadPool {
  private readonly threads: Thread[];
  private readonly threadOfKey = new Map<string, Thread>();
  private closing?: Promise<unknown>;

  constructor(
    module: URL,
    readonly size: number,
  ) {
    tuneForManyCandidates();
    this.threads = Array.from({ length: size }, () => ({
      piscina: new Piscina({ filename: module.href, minThreads: 1, maxThreads: 1, recordTiming: false }),
      pendingTasks: 0,
    }));
  }

  /** Calls the function that the module exports under `name`. */
  async run<Result>(name: string, task: unknown, { key, signal }: TaskOptions = {}): Promise<Result> {
    if (this.isClosed) throw new Error("The thread pool is closed.");
    const thread = key === undefined ? this.idlestThread() : this.threadFor(key);
    thread.pendingTasks++;
    try {
      return await thread.piscina.run(task, { name, signal });
    } catch (error) {
      throw error instanceof Error && error.cause === REFUSAL ? new InputError(error.message) : error;
    } finally {
      thread.pendingTasks--;
    }
  }

  /** Says that no more tasks with this key will come. */
  release(key: string): void {
    this.threadOfKey.delete(key);
  }

  get isClosed(): boolean {
    return this.closing !== undefined;
  }

  /** Ends the threads at once: their tasks fail. */
  async close(): Promise<void> {
    this.closing ??= Promise.all(this.threads.map((thread) => thread.piscina.destroy()));
    await this.closing;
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
