import { EthernetInterface, syncTime, UdpSocket } from "@solder-os/netsocket";
import fc from "fast-check";
import { expect, test } from "vitest";
import { decodeReply } from "../../netsocket/src/sntp/packet.js";
import { IpStack } from "../src/index.js";
import { SimulatedNetwork } from "../src/sim/index.js";

const NONCE = Uint8Array.of(1, 2, 3, 4, 5, 6, 7, 8);
const NOON = Date.UTC(2030, 0, 1, 12);

function replyTo(nonce, receivedMs, sentMs = receivedMs) {
  const reply = new Uint8Array(48);
  const view = new DataView(reply.buffer);
  reply.set([0x24, 2]);
  reply.set(nonce, 24);
  for (const [offset, timeMs] of [
    [32, receivedMs],
    [40, sentMs],
  ]) {
    view.setUint32(offset, Math.floor(timeMs / 1000) + 2_208_988_800);
    view.setUint32(offset + 4, (((timeMs % 1000) + 0.5) / 1000) * 2 ** 32);
  }
  return reply;
}

test("reads every time from 1970 to 2103, through the wrap of 2036", () => {
  const property = fc.property(fc.integer({ min: 0, max: 4_200_000_000 }), fc.nat(999), (seconds, ms) => {
    const timeMs = seconds * 1000 + ms;
    expect(decodeReply(replyTo(NONCE, timeMs), NONCE)).toEqual({ receivedMs: timeMs, sentMs: timeMs });
  });
  fc.assert(property, { seed: 1 });
});

test("takes no arbitrary bytes for a reply", () => {
  const property = fc.property(fc.uint8Array({ minLength: 40, maxLength: 60 }), (bytes) => {
    expect(decodeReply(bytes, NONCE)).toBe(undefined);
  });
  fc.assert(property, { seed: 1 });
});

/** `answer` is given each request's nonce and number, and gives the replies. */
async function withServer(answer, options = {}) {
  const network = new SimulatedNetwork({ seed: 1 });
  const set = [];
  const clock = {
    nowUs: () => network.clock.nowUs(),
    createAlarm: (callback) => network.clock.createAlarm(callback),
    setCalendar: (timeMs) => set.push(timeMs),
  };
  const hosts = [];
  for (const address of ["10.0.0.1", "10.0.0.2"]) {
    const host = new EthernetInterface(new IpStack(network), network.attach(), { clock });
    host.setAddress({ address, netmask: "255.255.255.0", gateway: "0.0.0.0" });
    await network.run(host.connect());
    hosts.push(host);
  }
  const server = new UdpSocket(hosts[1]);
  await server.bind(123);
  const askedAt = [];
  const startUs = clock.nowUs();
  async function serve() {
    for await (const { bytes, from } of server.datagrams()) {
      askedAt.push(Math.round((clock.nowUs() - startUs) / 1e6));
      const pause = (ms) =>
        new Promise((resolve) => clock.createAlarm(resolve).set(clock.nowUs() + ms * 1000));
      for (const reply of await answer(bytes.slice(40), askedAt.length, pause))
        await server.sendTo(from, reply);
    }
  }
  void serve();
  const outcome = await network.run(syncTime(hosts[0], "10.0.0.2", options).catch((error) => error));
  return { outcome, set, askedAt };
}

test("adds half of the round trip, less what the server held the request, and sets the calendar and the RTC", async () => {
  const written = [];
  const rtc = { write: (seconds) => written.push(seconds) };
  const { outcome, set } = await withServer(
    async (nonce, _, pause) => {
      await pause(1500);
      return [replyTo(nonce, NOON - 100, NOON)];
    },
    { rtc },
  );
  expect(Math.round(outcome.roundTripMs / 100)).toBe(14);
  expect(Math.round((outcome.timeMs - NOON) / 100)).toBe(7);
  expect([set, written]).toEqual([[outcome.timeMs], [NOON / 1000 + 1]]);
});

test("ignores a reply to another request, and asks again with backoff", async () => {
  const { outcome, askedAt } = await withServer((nonce, count) => [replyTo(count < 3 ? NONCE : nonce, NOON)]);
  expect([askedAt, Math.round((outcome.timeMs - NOON) / 1000)]).toEqual([[0, 2, 6], 0]);
});

test("gives up after 15 s", async () => {
  const { outcome, askedAt } = await withServer(() => []);
  expect([outcome.message, askedAt]).toEqual(["the time server did not answer in 15000 ms", [0, 2, 6, 14]]);
});

test.each([
  ["refuses us", 0, [0xe4, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0x52, 0x41, 0x54, 0x45]],
  ["does not know the time", 0, [0xe4]],
  ["does not know the time", 1, [16]],
  ["does not know the time", 40, [0, 0, 0, 0, 0, 0, 0, 0]],
])("stops when the server %s (at %i)", async (cause, offset, bytes) => {
  const { outcome, set, askedAt } = await withServer((nonce) => {
    const reply = replyTo(nonce, NOON);
    reply.set(bytes, offset);
    return [reply];
  });
  expect(outcome.message).toContain(cause);
  expect([set, askedAt]).toEqual([[], [0]]);
});

test("waits at most 256 s between requests", async () => {
  const { askedAt } = await withServer(() => [], { timeout: 1_100_000 });
  expect(askedAt.slice(-4)).toEqual([254, 510, 766, 1022]);
});
