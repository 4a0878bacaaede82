// The ways in which a request fails, and what each means for trying again.
import { setTimeout as sleep } from "node:timers/promises";
import { InputError } from "../errors.ts";
import type { RequestOptions } from "./options.ts";

const ATTEMPTS = 5;
const DEFAULT_RETRY_SECONDS = 0.5;
/** A longer pause is left to the caller: a person at a terminal, or a workflow's durable timer. */
const LONGEST_PAUSE_SECONDS = 120;

/** A fault of the service or the connection that may pass. */
export class ServiceError extends Error {
  override readonly name = "ServiceError";
  readonly retryAfterSeconds: number | undefined;

  constructor(message: string, retryAfterSeconds?: number) {
    super(message);
    this.retryAfterSeconds = retryAfterSeconds;
  }
}

/** The service understood the request and turned it down. */
export class RefusalError extends InputError {
  readonly status: number;

  constructor(message: string, status: number) {
    super(message);
    this.status = status;
  }
}

/** The service does not know who is asking. A new token mends that, unlike a want of rights. */
export class TokenError extends RefusalError {}

/** The host has not answered this process even once: there is no network, or the address is wrong. */
export class UnreachableError extends InputError {}

export function isNotFound(error: unknown): boolean {
  return error instanceof RefusalError && error.status === 404;
}

/** Repeats `attempt` while it throws ServiceError. It calls `advanced` to say that a failure was not for nothing. */
export async function withRetries<Result>(
  options: RequestOptions,
  attempt: (advanced: () => void) => Promise<Result>,
): Promise<Result> {
  let failures = 0;
  const advanced = (): void => {
    failures = 0;
  };
  for (;;) {
    try {
      return await attempt(advanced);
    } catch (error) {
      if (!(error instanceof ServiceError)) throw error;
      const seconds = error.retryAfterSeconds ?? (options.retrySeconds ?? DEFAULT_RETRY_SECONDS) * 2 ** failures;
      failures++;
      if (failures === ATTEMPTS || seconds > LONGEST_PAUSE_SECONDS) {
        const when = error.retryAfterSeconds ? `in ${Math.ceil(error.retryAfterSeconds)} s, as it asks` : "later";
        throw new ServiceError(`${error.message} Try again ${when}.`, error.retryAfterSeconds);
      }
      options.onProgress?.(`${error.message} Trying again in ${Number(seconds.toPrecision(2))} s.`);
      await sleep(seconds * 1000, undefined, { signal: options.signal });
    }
  }
}
