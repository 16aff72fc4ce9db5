// @needs tshark scapy mbedtls gcc
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { SocketAddress, TcpSocket, UdpSocket } from "@solder-os/netsocket";
import { IpAddress, parseIpv6, Verdict } from "@solder-os/netstack/link";
import { expect, onTestFinished, test } from "vitest";
import { keyValueCounters } from "../src/index.js";
import { Contexts } from "../src/wire/contexts.js";
import { Decompressor, HeaderCompleter } from "../src/wire/decompress.js";
import { MacHeader, readMacHeader } from "../src/wire/mac.js";
import { carry, connectAll, hex, KEY, makeLine, PREFIX, pattern, ping, unhex } from "./rig.js";
import { dissect } from "./tshark.js";

/** The middle nodes have Mbed TLS's cipher and the others Node's, so that each checks the other. */
async function captureAll(level, shortAddresses) {
  const contexts = ["fd00::/64", PREFIX];
  const network = makeLine(4, {
    level,
    root: { dnsServers: ["2001:db8::53"], contexts },
    each: (index) => ({
      shortAddress: shortAddresses ? index : undefined,
      security: index % 3 === 0 ? undefined : { key: KEY, level, counters: keyValueCounters(new Map()) },
    }),
  });
  const [root, near, , far] = network.nodes;
  const pieces = [];
  near.stack.capture("mesh0", (bytes) => pieces.push(bytes));
  await connectAll(network);
  await ping(network, root, far, 600);
  await carry(network, far, root, pattern(30), 61616);
  await carry(network, root, far, pattern(31));
  new UdpSocket(far.mesh).trySendTo(new SocketAddress("2001:db8:1::99", 5000), "lost");
  const listener = new TcpSocket(far.mesh);
  listener.bind(80);
  await network.run(listener.listen());
  await network.run(new TcpSocket(root.mesh).connect(new SocketAddress(far.mesh.settings.address, 80)));
  await network.advance(30_000);
  return dissect(pieces, KEY, contexts);
}

test.for([
  [5, false],
  [7, true],
])(
  "tshark decrypts and decodes every frame at level %i, with short addresses: %s",
  async ([level, shortAddresses]) => {
    const frames = await captureAll(level, shortAddresses);
    expect(frames.filter(({ isFaulty }) => isFaulty)).toEqual([]);
    expect(frames.filter(({ protocols }) => !protocols.includes("6lowpan"))).toEqual([]);
    // Each segment is seen as it comes and as it goes on, which tshark remarks on.
    expect(frames.filter(({ remark, protocols }) => remark !== "" && !protocols.includes("tcp"))).toEqual([]);
    const messages = [
      "1/3",
      "128/0",
      "129/0",
      "133/0",
      "134/0",
      "135/0",
      "136/0",
      "155/0",
      "155/1",
      "155/2",
      "155/3",
      "157/0",
      "158/0",
    ];
    expect(frames.map(({ icmp }) => icmp)).toEqual(expect.arrayContaining(messages));
    expect(frames.flatMap(({ protocols }) => protocols)).toEqual(
      expect.arrayContaining(["ipv6.hopopts", "ipv6.routing", "udp", "tcp"]),
    );
    expect(frames.map(({ data }) => data)).toEqual(
      expect.arrayContaining([hex(pattern(30)), hex(pattern(31))]),
    );
  },
);

function decode(frame) {
  const contexts = new Contexts();
  const prefix = new IpAddress();
  for (const [id, text] of [
    [0, "2001:db8:1::"],
    [3, "fd00:0:0:3::"],
  ]) {
    parseIpv6(text, prefix);
    contexts.set(id, prefix, 64, false, 1);
  }
  const [header, packet] = [new MacHeader(), new Uint8Array(1500)];
  const decompressor = new Decompressor(contexts, frame, packet);
  if (readMacHeader(frame, frame.length, header) !== Verdict.ok) return "a refused header";
  if (decompressor.decompress(header.length, frame.length, header.source, header.destination) !== Verdict.ok)
    return "refused";
  const { consumed, produced, lacksChecksum } = decompressor;
  const length = produced + frame.length - consumed;
  packet.set(frame.subarray(consumed), produced);
  new HeaderCompleter().complete(packet, length, produced, lacksChecksum);
  return hex(packet.subarray(0, length));
}

test("decodes what Scapy builds in every mode of compression", () => {
  const script = fileURLToPath(new URL("scapy-frames.py", import.meta.url));
  const python = process.platform === "linux" ? "/usr/bin/python3" : "python3";
  const cases = JSON.parse(execFileSync(python, [script], { encoding: "utf8" }));
  expect(cases).toHaveLength(8 * 12 * 8 + 16 + 8 + 12 + 1);
  const wrong = cases
    .map((each) => ({ ...each, got: decode(unhex(each.frame)) }))
    .filter(({ got, packet }) => got !== packet);
  expect(wrong.slice(0, 3), `${wrong.length} differ`).toEqual([]);
});

test("the cipher defines none of Mbed TLS's own symbols, so an app can link TLS too", () => {
  const folder = mkdtempSync(join(tmpdir(), "solder-cipher-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const object = join(folder, "cipher.o");
  const includes = ["c", "../tls/mbedtls/include", "../tls/mbedtls/library"].map((path) => `-I${path}`);
  const cwd = fileURLToPath(new URL("..", import.meta.url));
  execFileSync("gcc", ["-c", "c/link-cipher.c", ...includes, "-o", object], { cwd });
  const symbols = execFileSync("nm", ["-g", object], { encoding: "utf8" });
  expect(symbols).toContain("mesh_seal");
  expect(symbols).not.toContain("mbedtls_");
});
