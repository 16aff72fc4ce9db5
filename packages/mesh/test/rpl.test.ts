// What RFCs 6206, 6550 and 9008 ask of RPL's messages, which our own nodes and Contiki-NG would not notice.
import { describe, expect, test } from "vitest";
import { Parents } from "../src/rpl/parents.js";
import { Trickle } from "../src/rpl/trickle.js";
import { LinkAddress } from "../src/wire/link-address.js";
import { icmpPacket, raw, startProbedLine, startProbedNode } from "./probe.js";

const DAO = /9b02.{4}..80/;

function dioOf({ instance = "00", flags = "00", prefixFlags = "40", prefix = "fd00::" } = {}) {
  const configuration = `040e ${flags} 080c00 0400 0080 0001 001e 003c`;
  const information = `081e 40${prefixFlags} ffffffff ffffffff 00000000 ${raw(prefix)}`;
  const base = `9b01 0000 ${instance}f0 0080 08f0 0000 ${raw("fd00::99")}`;
  return icmpPacket("fe80::7", "ff02::1a", base + configuration + information);
}

async function daoAfter(dio) {
  const { node, next } = await startProbedNode();
  node.hear(dioOf(dio));
  return next(DAO);
}

describe("a node's DAO", () => {
  test("has the one active bit of path control", async () => {
    expect(await daoAfter()).toMatch(/06140080f11e.{32}$/);
  });

  test.for([
    ["the address that the parent has advertised", "60", "fd00::99", "fd00::99"],
    ["the parent's link address, if it advertises only a prefix", "40", "fd00::99", "fd00::7"],
    ["the parent's link address, if it repeats the flag as Contiki-NG does", "60", "fd00::", "fd00::7"],
  ])("names %s", async ([, prefixFlags, prefix, parent]) => {
    expect((await daoAfter({ prefixFlags, prefix })).slice(-32)).toBe(raw(parent));
  });

  test.for([
    ["00", "63"],
    ["10", "23"],
  ])("has, with the configuration's flags %s, RPL's option of type %s", async ([flags, type]) => {
    expect((await daoAfter({ flags })).slice(80, 88)).toBe(`3a00${type}04`);
  });

  test("is never sent to a local instance, which is only for its root's own traffic", async () => {
    expect(await daoAfter({ instance: "80" })).toBeUndefined();
  });
});

test("a router advertises its own address, for its children's DAOs", async () => {
  const { middle } = await startProbedLine();
  expect(middle.hear(icmpPacket("fe80::3", "fe80::2", "9b00 0000 0000"))).toEqual([
    expect.stringMatching(`081e4060f{16}0{8}${raw("fd00::2")}$`),
  ]);
});

describe("the root", () => {
  const target = (address) => `0512 0080 ${raw(address)}`;
  const transit = `0614 0080 f01e ${raw("fd00::1")}`;
  const whole = target("fd00::8") + transit;

  test.for([
    ["takes a whole DAO", "fd00::1", `80 00f0 ${whole}`, 1],
    ["takes one that names its graph", "fd00::1", `c0 00f0 ${raw("fd00::1")} ${whole}`, 1],
    ["discards one for another graph", "fd00::1", `c0 00f0 ${raw("fd00::99")} ${whole}`, 0],
    ["discards one that is for all nodes", "ff02::1a", `80 00f0 ${whole}`, 0],
    ["discards one with no target", "fd00::1", `80 00f0 ${transit}`, 0],
    [
      "discards all of one whose last target has no parent",
      "fd00::1",
      `80 00f0 ${whole} ${target("fd00::9")}`,
      0,
    ],
  ])("%s", async ([, to, rest, count]) => {
    const { root } = await startProbedLine();
    expect(root.hear(icmpPacket("fd00::2", to, `9b02 0000 00 ${rest}`))).toHaveLength(count);
    expect(root.mesh.routes).toHaveLength(2 + count);
  });
});

test("a sibling whose rank has risen with ours will do for one packet, but not as a parent", () => {
  const dodag = {
    feasibleRank: 400,
    lowestRank: 400,
    rank: 550,
    minHopRankIncrease: 128,
    maxRankIncrease: 0,
  };
  const parents = new Parents(dodag, 8);
  const [dying, sibling] = [256, 560].map((rank) =>
    Object.assign(parents.add(new LinkAddress().setShort(rank), rank, 0), { rank }),
  );
  parents.preferred = dying;
  expect(parents.detourAround(dying, 0)).toBe(sibling);
  dying.isLost = true;
  expect(parents.choose(true, 0)).toBeUndefined();
});

test.for([
  ["least", () => 0, 99],
  ["greatest", (limit) => limit - 1, 50],
])(
  "with the %s random number, Trickle sends in the second half of its interval",
  ([, randomBelow, sendMs]) => {
    const delays = [];
    const timers = { create: () => ({ start: (delayMs) => delays.push(delayMs) }) };
    new Trickle({ timers, randomBelow }, () => undefined).start(100, 400, 1);
    expect(delays).toEqual([sendMs]);
  },
);
