// What Contiki-NG 5.0 and RIOT sent to a node of ours, as it was captured from the air.
import { IcmpSocket } from "@solder-os/netsocket";
import { expect, test } from "vitest";
import { SimulatedMesh } from "../src/sim/index.js";
import { addSender, hex, unhex } from "./rig.js";

const CONTIKI = {
  dio: `41d867cdabffff01000000004b1200 7a3b3a1a 9b016b02 00f0008008f00000 fd0000000000000002124b0000000001
    040e00080c00040000800001001e003c 081e4040ffffffffffffffff00000000fd000000000000000000000000000000`,
  /** It uses a context that was never advertised, and has a source route with no addresses. */
  daoAck: "61dc68cdab010000000000000201000000004b1200 7ef700 e23a060300ff000000 9b032ca30000f100",
  pingForNext:
    "61dc73cdab010000000000000201000000004b1200 7ef700 e23a0e0301ff70000002000000000000 00 80003935ff700000",
};

const RIOT = {
  dis: "41d88d2300ffff9900000000000002 7a3b3a1a 9b006582000001020000",
  advertisement: [
    `71dc8e230001000000000000029900000000000002 c0900001 7b333a 86001ec4000007080000000000000000 01020200000000000099000000000000
      230300000000000020010db8000000000000000000000099 03044040ffffffffffffffff0000000020010db8000000000000000000000000`,
    "61dc8f230001000000000000029900000000000002 e090000110 220240100000003c20010db800000000",
  ],
  registered: `61dc90230001000000000000029900000000000002 7b773a 88003937c0000000fe800000000000000000000000000099
    210200000000003c0200000000000001`,
};

/** The peer acknowledges every frame, and `hears` waits until it has had one that matches. */
function start(panId) {
  const network = new SimulatedMesh();
  const { mesh, stack } = network.addNode({ security: "none", panId });
  const peer = addSender(network);
  peer.answer = (frame) => (frame[0] & 0x20 ? Uint8Array.of(2, 0, frame[2]) : undefined);
  const sent = () => peer.received.map(({ frame }) => hex(frame));
  async function hears(pattern) {
    for (let waitedMs = 0; waitedMs < 20_000 && !sent().some((frame) => pattern.test(frame)); waitedMs += 10)
      await network.advance(10);
    await network.advance(10);
    expect(sent()).toContainEqual(expect.stringMatching(pattern));
  }
  mesh.tryConnect();
  return {
    network,
    mesh,
    stack,
    hears,
    says: (...frames) => network.advance(1).then(() => peer.play(frames.map(unhex))),
  };
}

test("joins Contiki-NG's root, which answers no router solicitation, and follows its source route", async () => {
  const { mesh, stack, hears, says } = start(0xabcd);
  await says(CONTIKI.dio);
  // RPL's option has the whole rank. Nothing is compressed with the context, which may not be the prefix.
  await hears(/fd000{27}1fd000{12}02124b0000000001e03a066304000001..9b02/);
  await says(CONTIKI.daoAck);
  expect([mesh.state, mesh.settings.address]).toEqual(["global", "fd00::1"]);
  await says(CONTIKI.pingForNext);
  await hears(/^61dc..cdab0200000000000002.*0300ff70000001.*80003935ff700000$/);
  expect(stack.statistics.malformed).toBe(0);
});

test("registers with RIOT's border router, which has no RPL for us, and leaves it when it is silent", async () => {
  const { network, mesh, stack, hears, says } = start(0x23);
  await says(RIOT.dis);
  await hears(/3a028500/);
  await says(RIOT.advertisement[0], ...RIOT.advertisement);
  await hears(/3a8700.{12}fe800{26}99.*210200000000003c0200000000000001$/);
  await says(RIOT.registered);
  expect([mesh.state, mesh.settings.address, mesh.borderRouter]).toEqual([
    "global",
    "2001:db8::1",
    "2001:db8::99",
  ]);
  expect(stack.statistics.malformed).toBe(0);

  network.medium.loss = 1;
  await expect(network.run(new IcmpSocket(mesh).ping("2001:db8::99", { timeout: 10_000 }))).rejects.toThrow(
    "no echo",
  );
  expect(mesh.state).toBe("local");
});
