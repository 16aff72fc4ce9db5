// @needs mbedtls openssl gcc
import { createHash, randomBytes, X509Certificate } from "node:crypto";
import { mkdtempSync, rmSync } from "node:fs";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { NetworkInterface, SocketAddress, TlsSocket } from "@solder-os/netsocket";
import { tlsSuite } from "@solder-os/netsocket/conformance";
import { HostLink } from "@solder-os/targets-node";
import { mbedTls, tlsMemory } from "@solder-os/tls";
import fc from "fast-check";
import { beforeAll, describe, expect, test } from "vitest";
import { certify } from "./authority.js";
import { layerCases } from "./cases.js";
import { echo, Servers, startPeers } from "./servers.js";

const LOOPBACK = "127.0.0.1";
const servers = new Servers(LOOPBACK);
const resolver = { lookup: async () => [{ address: LOOPBACK, family: 4 }] };
const network = new NetworkInterface(new HostLink(), { resolver });
const rig = { network };

beforeAll(async () => {
  rig.folder = mkdtempSync(join(tmpdir(), "solder-tls-"));
  Object.assign(rig, await startPeers(servers, rig.folder));
  rig.server = certify(rig.folder, "other", { signer: "root", names: `DNS:echo.test,IP:${LOOPBACK}` });
  await network.connect();
  return () => {
    servers.stop();
    rmSync(rig.folder, { recursive: true });
  };
});

describe.each(["1.2", "1.3"])("TLS %s", (version) => {
  layerCases(() => ({ ...rig, version }));
  tlsSuite(() => {
    network.tls = mbedTls({ version });
    const names = { host: "echo.test", strangerHost: "stranger.test" };
    return { network, ...names, tlsPorts: rig.ports, rootCertificates: rig.root, slackMs: 20_000 };
  });
});

async function connected(port, options = {}) {
  const socket = new TlsSocket(network, { tls: mbedTls({ roots: rig.root, ...options }) });
  await socket.connect({ host: "echo.test", port }).catch((error) => {
    socket.close();
    throw error;
  });
  return socket;
}

test.each(["close", "shutdown"])(
  "a server that reads late gets every byte, and close_notify, after %s",
  async (end) => {
    const { promise, resolve } = withResolvers();
    const port = await servers.tls({ ...rig.server, allowHalfOpen: true }, (socket) => resolve(socket));
    using socket = await connected(port, { version: "1.2" });
    const sent = createHash("sha256");
    const block = randomBytes(3000);
    for (let count = 1; count !== undefined; ) {
      count = socket.trySend(block);
      sent.update(block.subarray(0, count ?? 0));
    }
    socket[end]();
    const received = createHash("sha256");
    for await (const chunk of await promise) received.update(chunk);
    expect(received.digest("hex")).toBe(sent.digest("hex"));
  },
);

function withResolvers() {
  const result = {};
  result.promise = new Promise((resolve) => Object.assign(result, { resolve }));
  return result;
}

test("a peek leaves the bytes", async () => {
  using socket = await connected(rig.ports.echo);
  await socket.send("hello");
  const [peeked, read] = [new Uint8Array(2), new Uint8Array(9)];
  expect([await socket.receive(peeked, { peek: true }), await socket.receive(read)]).toEqual([2, 5]);
  expect(`${Buffer.from(peeked)} ${Buffer.from(read.subarray(0, 5))}`).toBe("he hello");
});

test("an address is checked against the certificate's addresses", async () => {
  const port = await servers.tls(rig.server, echo);
  const tls = mbedTls({ roots: rig.root });
  using socket = new TlsSocket(network, { tls });
  await expect(socket.connect(new SocketAddress(LOOPBACK, rig.ports.echo))).rejects.toThrow("another name");
  await socket.connect(new SocketAddress(LOOPBACK, port));
  expect(socket.info.version).toBe("TLSv1.3");
});

test("a handshake that times out, or is closed, frees its memory", async () => {
  const before = tlsMemory().bytes;
  const port = await servers.listen(createServer());
  const socket = new TlsSocket(network, { tls: mbedTls({ roots: rig.root }) });
  await expect(socket.connect({ host: "echo.test", port }, { timeout: 50 })).rejects.toThrow("no answer");
  const again = socket.connect({ host: "echo.test", port });
  await setTimeout(50);
  expect(tlsMemory().bytes).toBeGreaterThan(before + 16_384);
  socket.close();
  await expect(again).rejects.toMatchObject({ code: "NO_SOCKET" });
  expect(tlsMemory().bytes).toBe(before);
});

