// The proxy that the environment names for an address. The variables are read as curl reads them.
import { BlockList, isIP } from "node:net";
import type { ProxyAgent } from "undici";
import { InputError } from "../errors.ts";

export interface HttpProxy {
  /** It may hold a password: print only its `origin`. */
  url: URL;
  variable: string;
}

type Fetched = Pick<Response, "status" | "headers" | "body">;

const DEFAULT_PORTS: Record<string, string> = { "http:": "80", "https:": "443" };

const agents = new Map<string, ProxyAgent>();

/** The name in lower case wins. */
function variableOf(name: string, environment: NodeJS.ProcessEnv): string | undefined {
  return [name.toLowerCase(), name].find((variable) => environment[variable]?.trim());
}

function isInSubnet(host: string, subnet: string): boolean {
  const [address, bits] = subnet.split("/");
  const version = isIP(address);
  const mostBits = version === 4 ? 32 : 128;
  if (version === 0 || isIP(host) !== version || !/^\d+$/.test(bits) || Number(bits) > mostBits) return false;
  const family = version === 4 ? "ipv4" : "ipv6";
  const list = new BlockList();
  list.addSubnet(address, Number(bits), family);
  return list.check(host, family);
}

/** An entry of NO_PROXY is `*`, a subnet, or a host with all below it, and may end in a port. */
function exempts(entry: string, url: URL): boolean {
  const unbracketed = (text: string): string => text.replace(/^\[(.*)\]$/, "$1");
  const host = unbracketed(url.hostname);
  if (entry === "*") return true;
  if (entry.includes("/")) return isInSubnet(host, entry);
  const [, name = entry, port] = (isIP(entry) ? undefined : /^(.*):(\d+)$/.exec(entry)) ?? [];
  if (port !== undefined && port !== (url.port || DEFAULT_PORTS[url.protocol])) return false;
  const domain = unbracketed(name).replace(/^\*?\./, "");
  return host === domain || (!isIP(host) && host.endsWith(`.${domain}`));
}

export function proxyFor(url: URL, environment: NodeJS.ProcessEnv = process.env): HttpProxy | undefined {
  const variable = variableOf(url.protocol === "https:" ? "HTTPS_PROXY" : "HTTP_PROXY", environment);
  if (variable === undefined) return undefined;
  const exemptions = environment[variableOf("NO_PROXY", environment) ?? ""] ?? "";
  const entries = exemptions.toLowerCase().match(/[^\s,]+/g) ?? [];
  if (entries.some((entry) => exempts(entry, url))) return undefined;
  const text = String(environment[variable]).trim();
  const address = text.includes("://") ? text : `http://${text}`;
  if (URL.canParse(address) && /^https?:/i.test(address)) return { url: new URL(address), variable };
  throw new InputError(`${variable} is not the address of an HTTP proxy. Give it as http://HOST:PORT, or unset it.`);
}

/** As `fetch`, which in Node knows no proxies. The library is loaded only by those who have one. */
export async function fetchThrough(proxy: HttpProxy, url: URL, init: RequestInit): Promise<Fetched> {
  const undici = await import("undici");
  // Plain HTTP is passed on, not tunnelled: most proxies tunnel only to port 443.
  const dispatcher = agents.get(proxy.url.href) ?? new undici.ProxyAgent({ uri: proxy.url.href, proxyTunnel: false });
  agents.set(proxy.url.href, dispatcher);
  // The library does not know Node's own FormData and Headers, so it gets them as bytes and text.
  const request = new Request(url, init);
  const { method, redirect } = request;
  const body = init.body ? await request.arrayBuffer() : undefined;
  const headers = [...request.headers];
  const response = await undici.fetch(url, { method, redirect, body, headers, signal: init.signal, dispatcher });
  return response as Fetched;
}
