// IPV6CP (RFC 5072), against a scripted peer.
import { NetStatus } from "@solder-os/netsocket-port";
import { expect, test, vi } from "vitest";
import { pppIpv6 } from "../../src/index.js";
import { frameOf, LCP, Peer, pppRig } from "./rig.js";

// The stream answers in microtasks, so that virtual time cannot overtake it.
vi.mock("node:timers/promises", () => ({ setImmediate: async () => undefined }));

const [IPV6, IPV6CP] = [0x57, 0x8057];
const [REQUEST, ACK, NAK, TERMINATE, PROTOCOL_REJECT] = [1, 2, 3, 5, 8];
const PEER_ID = [1, 10, 0, 0, 0, 0, 0, 0, 0, 9];

async function start(lcpOptions = []) {
  const { time, peer, ppp } = pppRig({ ipv6: pppIpv6 }, new Peer(lcpOptions));
  await time.run(ppp.connect());
  await time.advance(1);
  const last = (code) => peer.seen(IPV6CP, code).at(-1);
  async function say(code, id, data) {
    peer.send(IPV6CP, code, id, data);
    await time.advance(1);
  }
  async function agree() {
    await say(REQUEST, 1, PEER_ID);
    await say(ACK, last(REQUEST).id, last(REQUEST).data);
  }
  return { time, peer, ppp, last, say, agree };
}

test("takes IPv6 packets only while the two ends agree", async () => {
  const { time, peer, ppp, agree } = await start();
  async function pass() {
    peer.push(frameOf(IPV6, [0x60, 0, 0, 0]));
    await time.advance(1);
    return ppp.receive(new Uint8Array(1500));
  }
  expect(await pass()).toBe(NetStatus.wouldBlock);
  await agree();
  expect(await pass()).toBe(4);
});

test("rejects IPv6 if the peer cannot take a packet of 1,280 bytes", async () => {
  const { peer, ppp, say } = await start([1, 4, 1279 >> 8, 1279 & 0xff]);
  await say(REQUEST, 1, PEER_ID);
  expect(peer.packets.filter(({ protocol }) => protocol === IPV6CP)).toEqual([]);
  expect([peer.seen(LCP, PROTOCOL_REJECT).length, ppp.isLinkUp]).toEqual([1, true]);
});

test("chooses another ID when the peer suggests the one that it was offered", async () => {
  const { last, say } = await start();
  const ours = last(REQUEST);
  await say(REQUEST, 1, ours.data);
  const offered = last(NAK).data;
  await say(NAK, ours.id, offered);
  expect([ours.data, offered]).not.toContainEqual(last(REQUEST).data);
});

test("takes the peer's suggestion, and offers no ID that claims to be universal", async () => {
  const { last, say } = await start();
  const universal = [1, 10, 2, 0, 0, 0xff, 0xfe, 0, 0, 7];
  await say(NAK, last(REQUEST).id, universal);
  expect(last(REQUEST).data).toEqual(universal);
  await say(REQUEST, 1, [1, 10, 0, 0, 0, 0, 0, 0, 0, 0]);
  expect(last(NAK).data[2]).toBe(0);
});

test.for([
  ["begins late", () => undefined],
  ["has ended it", ({ agree, say }) => agree().then(() => say(TERMINATE, 2))],
])("agrees on IPv6 with a peer that %s", async ([, before]) => {
  const rig = await start();
  await before(rig);
  await rig.time.advance(60_000);
  expect(rig.ppp.ipv6Id).toBeUndefined();
  await rig.agree();
  expect([...rig.ppp.ipv6Id]).toEqual(rig.last(REQUEST).data.slice(2));
});
