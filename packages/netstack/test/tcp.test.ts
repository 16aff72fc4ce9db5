import { SocketAddress, TcpSocket } from "@solder-os/netsocket";
import { describe, expect, test } from "vitest";
import { accepted } from "./accepted.js";
import { ACK, FIN, RST, SYN, scriptedAndUp } from "./frames.js";
import { connectedPair, listenOn, noise, readAll, transfer, twoHosts } from "./hosts.js";

const PEER = new SocketAddress("10.0.0.254", 4000);

const starts = (segments) => segments.map(({ seq }) => seq);
const gaps = (segments) =>
  segments.slice(1).map(({ atMs }, index) => Math.round(atMs - segments[index].atMs));
const readText = (socket) => {
  const buffer = Buffer.alloc(3000);
  return buffer.toString("utf8", 0, socket.tryReceive(buffer) ?? 0);
};

describe("sending", () => {
  test.each([
    [10, 210],
    [400, 1200],
  ])(
    "after a round trip of %i ms, it resends in %i, doubles that, and gives up",
    async (roundTripMs, firstMs) => {
      const { socket, talk } = await accepted({ roundTripMs });
      socket.trySend("x");
      const sent = await talk([], 900_000);
      expect(gaps(sent).slice(0, 3)).toEqual([firstMs, firstMs * 2, firstMs * 4]);
      expect([sent.length, Math.max(...gaps(sent))]).toEqual([13, 60_000]);
      expect(() => socket.trySend("y")).toThrow("the peer does not answer");
    },
  );

  test("it starts with four segments, grows by one for each ACK, and falls to one after a timeout", async () => {
    const { socket, talk } = await accepted();
    socket.trySend(noise(20_000));
    expect(starts(await talk([]))).toEqual([0, 500, 1000, 1500]);
    expect(starts(await talk([{ ack: 500 }]))).toEqual([2000, 2500]);
    expect(starts(await talk([], 300))).toEqual([500]);
    expect(starts(await talk([{ ack: 1000 }]))).toEqual([1000, 1500]);
  });

  test("three duplicates resend at once, a partial ACK resends the next, and the window is halved", async () => {
    const { socket, talk } = await accepted();
    socket.trySend(noise(20_000));
    await talk([]);
    expect(starts(await talk([{}, {}]))).toEqual([2000, 2500]);
    expect(starts(await talk([{}]))).toEqual([0]);
    expect(starts(await talk([{ ack: 1000 }]))[0]).toBe(1000);
    const inFlight = await talk([{ ack: 3500 }]);
    expect(starts(inFlight)).toEqual([3500, 4000]);
  });

  test("it probes a closed window for as long as the peer answers", async () => {
    const { socket, talk } = await accepted({ window: 0 });
    socket.trySend("hello");
    const probes = [];
    while (probes.length < 20) probes.push(...(await talk([{}], 30_000)));
    expect(probes.every(({ seq, length }) => seq === -1 && length === 0)).toBe(true);
    expect(gaps(probes).slice(0, 3)).toEqual([420, 840, 1680]);
    expect(await talk([{ window: 3 }])).toMatchObject([{ seq: 0, length: 3 }]);
  });

  test("a short segment waits for the last short one, unless noDelay is set", async () => {
    const { socket, talk } = await accepted();
    for (const text of "abc") socket.trySend(text);
    expect(await talk([])).toMatchObject([{ length: 1 }]);
    expect(await talk([{ ack: 1 }])).toMatchObject([{ length: 2 }]);
    socket.setOption("noDelay", true);
    socket.trySend("d");
    expect(await talk([])).toMatchObject([{ length: 1 }]);
  });

  test("keep-alives start when idle, start over on an answer, and end a dead connection", async () => {
    const { socket, talk } = await accepted();
    expect(await talk([], 8_000_000)).toEqual([]);
    for (const [option, value] of [
      ["keepAliveIdleSeconds", 60],
      ["keepAliveIntervalSeconds", 5],
      ["keepAlive", 1],
    ])
      socket.setOption(option, value);
    expect(starts(await talk([], 61_000))).toEqual([-1]);
    expect(await talk([{}], 59_000)).toEqual([]);
    const sent = await talk([], 60_000);
    expect([gaps(sent), sent.at(-1).flags & RST]).toEqual([Array(9).fill(5000), RST]);
    expect(() => readText(socket)).toThrow("keep-alives");
  });
});

