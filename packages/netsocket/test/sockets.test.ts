// @needs inetd stunnel nsd openssl
import { createSocket } from "node:dgram";
import { once } from "node:events";
import { connect, createServer } from "node:net";
import { setImmediate, setTimeout } from "node:timers/promises";
import { BufferedStream, poll } from "@solder-os/events";
import { HostLink } from "@solder-os/targets-node";
import { beforeAll, beforeEach, describe, expect, onTestFinished, test, vi } from "vitest";
import { ON_LINUX } from "../../../scripts/suite/conditions.js";
import {
  IcmpSocket,
  NetworkInterface,
  SocketAddress,
  TcpSocket,
  TlsSocket,
  UdpSocket,
} from "../src/index.js";
import { startServers } from "./servers.js";

const LOOPBACK = new SocketAddress("127.0.0.1");
const text = (bytes) => Buffer.from(bytes).toString();
const failsWith = (promise, code, reason = "") =>
  expect(promise).rejects.toMatchObject({ code, message: expect.stringContaining(reason) });

let servers = {};
let network = {};

beforeAll(async () => {
  servers = await startServers(["both A 127.0.0.2", "both A 127.0.0.1"]);
  return servers.stop;
});

beforeEach(async () => {
  network = new NetworkInterface(new HostLink(), { dnsServers: [servers.dnsServer] });
  await network.connect();
  return () => network.disconnect();
});

function kept(socket) {
  onTestFinished(() => socket.close());
  return socket;
}

async function bound(Kind, address = LOOPBACK) {
  const socket = kept(new Kind(network));
  await socket.bind(address);
  return socket;
}

async function listening(backlog) {
  const listener = await bound(TcpSocket);
  await listener.listen(backlog);
  return listener;
}

async function pair() {
  const listener = await listening();
  const client = kept(new TcpSocket(network));
  await client.connect(listener.localAddress);
  return [client, kept(await listener.accept())];
}

async function readAll(socket) {
  const chunks = [];
  for await (const chunk of socket.chunks(65_536)) chunks.push(chunk);
  return Buffer.concat(chunks);
}

