// What the stand-ins for GWOSC, Zenodo and GraceDB share. Plain JavaScript, so that scripts can start them too.
import { createHash } from "node:crypto";
import { once } from "node:events";
import { createServer } from "node:http";
import { createServer as createTlsServer } from "node:https";
import { buffer } from "node:stream/consumers";

export const md5 = (bytes) => createHash("md5").update(bytes).digest("hex");

export const json = (value, status = 200) => ({
  status,
  headers: { "content-type": "application/json" },
  body: JSON.stringify(value),
});

export const NOT_FOUND = json({ detail: "Not found." }, 404);

/** A file, or the part of it that Range and If-Range ask for. */
export function fileAnswer(request, bytes) {
  const headers = { etag: `"${md5(bytes)}"`, "accept-ranges": "bytes" };
  const start = /^bytes=(\d+)-$/.exec(request.headers.range ?? "")?.[1];
  const unchanged = (request.headers["if-range"] ?? headers.etag) === headers.etag;
  if (start === undefined || !unchanged) return { headers, body: bytes };
  if (Number(start) >= bytes.length) return { status: 416 };
  headers["content-range"] = `bytes ${start}-${bytes.length - 1}/${bytes.length}`;
  return { status: 206, headers, body: bytes.subarray(Number(start)) };
}

/**
 * `answer(request)` returns { status, headers, body }. With `cutAfter` the connection breaks after that many bytes
 * (once `beforeCut()` resolves), with `stallAfter` it falls silent there. With `tls`, a key and a certificate, it
 * speaks HTTPS.
 */
export async function startLoopback(answer, { tls, port = 0 } = {}) {
  const requests = [];
  const faults = [];
  const server = tls ? createTlsServer(tls) : createServer();
  server.on("request", async (incoming, response) => {
    const body = await buffer(incoming).catch(() => undefined);
    if (!body) return;
    const { method, headers } = incoming;
    const request = { method, headers, body, url: new URL(incoming.url, url), atMs: Date.now() };
    requests.push(request);
    const fault = faults.find(({ pattern, times }) => times > 0 && pattern.test(`${method} ${incoming.url}`));
    if (fault) fault.times--;
    const reply = await (fault ? fault.instead(request, answer) : answer(request));
    const bytes = Buffer.from(reply.body ?? "");
    response.writeHead(reply.status ?? 200, { ...reply.headers, "content-length": bytes.length });
    const part = reply.cutAfter ?? reply.stallAfter;
    if (part === undefined) return response.end(bytes);
    response.write(bytes.subarray(0, part));
    if (reply.cutAfter === undefined) return;
    await reply.beforeCut?.();
    response.socket?.end();
  });
  await once(server.listen(port, "127.0.0.1"), "listening");
  const url = `${tls ? "https" : "http"}://127.0.0.1:${server.address().port}`;
  return {
    url,
    requests,
    /** The next `times` requests whose "METHOD /path" matches get `instead(request, answer)`. Returns an undo. */
    intercept(pattern, instead, times = 1) {
      const fault = { pattern, instead, times };
      faults.push(fault);
      return () => faults.splice(faults.indexOf(fault), 1);
    },
    async close() {
      server.close();
      server.closeAllConnections();
    },
  };
}

/** A loopback address at which nothing listens. */
export async function closedAddress() {
  const server = await startLoopback(() => NOT_FOUND);
  await server.close();
  return server.url;
}
