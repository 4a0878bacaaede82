import { once } from "node:events";
import { createServer } from "node:http2";
import { expect, onTestFinished, test } from "vitest";
import { connectToRemote } from "../../src/durable/temporal/server.ts";

const GRPC_STATUS = { ok: 0, unavailable: 14, unauthenticated: 16 };
/** One uncompressed message of no bytes, which is a valid answer to any call. */
const EMPTY_MESSAGE = Buffer.alloc(5);

/** A gRPC server on loopback that gives these refusals in turn, and then answers every call. */
async function serverRefusing(refusals) {
  const server = createServer((request, response) => {
    const { status, message } = refusals.shift() ?? { status: GRPC_STATUS.ok, message: "" };
    request.resume();
    response.writeHead(200, { "content-type": "application/grpc" });
    response.addTrailers({ "grpc-status": status, "grpc-message": encodeURIComponent(message) });
    response.end(status === GRPC_STATUS.ok ? EMPTY_MESSAGE : undefined);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => void server.close());
  return { address: `127.0.0.1:${server.address().port}`, namespace: "default" };
}

test("a server that is still starting is waited for", async () => {
  const refusals = Array(3).fill({ status: GRPC_STATUS.unavailable, message: "Frontend is not healthy yet" });
  const connected = await connectToRemote(await serverRefusing(refusals));
  await connected.close();
  expect(refusals).toEqual([]);
});

test("any other refusal is reported at once, with its cause and the remedy", async () => {
  const settings = await serverRefusing([{ status: GRPC_STATUS.unauthenticated, message: "Request unauthorized" }]);
  await expect(connectToRemote(settings)).rejects.toThrow(/cannot use .*Request unauthorized.*TEMPORAL_API_KEY/);
});
