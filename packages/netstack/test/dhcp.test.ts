import { SocketAddress, TcpSocket } from "@solder-os/netsocket";
import fc from "fast-check";
import { expect, test } from "vitest";
import { DhcpReply } from "../src/wire/dhcp.js";
import { arp, be32, ip, ipv4, STACK_MAC, SYN, scripted, tcp, udp } from "./frames.js";
import { listenOn } from "./hosts.js";

const [DISCOVER, OFFER, REQUEST, DECLINE, ACK, NAK] = [1, 2, 3, 4, 5, 6];
const SERVER = "10.0.0.254";
const EVERYONE = "255.255.255.255";

function replyTo(request, type, { address = "10.0.0.5", dns = "10.0.0.53" } = {}) {
  const message = Buffer.alloc(240);
  message.set([2, 1, 6, 0, ...request.body.subarray(12, 16)]);
  message.set(ip(address), 16);
  message.set(STACK_MAC, 28);
  message.set([99, 130, 83, 99], 236);
  const words = { 54: ip(SERVER), 51: be32(1000), 1: ip("255.255.255.0"), 3: ip(SERVER), 6: ip(dns) };
  const options = Object.entries(words).flatMap(([code, word]) => [Number(code), 4, ...word]);
  return ipv4(17, udp(67, 68, [...message, 53, 1, type, ...options, 255]), { to: EVERYONE });
}

function client(options) {
  const rig = scripted(undefined, options);
  const states = [];
  rig.ethernet.onChange((state) => states.push(state));
  async function talk(frames, waitMs) {
    const sent = (await rig.exchange(frames, waitMs)).filter(({ kind }) => kind === "udp");
    return sent.map((each) => ({ ...each, type: each.body[8 + 242] }));
  }
  return { ...rig, states, talk };
}

async function requesting() {
  const rig = client();
  rig.ethernet.tryConnect();
  const [discover] = await rig.talk([]);
  const [request] = await rig.talk([replyTo(discover, OFFER)]);
  expect([discover, request]).toMatchObject(
    [DISCOVER, REQUEST].map((type) => ({ type, from: "0.0.0.0", to: EVERYONE })),
  );
  return { ...rig, request };
}

/** A lease of 1,000 s, of which one has passed. The server's MAC address is known. */
async function bound() {
  const rig = await requesting();
  await rig.talk([replyTo(rig.request, ACK)], 999);
  await rig.talk([arp(1, SERVER, "10.0.0.5")]);
  expect(rig.ethernet.settings).toMatchObject({
    address: "10.0.0.5",
    gateway: SERVER,
    dnsServers: ["10.0.0.53"],
  });
  return rig;
}

test("it renews at half the lease, and the resolver follows the DNS servers", async () => {
  const { ethernet, talk, states } = await bound();
  expect(ethernet.resolver.servers.join()).toContain("10.0.0.53");
  expect(await talk([], 498_000)).toEqual([]);
  const [renewal] = await talk([], 2000);
  expect(renewal).toMatchObject({ type: REQUEST, from: "10.0.0.5", to: SERVER });
  expect(await talk([replyTo(renewal, ACK, { dns: "10.0.0.54" })], 499_000)).toEqual([]);
  expect(ethernet.resolver.servers.join()).toContain("10.0.0.54");
  expect(states).toEqual(["connecting", "global"]);
});

test("with no answer it asks any server at seven eighths, and gives the address up at the end", async () => {
  const { ethernet, network, talk, states } = await bound();
  const broadcasts = (await talk([], 998_000)).filter(({ to }) => to === EVERYONE);
  expect(Math.round(broadcasts[0].atMs / 1000)).toBe(875);
  const connecting = new TcpSocket(ethernet).connect(new SocketAddress(SERVER, 7));
  await expect(network.run(connecting)).rejects.toThrow("lost its address");
  expect(await talk([])).toMatchObject([{ type: DISCOVER }]);
  expect([states.at(-1), ethernet.settings.address]).toEqual(["connecting", ""]);
});

