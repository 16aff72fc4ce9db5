import { SocketAddress, UdpSocket } from "@solder-os/netsocket";
import { expect, test } from "vitest";
import { ipv6 as withIpv6 } from "../src/ipv6/index.js";
import { be16, be32, ip6, ipv6, PEER_MAC, STACK_LINK_LOCAL, scripted, scriptedAndUp } from "./frames.js";

const ALL_NODES = { to: "ff02:0:0:0:0:0:0:1" };
const GLOBAL = "2001:db8::ff:fe00:1";
const UNIQUE_LOCAL = "fd00::ff:fe00:1";

const prefix = (start, valid, preferred = valid) => [
  3,
  4,
  64,
  0xc0,
  ...be32(valid),
  ...be32(preferred),
  ...be32(0),
  ...ip6(`${start}:0:0:0:0:0:0`),
];
const advertisement = (lifetime, ...options) =>
  ipv6(
    58,
    [134, 0, 0, 0, 64, 0, ...be16(lifetime), ...Array(8).fill(0), 1, 1, ...PEER_MAC, ...options.flat()],
    ALL_NODES,
  );
const typesOf = (sent) => sent.filter(({ kind }) => kind === "ipv6").map(({ body }) => body[0]);

function sourceFor(ethernet, destination) {
  using socket = new UdpSocket(ethernet);
  socket.bindToSourceFor(destination);
  return socket.localAddress.address;
}

test("it reports its group, probes its address, and then asks three times for a router", async () => {
  const { ethernet, exchange } = scripted(undefined, { ipv6: withIpv6, ipv4: false });
  ethernet.tryConnect();
  const types = typesOf(await exchange([], 60_000));
  expect([types[0], ...types.filter((type) => type !== 143)]).toEqual([143, 135, 133, 133, 133]);
  expect([ethernet.state, ethernet.settings.address]).toEqual(["local", "fe80::ff:fe00:1%eth0"]);
});

test("it does not take an address that another host has", async () => {
  const { ethernet, exchange, network } = scripted(undefined, { ipv6: withIpv6, ipv4: false });
  ethernet.tryConnect();
  await exchange([]);
  await exchange([ipv6(58, [136, 0, 0, 0, 0x20, 0, 0, 0, ...ip6(STACK_LINK_LOCAL)], ALL_NODES)]);
  await expect(network.run(ethernet.connect())).rejects.toMatchObject({ code: "NO_ADDRESS" });
});

test("a router's prefix gives an address and a route, each for its lifetime", async () => {
  const { ethernet, exchange } = await scriptedAndUp({ ipv6: withIpv6 });
  await exchange([advertisement(100, prefix("2001:db8", 200))], 20_000);
  expect([ethernet.state, ethernet.settings.ipv6Addresses[1]]).toEqual(["global", GLOBAL]);
  await new UdpSocket(ethernet).sendTo(new SocketAddress("2001:db8:1::1", 9), "far");
  expect(await exchange([], 90_000)).toMatchObject([{ toMac: PEER_MAC }]);
  expect(() => sourceFor(ethernet, "2001:db8:1::1")).toThrow("no route");
  await exchange([advertisement(0, prefix("2001:db8", 1))], 80_000);
  expect(ethernet.settings.ipv6Addresses).toHaveLength(2);
  await exchange([], 20_000);
  expect([ethernet.state, ethernet.settings.ipv6Addresses.length]).toEqual(["local", 1]);
});

test("when the network is renumbered, a deprecated address makes way for the new one", async () => {
  const { ethernet, exchange } = await scriptedAndUp({ ipv6: withIpv6 });
  const kept = prefix("fd00:0", 86_400);
  await exchange([advertisement(900, prefix("2001:db9", 86_400), kept)], 2000);
  for (let count = 0; count < 2; count++) {
    await exchange([advertisement(900, prefix("2001:db8", 86_400), prefix("2001:db9", 7200, 0), kept)], 2000);
  }
  expect(ethernet.settings.ipv6Addresses.slice(1)).toEqual([GLOBAL, UNIQUE_LOCAL]);
});

