// @needs time
// A crowd of separate hosts, far more than the server's cache of neighbours holds.
import { TcpSocket } from "@solder-os/netsocket";
import { expect, test, vi } from "vitest";
import { SimulatedNetwork } from "../src/sim/index.js";
import { ACK, decode, RST, SYN } from "./frames.js";
import { addHost, connectedPair, listenOn, readAll } from "./hosts.js";

const SYN_ACKS = 16;
/** The fewest that fit the 5 minutes which a closed socket's connection has. */
const RETRANSMISSIONS = 8;
const isAck = ({ kind, flags }) => kind === "tcp" && (flags & (SYN | ACK | RST)) === ACK;

/** 60 hosts connect at once and wait for a greeting. Gives how each ended, and what the server exchanged with it. */
async function crowd(faults, pools, losesAcks = false) {
  const network = new SimulatedNetwork(faults);
  const server = addHost(network, 1, pools);
  const hosts = Array.from({ length: 60 }, (_, index) => addHost(network, index + 2));
  const clients = hosts.map(() => ({
    outcome: "silent",
    synAcks: 0,
    resets: 0,
    acksHeard: 0,
    lostInARow: 0,
  }));
  const clientAt = (address) => clients[hosts.findIndex((host) => host.address === address)];
  network.filter = (frame, from) => {
    const packet = decode(frame);
    if (from !== server.emac) return !(losesAcks && isAck(packet));
    if (packet.kind !== "tcp") return true;
    const client = clientAt(packet.to);
    if (packet.flags & SYN) client.synAcks++;
    if (packet.flags & RST) client.resets++;
    else client.lostInARow++;
    return true;
  };
  // Every controller is offered each frame that was not lost.
  const observer = network.attach();
  vi.spyOn(observer, "inject").mockImplementation((frame) => {
    const packet = decode(frame);
    if (packet.kind !== "tcp" || packet.flags & RST) return;
    if (packet.from === server.address) clientAt(packet.to).lostInARow = 0;
    else if (isAck(packet)) clientAt(packet.from).acksHeard++;
  });

  await network.run(Promise.all([server, ...hosts].map(({ ethernet }) => ethernet.connect())));
  const listener = await listenOn(server, 13, 16);
  async function serve() {
    for await (const socket of listener.connections()) {
      await socket.send("hello");
      socket.close();
    }
  }
  serve().catch(() => {});
  async function visit({ ethernet }) {
    using socket = new TcpSocket(ethernet);
    const error = await socket.connect(server.at(13)).catch((error) => error);
    return error === undefined ? String(await readAll(socket)) : "refused";
  }
  for (const [index, host] of hosts.entries()) {
    visit(host)
      .catch(({ code }) => code)
      .then((outcome) => (clients[index].outcome = outcome));
  }
  await network.advance(3_600_000);
  return { clients, server };
}

const isSettled = ({ outcome }) => outcome === "hello" || outcome === "refused";
/** All that a server can do: it tried to the end and sent a reset, but no ACK came, or no retransmission arrived. */
const wasOutOfReach = ({ synAcks, resets, acksHeard, lostInARow }) =>
  resets > 0 && (acksHeard === 0 ? synAcks >= SYN_ACKS : lostInARow >= RETRANSMISSIONS);

const seeds = Array.from({ length: process.env.SOLDER_THOROUGH === "1" ? 100 : 12 }, (_, index) => index + 1);

for (const tcpConnections of [4, 32]) {
  test.each(seeds)(
    `with ${tcpConnections} connections and 3 frames in 10 lost, each host in reach is served or refused: seed %i`,
    async (seed) => {
      const { clients, server } = await crowd({ seed, loss: 0.3 }, { tcpConnections });
      expect(clients.filter((client) => !isSettled(client) && !wasOutOfReach(client))).toEqual([]);
      expect(clients.filter(({ outcome }) => outcome === "hello").length).toBeGreaterThan(50);
      expect(server.stack.statistics.cookies).toBe(0);
    },
  );
}

test.each([
  { tcpConnections: 4, tcpWaiting: 60 },
  { tcpConnections: 32, tcpWaiting: 60 },
])("with %j, a host whose ACKs are all lost gets every SYN-ACK, and then a reset", async (pools) => {
  const { clients } = await crowd({}, pools, true);
  const expected = { outcome: "CONNECTION_LOST", synAcks: SYN_ACKS, resets: 1, acksHeard: 0, lostInARow: 0 };
  expect(clients).toEqual(Array(60).fill(expected));
});

test("a connection follows a peer that is not in the cache to its new MAC address", async () => {
  const { network, a, b, client, server } = await connectedPair();
  a.emac.macAddress[5] = 99;
  // A break in the cable empties the cache.
  for (const isPlugged of [false, true]) {
    b.emac.isPlugged = isPlugged;
    await network.advance(10);
  }
  await server.send("hello");
  expect(await network.run(client.receive(new Uint8Array(9)), 5000)).toBe(5);
});