test("when a renewal gives another address, connections end and a listener goes on", async () => {
  const rig = await bound();
  const { ethernet, talk, exchange } = rig;
  const listener = await listenOn(rig, 7);
  const segment = (to, fields) => ipv4(6, tcp(fields), { to });
  const [{ seq }] = await exchange([segment("10.0.0.5", { seq: 0, flags: SYN })]);
  await exchange([segment("10.0.0.5", { seq: 1, ack: seq + 1 })]);
  const socket = listener.tryAccept();
  const [renewal] = await talk([], 500_000);
  await talk([replyTo(renewal, ACK, { address: "10.0.0.6" })], 1000);
  expect([ethernet.state, ethernet.settings.address]).toEqual(["global", "10.0.0.6"]);
  expect(() => socket.trySend("x")).toThrow("lost its address");
  const syns = ["10.0.0.5", "10.0.0.6"].map((to) => segment(to, { seq: 0, flags: SYN }));
  expect(await exchange(syns)).toMatchObject([{ kind: "tcp", from: "10.0.0.6" }]);
});

test("it declines an address that another host has", async () => {
  const { ethernet, talk, request } = await requesting();
  await talk([replyTo(request, ACK)]);
  expect(await talk([arp(2, "10.0.0.5", "0.0.0.0")], 11_000)).toMatchObject([
    { type: DECLINE },
    { type: DISCOVER },
  ]);
  expect(ethernet.state).toBe("connecting");
});

test("it takes no answer to another's request", async () => {
  const { ethernet, talk, request } = await requesting();
  request.body[12] ^= 1;
  await talk([replyTo(request, ACK)], 900);
  expect(ethernet.state).toBe("connecting");
});

test.each([
  [ACK, "global", "10.0.0.5"],
  [NAK, "connecting", ""],
])(
  "when the cable is back it asks at once if its lease holds, and obeys answer %i",
  async (answer, state, address) => {
    const { ethernet, emac, talk, states } = await bound();
    emac.isPlugged = false;
    await talk([], 300_000);
    expect(states.at(-1)).toBe("connecting");
    emac.isPlugged = true;
    const [request] = await talk([]);
    expect(request.type).toBe(REQUEST);
    await talk([replyTo(request, answer)]);
    expect([ethernet.state, ethernet.settings.address]).toEqual([state, address]);
  },
);

test.each([
  [true, "DHCP_FAILURE", "no DHCP server"],
  [false, "NO_CONNECTION", "check the cable"],
])(
  "with the cable in (%s) and no server, connect fails with %s, and leaves nothing running",
  async (isPlugged, code, words) => {
    const { ethernet, emac, network } = client({ connectTimeoutMs: 5000 });
    emac.isPlugged = isPlugged;
    await expect(network.run(ethernet.connect(), 6000)).rejects.toMatchObject({
      code,
      message: expect.stringContaining(words),
    });
    await expect(network.run(new Promise(() => {}), 10)).rejects.toThrow("nothing more will happen");
  },
);

test("options may lie in the file field, and no reply makes the parser read beyond it", () => {
  const head = Buffer.alloc(240);
  head.set([99, 130, 83, 99], 236);
  head.set([0, 53, 1, ACK, 255], 108);
  const read = (options, beyond) => {
    const reply = new DhcpReply();
    const isValid = reply.read(
      Buffer.from([...head, ...options, ...Array(300).fill(beyond)]),
      0,
      240 + options.length,
      Buffer.alloc(6),
    );
    return isValid && { ...reply };
  };
  expect(read([52, 1, 1], 0)).toMatchObject({ type: ACK });
  const options = fc.array(fc.constantFrom(0, 1, 3, 4, 6, 8, 51, 52, 53, 54, 255), { maxLength: 30 });
  fc.assert(
    fc.property(options, (bytes) => void expect(read(bytes, 0)).toEqual(read(bytes, 4))),
    { seed: 1, numRuns: 500 },
  );
});
