import { Status } from "@solder-os/hal";
import { TcpSocket } from "@solder-os/netsocket";
import { describe, expect, test } from "vitest";
import { ipv6 as withIpv6 } from "../src/ipv6/index.js";
import { SimulatedNetwork } from "../src/sim/index.js";
import { accepted } from "./accepted.js";
import {
  ACK,
  arp,
  decode,
  FIN,
  ipv4,
  ipv6,
  RST,
  STACK_LINK_LOCAL,
  SYN,
  scriptedAndUp,
  tcp,
} from "./frames.js";
import { addHost, connectedPair, listenOn, noise, transfer, twoHosts } from "./hosts.js";

const FAULTS = { loss: 0.1, reordering: 0.1, duplication: 0.1 };
const flagsOf = (segments) => segments.map(({ flags }) => flags);

async function expectWholeBothWays(network, client, server) {
  const [there, back] = [noise(60_000, 1), noise(60_000, 2)];
  const received = await network.run(
    Promise.all([transfer(client, server, there), transfer(server, client, back)]),
  );
  expect([received[0].equals(there), received[1].equals(back)]).toEqual([true, true]);
}

describe("no exchange goes on for ever", () => {
  test.each([
    ["IPv4", (segment) => ipv4(6, segment, { from: "10.0.0.1" })],
    ["IPv6", (segment) => ipv6(6, segment, { from: STACK_LINK_LOCAL })],
  ])("a SYN over %s from the stack's own address and port is dropped", async (_version, wrap) => {
    const rig = await scriptedAndUp({ ipv6: withIpv6 });
    await listenOn(rig, 7);
    rig.emac.inject(wrap(tcp({ from: 7, seq: 1, flags: SYN })));
    let hasTimePassed = false;
    const passing = rig.network.advance(1).then(() => (hasTimePassed = true));
    for (let turn = 0; turn < 200; turn++) await new Promise(setImmediate);
    expect([hasTimePassed, rig.stack.statistics.malformed]).toEqual([true, 1]);
    await passing;
  });

  test.each([[{ seq: -5000 }], [{ ack: 5000 }]])(
    "an empty segment with %j is answered twice a second",
    async (stray) => {
      const { talk } = await accepted();
      const answers = [];
      for (let count = 0; count < 100; count++) answers.push(...(await talk([stray], 10)));
      expect(flagsOf(answers)).toEqual([ACK, ACK]);
    },
  );
});

describe("closing", () => {
  test("a FIN waits for room in the window, so the ACKs that follow are within it", async () => {
    const { socket, talk } = await accepted({ window: 5 });
    socket.trySend("hello");
    await socket.shutdown();
    expect(await talk([{ ack: 5, window: 0 }])).toMatchObject([{ length: 5 }]);
    expect(await talk([{ ack: 5, window: 0, data: "x" }], 50)).toMatchObject([
      { flags: ACK, seq: 5, ack: 1 },
    ]);
    expect(await talk([], 200)).toMatchObject([{ flags: ACK, seq: 4 }]);
    expect(await talk([{ seq: 1, ack: 5 }])).toMatchObject([{ flags: ACK | FIN, seq: 5 }]);
  });

  test.each([
    ["keeps its window shut", [{ window: 0 }]],
    ["opens and shuts its window, and takes nothing", [{ window: 1 }, { window: 0 }]],
  ])("a closed socket's connection is reset if the peer %s", async (_behaviour, segments) => {
    const { socket, stack, talk } = await accepted({ window: 0 });
    socket.trySend("hello");
    socket.close();
    const sent = [];
    for (let second = 0; second < 400; second += 2) sent.push(...(await talk(segments, 2000)));
    expect(stack.free.tcpConnections).toBe(4);
    expect(flagsOf(sent)).toContain(RST | ACK);
  });

  test("a closed socket's data reaches a peer that reads it slowly", async () => {
    const { socket, talk } = await accepted({ window: 0 });
    socket.trySend("hello");
    socket.close();
    for (let ack = 0; ack < 5; ack++) {
      await talk([{ ack, window: 0 }], 200_000);
      expect((await talk([{ ack, window: 1 }]))[0]).toMatchObject({ seq: ack, length: 1 });
    }
  });

  test("a peer's ACKs do not keep a closed socket in FIN-WAIT-2", async () => {
    const { socket, talk } = await accepted();
    socket.close();
    await talk([{ ack: 1 }], 40_000);
    expect(await talk([{ ack: 1 }], 40_000)).toEqual([]);
    expect(flagsOf(await talk([{ ack: 1 }]))).toEqual([RST]);
  });
});