describe("receiving", () => {
  test("it puts segments in order, with an early FIN, and acknowledges each at once", async () => {
    const { socket, talk } = await accepted();
    const early = await talk([
      { seq: 6, data: "gh", flags: ACK | FIN },
      { seq: 2, data: "cd" },
      { seq: 3, data: "def" },
    ]);
    expect([early.map(({ ack }) => ack), readText(socket)]).toEqual([[0, 0, 0], ""]);
    expect(await talk([{ data: "abc" }])).toMatchObject([{ ack: 9 }]);
    expect([readText(socket), socket.tryReceive(Buffer.alloc(1))]).toEqual(["abcdefgh", 0]);
  });

  test("it delays a lone ACK, closes its window, and opens it only by a worthwhile step", async () => {
    const { socket, talk } = await accepted();
    expect(await talk([{ data: noise(1000) }], 30)).toEqual([]);
    expect(await talk([], 20)).toMatchObject([{ ack: 1000, window: 1000 }]);
    expect(await talk([{ seq: 1000, data: noise(1400) }])).toMatchObject([{ ack: 2000, window: 0 }]);
    socket.tryReceive(Buffer.alloc(999));
    expect(await talk([])).toEqual([]);
    socket.tryReceive(Buffer.alloc(1));
    expect(await talk([])).toMatchObject([{ window: 1000 }]);
  });

  test("a guessed reset, SYN or ACK is challenged, and only an exact reset ends it", async () => {
    const { socket, talk } = await accepted();
    for (const guess of [
      { seq: 5, flags: RST },
      { seq: 5, flags: SYN },
      { ack: 9, data: "x" },
      { ack: -70_000, data: "x" },
    ])
      expect(await talk([guess])).toMatchObject([{ flags: ACK, ack: 0 }]);
    expect([await talk([{ seq: 9000, flags: RST }]), readText(socket)]).toEqual([[], ""]);
    await talk([{ flags: RST }]);
    expect(() => readText(socket)).toThrow("the peer reset the connection");
  });

  test("TIME-WAIT answers a repeated FIN, and ends a minute after the last", async () => {
    const { socket, talk } = await accepted();
    socket.close();
    const fin = { ack: 1, flags: ACK | FIN };
    expect(await talk([fin], 59_000)).toMatchObject([{ flags: ACK | FIN }, { flags: ACK, ack: 1 }]);
    for (const waitMs of [59_000, 61_000])
      expect(await talk([fin], waitMs)).toMatchObject([{ flags: ACK, ack: 1 }]);
    expect(await talk([fin])).toMatchObject([{ flags: RST }]);
  });

  test("data for a closed socket gets a reset", async () => {
    const { socket, talk } = await accepted();
    socket.close();
    expect((await talk([{ ack: 1, data: "late" }])).at(-1).flags & RST).toBe(RST);
  });
});

describe("opening", () => {
  test("ports and first sequence numbers follow from the key, and from no counter", async () => {
    async function synsOf(seed) {
      const rig = await scriptedAndUp({}, seed);
      const syns = [];
      while (syns.length < 64) {
        using socket = new TcpSocket(rig.ethernet);
        socket.tryConnect(PEER);
        syns.push(...(await rig.exchange([])));
      }
      return syns;
    }
    const [first, second] = [await synsOf(1), await synsOf(2)];
    for (const field of ["port", "seq"]) {
      const steps = first.slice(1).map((syn, index) => syn[field] - first[index][field]);
      expect(new Set(steps).size).toBeGreaterThan(60);
      expect(steps.filter((step) => step < 0).length).toBeGreaterThan(20);
      expect(first.filter((syn, index) => syn[field] === second[index][field])).toEqual([]);
    }
  });

  test("a silent peer is tried for three minutes, and a missing neighbour fails sooner", async () => {
    const { network, ethernet } = await scriptedAndUp();
    const socket = new TcpSocket(ethernet);
    await expect(network.run(socket.connect(PEER))).rejects.toMatchObject({ code: "CONNECTION_TIMEOUT" });
    expect(network.clock.nowUs()).toBeGreaterThan(180e6);
    await expect(network.run(socket.connect(new SocketAddress("10.0.0.9", 7)), 10_000)).rejects.toThrow(
      "cannot be reached",
    );
    await expect(network.run(socket.connect(new SocketAddress("192.0.2.1", 7)))).rejects.toThrow("no route");
  });

  test("two hosts may open to each other at once, and close at once", async () => {
    const { network, a, b } = await twoHosts();
    const [left, right] = [a, b].map(({ ethernet }) => new TcpSocket(ethernet));
    await Promise.all([left.bind(7), right.bind(7)]);
    await network.run(Promise.all([left.connect(b.at(7)), right.connect(a.at(7))]));
    const texts = await network.run(
      Promise.all([transfer(left, right, "ping"), transfer(right, left, "pong")]),
    );
    expect(texts.map(String)).toEqual(["ping", "pong"]);
  });

  test("a full backlog holds a client off until one is accepted, and closing resets those that wait", async () => {
    const { network, a, b } = await twoHosts();
    const listener = await listenOn(b, 7, 2);
    const clients = [0, 1, 2].map(() => new TcpSocket(a.ethernet));
    async function connected() {
      const states = [];
      for (const client of clients) {
        client.tryConnect(b.at(7));
        await network.advance(10_000);
        states.push(client.tryConnect(b.at(7)));
      }
      return states;
    }
    expect(await connected()).toEqual([true, true, false]);
    expect(listener.tryAccept().peerAddress).toEqual(clients[0].localAddress);
    expect(await connected()).toEqual([true, true, true]);
    listener.close();
    await expect(network.run(readAll(clients[2]))).rejects.toMatchObject({ code: "CONNECTION_LOST" });
  });

  test("with a pool of one, a connect waits for the last connection to close, and fails while that is open", async () => {
    const { network, a, b, listener, client, server } = await connectedPair({}, { tcpConnections: 1 });
    const next = new TcpSocket(a.ethernet);
    await expect(network.run(next.connect(b.at(7)))).rejects.toMatchObject({ code: "NO_MEMORY" });
    await client.send("last words");
    client.close();
    const reading = readAll(server).finally(() => server.close());
    const [words] = await network.run(Promise.all([reading, next.connect(b.at(7)), listener.accept()]));
    expect(String(words)).toBe("last words");
  });
});

test("after a half-close, the other direction goes on", async () => {
  const { network, client, server } = await connectedPair();
  expect(String(await network.run(transfer(client, server, "question")))).toBe("question");
  expect(() => client.trySend("more")).toThrow("shut down");
  await network.advance(600_000);
  expect((await network.run(transfer(server, client, noise(50_000)))).equals(noise(50_000))).toBe(true);
});
