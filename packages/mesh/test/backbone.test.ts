import { Ppp, pppIpv6 } from "@solder-os/modem";
import { EthernetInterface, NetworkInterface } from "@solder-os/netsocket";
import { checksum, IpAddress, parseIpv6, pseudoHeaderSum } from "@solder-os/netstack/link";
import { describe, expect, test } from "vitest";
import { borderRouter } from "../src/index.js";
import { SimulatedMesh } from "../src/sim/index.js";
import { connectAll, hex, PREFIX, unhex } from "./rig.js";

const OUTSIDER = "2001:db8:9::9";
const FAR = "2001:db8:1::3";
const ECHO = "8000 0000 0001 0002 736f6c646572";

/** An ICMP message, after any extension header, which starts with its own type. */
function packetOf(from, to, message, extension = "") {
  const [source, destination] = [new IpAddress(), new IpAddress()];
  parseIpv6(from, source);
  parseIpv6(to, destination);
  const [icmp, between] = [unhex(message), unhex(extension)];
  const sum = checksum(icmp, 0, icmp.length, pseudoHeaderSum(source, destination, 58, icmp.length));
  icmp.set([sum >> 8, sum], 2);
  const rest = [...between.subarray(1), ...icmp];
  const packet = Uint8Array.from([
    0x60,
    0,
    0,
    0,
    0,
    rest.length,
    between[0] ?? 58,
    64,
    ...new Uint8Array(32),
    ...rest,
  ]);
  source.write(packet, 8);
  destination.write(packet, 24);
  return packet;
}

async function addMesh(network, stack, backbone) {
  network.addNode({ stack, role: borderRouter({ prefix: PREFIX, backbone }) });
  for (const x of [10, 20]) network.addNode({ x });
  await connectAll(network);
}

/** The two ends of a serial line. */
function makeLine() {
  const ends = [0, 1].map(() => ({ bytes: [], wake() {} }));
  return ends.map((own, index) => ({
    async read(buffer) {
      while (own.bytes.length === 0) await new Promise((resolve) => Object.assign(own, { wake: resolve }));
      const bytes = own.bytes.splice(0, buffer.length);
      buffer.set(bytes);
      return bytes.length;
    },
    async write(bytes) {
      ends[1 - index].bytes.push(...bytes);
      ends[1 - index].wake();
    },
  }));
}

describe("to PPP", () => {
  async function start(peerOptions) {
    const network = new SimulatedMesh({ range: 15 });
    const { clock } = network;
    const [near, far] = makeLine();
    const stack = network.createStack();
    const ppp = new NetworkInterface(
      stack.addPointToPoint(new Ppp(near, { clock, ipv6: pppIpv6, address: "10.0.0.1" })),
      { clock },
    );
    const peer = new Ppp(far, { clock, address: "10.0.0.2", ...peerOptions });
    const connected = ppp.connect();
    await network.advance(7);
    await network.run(Promise.all([connected, peer.connect()]));
    await addMesh(network, stack, ppp);
    return { network, ppp, peer };
  }

  test("a ping from the peer reaches a node, and its answer has none of RPL's headers", async () => {
    const { network, ppp, peer } = await start({ ipv6: pppIpv6 });
    expect(ppp.settings.ipv6Addresses).toEqual([expect.stringMatching(/^fe80::.*%ppp0$/)]);
    const request = packetOf(OUTSIDER, FAR, ECHO);
    expect(peer.send(request, request.length)).toBe(0);
    await network.advance(1000);
    const buffer = new Uint8Array(1500);
    const answer = buffer.subarray(0, peer.receive(buffer));
    expect(hex(answer)).toBe(hex(packetOf(FAR, OUTSIDER, `81${ECHO.slice(2)}`).fill(62, 7, 8)));
  });

  test("a peer that has no IPv6 still carries IPv4", async () => {
    const { ppp } = await start({});
    expect([ppp.state, ppp.settings.address, ppp.settings.ipv6Addresses]).toEqual([
      "global",
      "10.0.0.1",
      undefined,
    ]);
  });
});

test.for([
  ["takes a ping", 1, packetOf(OUTSIDER, FAR, ECHO)],
  ["keeps out a source that claims to be in the mesh", 0, packetOf("2001:db8:1::2", FAR, ECHO)],
  ["keeps out a link-local source", 0, packetOf("fe80::9", FAR, ECHO)],
  ["keeps out RPL's messages", 0, packetOf(OUTSIDER, FAR, "9b03 0000 0000 f100")],
  ["keeps out RPL's option", 0, packetOf(OUTSIDER, FAR, ECHO, "00 3a00 6304 0000 0080")],
  [
    "keeps out a source route",
    0,
    packetOf(OUTSIDER, "2001:db8:1::2", ECHO, "2b 3a01 0301 ff70 0000 03 00000000000000"),
  ],
])("from Ethernet, the border router %s", async ([, count, packet]) => {
  const network = new SimulatedMesh({ range: 15 });
  const stack = network.createStack();
  const emac = network.attach();
  const ethernet = new EthernetInterface(stack, emac, { ipv4: false });
  await network.run(ethernet.connect());
  await addMesh(network, stack, ethernet);
  const { mesh } = network.nodes[0];
  const before = mesh.statistics.forwarded;
  emac.inject(Uint8Array.from([...emac.macAddress, 2, 0, 0, 0, 0, 9, 0x86, 0xdd, ...packet]));
  await network.advance(1000);
  expect(mesh.statistics.forwarded - before).toBe(count);
});
