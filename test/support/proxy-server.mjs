// A proxy on loopback, like a cluster's: it tunnels TLS, passes plain HTTP on, and reaches only loopback.
import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer, request as passOn } from "node:http";
import { connect } from "node:net";
import { join } from "node:path";

const HOST = "127.0.0.1";

/** A certificate for 127.0.0.1, which a process trusts if NODE_EXTRA_CA_CERTS is its `path`. */
export function loopbackCertificate(folder) {
  const [key, path] = [join(folder, "key.pem"), join(folder, "certificate.pem")];
  const kind = ["-x509", "-newkey", "ec", "-pkeyopt", "ec_paramgen_curve:prime256v1", "-nodes", "-days", "1"];
  const names = ["-subj", "/CN=stand-in", "-addext", `subjectAltName=IP:${HOST}`];
  execFileSync("openssl", ["req", ...kind, ...names, "-keyout", key, "-out", path], { stdio: "pipe" });
  return { key: readFileSync(key), cert: readFileSync(path), path };
}

/** With `login`, as NAME:PASSWORD, it turns everyone else away. */
export async function startProxy(login) {
  const requests = [];
  const sockets = new Set();
  const admits = ({ method, url, headers }) => {
    requests.push({ method, url, headers });
    return !login || headers["proxy-authorization"] === `Basic ${btoa(login)}`;
  };
  const server = createServer((incoming, response) => {
    if (!admits(incoming)) return response.writeHead(407).end();
    const { port, pathname, search } = new URL(incoming.url);
    const { method, headers } = incoming;
    const onward = passOn({ host: HOST, port, path: pathname + search, method, headers }, (answer) =>
      answer.pipe(response.writeHead(answer.statusCode, answer.headers)),
    );
    incoming.pipe(onward.on("error", () => response.destroy()));
  });
  server.on("connect", (incoming, client) => {
    sockets.add(client.on("error", () => {}));
    if (!admits(incoming)) return client.end("HTTP/1.1 407 Proxy Authentication Required\r\n\r\n");
    const onward = connect(Number(incoming.url.split(":")[1]), HOST, () => {
      client.write("HTTP/1.1 200 Connection established\r\n\r\n");
      client.pipe(onward).pipe(client);
    });
    sockets.add(onward.on("error", () => client.destroy()));
  });
  await once(server.listen(0, HOST), "listening");
  return {
    url: `http://${HOST}:${server.address().port}`,
    requests,
    close() {
      server.close();
      server.closeAllConnections();
      for (const socket of sockets) socket.destroy();
    },
  };
}
