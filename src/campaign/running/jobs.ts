// The work under way in one worker. A local activity is meant to last seconds, and a stage may last hours. So an
// activity only starts a job, or finds it running, and waits a little for it; its lane asks again until the job is done.
import { setTimeout as sleep } from "node:timers/promises";
import { describeHolder, type Holder } from "../../durable/claim.ts";
import type { ThreadPool } from "../../durable/thread-pool.ts";
import { InputError, messageOf } from "../../errors.ts";
import type { TaskClaims } from "../store/task-claims.ts";
import type { NotYet } from "./payloads.ts";
import type * as CampaignThread from "./thread.ts";
import { Turns } from "./turns.ts";

export type CampaignPool = ThreadPool<typeof CampaignThread>;
export type Work<Result> = (thread: typeof CampaignThread) => Promise<Result>;

export interface JobLimits {
  /** How long one look at a job waits for its end. */
  lookSeconds: number;
  /** For all of a job's attempts. It ends a hang, and keeps a lane's history under Temporal's 10,240 events. */
  longestSeconds: number;
}

const USUAL_LIMITS: JobLimits = { lookSeconds: 10, longestSeconds: 4 * 3600 };
const SECONDS_BEFORE_RETRIES = [1, 4];
const MOST_DEATHS = 3;
const FAILURE_KEPT_SECONDS = 120;
const CLAIM_POLL_SECONDS = 0.5;

const WAITING: NotYet = { notYet: "waiting" };
const RUNNING: NotYet = { notYet: "running" };

export interface Task<Result> {
  /** Tasks with one key go to one thread. */
  key: string;
  /** Tells the tasks of a key apart, also in messages. */
  name: string;
  /** Those of a case have them. */
  claims?: TaskClaims;
  work: Work<Result>;
}

/** The job has had all its attempts. */
export class JobFailed extends Error {}

export class WorkersDied extends Error {
  constructor(task: string, dead: Holder[]) {
    super(
      `${dead.length} workers died in its step ${task} (${dead.map(describeHolder).join(", ")}), the last with no ` +
        'other case under way. If memory ran out, give the workers more, and "campaign resume".',
    );
  }
}

export class Jobs {
  private readonly running = new Map<string, Promise<unknown>>();
  private readonly turns = new Turns();
  private readonly limits: JobLimits;

  constructor(
    private readonly pool: CampaignPool,
    limits: Partial<JobLimits> = {},
  ) {
    this.limits = { ...USUAL_LIMITS, ...limits };
  }

  /** The task's result, if it comes within one look. A task that has not started by then is withdrawn. */
  async look<Result>(task: Task<Result>): Promise<Result | NotYet> {
    const id = `${task.key} ${task.name}`;
    const timeUp = new AbortController();
    const timer = setTimeout(() => timeUp.abort(), 1000 * this.limits.lookSeconds);
    const stillRunning = new Promise<NotYet>((resolve) => {
      timeUp.signal.addEventListener("abort", () => resolve(RUNNING));
    });
    try {
      const known = this.running.get(id) as Promise<Result | NotYet> | undefined;
      const started = known ? { job: known } : await this.start(task, timeUp.signal);
      if (!started) {
        // Another thread may be free by the next look.
        this.pool.release(task.key);
        return WAITING;
      }
      if (!known) this.keep(id, started.job);
      return await Promise.race([started.job, stillRunning]);
    } catch (error) {
      this.running.delete(id);
      throw error;
    } finally {
      clearTimeout(timer);
    }
  }

  /** A result is in its shard. A failure that falls between two looks is only here, and must wait for the next. */
  private keep(id: string, job: Promise<unknown>): void {
    this.running.set(id, job);
    const drop = (): void => {
      if (this.running.get(id) === job) this.running.delete(id);
    };
    job.then(drop, () => setTimeout(drop, 1000 * FAILURE_KEPT_SECONDS).unref());
  }

  /** Waits for another worker that has the task, as one does that was cut off from the server, and then for a thread. */
  private async start<Result>(
    task: Task<Result>,
    timeUp: AbortSignal,
  ): Promise<{ job: Promise<Result | NotYet> } | undefined> {
    while (!timeUp.aborted) {
      this.pool.requireOpen();
      const { dead = [], isTaken = false } = (await task.claims?.read()) ?? {};
      if (dead.length >= MOST_DEATHS) throw new WorkersDied(task.name, dead);
      if (isTaken) {
        await sleep(1000 * CLAIM_POLL_SECONDS);
        continue;
      }
      // A death counts against every task under way in that process. Only one that dies alone is surely the cause.
      if (dead.length === MOST_DEATHS - 1) {
        return { job: this.turns.take("all").then((endTurn) => this.run(task, dead.length).finally(endTurn)) };
      }
      const endTurn = await this.turns.take(this.pool.threadNumber(task.key), timeUp);
      return endTurn && { job: this.run(task, dead.length).finally(endTurn) };
    }
    return undefined;
  }

  private async run<Result>(task: Task<Result>, deaths: number): Promise<Result | NotYet> {
    const claim = task.claims?.take(deaths);
    if (task.claims && !claim) return WAITING;
    const overdue = new AbortController();
    const timer = setTimeout(() => overdue.abort(), 1000 * this.limits.longestSeconds);
    try {
      const result = await this.attempt(task, overdue.signal);
      task.claims?.forget(deaths);
      return result;
    } finally {
      clearTimeout(timer);
      claim?.release();
    }
  }

  /** The retries of a case's task are here, as Temporal counts each look as a first attempt. */
  private async attempt<Result>({ key, name, claims, work }: Task<Result>, overdue: AbortSignal): Promise<Result> {
    for (let failures = 0; ; failures++) {
      try {
        return await work(this.pool.tasks({ key, signal: overdue }));
      } catch (error) {
        if (!claims || error instanceof InputError || this.pool.isClosed) throw error;
        if (overdue.aborted) {
          const hours = Number((this.limits.longestSeconds / 3600).toPrecision(2));
          throw new JobFailed(`Its step ${name} did not end in ${hours} hours.`);
        }
        if (failures === SECONDS_BEFORE_RETRIES.length) throw new JobFailed(messageOf(error));
        await sleep(1000 * SECONDS_BEFORE_RETRIES[failures]);
      }
    }
  }
}