describe("TCP", () => {
  test("each end knows the other, and may go on after the other's shutdown", async () => {
    const [client, server] = await pair();
    expect(server.peerAddress).toEqual(client.localAddress);
    await client.send("question");
    client.shutdown();
    await server.send(`no ${await readAll(server)}`);
    server.close();
    expect(text(await readAll(client))).toBe("no question");
    await failsWith(client.send("more"), "NO_CONNECTION");
  });

  test("a reader that falls behind holds the sender back, and loses nothing", async () => {
    const [client, server] = await pair();
    const bytes = Buffer.alloc(64 << 20, "0123456789abc");
    const sent = await client.send(bytes, { timeout: 300 });
    expect(sent).toBeLessThan(bytes.length / 2);
    const [received] = await Promise.all([
      readAll(server),
      client.send(bytes.subarray(sent)).then(() => client.close()),
    ]);
    expect(received.equals(bytes)).toBe(true);
  });

  test("connections that are read late, and in odd pieces, each keep their own bytes", async () => {
    const sizes = [10, 200_000, 3, 20_000, 70_000, 1, 400_000];
    async function transfer([client, server], seed) {
      const parts = sizes.map((size, index) => Buffer.alloc(size, `${seed} of ${index},`));
      const sending = (async () => {
        for (const part of parts) await server.send(part).then(() => setImmediate());
        server.shutdown();
      })();
      const received = [];
      for await (const chunk of client.chunks(30_000 + seed)) received.push(await setImmediate(chunk));
      await sending;
      expect(Buffer.concat(received).equals(Buffer.concat(parts))).toBe(true);
    }
    await Promise.all((await Promise.all([pair(), pair(), pair()])).map(transfer));
  });

  test("sends that overlap are never mixed, and the caller may reuse its buffer", async () => {
    const [client, server] = await pair();
    client.setOption("sendBufferBytes", 100_000);
    const parts = [..."abc"].map((letter) => Buffer.alloc(16 << 20, letter));
    const expected = Buffer.concat(parts);
    const sends = parts.map((part) => client.send(part).then(() => part.fill(0)));
    expect(client.trySend("x")).toBeUndefined();
    const [received] = await Promise.all([readAll(server), Promise.all(sends).then(() => client.close())]);
    expect(received.equals(expected)).toBe(true);
  });

  test("closing or aborting ends what is pending, and the next opening knows nothing of it", async () => {
    const [client] = await pair();
    const stopper = new AbortController();
    const aborted = client.receive(new Uint8Array(1), { signal: stopper.signal });
    const pending = client.receive(new Uint8Array(1));
    stopper.abort("stop");
    client.close();
    client.open(network);
    await Promise.all([expect(aborted).rejects.toBe("stop"), failsWith(pending, "NO_SOCKET")]);
    const connecting = client.connect({ host: "echo.test", port: 7 });
    client.close();
    await failsWith(connecting, "NO_SOCKET");
  });

  test("a reset comes after the bytes that came before it", async () => {
    const listener = await listening();
    const peer = connect(listener.localAddress.port, "127.0.0.1");
    const socket = kept(await listener.accept());
    peer.write("last");
    await new Promise((resolve) => Object.assign(socket, { onReady: resolve }));
    await once(peer.resetAndDestroy(), "close");
    expect(await socket.receive(new Uint8Array(9))).toBe(4);
    await failsWith(socket.receive(new Uint8Array(9)), "CONNECTION_LOST", "ECONNRESET");
  });

  test("a reset comes after the bytes that waited behind a full queue", async () => {
    const listener = await listening();
    const peer = connect({ port: listener.localAddress.port, host: "127.0.0.1", noDelay: true });
    const socket = kept(await listener.accept());
    socket.setOption("receiveBufferBytes", 4);
    peer.write("full");
    await new Promise((resolve) => Object.assign(socket, { onReady: resolve }));
    await new Promise((resolve) => peer.write("more", resolve));
    await setTimeout(50);
    await setImmediate();
    peer.resetAndDestroy();
    await new Promise((resolve) => Object.assign(socket, { onReady: resolve }));
    const buffer = new Uint8Array(9);
    expect(text(buffer.subarray(0, await socket.receive(buffer)))).toBe("fullmore");
    await failsWith(socket.receive(buffer), "CONNECTION_LOST");
  });

  test.each([10, 100_000])(
    "sends of %i bytes to a peer that has reset fail, and so does a receive",
    async (size) => {
      const server = createServer((socket) => socket.once("data", () => socket.resetAndDestroy()));
      await once(kept(server).listen(0, "127.0.0.1"), "listening");
      const client = kept(new TcpSocket(network));
      await client.connect(new SocketAddress("127.0.0.1", server.address().port));
      async function sendForEver() {
        for (;;) await client.send(new Uint8Array(size)).then(() => setImmediate());
      }
      await failsWith(sendForEver(), "CONNECTION_LOST");
      await failsWith(client.receive(new Uint8Array(1)), "CONNECTION_LOST");
    },
  );

  test("a reply is delivered whole, though the socket closes with the request unread", async () => {
    const listener = await listening();
    const client = kept(new TcpSocket(network));
    await client.connect(listener.localAddress);
    const server = await listener.accept();
    await client.send("request");
    const sent = await server.send(Buffer.alloc(1 << 20), { timeout: 0 });
    server.close();
    expect((await readAll(client)).length).toBe(sent);
  });

  test("both addresses are known after both ends have finished", async () => {
    const [client, server] = await pair();
    const expected = [client.peerAddress, client.localAddress];
    for (const socket of [client, server]) socket.shutdown();
    await Promise.all([readAll(client), readAll(server)]);
    await setTimeout(50);
    expect([server.localAddress, server.peerAddress]).toEqual(expected);
  });

  test("a socket stays bound after a connect that failed", async () => {
    const socket = await bound(TcpSocket);
    const { localAddress } = socket;
    await failsWith(socket.connect(new SocketAddress("127.0.0.1", servers.rig.freePort)), "NO_CONNECTION");
    expect(socket.localAddress).toEqual(localAddress);
    await socket.listen();
    expect(socket.localAddress).toEqual(localAddress);
  });

  test("a connect during a bind is BUSY, and the bind ends", async () => {
    const to = (await listening()).localAddress;
    const socket = kept(new TcpSocket(network));
    await Promise.all([socket.bind(LOOPBACK), failsWith(socket.connect(to), "BUSY", "a bind is pending")]);
  });

  test("disconnecting the interface fails its sockets", async () => {
    const [client] = await pair();
    const waits = [
      failsWith(client.receive(new Uint8Array(1)), "CONNECTION_LOST"),
      failsWith((await bound(UdpSocket)).receive(new Uint8Array(1)), "NO_CONNECTION"),
      failsWith((await listening()).accept(), "NO_CONNECTION"),
    ];
    await Promise.all([...waits, network.disconnect()]);
  });

  test("connections beyond the backlog are reset", async () => {
    const listener = await listening(2);
    const peers = [1, 2, 3].map(() => connect(listener.localAddress.port, "127.0.0.1").resume());
    onTestFinished(() => void peers.map((peer) => peer.destroy()));
    await Promise.race(peers.map((peer) => once(peer, "error")));
    const accepted = [1, 2, 3].map(() => listener.tryAccept());
    for (const socket of accepted) socket?.close();
    expect(accepted.map(Boolean)).toEqual([true, true, false]);
  });

  test("connect tries each address, from the port that it was bound to", async () => {
    const listener = await listening();
    const client = await bound(TcpSocket);
    const { localAddress } = client;
    await client.connect({ host: "both.test", port: listener.localAddress.port });
    expect(kept(await listener.accept()).peerAddress).toEqual(localAddress);
    await failsWith(client.connect(listener.localAddress), "IS_CONNECTED");
  });

  test("tryConnect reports a failure once, and then starts again", async () => {
    const socket = kept(new TcpSocket(network));
    const finish = (to) => vi.waitUntil(() => socket.tryConnect(to), 20_000);
    await failsWith(
      finish(new SocketAddress("127.0.0.1", servers.rig.freePort)),
      "NO_CONNECTION",
      "ECONNREFUSED",
    );
    expect(await finish((await listening()).localAddress)).toBe(true);
  });

  test("the timeout of connect covers the lookup, and a name that is missing says so", async () => {
    const socket = kept(new TcpSocket(network));
    await failsWith(
      socket.connect({ host: "none.test", port: 1 }),
      "DNS_FAILURE",
      "none.test. does not exist",
    );
    network.resolver.setServers([`${(await bound(UdpSocket)).localAddress}`]);
    await failsWith(socket.connect({ host: "echo.test", port: 1 }, { timeout: 50 }), "TIMEOUT", "echo.test");
  });

  test("what Node cannot do is UNSUPPORTED", () => {
    const socket = kept(new TcpSocket(network));
    const unsupported = expect.objectContaining({ code: "UNSUPPORTED", errno: -3002 });
    expect(() => socket.setOption("lingerSeconds", 1)).toThrow(unsupported);
    expect(() => socket.estimateRoundTripMs(LOOPBACK)).toThrow(unsupported);
    expect(() => socket.estimateStagger(LOOPBACK, 1)).toThrow(unsupported);
    expect(() => kept(new UdpSocket(network)).tryReceiveFrom(new Uint8Array(1), { control: true })).toThrow(
      unsupported,
    );
  });

  test("1,000 connections at once leave no handle", async () => {
    const handles = () =>
      process.getActiveResourcesInfo().filter((name) => name.startsWith("TCPSocket")).length;
    const listener = await listening(1000);
    const before = handles();
    const clients = Array.from({ length: 1000 }, () => new TcpSocket(network));
    await Promise.all(clients.map((client) => client.connect(listener.localAddress)));
    for (let count = 0; count < clients.length; count++) {
      using socket = await listener.accept();
      await socket.send(`${socket.peerAddress}`);
    }
    for (const client of clients) {
      expect(text(await readAll(client))).toBe(`${client.localAddress}`);
      client.close();
    }
    await vi.waitFor(() => expect(handles()).toBeLessThanOrEqual(before), 20_000);
  });
});