test("the source matches the destination's scope and kind, and is not a deprecated one", async () => {
  const { ethernet, exchange } = await scriptedAndUp({ ipv6: withIpv6 });
  await exchange([advertisement(900, prefix("2001:db8", 900, 100), prefix("fd00:0", 900))], 2000);
  const sources = ["fe80::9", "ff02::1", "2001:db8:1::1", "fd11::1", "10.0.0.9"].map((to) =>
    sourceFor(ethernet, to),
  );
  expect(sources).toEqual(["fe80::ff:fe00:1%eth0", "fe80::ff:fe00:1%eth0", GLOBAL, UNIQUE_LOCAL, "10.0.0.1"]);
  await exchange([], 100_000);
  expect(sourceFor(ethernet, "2001:db8:1::1")).toBe(UNIQUE_LOCAL);
});

test.each([
  ["2", [0, 0, 0, 0], 143, 143],
  ["1", [], 131, 132],
])("it answers a query of MLDv%s in that version", async (_version, tail, report, done) => {
  const { ethernet, exchange } = await scriptedAndUp({ ipv6: withIpv6 });
  const socket = new UdpSocket(ethernet);
  await socket.joinGroup("ff05::7");
  await exchange([], 20_000);
  const group = ip6("ff05:0:0:0:0:0:0:7");
  const answers = await exchange(
    [ipv6(58, [130, 0, 0, 0, ...be16(500), 0, 0, ...group, ...tail], { ...ALL_NODES, hops: 1 })],
    500,
  );
  expect(answers.map(({ body }) => [body[0], ...body.subarray(-16)])).toEqual([[report, ...group]]);
  socket.close();
  expect(typesOf(await exchange([]))).toEqual([done]);
});

const PADDING = [1, 4, 0, 0, 0, 0];

test.each([
  ["hop-by-hop and destination options", 0, [60, 0, ...PADDING, 58, 0, ...PADDING], "answered"],
  ["an option that may be passed over", 60, [58, 0, 0x1e, 4, 0, 0, 0, 0], "answered"],
  ["a route that has ended", 43, [58, 0, 4, 0, 0, 0, 0, 0], "answered"],
  ["a route that goes on", 43, [58, 0, 4, 1, 0, 0, 0, 0], "ignored"],
  ["an option that must be understood", 60, [58, 0, 0x5e, 4, 0, 0, 0, 0], "ignored"],
  ["a fragment header", 44, [58, 0, 0, 1, 0, 0, 0, 7], "ignored"],
  ["hop-by-hop options in second place", 60, [0, 0, ...PADDING, 58, 0, ...PADDING], "malformed"],
  ["an option longer than its header", 60, [58, 0, 1, 5, 0, 0, 0, 0], "malformed"],
  ["a header longer than the packet", 60, [58, 2, ...PADDING], "malformed"],
])("an echo request after %s", async (_name, first, headers, outcome) => {
  const { stack, exchange } = await scriptedAndUp({ ipv6: withIpv6 });
  await exchange([advertisement(0)]);
  const request = ipv6(58, [128, 0, 0, 0, ...be32(1)]).subarray(-8);
  const before = stack.statistics;
  const sent = await exchange([ipv6(first, [...headers, ...request])]);
  expect({
    answered: typesOf(sent).filter((type) => type === 129).length,
    ignored: stack.statistics.ignored - before.ignored,
    malformed: stack.statistics.malformed - before.malformed,
  }).toEqual({ answered: 0, ignored: 0, malformed: 0, [outcome]: 1 });
});

test("without the import, IPv6 is unsupported", async () => {
  const { ethernet } = await scriptedAndUp();
  await expect(new UdpSocket(ethernet).sendTo(new SocketAddress("fe80::1", 9), "")).rejects.toMatchObject({
    code: "UNSUPPORTED",
  });
});
