// Node's TLS servers, some of them behind a relay that spoils the stream.
import { once } from "node:events";
import { connect, createServer } from "node:net";
import { createServer as createTlsServer } from "node:tls";
import { certify } from "./authority.js";

const HEADER_BYTES = 5;
/** The servers' greeting has this length, and no record of a handshake has so many bytes. */
export const GREETING_BYTES = 5000;

const ignore = () => {};

export class Servers {
  #servers = [];
  #sockets = new Set();

  constructor(address) {
    this.address = address;
  }

  async listen(server, port = 0) {
    server.on("connection", (socket) => this.#sockets.add(socket.on("error", ignore)));
    this.#servers.push(server);
    await once(server.listen(port, this.address), "listening");
    return server.address().port;
  }

  tls(options, serve) {
    // Node sends no close_notify for a socket that is ended within the call that ends a handshake of TLS 1.3.
    return this.listen(createTlsServer(options, (socket) => setImmediate(serve, socket.on("error", ignore))));
  }

  /** Passes each of the server's records through `change`, which gives undefined to hang up. */
  relay(port, change) {
    return this.listen(
      createServer((client) => {
        const server = connect(port, this.address).on("error", ignore);
        let pending = Buffer.alloc(0);
        client.pipe(server).on("close", () => client.end());
        server.on("data", (chunk) => {
          pending = Buffer.concat([pending, chunk]);
          while (pending.length >= HEADER_BYTES && pending.length >= HEADER_BYTES + pending.readUInt16BE(3)) {
            const end = HEADER_BYTES + pending.readUInt16BE(3);
            const changed = change(pending.subarray(0, end));
            pending = pending.subarray(end);
            if (changed === undefined) client.end();
            else if (client.writable) client.write(changed);
          }
        });
      }),
    );
  }

  stop() {
    for (const socket of this.#sockets) socket.destroy();
    for (const server of this.#servers) server.close();
  }
}

export const echo = (socket) => socket.pipe(socket);

/** Gives the `Setup` of cases.ts. The folder then has root.pem, server.pem and server.key. */
export async function startPeers(servers, folder) {
  const names = "DNS:echo.test";
  const root = certify(folder, "root");
  const good = certify(folder, "server", { signer: "root", names });
  const rsaRoot = certify(folder, "rsa-root", { key: "rsa4096" });
  const middle = certify(folder, "middle", { signer: "rsa-root", key: "p384", hash: "sha512" });
  const rsa = certify(folder, "rsa", { signer: "middle", names, key: "rsa", hash: "sha384" });
  const client = certify(folder, "client", { signer: "root", names: "DNS:device.test" });
  const greeter = await servers.tls(good, (socket) => socket.end(Buffer.alloc(GREETING_BYTES)));
  const isGreeting = (record) => record.length > GREETING_BYTES;
  const flip = (record) => Buffer.from(record.map((byte, index) => (index === 100 ? byte ^ 1 : byte)));
  const describe = (socket) =>
    socket.end(
      `${socket.servername} ${socket.isSessionReused()} ${socket.getPeerCertificate()?.subject?.CN}`,
    );
  const ports = {
    echo: await servers.tls(good, echo),
    discard: await servers.tls(good, (socket) => socket.resume()),
    daytime: await servers.tls(good, (socket) => socket.end(new Date().toISOString())),
    describing: await servers.tls({ ...good, ALPNProtocols: ["mqtt"] }, describe),
    guarded: await servers.tls({ ...good, ca: root.cert, requestCert: true }, describe),
    rsa: await servers.tls({ key: rsa.key, cert: rsa.cert + middle.cert }, echo),
    expired: await servers.tls(certify(folder, "expired", { signer: "root", names, days: 0 }), echo),
    selfSigned: await servers.tls(certify(folder, "self", { names }), echo),
    shared: await servers.tls(
      {
        ciphers: "PSK-AES128-GCM-SHA256:TLS_AES_128_GCM_SHA256",
        pskCallback: (_, identity) => (identity === "device" ? Buffer.alloc(16, 7) : null),
      },
      echo,
    ),
    altering: await servers.relay(greeter, (record) => (isGreeting(record) ? flip(record) : record)),
    cutting: await servers.relay(greeter, (record) => (isGreeting(record) ? undefined : record)),
    greeter,
  };
  // By then the certificate that has no days has expired.
  return { root: root.cert, rsaRoot: rsaRoot.cert, client, ports, nowMs: Date.now() + 5000 };
}
