// Requests to one GraceDB server, with the user's token.
import { z } from "zod";
import { InputError } from "../errors.ts";
import { findBearerToken } from "./bearer-token.ts";
import { RefusalError, ServiceError, TokenError, UnreachableError } from "./failures.ts";
import { bytesOf, type HttpRequest, send, sendForJson } from "./http.ts";
import { baseUrl, type RequestOptions } from "./options.ts";

const LOOPBACK = /^(localhost|127(\.\d+){3}|\[::1\])$/;

export const pageLinks = z.object({ next: z.url().nullish() }).optional();

/** The server knows who we are, and does not allow this. */
export function lacksRight(error: unknown): error is RefusalError {
  return error instanceof RefusalError && !(error instanceof TokenError) && error.status === 403;
}

export class GraceDbSession {
  /** The API's root. */
  readonly base: URL;
  readonly #options: RequestOptions;

  constructor(url: string, options: RequestOptions) {
    this.base = baseUrl(url, "--gracedb");
    this.#options = options;
    if (this.base.protocol !== "https:" && !LOOPBACK.test(this.base.hostname)) {
      throw new InputError(`--gracedb: ${url} would carry your token unencrypted. Use https://.`);
    }
  }

  async *pages<Page extends { links?: z.infer<typeof pageLinks> }>(
    first: URL,
    schema: z.ZodType<Page>,
  ): AsyncGenerator<Page> {
    for (let url: URL | undefined = first; url; ) {
      const page: Page = await this.json({ url }, schema);
      yield page;
      url = page.links?.next ? new URL(page.links.next) : undefined;
    }
  }

  json<Value>(request: HttpRequest, schema: z.ZodType<Value>): Promise<Value> {
    return this.#authorized(request, (signed) => sendForJson(signed, schema, this.#options));
  }

  bytes(request: HttpRequest): Promise<Buffer> {
    return this.#authorized(request, async (signed) => bytesOf(await send(signed, this.#options)));
  }

  async #authorized<Result>(request: HttpRequest, attempt: (signed: HttpRequest) => Promise<Result>): Promise<Result> {
    const { origin } = this.base;
    if (request.url.origin !== origin) {
      throw new InputError(
        `--gracedb: ${origin} links to ${request.url.origin}. If that is GraceDB, give its address.`,
      );
    }
    const token = await findBearerToken();
    try {
      return await attempt({ ...request, bearer: token === undefined ? undefined : { origin, token } });
    } catch (error) {
      // A service that starts during an outage must outlast it.
      if (error instanceof UnreachableError) throw new ServiceError(error.message);
      if (!(error instanceof RefusalError && [401, 403].includes(error.status))) throw error;
      if (error.status === 403 && token && request.url !== this.base) {
        // A bad token may get 403 as well, but then it gets it at the root too.
        await this.bytes({ url: this.base });
        throw error;
      }
      const remedy = token ? "Renew your token, and check its rights." : "Set BEARER_TOKEN_FILE to a token's file.";
      throw new TokenError(`${error.message} ${remedy}`, error.status);
    }
  }
}
