// How every activity behaves towards Temporal.
import { Context } from "@temporalio/activity";
import { ApplicationFailure } from "@temporalio/common";
import { InputError } from "../src/errors.ts";

const HEARTBEAT_SECONDS = 2;

/** Bad input stays bad however often we try. */
export function finalIfRefused(error: unknown): unknown {
  return error instanceof InputError ? ApplicationFailure.nonRetryable(error.message, error.name) : error;
}

export async function withoutRetryingRefusals<Result>(work: Promise<Result>): Promise<Result> {
  try {
    return await work;
  } catch (error) {
    throw finalIfRefused(error);
  }
}

export async function whileHeartbeating<Result>(work: Promise<Result>): Promise<Result> {
  const context = Context.current();
  const heartbeat = setInterval(() => context.heartbeat(), 1000 * HEARTBEAT_SECONDS);
  return work.finally(() => clearInterval(heartbeat));
}