describe("numbers that wrap", () => {
  test.each([2 ** 31, 2 ** 32])("our sequence numbers pass %i on a bad link", async (edge) => {
    const { network, a, b } = await twoHosts();
    const firsts = [];
    network.filter = (frame) => {
      const { flags, seq } = decode(frame);
      if (flags === SYN) firsts.push({ seq, atMs: Math.floor(network.clock.nowUs() / 1000) });
    };
    async function connect() {
      const socket = new TcpSocket(a.ethernet);
      await socket.bind(4000);
      return socket.connect(b.at(7)).then(
        () => socket,
        () => socket.close(),
      );
    }
    // For the same ports, the first number grows by 250 each millisecond.
    await network.run(connect());
    await network.advance(((edge - 20_000 - firsts[0].seq) >>> 0) / 250);
    const listener = await listenOn(b, 7);
    const [server, client] = await network.run(Promise.all([listener.accept(), connect()]));
    expect((edge - firsts[1].seq) >>> 0).toBeLessThan(30_000);
    Object.assign(network.faults, FAULTS);
    await expectWholeBothWays(network, client, server);
  });

  test.each([2 ** 31, 2 ** 32])("the clock passes %i ms on a bad link", async (edge) => {
    const network = new SimulatedNetwork(FAULTS);
    await network.advance(edge - 1000);
    const [a, b] = [1, 2].map((number) => addHost(network, number));
    await network.run(Promise.all([a.ethernet.connect(), b.ethernet.connect()]));
    const [listener, client] = [await listenOn(b, 7), new TcpSocket(a.ethernet)];
    const [server] = await network.run(Promise.all([listener.accept(), client.connect(b.at(7))]));
    await expectWholeBothWays(network, client, server);
    expect(network.clock.nowUs() / 1000).toBeGreaterThan(edge);
  });
});

test("a driver that is often busy loses nothing", async () => {
  const { network, a, b, client, server } = await connectedPair();
  for (const { emac } of [a, b]) {
    const send = emac.send.bind(emac);
    // Plugging in again runs the handler, as a driver does when it has room.
    const room = network.clock.createAlarm(() => (emac.isPlugged = true));
    let freeUs = 0;
    emac.send = (frame, length) => {
      if (network.clock.nowUs() < freeUs) return Status.wouldBlock;
      freeUs = network.clock.nowUs() + 300;
      room.set(freeUs);
      return send(frame, length);
    };
  }
  await expectWholeBothWays(network, client, server);
  expect([a.stack.statistics.timeouts, b.stack.statistics.timeouts]).toEqual([0, 0]);
});

test("a stream goes on while 200 hosts ask for our address", async () => {
  const { network, a, client, server } = await connectedPair({}, { neighbours: 4 });
  let count = 0;
  network.filter = (frame) => {
    if (decode(frame).kind !== "tcp") return;
    for (const end = count + 5; count < end; count++)
      a.emac.inject(arp(1, `10.0.0.${10 + (count % 200)}`, a.address));
  };
  await expectWholeBothWays(network, client, server);
  expect(count).toBeGreaterThan(200);
});

test("a stream to the interface's own address fits the smallest pool", async () => {
  const { network, a } = await twoHosts({}, { packetBytes: 512 });
  const [listener, client] = [await listenOn(a, 7), new TcpSocket(a.ethernet)];
  const [server] = await network.run(Promise.all([listener.accept(), client.connect(a.at(7))]));
  await expectWholeBothWays(network, client, server);
});