test.each([
  ["DER", (pem) => new X509Certificate(pem).raw],
  [
    "a list in DER, with one that is damaged",
    (pem) => [Uint8Array.of(0x30, 0), new X509Certificate(pem).raw],
  ],
  ["PEM with a BOM, a comment and CRLF", (pem) => `\ufeff# Ours\n${pem}`.replaceAll("\n", "\r\n")],
  ["bytes of PEM", (pem) => Buffer.from(pem)],
])("takes roots in %s", async (_, convert) => {
  using socket = await connected(rig.ports.echo, { roots: convert(rig.root) });
  expect(socket.info.cipherSuite).toMatch(/^TLS1-3-AES-\d+-GCM-/);
});

test.each([
  ["the root certificates", () => ({ roots: rig.root.slice(0, 200) })],
  ["the client's certificate", () => ({ identity: { certificates: "none", key: rig.client.key } })],
  ["the client's key", () => ({ identity: { certificates: rig.client.cert, key: rig.client.cert } })],
  [
    "the client's key: locked",
    () => ({
      identity: {
        certificates: rig.client.cert,
        key: () => {
          throw new Error("locked");
        },
      },
    }),
  ],
  ["no client's key", () => ({ identity: { certificates: rig.client.cert, key: () => undefined } })],
])("names %s when that is wrong", async (what, getOptions) => {
  await expect(connected(rig.ports.echo, getOptions())).rejects.toMatchObject({
    code: "PARAMETER",
    message: expect.stringContaining(what),
  });
});

test.each([
  ["too weak a key", { key: "rsa1024" }],
  ["not for a TLS server", { more: ["extendedKeyUsage=clientAuth"] }],
])("refuses a certificate that has or is %s", async (cause, traits) => {
  const credentials = certify(rig.folder, "odd", { signer: "root", names: "DNS:echo.test", ...traits });
  const port = await servers.tls({ ...credentials, ciphers: "DEFAULT:@SECLEVEL=0" }, echo);
  await expect(connected(port)).rejects.toThrow(cause);
});

test("says so when the server has another version, or no TLS", async () => {
  const old = await servers.tls({ ...rig.server, maxVersion: "TLSv1.2" }, echo);
  await expect(connected(old, { version: "1.3" })).rejects.toThrow("another version");
  const plain = await servers.listen(
    createServer((socket) => socket.write("HTTP/1.1 400 Bad Request\r\n\r\n")),
  );
  await expect(connected(plain)).rejects.toThrow("not TLS");
});

test("no change to a byte of the server's records gives the client other data", async () => {
  const change = {};
  const port = await servers.relay(rig.ports.greeter, (record) => {
    // Its header is left alone, since a longer record would never end.
    const index = 5 + (change.at % (record.length - 5));
    return change.record-- === 0
      ? record.map((byte, at) => (at === index ? byte ^ change.bits : byte))
      : record;
  });
  const changes = fc.record({ record: fc.nat(5), at: fc.nat(), bits: fc.integer({ min: 1, max: 255 }) });
  const before = tlsMemory().bytes;
  const property = fc.asyncProperty(changes, fc.constantFrom("1.2", "1.3"), async (chosen, version) => {
    Object.assign(change, chosen);
    using socket = new TlsSocket(network, { tls: mbedTls({ roots: rig.root, version }) });
    socket.timeout = 1000;
    const greeted = socket.connect({ host: "echo.test", port }).then(() => socket.receive(new Uint8Array(1)));
    await expect(greeted).rejects.toMatchObject({ name: "NetError" });
  });
  await fc.assert(property, { seed: 1, numRuns: 60 });
  expect(tlsMemory().bytes).toBe(before);
});

test.each([
  { version: "1.1" },
  { sessions: -1 },
  { preSharedKey: { identity: "a", key: new Uint8Array(8) } },
])("refuses the options %j", (options) => expect(() => mbedTls(options)).toThrow(RangeError));

test("certificates that are missing are refused at once, and a list may hold text", async () => {
  expect(() => mbedTls({ identity: { certificates: undefined, key: "" } })).toThrow(
    "the identity has no certificates",
  );
  expect(() => mbedTls({ roots: [undefined] })).toThrow("roots must be");
  using socket = await connected(rig.ports.echo, { roots: [rig.rsaRoot, rig.root] });
  expect(socket.isOpen).toBe(true);
});
