// The order in which tasks get a worker's threads. They wait here and not in the pool, so that one can be withdrawn
// before it starts, and one can have the whole process to itself.

/** The number of a thread, or all of them. */
export type Need = number | "all";

interface Turn {
  need: Need;
  begin(): void;
}

export class Turns {
  private readonly waiting = new Set<Turn>();
  private readonly inUse = new Set<Need>();

  /** Resolves with the function that ends the turn, or with nothing if `withdrawn` aborts before it begins. */
  take(need: Need, withdrawn?: AbortSignal): Promise<(() => void) | undefined> {
    return new Promise((resolve) => {
      const end = (): void => {
        this.inUse.delete(need);
        this.admit();
      };
      const turn: Turn = { need, begin: () => resolve(end) };
      withdrawn?.addEventListener("abort", () => {
        if (this.waiting.delete(turn)) resolve(undefined);
      });
      if (withdrawn?.aborted) return resolve(undefined);
      this.waiting.add(turn);
      this.admit();
    });
  }

  /** Nobody overtakes a task that needs all threads, or it would never find them all free. */
  private admit(): void {
    for (const turn of this.waiting) {
      if (this.inUse.has("all") || (turn.need === "all" && this.inUse.size > 0)) return;
      if (this.inUse.has(turn.need)) continue;
      this.waiting.delete(turn);
      this.inUse.add(turn.need);
      turn.begin();
    }
  }
}
