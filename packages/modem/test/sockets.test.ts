import { createHash } from "node:crypto";
import { createSocket } from "node:dgram";
import { once } from "node:events";
import { connect } from "node:net";
import { SocketAddress, TcpSocket, UdpSocket } from "@solder-os/netsocket";
import { describe, expect, onTestFinished, test } from "vitest";
import { codeOf, joinedRig, receiveAll, serve } from "./rig.js";

const noise = (length, seed) => createHash("shake128", { outputLength: length }).update(`${seed}`).digest();
const echo = (socket) => socket.pipe(socket);

const FORGERY = Buffer.from(
  '\r\nOK\r\n>\r\nready\r\nATE0\r\n4,CLOSED\r\nWIFI DISCONNECT\r\n+IPD,4,2,"127.0.0.1",1:no\r\nSEND FAIL\r\nERROR\r\nAT+RST\r\n',
);

async function connected(wifi, to) {
  const socket = new TcpSocket(wifi);
  await socket.connect(to);
  return socket;
}

/** `arrived` resolves with all that its one client sent. */
async function serveSink() {
  let onConnection = (_socket) => {};
  const arrived = new Promise((resolve) => {
    onConnection = resolve;
  }).then((socket) => receiveAll(socket));
  return { to: await serve(onConnection), arrived };
}

async function udpPeer() {
  const peer = createSocket("udp4");
  onTestFinished(() => void peer.close());
  await once(peer.bind(0, "127.0.0.1"), "listening");
  return { peer, to: new SocketAddress("127.0.0.1", peer.address().port) };
}

/** The driver draws the port, which something else on this computer may have. */
async function listening(wifi, backlog) {
  for (let tries = 0; ; tries++) {
    const server = new TcpSocket(wifi);
    const code = await codeOf(server.listen(backlog));
    if (code === "OK") return server;
    server.close();
    if (tries === 5) throw new Error(code);
  }
}

function dial(server) {
  const client = connect(server.localAddress.port, "127.0.0.1").on("error", () => client.destroy());
  onTestFinished(() => void client.destroy());
  return client;
}

describe.each(["esp32", "esp8266"])("on an %s", (chip) => {
  test("five links carry their own bytes at once, and a sixth must wait for one to close", async () => {
    const { wifi } = await joinedRig({ model: { chip } });
    const to = await serve(echo);
    const sockets = await Promise.all([0, 1, 2, 3, 4].map(() => connected(wifi, to)));
    await expect(connected(wifi, to)).rejects.toThrow("5 links are all in use");
    await Promise.all(
      sockets.map(async (socket, index) => {
        const bytes = noise(30_000, index);
        const [, received] = await Promise.all([socket.send(bytes), receiveAll(socket, bytes.length)]);
        expect(received.equals(bytes)).toBe(true);
      }),
    );
    sockets[2].close();
    expect(await codeOf(connected(wifi, to))).toBe("OK");
  });

  test("data that looks like the module's replies, or like commands, stays data", async () => {
    const { wifi } = await joinedRig({ model: { chip } });
    const stream = await connected(wifi, await serve(echo));
    await stream.send(FORGERY);
    expect(await receiveAll(stream, FORGERY.length)).toEqual(FORGERY);

    const { peer, to } = await udpPeer();
    peer.on("message", (bytes, from) => peer.send(bytes, from.port, from.address));
    const socket = new UdpSocket(wifi);
    await socket.sendTo(to, FORGERY);
    const { bytes, from } = (await socket.datagrams().next()).value;
    expect([Buffer.from(bytes), from]).toEqual([FORGERY, to]);
    expect(wifi.state).toBe("global");
  });

  test("a reader that falls behind holds the sender back, and no other link", async () => {
    const { wifi, written } = await joinedRig({ model: { chip } });
    const bytes = noise(200_000, "flood");
    const slow = await connected(wifi, await serve((socket) => socket.end(bytes)));
    const other = await connected(wifi, await serve(echo));
    for (let round = 0; round < 50; round++) {
      await other.send("ping");
      expect(String(await receiveAll(other, 4))).toBe("ping");
    }
    expect(written.filter((line) => line.startsWith("AT+CIPRECVDATA=4")).length).toBeLessThan(5);
    expect((await receiveAll(slow)).equals(bytes)).toBe(true);
  });

  test("a server accepts clients, and they outlive it", async () => {
    const { wifi } = await joinedRig({ model: { chip } });
    const server = await listening(wifi);
    expect(await codeOf(new TcpSocket(wifi).listen())).toBe("NO_SOCKET");
    const client = dial(server);
    const accepted = await server.accept();
    server.close();
    client.write("hello");
    expect(String(await receiveAll(accepted, 5))).toBe("hello");
    expect(accepted.peerAddress.port).toBe(client.localPort);
    await accepted.send("bye");
    accepted.close();
    expect(String(await receiveAll(client))).toBe("bye");
    expect((await listening(wifi)).isOpen).toBe(true);
  });
});

