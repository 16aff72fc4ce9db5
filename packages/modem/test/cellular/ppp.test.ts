import { createHash } from "node:crypto";
import { PassThrough } from "node:stream";
import { ByteRing } from "@solder-os/drivers";
import { NetStatus } from "@solder-os/netsocket-port";
import { SimulatedNetwork } from "@solder-os/netstack/sim";
import fc from "fast-check";
import { expect, test, vi } from "vitest";
import { Ppp } from "../../src/index.js";
import { DEFAULT_FORMAT, FrameReader, FrameWriter } from "../../src/ppp/framing.js";
import { decodeOptions, encodeOptions } from "../../src/ppp/packet.js";
import { CHAP, fcsOf, frameOf, IP, IPCP, LCP, PAP, Peer, pppRig, streamOn } from "./rig.js";

vi.setConfig({ testTimeout: 60_000 });
// The stream answers in microtasks, so that virtual time cannot overtake it.
vi.mock("node:timers/promises", () => ({ setImmediate: async () => undefined }));
fc.configureGlobal({ seed: 1661, numRuns: 100 });

const bytesUpTo = (maxLength) => fc.uint8Array({ maxLength, size: "max" });

function write(format, protocol, bytes) {
  const ring = new ByteRing(3328);
  expect(new FrameWriter(ring).write(format, protocol, bytes, bytes.length, 128)).toBe(true);
  return Buffer.from(ring.front());
}

function read(line, accm = 0) {
  const counters = { badChecksums: 0, tooLong: 0, malformed: 0 };
  const reader = Object.assign(new FrameReader(counters), { accm });
  const frames = [];
  for (const byte of line) {
    if (reader.push(byte))
      frames.push([reader.protocol, Buffer.from(reader.bytes.slice(reader.start, reader.end))]);
  }
  return { frames, counters };
}

test("a frame has the checksum of X.25", () => {
  expect(fcsOf(Buffer.from("123456789"))).toBe(0x906e);
  const bytes = Uint8Array.from({ length: 256 }, (_, index) => index);
  expect(write(DEFAULT_FORMAT, LCP, bytes)).toEqual(frameOf(LCP, bytes));
});

test("any packet survives any format after any noise, with no mapped character or AT on the line", () => {
  const format = fc.record({
    accm: fc.integer(),
    omitsAddress: fc.boolean(),
    shortensProtocol: fc.boolean(),
  });
  fc.assert(
    fc.property(
      format,
      fc.constantFrom(IP, IPCP),
      bytesUpTo(1490),
      bytesUpTo(2000),
      (format, protocol, bytes, noise) => {
        const packet = Buffer.from([...bytes, ...Buffer.from("ATat\xc1Ta\xf4\xc1\xd4", "latin1")]);
        const line = write(format, protocol, packet);
        expect(line.some((byte) => byte < 32 && (format.accm >> byte) & 1)).toBe(false);
        // A modem ignores the eighth bit of a command, and so does "ascii".
        expect(line.toString("ascii")).not.toMatch(/at/i);
        expect(read([...noise, ...line], format.accm).frames.at(-1)).toEqual([protocol, packet]);
      },
    ),
  );
});

test("bad frames are counted and dropped", () => {
  const changed = frameOf(IP, [1, 2, 3]).fill(0x55, 6, 7);
  const line = [...changed, ...frameOf(IP, Buffer.alloc(1501)), 1, 0x7e, 1, 2, 3, 0x7d, 0x7e];
  expect(read(line)).toEqual({ frames: [], counters: { badChecksums: 1, tooLong: 1, malformed: 2 } });
});

test("options are read back as they were written, and cut ones are refused", () => {
  const option = fc.record({ type: fc.nat(255), value: bytesUpTo(253) }, { noNullPrototype: true });
  fc.assert(
    fc.property(fc.array(option, { minLength: 1 }), fc.uint8Array({ max: 6 }), (options, noise) => {
      expect(decodeOptions(encodeOptions(options))).toEqual(options);
      expect(decodeOptions(encodeOptions(options).subarray(0, -1))).toBeUndefined();
      const parsed = decodeOptions(noise);
      if (parsed !== undefined) expect(encodeOptions(parsed)).toEqual(noise);
    }),
  );
});

test("after any control packets, the link can be brought up", async () => {
  const option = fc.record({ type: fc.constantFrom(0, 1, 2, 3, 5, 7, 8, 129), value: bytesUpTo(5) });
  const data = fc.oneof(bytesUpTo(12), fc.array(option, { maxLength: 3 }).map(encodeOptions));
  const packet = fc.tuple(fc.constantFrom(LCP, LCP, IPCP, PAP, CHAP, 0x8057), fc.nat(12), fc.nat(4), data);
  await fc.assert(
    fc.asyncProperty(fc.array(packet), async (packets) => {
      const { time, peer, ppp } = pppRig();
      await time.run(ppp.connect());
      for (const each of packets) peer.send(...each);
      await time.advance(1);
      await time.run(ppp.disconnect());
      expect(await time.run(ppp.connect())).toBe(NetStatus.ok);
    }),
  );
});

