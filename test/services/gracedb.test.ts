import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterEach, beforeEach, describe, expect, test, vi } from "vitest";
import { findBearerToken } from "../../src/services/bearer-token.ts";
import { ServiceError, TokenError } from "../../src/services/failures.ts";
import { GraceDb } from "../../src/services/gracedb.ts";
import { lacksRight } from "../../src/services/gracedb-session.ts";
import { scratchFolder } from "../support/command.ts";
import { essenceOf, startGraceDb } from "../support/gracedb-server.mjs";
import { closedAddress, json, startLoopback } from "../support/loopback.mjs";

const reference = (name) => JSON.parse(readFileSync(`test/reference/services/${name}.json`, "utf8"));
const session = reference("gracedb-session");
const coinc = { name: "coinc.xml", contents: Buffer.from(session.coinc) };
const logs = session.logs.map(({ comment, tags, name, contents }) => ({
  comment,
  tags,
  file: { name, contents: Buffer.from(contents) },
}));

let server: Awaited<ReturnType<typeof startGraceDb>>;
const client = (changes = {}) =>
  new GraceDb({ url: server.apiUrl, group: "Test", pipeline: "pycbc", search: "AllSky", ...changes });

beforeEach(async () => {
  vi.stubEnv("SCITOKEN", session.token);
  server = await startGraceDb(session.token);
});
afterEach(() => server.close());

describe("the GraceDB client", () => {
  test("its requests are those of ligo-gracedb, field by field", async () => {
    const gracedb = client();
    const graceid = await gracedb.createEvent(coinc, ["SNR_OPTIMIZED"]);
    for (const entry of logs) await gracedb.writeLog(graceid, entry);
    await gracedb.addLabel(graceid, "SKYMAP_READY");
    expect(await gracedb.findEvent(coinc, 1126259462.4)).toBe(graceid);
    expect(await gracedb.hasLog(graceid, logs[0])).toBe(true);
    expect(await gracedb.readEvent(graceid)).toMatchObject({ pipeline: "pycbc", gpstime: 1126259462 });
    expect(await gracedb.fileNames(graceid)).toContain("p_astro.json");
    expect(await Promise.all(server.requests.map(essenceOf))).toEqual(reference("gracedb-requests").requests);
  });

  test("an event is recognised by its file, and a log entry by its text, on any page", async () => {
    const gracedb = client();
    const files = [1, 2, 3, 4].map((number) => ({ ...coinc, contents: Buffer.from(`${session.coinc}${number}`) }));
    for (const file of files.slice(0, 3)) await gracedb.createEvent(file, []);
    expect(await gracedb.findEvent(files[2], 1126259462.4)).toBe("T1002");
    expect(await gracedb.findEvent(files[3], 1126259462.4)).toBeUndefined();
    for (const entry of logs) await gracedb.writeLog("T1000", entry);
    expect(await gracedb.hasLog("T1000", logs[2])).toBe(true);
    expect(await gracedb.hasLog("T1000", { ...logs[2], comment: "Another's samples" })).toBe(false);
  });

  test.each(["Test", "CBC"])("an event of the search MDC in the group %s is found too", async (group) => {
    const graceid = await client({ group, search: "MDC" }).createEvent(coinc, []);
    expect(await client({ group }).findEvent(coinc, 1126259462.4)).toBeUndefined();
    expect(await client({ group, search: "MDC" }).findEvent(coinc, 1126259462.4)).toBe(graceid);
  });

  test("a want of the right to fill a pipeline is told from a token that has expired", async () => {
    const refusalOf = (gracedb) => gracedb.createEvent(coinc, []).catch((thrown) => thrown);
    const gracedb = client({ group: "CBC", pipeline: "MBTA" });
    const forbidden = await refusalOf(gracedb);
    expect(lacksRight(forbidden)).toBe(true);
    expect(forbidden.message).toMatch(/403: You don't have permission.*the right to fill the pipeline MBTA/);
    server.intercept(/./, () => json({ detail: "Expired" }, 403), Infinity);
    expect(await refusalOf(gracedb)).toBeInstanceOf(TokenError);
  });

  test("a failed upload is not repeated by the client, and an outage is not final", async () => {
    server.intercept(/^POST/, () => ({ status: 502 }));
    await expect(client().createEvent(coinc, [])).rejects.toThrow(ServiceError);
    expect(server.requests.filter(({ method }) => method === "POST")).toHaveLength(1);
    await expect(client({ url: await closedAddress() }).connect()).rejects.toThrow(ServiceError);
  });

  test("a group that the server lacks is refused with those it has", async () => {
    await expect(client({ group: "cbc" }).connect()).rejects.toThrow(/--gracedb-group.*CBC, Burst, Test/);
  });
});

describe("the token", () => {
  test("it is not in the error of a server that repeats it", async () => {
    vi.stubEnv("SCITOKEN", "expired.secret");
    const error = await client()
      .connect()
      .catch((thrown) => thrown);
    expect(error.message).toMatch(/answered 401.*\[token\].*Renew/);
    expect(`${error.stack} ${JSON.stringify(error)}`).not.toContain("expired.secret");
  });

  test("it does not follow a link to another host", async () => {
    const other = await startLoopback(() => json({ graceid: "T1" }));
    server.intercept(/^GET \/api\/$/, (request, usual) => {
      const answer = usual(request);
      return { ...answer, body: answer.body.replaceAll(server.url, other.url) };
    });
    await expect(client().createEvent(coinc, [])).rejects.toThrow(/links to http/);
    expect(other.requests).toEqual([]);
    await other.close();
  });

  test("plain http is refused before any request, except on loopback", () => {
    expect(() => client({ url: "http://gracedb.invalid/api/" })).toThrow(/unencrypted/);
  });

  test("it is looked for in the standard places, in their order", async () => {
    const folder = scratchFolder();
    const file = (name, text) => {
      writeFileSync(join(folder, name), text);
      return join(folder, name);
    };
    const environment = { XDG_RUNTIME_DIR: folder };
    expect(await findBearerToken(environment)).toBeUndefined();
    file(`bt_u${process.geteuid()}`, "runtime\n");
    expect(await findBearerToken(environment)).toBe("runtime");
    for (const variable of ["BEARER_TOKEN_FILE", "BEARER_TOKEN", "SCITOKEN_FILE", "SCITOKEN"]) {
      environment[variable] = variable.endsWith("FILE") ? file(variable, `\ufeff${variable}\r\n`) : ` ${variable} `;
      expect(await findBearerToken(environment)).toBe(variable);
    }
  });

  test("a malformed one is refused without being shown", async () => {
    for (const environment of [{ BEARER_TOKEN: "secret\nsecond line" }, { BEARER_TOKEN_FILE: "secret.token" }]) {
      const error = await findBearerToken(environment).catch((thrown) => thrown);
      expect(error.message).toMatch(/^BEARER_TOKEN/);
      expect(error.message).not.toContain("secret");
    }
  });
});