describe("TLS", () => {
  const secure = (options) =>
    kept(new TlsSocket(network, { rootCertificates: servers.rig.rootCertificates, ...options }));
  const byAddress = (name) => new SocketAddress(servers.address, servers.rig.tlsPorts[name]);

  async function echoes(socket) {
    await socket.send("hi");
    return (await socket.receive(new Uint8Array(2)).catch(() => 0)) > 0;
  }

  test("checks the name, whatever the environment says, unless it is told by name not to", async () => {
    vi.stubEnv("NODE_TLS_REJECT_UNAUTHORIZED", "0");
    onTestFinished(() => void vi.unstubAllEnvs());
    await failsWith(secure().connect(byAddress("echo")), "AUTH_FAILURE", "does not match");
    for (const options of [
      { serverName: "echo.test." },
      { serverName: "\uff45cho.test" },
      { dangerouslySkipVerification: true },
    ]) {
      const socket = secure(options);
      await socket.connect(byAddress("echo"));
      expect(await echoes(socket)).toBe(true);
    }
  });

  test("shows a client's certificate to a server that asks", async () => {
    const results = [];
    for (const options of [
      {},
      { clientCertificate: servers.client.certificate, clientKey: servers.client.key },
    ]) {
      const socket = secure({ serverName: "echo.test", ...options });
      results.push(
        await socket
          .connect(byAddress("guarded"))
          .then(() => echoes(socket))
          .catch(() => false),
      );
    }
    expect(results).toEqual([false, true]);
  });

  test("the timeout covers the handshake, and frees the connection", async () => {
    const silent = createServer().listen(0, "127.0.0.1");
    onTestFinished(() => void silent.close());
    await once(silent, "listening");
    const to = new SocketAddress("127.0.0.1", silent.address().port);
    const closed = once(silent, "connection").then(([peer]) => once(peer.resume(), "close"));
    await Promise.all([
      failsWith(secure().connect(to, { timeout: 1000 }), "TIMEOUT", "no answer in 1000 ms"),
      closed,
    ]);
  });

  test("says in a few words that a server does not speak TLS", () =>
    expect(secure().connect(new SocketAddress(servers.address, servers.rig.ports.chargen))).rejects.toThrow(
      /:\d+: [a-z ]+$/,
    ));

  test("refuses roots that are not PEM", () => {
    expect(() => secure({ rootCertificates: "" })).toThrow("rootCertificates must be text in PEM");
  });
});

