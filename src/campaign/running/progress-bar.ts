// How far a campaign is, in words and as a bar.
import type { Progress } from "../store/progress.ts";

const BAR_WIDTH = 20;
/** In a pipe or a log, a line this often at most. */
const LOG_SECONDS = 10;

function describeDuration(seconds: number): string {
  if (seconds < 90) return `${Math.round(seconds)} s`;
  return seconds < 90 * 60 ? `${Math.round(seconds / 60)} min` : `${(seconds / 3600).toFixed(1)} h`;
}

export function describeProgress({ cases, done, failed, cases_per_second, seconds_left }: Progress): string {
  const parts = [`${done}/${cases} cases done`, `${failed} failed`];
  if (cases_per_second !== null) parts.push(`${Number(cases_per_second.toPrecision(2))} cases/s`);
  if (seconds_left) parts.push(`${describeDuration(seconds_left)} left`);
  return parts.join(", ");
}

const isTerminal = process.stderr.isTTY && process.env.TERM !== "dumb";

/** A line on stderr, in the place of the bar, which then goes on below it. */
export function sayAboveProgress(message: string): void {
  console.error(isTerminal ? `\r\x1b[K${message}` : message);
}

/** On stderr: a bar that redraws itself on a terminal, and occasional plain lines anywhere else. No colours. */
export class ProgressDisplay {
  private lastLoggedAt = Number.NEGATIVE_INFINITY;
  private lastLoggedDone = -1;

  show(progress: Progress): void {
    if (isTerminal) this.draw(progress);
    else if (progress.done === progress.cases || performance.now() - this.lastLoggedAt > 1000 * LOG_SECONDS) {
      this.log(progress);
    }
  }

  finish(progress: Progress): void {
    if (isTerminal) {
      this.draw(progress);
      process.stderr.write("\n");
    } else this.log(progress);
  }

  private draw(progress: Progress): void {
    const bar = "#".repeat(Math.floor((BAR_WIDTH * progress.done) / progress.cases)).padEnd(BAR_WIDTH, "-");
    const line = `[${bar}] ${describeProgress(progress)}`;
    process.stderr.write(`\r${line.slice(0, (process.stderr.columns || 80) - 1)}\x1b[K`);
  }

  private log(progress: Progress): void {
    if (progress.done === this.lastLoggedDone) return;
    this.lastLoggedAt = performance.now();
    this.lastLoggedDone = progress.done;
    console.error(describeProgress(progress));
  }
}