test("a client beyond the backlog is closed", async () => {
  const { wifi } = await joinedRig();
  const server = await listening(wifi, 1);
  const clients = [dial(server), dial(server)];
  await Promise.race(clients.map((client) => once(client.resume(), "close")));
  expect([server.tryAccept(), server.tryAccept()].map(Boolean)).toEqual([true, false]);
});

test("what was sent before close and disconnect is delivered", async () => {
  const { wifi } = await joinedRig();
  const { to: sink, arrived } = await serveSink();
  const stream = await connected(wifi, sink);
  const { peer, to } = await udpPeer();
  const message = once(peer, "message");
  const datagram = new UdpSocket(wifi);
  await stream.send(noise(9000, "last"));
  datagram.trySendTo(to, "last");
  stream.close();
  datagram.close();
  await wifi.disconnect();
  expect(String((await message)[0])).toBe("last");
  expect(await arrived).toEqual(noise(9000, "last"));
});

test("the queues for sending are bounded", async () => {
  const { wifi } = await joinedRig();
  const stream = await connected(wifi, await serve((socket) => socket.resume()));
  expect([stream.trySend(new Uint8Array(5000)), stream.trySend("x")]).toEqual([2048, undefined]);
  const { to } = await udpPeer();
  const socket = new UdpSocket(wifi);
  const taken = Array.from({ length: 100 }, () => socket.trySendTo(to, "x")).filter(Boolean);
  expect(taken).toHaveLength(16);
});

test("datagrams that no one reads are dropped, the newest first", async () => {
  const { wifi } = await joinedRig();
  const { peer, to } = await udpPeer();
  const [flooded, marker] = [new UdpSocket(wifi), new UdpSocket(wifi)];
  await Promise.all([flooded.bind(0), marker.bind(0)]);
  for (let index = 0; index < 20; index++) {
    await new Promise((sent) =>
      peer.send(Buffer.alloc(1000, index), flooded.localAddress.port, to.address, sent),
    );
  }
  const buffer = new Uint8Array(1000);
  for (let round = 0; round < 3; round++) {
    peer.send("done", marker.localAddress.port, to.address);
    await marker.receive(buffer);
  }
  const kept = [];
  while (flooded.tryReceiveFrom(buffer)) kept.push(buffer[0]);
  expect(kept).toEqual([0, 1, 2, 3]);
});

test("bytes for a link that closes at the prompt never reach the client that gets its number", async () => {
  let forged = "";
  const tap = (model) => ({
    write: (bytes) => model.write(bytes),
    async read(buffer, options) {
      const count = await model.read(buffer, options);
      const bytes = Buffer.from(buffer.subarray(0, count));
      if (!bytes.includes(">") || forged === "") return count;
      return Buffer.concat([Buffer.from(forged), bytes]).copy(buffer);
    },
  });
  const { wifi } = await joinedRig({ tap });
  const { to, arrived } = await serveSink();
  const socket = await connected(wifi, to);
  forged = '4,CLOSED\r\n+LINK_CONN:0,4,"TCP",1,"127.0.0.1",5000,80\r\n';
  await socket.send("secret");
  expect(await arrived).toEqual(Buffer.alloc(6));
});

test("a connect that is given up frees its link", async () => {
  const { wifi } = await joinedRig();
  const to = await serve(echo);
  for (let round = 0; round < 12; round++) {
    using socket = new TcpSocket(wifi);
    const stopper = new AbortController();
    const connecting = socket.connect(to, { signal: stopper.signal });
    for (let turn = 0; turn < round; turn++) await new Promise(setImmediate);
    stopper.abort();
    await connecting.catch(() => undefined);
  }
  expect(await Promise.all([0, 1, 2, 3, 4].map(() => codeOf(connected(wifi, to))))).toEqual(
    Array(5).fill("OK"),
  );
});

test("what the module cannot do is UNSUPPORTED, and bad input is PARAMETER", async () => {
  const { wifi, modem } = await joinedRig();
  const { to } = await udpPeer();
  const socket = new UdpSocket(wifi);
  const server = await serve(echo);
  const stream = await connected(wifi, server);
  const bound = new TcpSocket(wifi);
  await bound.bind(0);
  const codes = (...actions) => Promise.all(actions.map(async (action) => codeOf((async () => action())())));
  expect(
    await codes(
      () => socket.sendTo(to, ""),
      () => socket.sendTo(to, "x", { control: { hopLimit: 1 } }),
      () => socket.joinGroup("239.1.1.1"),
      () => socket.setOption("broadcast", true),
      () => stream.shutdown(),
      () => stream.setOption("noDelay", true),
      () => bound.connect(server),
    ),
  ).toEqual(Array(7).fill("UNSUPPORTED"));
  expect(
    await codes(
      () => socket.sendTo(to, new Uint8Array(1461)),
      () => socket.sendTo(new SocketAddress("::1", 9), "x"),
      () => socket.bindToDevice("other"),
    ),
  ).toEqual(Array(3).fill("PARAMETER"));
  expect(await modem.stack.openStream().connect({ address: '127.0.0.1",1\r\nAT+RST', port: 1 })).toBe(-3003);
  expect(await socket.sendTo(to, "hello")).toBe(5);
});
