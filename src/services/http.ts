import { z } from "zod";
import { InputError, messageOf } from "../errors.ts";
import { VERSION } from "../installation.ts";
import { RefusalError, ServiceError, UnreachableError, withRetries } from "./failures.ts";
import type { RequestOptions } from "./options.ts";
import { fetchThrough, type HttpProxy, proxyFor } from "./proxy.ts";

const DEFAULT_TIMEOUT_SECONDS = 30;
const MOST_REDIRECTS = 10;
const QUOTED_CHARACTERS = 200;
const REDIRECTS = [301, 302, 303, 307, 308];
/** With 5xx, what GWOSC's own client tries again on. It meets 307 without a Location. */
const PASSING = [307, 408, 413, 429];
const CONNECTION_FAULTS =
  /ECONNREFUSED|ENOTFOUND|EAI_AGAIN|UNREACH|ENETDOWN|ETIMEDOUT|CONNECT_TIMEOUT|CERT|TLS|SSL|SIGNATURE|proxy answered/;

export interface HttpRequest {
  url: URL;
  method?: "POST" | "PUT";
  headers?: Record<string, string>;
  body?: FormData;
  /** Sent only to `origin`, wherever links and redirects lead. */
  bearer?: { origin: string; token: string };
}

export interface HttpAnswer {
  status: number;
  headers: Headers;
  chunks: AsyncIterable<Uint8Array>;
}

/** Losing a host that has answered before is an outage to sit out, not a wrong address. */
const originsReached = new Set<string>();

/** Retry-After holds either seconds or a date (RFC 9110, 10.2.3). */
export function retryAfterSeconds(header: string | null, nowMs: number): number | undefined {
  if (header === null) return undefined;
  if (/^\s*\d+(\.\d+)?\s*$/.test(header)) return Number(header);
  const dateMs = /GMT\s*$/.test(header) ? Date.parse(header) : Number.NaN;
  return Number.isNaN(dateMs) ? undefined : Math.max(0, (dateMs - nowMs) / 1000);
}

/** `fetch` says only "fetch failed": the reason is the innermost cause. */
function reasonOf(error: unknown): string {
  const { cause, code } = error as NodeJS.ErrnoException;
  if (cause) return reasonOf(cause);
  const refusal = /^Proxy [\w ]+ \((\d+)\)/.exec(messageOf(error));
  return refusal ? `the proxy answered ${refusal[1]}` : code || messageOf(error);
}

function connectionFailure(error: unknown, url: URL, proxy: HttpProxy | undefined): Error {
  const reason = reasonOf(error);
  const route = proxy ? ` through ${proxy.url.origin}, which ${proxy.variable} names` : "";
  if (CONNECTION_FAULTS.test(reason) && !originsReached.has(url.origin)) {
    return new UnreachableError(`${url.origin} cannot be reached${route} (${reason}).`);
  }
  return new ServiceError(`The connection to ${url.origin} broke${route} (${reason}).`);
}

