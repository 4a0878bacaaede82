import { readFileSync } from "node:fs";
import { afterEach, describe, expect, test, vi } from "vitest";
import { z } from "zod";
import { InputError } from "../../src/errors.ts";
import { GraceDb } from "../../src/services/gracedb.ts";
import { bytesOf, getJson, send } from "../../src/services/http.ts";
import { proxyFor } from "../../src/services/proxy.ts";
import { eventsWithRealStrain } from "../support/catalogue.mjs";
import { chirpscan, scratchFolder } from "../support/command.ts";
import { startGraceDb } from "../support/gracedb-server.mjs";
import { startGwosc } from "../support/gwosc-server.mjs";
import { closedAddress, json, startLoopback } from "../support/loopback.mjs";
import { loopbackCertificate, startProxy } from "../support/proxy-server.mjs";
import { describeWithData, sharedPath } from "../support/shared-data.ts";

const servers = [];
async function kept(starting) {
  servers.push(await starting);
  return servers.at(-1);
}
afterEach(() => {
  vi.unstubAllEnvs();
  for (const server of servers.splice(0)) server.close();
});

describe("the choice of a proxy, which makes no request", () => {
  const PROXY = "http://127.0.0.1:3128";

  test.each([
    ["", true],
    ["*", false],
    ["data.example.org", false],
    ["other.test, EXAMPLE.org", false],
    [".example.org", false],
    ["*.example.org", false],
    ["ample.org", true],
    ["example.org:443", false],
    ["example.org:8443", true],
    ["10.0.0.0/8,::1,nonsense/99", true],
  ])("with NO_PROXY=%j, data.example.org is proxied: %s", (NO_PROXY, proxied) => {
    const proxy = proxyFor(new URL("https://data.example.org/api"), { HTTPS_PROXY: PROXY, NO_PROXY });
    expect(proxy?.url.origin).toBe(proxied ? PROXY : undefined);
  });

  test.each([
    ["127.0.0.5", "127.0.0.0/8", false],
    ["127.0.0.5", "127.0.1.0/24", true],
    ["127.0.0.5", "0.5", true],
    ["[::1]", "::1", false],
    ["[::1]:81", "[::1]:81", false],
  ])("the address %s with no_proxy=%s is proxied: %s", (host, no_proxy, proxied) => {
    expect(proxyFor(new URL(`https://${host}`), { HTTPS_PROXY: PROXY, no_proxy }) !== undefined).toBe(proxied);
  });

  test("each scheme has its variable, lower case wins, and a bare HOST:PORT is HTTP", () => {
    const environment = { HTTPS_PROXY: "http://127.0.0.1:1", https_proxy: "127.0.0.1:2" };
    expect(proxyFor(new URL("https://example.org"), environment).url.origin).toBe("http://127.0.0.1:2");
    expect(proxyFor(new URL("http://example.org"), environment)).toBeUndefined();
  });

  test("one that is not HTTP is refused, without its password", () => {
    const choose = () => proxyFor(new URL("https://example.org"), { HTTPS_PROXY: "socks5://me:secret@127.0.0.1:1" });
    expect(choose).toThrow(InputError);
    expect(choose).toThrow(/^HTTPS_PROXY is not the address of an HTTP proxy(?!.*secret)/);
  });
});

describe("plain HTTP through a proxy", () => {
  function useProxy(url) {
    vi.stubEnv("http_proxy", url);
    vi.stubEnv("no_proxy", "nothing.invalid");
  }

  test("a form arrives whole", async () => {
    const [proxy, server] = [await kept(startProxy()), await kept(startLoopback(({ body }) => ({ body })))];
    useProxy(proxy.url);
    const body = new FormData();
    body.append("upload", new Blob(["contents"]), "name.txt");
    const echo = await bytesOf(await send({ url: new URL(server.url), method: "POST", body }, {}));
    const headers = { "content-type": server.requests[0].headers["content-type"] };
    expect(await (await new Response(echo, { headers }).formData()).get("upload").text()).toBe("contents");
    expect(proxy.requests).toMatchObject([{ method: "POST", url: `${server.url}/` }]);
  });

  test("a token never passes it unencrypted", async () => {
    const [proxy, server] = [await kept(startProxy()), await kept(startGraceDb("token"))];
    useProxy(proxy.url);
    vi.stubEnv("SCITOKEN", "token");
    await new GraceDb({ url: server.apiUrl, group: "Test", pipeline: "pycbc", search: "AllSky" }).connect();
    expect([proxy.requests.length, server.requests.length]).toEqual([0, 1]);
  });

  test("one that is down is named as the cause", async () => {
    const server = await kept(startLoopback(() => json({})));
    const down = await closedAddress();
    useProxy(down);
    await expect(getJson(new URL(server.url), z.object({}), {})).rejects.toThrow(
      `cannot be reached through ${down}, which http_proxy names (ECONNREFUSED)`,
    );
    expect(server.requests).toEqual([]);
  });
});

describeWithData("follow-up --event over HTTPS", () => {
  async function run(login, environment) {
    const tls = loopbackCertificate(scratchFolder());
    const gwosc = await kept(startGwosc({ events: eventsWithRealStrain(sharedPath()), tls }));
    const proxy = await kept(startProxy("me:pass word"));
    const out = scratchFolder();
    const result = await chirpscan(["follow-up", "--event", "GW150914", "--preset", "paper", "--out", out], {
      GWOSC_SERVER_URL: gwosc.url,
      CHIRPSCAN_CACHE: scratchFolder(),
      NODE_EXTRA_CA_CERTS: tls.path,
      HTTPS_PROXY: proxy.url.replace("//", `//${login}@`),
      https_proxy: undefined,
      no_proxy: undefined,
      NO_PROXY: undefined,
      ...environment,
    });
    return { ...result, gwosc, proxy, out };
  }

  test("HTTPS_PROXY tunnels it, with the login in its address", async () => {
    const { status, stderr, gwosc, proxy, out } = await run("me:pass%20word");
    expect(status, stderr).toBe(0);
    const routes = new Set(proxy.requests.map(({ method, url }) => `${method} ${url}`));
    expect([...routes]).toEqual([`CONNECT ${new URL(gwosc.url).host}`]);
    expect(gwosc.requests.filter(({ headers }) => headers["proxy-authorization"])).toEqual([]);
    expect(JSON.parse(readFileSync(`${out}/summary.json`)).iterations.at(-1).network_snr).toBeGreaterThan(23);
  });

  test("a refused login ends it at once, unprinted, with no way round the proxy", async () => {
    const { status, stderr, gwosc } = await run("me:wrong-secret");
    expect(status).toBe(2);
    expect(stderr).toMatch(/through http:\/\/127.0.0.1:\d+, which HTTPS_PROXY names \(the proxy answered 407\)/);
    expect(stderr).not.toContain("wrong-secret");
    expect(gwosc.requests).toEqual([]);
  });

  test("NO_PROXY goes round it", async () => {
    const { status, stderr, proxy } = await run("me:wrong-secret", { NO_PROXY: "localhost,127.0.0.1" });
    expect(status, stderr).toBe(0);
    expect(proxy.requests).toEqual([]);
  });
});
