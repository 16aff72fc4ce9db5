// What RFC 6775 asks of hosts, routers and the border router, with messages that no node of ours would send.
import { describe, expect, test } from "vitest";
import { borderRouter, MeshInterface } from "../src/index.js";
import { icmpPacket, raw, startProbedLine, startProbedNode } from "./probe.js";
import { carry, connectAll, PREFIX, pattern, startLine } from "./rig.js";

const EUI64 = "0200000000000008";
const LINK_OPTION = `0102 ${EUI64} 000000000000`;
const discovery = (from, to, message) => icmpPacket(from, to, message, { hopLimit: 255 });
const word = (value) => value.toString(16).padStart(4, "0");
const prefixOption = (flags) => `0304 40${flags} ffffffff ffffffff 00000000 ${raw("fd00::")}`;
const advertisement = (from, options, seconds = 1800) =>
  discovery(from, "ff02::1", `8600 0000 0000 ${word(seconds)} 00000000 00000000 ${options}`);

describe("a host", () => {
  const REGISTRATION = /8700.*2102/;
  const answer = (option) =>
    discovery("fe80::7", "fd00::1", `8800 0000 c0000000 ${raw("fe80::7")} ${option}`);
  const REGISTERED = "2102 0000 0000 003c 0200000000000001";

  test("ignores a prefix that is said to be on the link", async () => {
    const { node, next } = await startProbedNode();
    node.hear(advertisement("fe80::7", prefixOption("c0")));
    expect(await next(REGISTRATION)).toBeUndefined();
  });

  test("ignores a registration option of another length, and leaves a router that has resigned", async () => {
    const { network, node, next } = await startProbedNode();
    async function stateAfter(packet) {
      node.hear(packet);
      await network.advance(1);
      return node.mesh.state;
    }
    node.hear(advertisement("fe80::7", prefixOption("40")));
    await next(REGISTRATION);
    expect(await stateAfter(answer("2103 0000 0000 003c 0200000000000001 0000000000000000"))).toBe("local");
    expect(await stateAfter(answer(REGISTERED))).toBe("global");
    expect(await stateAfter(advertisement("fe80::7", prefixOption("40"), 0))).toBe("local");
  });
});

describe("a router", () => {
  const solicitation = (from, options) =>
    discovery(from, "fe80::1", `8700 0000 00000000 ${raw("fe80::1")} ${options}`);

  test.for([
    ["answers a registration", 1, `${LINK_OPTION} 2102 0000 0000 003c ${EUI64}`],
    ["ignores a registration of another length", 0, `${LINK_OPTION} 2103 0000 0000 003c ${EUI64} ${EUI64}`],
    ["ignores a registration with a status, even with no link address", 0, `2102 0100 0000 003c ${EUI64}`],
  ])("%s", async ([, count, options]) => {
    const { root } = await startProbedLine();
    expect(root.hear(solicitation("fd00::8", options))).toHaveLength(count);
  });

  test("defends its address against a node that checks for duplicates by multicast", async () => {
    const { middle } = await startProbedLine();
    const check = discovery("::", "ff02::1:ff00:2", `8700 0000 00000000 ${raw("fd00::2")}`);
    expect(middle.hear(check)).toEqual([
      expect.stringMatching(`${raw("ff02::1")}8800....80000000${raw("fd00::2")}`),
    ]);
  });
});

test.for([
  ["answers a request to check for duplicates", 1, raw("fd00::8")],
  ["discards a request for a group", 0, raw("ff02::8")],
  ["discards a request with an empty option", 0, `${raw("fd00::8")} 6300 000000000000`],
])("the border router %s", async ([, count, rest]) => {
  const { root } = await startProbedLine();
  expect(root.hear(icmpPacket("fd00::2", "fd00::1", `9d00 0000 0000 003c ${EUI64} ${rest}`))).toHaveLength(
    count,
  );
});

describe("what a router repeats", () => {
  const context = (id, minutes) => `2202401${id}0000${word(minutes)}20010db800000000`;
  const border = (low, high, minutes = 100) =>
    `2303${word(low)}${word(high)}${word(minutes)}${raw("fd00::1")}`;

  /** The far router hears only the test's advertisements, in the name of its parent. */
  async function start() {
    const { network, far } = await startProbedLine();
    return {
      network,
      tell: (options) => far.hear(advertisement("fe80::2", options)),
      ask: () => far.hear(discovery("fe80::8", "fe80::3", `8500 0000 00000000 ${LINK_OPTION}`)).join(),
    };
  }

  test("has lifetimes that run down, and ends with them", async () => {
    const { network, tell, ask } = await start();
    tell(context(5, 3) + context(6, 50) + border(9, 0, 6));
    await network.advance(120_000);
    expect(ask()).toContain(context(5, 1) + context(6, 48) + border(9, 0, 4));
    await network.advance(60_000);
    expect(ask()).toContain(`${raw("fd00::")}${context(6, 47)}`);
    await network.advance(180_000);
    expect(ask()).toBe("");
  });

  test.for([
    ["a newer version", border(0, 2), 6],
    ["the same version", border(5, 1), 6],
    ["an older version", border(9, 0), 5],
    ["no border router", "", 5],
  ])("follows an advertisement with %s only if that is not out of date", async ([, option, id]) => {
    const { tell, ask } = await start();
    tell(context(5, 50) + border(5, 1));
    tell(context(6, 50) + option);
    expect(ask().match(/2202401.0000/g)).toEqual([`2202401${id}0000`]);
  });
});

test("nodes stop compressing with a context that a restarted border router no longer has", async () => {
  const security = "none";
  const network = await startLine(3, { each: () => ({ security }) });
  const [root, , far] = network.nodes;
  root.mesh.close();
  const role = borderRouter({ prefix: PREFIX, contexts: [] });
  const mesh = new MeshInterface(network.createStack(), root.radio, { security, role });
  await connectAll(network, [{ mesh }]);
  await network.advance(70 * 60_000);
  expect(await carry(network, far, { mesh }, pattern(100))).toEqual(pattern(100));
});