test("rejects what it does not know, and keeps to the peer's MRU", async () => {
  const { time, peer, ppp } = pppRig({}, new Peer([1, 4, 2, 0]));
  await time.run(ppp.connect());
  expect([ppp.mtu, ppp.send(new Uint8Array(513), 513)]).toEqual([512, NetStatus.parameter]);
  peer.send(0x8057, 1, 1);
  peer.send(LCP, 99, 2);
  peer.send(LCP, 9, 3, [0, 0, 0, 0, 42]);
  peer.send(LCP, 1, 4, [13, 3, 6, 7, 2]);
  await time.advance(100);
  expect(peer.seen(LCP, 8)[0].data).toEqual([0x80, 0x57, 1, 1, 0, 4]);
  expect(peer.seen(LCP, 7)[0].data).toEqual([99, 2, 0, 4]);
  expect(peer.seen(LCP, 10)[0].data.slice(4)).toEqual([42]);
  expect(peer.seen(LCP, 4)[0].data).toEqual([13, 3, 6]);
});

test("answers CHAP with the MD5 that Node gives", async () => {
  const { time, peer, ppp } = pppRig(
    { username: "ada", password: "sésame" },
    new Peer([3, 5, 0xc2, 0x23, 5]),
  );
  const attempt = ppp.connect();
  await time.advance(100);
  peer.send(CHAP, 3, 9);
  peer.send(CHAP, 1, 9, [2, 65, 66, 67]);
  await time.advance(100);
  const digest = createHash("md5").update("\tsésameAB").digest();
  expect([ppp.isLinkUp, peer.seen(CHAP, 2)[0].data]).toEqual([false, [16, ...digest, ...Buffer.from("ada")]]);
  peer.send(CHAP, 3, 9);
  expect(await time.run(attempt)).toBe(NetStatus.ok);
});

test('"chap" never sends the password to a peer that insists on PAP', async () => {
  const { time, peer, ppp } = pppRig(
    { authentication: "chap", password: "secret" },
    new Peer([3, 4, 0xc0, 0x23]),
  );
  expect(await time.run(ppp.connect())).toBe(NetStatus.connectionTimeout);
  expect([peer.seen(LCP, 3)[0].data, peer.seen(PAP, 1)]).toEqual([[3, 5, 0xc2, 0x23, 5], []]);
});

test("notices a line that is looped back", async () => {
  const { time, ppp } = pppRig({}, new PassThrough());
  expect([await time.run(ppp.connect()), ppp.detail]).toEqual([
    NetStatus.noConnection,
    "the line is looped back",
  ]);
});

test("a full line blocks, and the handler tells when to go on", async () => {
  const { time, peer, ppp } = pppRig();
  await time.run(ppp.connect());
  await time.advance(1);
  const packet = new Uint8Array(1500).fill(0x45);
  const handler = vi.fn();
  ppp.setHandler(handler);
  expect([1, 2, 3].map(() => ppp.send(packet, 1500))).toEqual([0, 0, NetStatus.wouldBlock]);
  expect(handler).not.toHaveBeenCalled();
  await time.advance(1);
  expect(handler).toHaveBeenCalled();
  expect(peer.seen(IP, 0x45)).toHaveLength(2);
});

test("a stream with tryWrite is never awaited while it has room", async () => {
  const peer = new Peer();
  const write = vi.fn();
  const tryWrite = (bytes) => {
    peer.write(Buffer.from(bytes));
    return bytes.length;
  };
  const { time, ppp } = pppRig({}, peer, { write, tryWrite });
  await time.run(ppp.connect());
  ppp.send(new Uint8Array(999).fill(0x45), 999);
  expect([peer.seen(IP, 0x45)[0].data.length, write.mock.calls]).toEqual([995, []]);
});

test("two ends with addresses of their own carry a packet, and notice a hang-up", async () => {
  const time = new SimulatedNetwork();
  const lines = [new PassThrough(), new PassThrough()];
  const [near, far] = [0, 1].map((index) => {
    const stream = { ...streamOn(lines[index]), write: streamOn(lines[1 - index]).write };
    return new Ppp(stream, { clock: time.clock, address: `10.0.0.${index + 1}`, accm: 0xa0000 });
  });
  expect(await time.run(Promise.all([near.connect(), far.connect()]))).toEqual([0, 0]);
  expect(near.settings).toEqual({ address: "10.0.0.1", peerAddress: "10.0.0.2", dnsServers: [] });
  const packet = Uint8Array.from({ length: 1500 }, (_, index) => index);
  near.send(packet, 1500);
  await time.advance(1);
  const buffer = new Uint8Array(1500);
  expect([far.receive(buffer), buffer, far.receive(buffer)]).toEqual([1500, packet, NetStatus.wouldBlock]);
  lines[0].destroy();
  await time.advance(1);
  expect([near.isLinkUp, near.detail]).toEqual([false, "the serial stream has hung up"]);
});
