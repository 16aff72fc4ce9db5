// What RFCs 6282, 6550, 6554 and 9008 ask of a router, with packets that no node of ours would send.
import { SocketAddress, UdpSocket } from "@solder-os/netsocket";
import { describe, expect, test } from "vitest";
import { MeshInterface } from "../src/index.js";
import { icmpPacket, ipv6Packet, raw, startProbedLine } from "./probe.js";
import { connectAll, hex, recordFrames, startLine } from "./rig.js";

const ECHO = "8000 0000 0001 0002";
const OUTSIDER = "2001:db8::9";
/** Of one address more: fd00::3. */
const routeWith = (type = "03", left = "01") => `2b 3a01 ${type}${left} ff70 0000 03 00000000000000`;
const routed = (from, extension, options) =>
  icmpPacket(from, "fd00::2", ECHO, { extension, finalTo: "fd00::3", ...options });

describe("a source route", () => {
  test.for([
    ["has more segments left than addresses", routeWith("03", "02"), 43],
    ["is of another type", routeWith("00"), 42],
    ["comes back to the router", "2b 3a01 0303 ff50 0000 030204 0000000000", 49],
  ])("that %s is answered with a parameter problem", async ([, extension, pointer]) => {
    const { middle } = await startProbedLine();
    const packet = routed("fd00::1", extension);
    const problem = `0400....000000${pointer.toString(16)}${hex(packet)}$`;
    expect(middle.hear(packet)).toEqual([expect.stringMatching(problem)]);
  });

  test("that runs out of hops is quoted as its sender made it, so that traceroute knows it", async () => {
    const { middle } = await startProbedLine();
    const original = icmpPacket(OUTSIDER, "fd00::3", ECHO, { hopLimit: 1 });
    expect(middle.hear(routed(OUTSIDER, routeWith(), { hopLimit: 1 }))).toEqual([
      expect.stringMatching(`0300....00000000${hex(original)}$`),
    ]);
  });
});

describe("a tunnel", () => {
  const tunnel = (from, inner, options) => ipv6Packet(from, "fd00::2", 41, hex(inner), options);

  test.for([
    ["fd00::1", 1],
    [OUTSIDER, 0],
  ])("from %s lets %i source routes out", async ([from, count]) => {
    const { middle } = await startProbedLine();
    expect(middle.hear(tunnel(from, routed(OUTSIDER, routeWith())))).toHaveLength(count);
  });

  test.for([
    [0, 2, ["6020"]],
    [1, 2, ["6010"]],
    [3, 2, ["6030"]],
    [3, 0, []],
  ])("with ECN %i passes congestion on to a packet with %i", async ([outer, inner, starts]) => {
    const { middle } = await startProbedLine();
    const packet = icmpPacket("fd00::3", OUTSIDER, ECHO, { ecn: inner });
    const sent = middle.hear(tunnel("fd00::3", packet, { ecn: outer }));
    expect(sent.map((each) => each.slice(0, 4))).toEqual(starts);
  });
});

test.for([
  ["upward", "00", 1],
  ["downward", "80", 0],
])("a packet that is marked as %s, by flags %s, goes to the parent %i times", async ([, flags, count]) => {
  const { middle } = await startProbedLine();
  const packet = icmpPacket("fd00::3", "fd00::1", ECHO, { extension: `00 3a00 6304 ${flags}00 1000` });
  expect(middle.hear(packet).filter((each) => each.includes(raw("fd00::3")))).toHaveLength(count);
});

test("a router that comes back as a leaf tells the child that still sends through it", async () => {
  const security = "none";
  const network = await startLine(3, { each: () => ({ security }) });
  const [, middle, far] = network.nodes;
  middle.mesh.close();
  const mesh = new MeshInterface(network.createStack(), middle.radio, { security, role: "leaf" });
  await connectAll(network, [{ mesh }]);
  new UdpSocket(far.mesh).trySendTo(new SocketAddress("2001:db8:1::1", 9), "reading");
  await network.advance(1000);
  expect(far.mesh.state).toBe("local");
});

test("a packet that the parent does not acknowledge is not sent back to the router that it came from", async () => {
  const network = await startLine(2, { each: () => ({ security: "none" }) });
  const siblings = [0, 1].map((y) => network.addNode({ x: 20, y, security: "none" }));
  await connectAll(network, siblings);
  await network.advance(10_000);
  network.nodes[1].mesh.close();
  const frames = recordFrames(network);
  new UdpSocket(siblings[0].mesh).trySendTo(new SocketAddress("2001:db8:1::1", 9), "reading");
  await network.advance(2000);
  // The last bytes of each frame's source and destination.
  const hops = frames
    .filter((frame) => Buffer.from(frame).includes("reading"))
    .map((frame) => `${frame[13]} to ${frame[5]}`);
  expect([...new Set(hops)]).toEqual(["3 to 2", "3 to 4", "4 to 2"]);
});