describe("UDP", () => {
  test("any stack gathers and scatters, and what this one lacks is UNSUPPORTED", async () => {
    const [socket, peer] = [await bound(UdpSocket), await bound(UdpSocket)];
    await peer.sendTo(socket.localAddress, ["he", "llo"]);
    const parts = [new Uint8Array(3), new Uint8Array(2)];
    expect([await socket.receive(parts), ...parts.map((part) => text(part))]).toEqual([5, "hel", "lo"]);
    const lacking = [
      () => socket.tryReceiveFrom(parts, { peek: true }),
      () => socket.bindToSourceFor("127.0.0.1"),
      () => new IcmpSocket(network),
    ];
    for (const call of lacking) expect(call).toThrow("UNSUPPORTED");
  });

  test("a connected socket hears only its peer, and a long datagram is marked", async () => {
    const [socket, peer, stranger] = [await bound(UdpSocket), await bound(UdpSocket), await bound(UdpSocket)];
    await socket.connect(peer.localAddress);
    await stranger.sendTo(socket.localAddress, "not me");
    await peer.sendTo(socket.localAddress, "hello");
    const buffer = new Uint8Array(4);
    expect(await socket.receiveFrom(buffer)).toEqual({
      length: 4,
      truncated: true,
      fullLength: 5,
      from: peer.localAddress,
    });
    expect(text(buffer)).toBe("hell");
    socket.disconnect();
    await failsWith(socket.send("x"), "NO_ADDRESS");
  });

  test("a datagram may be empty", async () => {
    const [sender, receiver] = [await bound(UdpSocket), await bound(UdpSocket)];
    expect(await sender.sendTo(receiver.localAddress, "")).toBe(0);
    expect(await receiver.receiveFrom(new Uint8Array(9))).toMatchObject({ length: 0, truncated: false });
  });

  test("a connect that closing overtakes leaves no peer for the next opening", async () => {
    const socket = kept(new UdpSocket(network));
    const connecting = socket.connect(new SocketAddress("127.0.0.1", servers.rig.freePort));
    socket.close();
    socket.open(network);
    await failsWith(connecting, "NO_SOCKET");
    expect(socket.peerAddress).toBeUndefined();
  });

  test("what is sent just before closing still arrives", async () => {
    const receiver = await bound(UdpSocket);
    const sender = new UdpSocket(network);
    sender.trySendTo(receiver.localAddress, "bye");
    sender.close();
    for await (const { bytes } of receiver.datagrams()) {
      expect(text(bytes)).toBe("bye");
      receiver.close();
    }
    expect.assertions(1);
  });

  test("the receive queue is bounded, and keeps the oldest", async () => {
    const socket = await bound(UdpSocket);
    socket.setOption("receiveBufferBytes", 3000);
    const sender = kept(createSocket("udp4"));
    const onReady = vi.fn();
    socket.onReady = onReady;
    for (let index = 0; index < 20; index++) {
      await new Promise((resolve) =>
        sender.send(Buffer.alloc(1000, index), socket.localAddress.port, "127.0.0.1", resolve),
      );
    }
    await vi.waitUntil(() => onReady.mock.calls.length >= 3, 20_000);
    await setTimeout(50);
    const buffer = new Uint8Array(1000);
    const next = () => socket.tryReceiveFrom(buffer) && buffer[0];
    expect([next(), next(), next(), next()]).toEqual([0, 1, 2, undefined]);
  });

  test("a member of a group gets its datagrams, on the device that it is bound to", ON_LINUX, async () => {
    const [member, sender] = [kept(new UdpSocket(network)), kept(new UdpSocket(network))];
    for (const socket of [member, sender]) socket.bindToDevice("lo");
    sender.setOption("multicastHopLimit", 0);
    await member.bind(new SocketAddress("239.255.0.7"));
    await member.joinGroup("239.255.0.7");
    await sender.sendTo(member.localAddress, "all");
    expect(await member.receiveFrom(new Uint8Array(9))).toMatchObject({
      length: 3,
      from: { address: "127.0.0.1" },
    });
    await member.leaveGroup("239.255.0.7");
    await failsWith(member.leaveGroup("239.255.0.7"), "PARAMETER");
    await failsWith(member.joinGroup("192.0.2.1"), "PARAMETER", "is not a multicast address");
  });
});

test("a TCP socket is a byte stream, and has Mbed's sendTo and receiveFrom", async () => {
  const [client, server] = await pair();
  const streams = [new BufferedStream(client), new BufferedStream(server)];
  expect(await poll(streams, { timeout: 5 })).toEqual([]);
  await client.write("one\r\ntwo");
  expect((await poll(streams)).map((stream) => streams.indexOf(stream))).toEqual([1]);
  expect(await streams[1].readLine()).toBe("one");
  expect(text(await streams[1].readExactly(3))).toBe("two");

  await server.sendTo(new SocketAddress("127.0.0.9", 9), "x");
  expect(await client.receiveFrom(new Uint8Array(4))).toEqual({ length: 1, from: server.localAddress });
  await failsWith(client.write(new Uint8Array(64 << 20), { timeout: 20 }), "WOULD_BLOCK", "bytes were sent");
});