/** One request and its answer. The time limit is on each silence, so a slow download is not cut short. */
async function exchange(url: URL, request: HttpRequest, options: RequestOptions): Promise<HttpAnswer> {
  const timeoutSeconds = options.timeoutSeconds ?? DEFAULT_TIMEOUT_SECONDS;
  const { method, body, bearer } = request;
  // Without TLS a token goes only to loopback, and a proxy could read it.
  const proxy = bearer && url.protocol === "http:" ? undefined : proxyFor(url);
  const controller = new AbortController();
  const abort = (): void => controller.abort();

  async function inTime<Result>(step: () => Promise<Result>): Promise<Result> {
    options.signal?.throwIfAborted();
    const timer = setTimeout(abort, timeoutSeconds * 1000);
    options.signal?.addEventListener("abort", abort);
    try {
      return await step();
    } catch (error) {
      options.signal?.throwIfAborted();
      if (controller.signal.aborted) throw new ServiceError(`${url.origin} was silent for ${timeoutSeconds} s.`);
      throw connectionFailure(error, url, proxy);
    } finally {
      clearTimeout(timer);
      options.signal?.removeEventListener("abort", abort);
    }
  }

  const headers = new Headers({ "user-agent": `chirpscan/${VERSION}`, ...request.headers });
  if (bearer?.origin === url.origin) headers.set("authorization", `Bearer ${bearer.token}`);
  const init: RequestInit = { method, body, headers, redirect: "manual", signal: controller.signal };
  const response = await inTime(() => (proxy ? fetchThrough(proxy, url, init) : fetch(url, init)));
  originsReached.add(url.origin);

  async function* chunks(): AsyncGenerator<Uint8Array> {
    const reader = response.body?.getReader();
    try {
      while (reader) {
        const { done, value } = await inTime(() => reader.read());
        if (done) return;
        yield value;
      }
    } finally {
      await reader?.cancel().catch(() => undefined);
    }
  }
  return { status: response.status, headers: response.headers, chunks: chunks() };
}

export async function bytesOf(answer: HttpAnswer): Promise<Buffer> {
  const chunks: Uint8Array[] = [];
  for await (const chunk of answer.chunks) chunks.push(chunk);
  return Buffer.concat(chunks);
}

/** The start of a server's own explanation, on one line and without the token, which some servers repeat. */
function explanation(text: string, request: HttpRequest): string {
  if (/^\s*(<|$)/.test(text)) return "";
  const safe = request.bearer ? text.replaceAll(request.bearer.token, "[token]") : text;
  const line = safe.replace(/[\s\p{Cc}]+/gu, " ").trim();
  return `: ${line.slice(0, QUOTED_CHARACTERS)}`;
}

/** Makes one attempt, following redirects. Returns only an answer of status 2xx. */
export async function send(request: HttpRequest, options: RequestOptions): Promise<HttpAnswer> {
  let url = request.url;
  for (let redirects = 0; redirects <= MOST_REDIRECTS; redirects++) {
    const answer = await exchange(url, request, options);
    const { status, headers } = answer;
    if (status < 300) return answer;
    const text = (await bytesOf(answer)).toString();
    const location = headers.get("location");
    if (location !== null && REDIRECTS.includes(status) && URL.canParse(location, url)) {
      const target = new URL(location, url);
      if (request.method && (status < 307 || target.origin !== url.origin)) {
        throw new InputError(`${url} sends an upload on to ${target.origin}. Give the service's final address.`);
      }
      url = target;
      continue;
    }
    const message = `${url.origin}${url.pathname} answered ${status}${explanation(text, request)}.`;
    if (status < 500 && !PASSING.includes(status)) throw new RefusalError(message, status);
    throw new ServiceError(message, retryAfterSeconds(headers.get("retry-after"), Date.now()));
  }
  throw new InputError(`${request.url} redirects in a circle. Check the service's address.`);
}

/** Makes one attempt at a JSON answer of a known shape. */
export async function sendForJson<Value>(
  request: HttpRequest,
  schema: z.ZodType<Value>,
  options: RequestOptions,
): Promise<Value> {
  const answer = await send({ ...request, headers: { accept: "application/json" } }, options);
  const text = (await bytesOf(answer)).toString();
  const where = `${request.url.origin}${request.url.pathname}`;
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch {
    throw new ServiceError(`${where} sent ${text.trim() ? "a page that is not JSON" : "an empty page"}.`);
  }
  const parsed = schema.safeParse(value);
  if (parsed.success) return parsed.data;
  const [{ path, message }] = parsed.error.issues;
  throw new ServiceError(`${where} sent an unexpected answer (${z.core.toDotPath(path) || "top level"}: ${message}).`);
}

export function getJson<Value>(url: URL, schema: z.ZodType<Value>, options: RequestOptions): Promise<Value> {
  return withRetries(options, () => sendForJson({ url }, schema, options));
}
