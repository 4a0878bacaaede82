#!/usr/bin/env node
import { Command, CommanderError } from "commander";
import { InputError, messageOf } from "../../../src/errors.ts";
import { VERSION } from "../../../src/installation.ts";
import { ServiceError } from "../../../src/services/failures.ts";

const EXIT_REFUSED = 2;
const EXIT_FAILED = 1;

/** Each adds the command of its name, and loads heavy modules only when that command runs. */
const COMMANDS: Record<string, () => Promise<{ register(program: Command): void }>> = {
  campaign: () => import("./commands/campaign.ts"),
  "follow-up": () => import("./commands/follow-up.ts"),
  simulate: () => import("./commands/simulate.ts"),
  skymap: () => import("./commands/skymap.ts"),
  watch: () => import("./commands/watch.ts"),
  waveform: () => import("./commands/waveform.ts"),
  worker: () => import("./commands/worker.ts"),
};

async function buildProgram(wanted: string): Promise<Command> {
  const program = new Command("chirpscan")
    .description("Follow up gravitational-wave candidates: what merged, and where.")
    .version(VERSION)
    .showHelpAfterError("Add --help for the flags and an example.")
    .exitOverride();
  const needed = Object.hasOwn(COMMANDS, wanted) ? [COMMANDS[wanted]] : Object.values(COMMANDS);
  for (const load of needed) (await load()).register(program);
  return program;
}

function isSystemError(error: unknown): boolean {
  return error instanceof Error && "syscall" in error;
}

function exitStatusFor(error: unknown): number {
  // Commander has printed its own message already.
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : EXIT_REFUSED;
  // A stack trace helps with a fault of ours, but not with bad input, a server that is down or a full disk.
  const isExplained = error instanceof InputError || error instanceof ServiceError || isSystemError(error);
  console.error(isExplained ? `chirpscan: ${messageOf(error)}` : error);
  return error instanceof InputError ? EXIT_REFUSED : EXIT_FAILED;
}

// A reader such as `head` may close the pipe early.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code !== "EPIPE") throw error;
});

try {
  const program = await buildProgram(process.argv[2] ?? "");
  await program.parseAsync();
} catch (error) {
  process.exitCode = exitStatusFor(error);
}
