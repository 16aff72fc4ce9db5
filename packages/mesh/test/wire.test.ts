import { IpAddress, Verdict } from "@solder-os/netstack/link";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { Reassemblies } from "../src/lowpan/reassembly.js";
import { Compressor } from "../src/wire/compress.js";
import { Contexts } from "../src/wire/contexts.js";
import { Decompressor, HeaderCompleter } from "../src/wire/decompress.js";
import { Layout, RplOption } from "../src/wire/extensions.js";
import { LinkAddress } from "../src/wire/link-address.js";
import { MacHeader, overheadOf, readMacHeader, tagLengthOf, writeMacHeader } from "../src/wire/mac.js";
import { isNewer, nextSequence } from "../src/wire/rpl.js";
import { advanceSourceRoute } from "../src/wire/source-route.js";

const check = (property, numRuns = 500) => fc.assert(property, { seed: 24, numRuns });
const byte = fc.integer({ min: 0, max: 255 });
const bytesOf = (minLength, maxLength = minLength) => fc.array(byte, { minLength, maxLength });
const word = fc.integer({ min: -0x8000_0000, max: 0x7fff_ffff });
const zeros = (count) => new Array(count).fill(0);
const link = fc.oneof(
  fc.integer({ min: 0, max: 0xfffe }).map((address) => new LinkAddress().setShort(address)),
  fc.tuple(word, word).map(([high, low]) => new LinkAddress().set(high, low)),
);

describe("the MAC header", () => {
  test("is read as it was written, and is malformed when it is cut short", () => {
    const fields = fc.tuple(link, link, byte, fc.constantFrom(0, 5, 6, 7), word, byte);
    check(
      fc.property(fields, ([destination, source, sequence, securityLevel, counter, keyIndex]) => {
        const header = new MacHeader();
        header.destination.copy(destination);
        header.source.copy(source);
        header.sequence = sequence;
        header.panId = 0xabcd;
        header.securityLevel = securityLevel;
        header.frameCounter = securityLevel === 0 ? 0 : counter >>> 0;
        header.keyIndex = securityLevel === 0 ? 0 : keyIndex;
        const frame = new Uint8Array(125);
        writeMacHeader(frame, header);
        const length = overheadOf(destination, source, securityLevel);
        const read = new MacHeader();
        expect(readMacHeader(frame, length, read)).toBe(Verdict.ok);
        expect(read).toEqual(header);
        expect(readMacHeader(frame, length - 1, read)).toBe(Verdict.malformed);
      }),
    );
  });

  test("never reaches beyond an arbitrary frame", () => {
    check(
      fc.property(fc.constantFrom(0x41, 0x49, 0x09), bytesOf(1, 40), (first, rest) => {
        const frame = Uint8Array.from([first, ...rest]);
        const header = new MacHeader();
        if (readMacHeader(frame, frame.length, header) !== Verdict.ok) return;
        expect(header.length + tagLengthOf(header.securityLevel)).toBeLessThanOrEqual(frame.length);
      }),
    );
  });
});

const FROM = new LinkAddress().set(0x0102_0304, 0x0506_0708);
const TO = new LinkAddress().setShort(0x1234);
const MESH = [0x20, 1, 0x0d, 0xb8, 0, 1, 0, 0];
const SITE = [0xfd, 0, 0, 9, 0, 0, 0, 0];
const LINK_LOCAL = [0xfe, 0x80, ...zeros(6)];
const TAILS = [
  [1, 2, 3, 4, 5, 6, 7, 8],
  [0, 0, 0, 0xff, 0xfe, 0, 0x12, 0x34],
  [0, 0, 0, 0xff, 0xfe, 0, 9, 9],
];

function makeContexts() {
  const contexts = new Contexts();
  const prefix = (bytes) => new IpAddress().read(Uint8Array.from([...bytes, ...zeros(8)]), 0);
  contexts.set(0, prefix(MESH), 64, true, 1);
  contexts.set(9, prefix(SITE), 37, true, 1);
  contexts.set(15, prefix([...SITE, 7, 7, 7, 7, 7, 7, 7, 0]), 120, true, 1);
  return contexts;
}

const unicast = fc
  .tuple(
    fc.oneof(
      fc.constantFrom(MESH, SITE, LINK_LOCAL, zeros(8)),
      bytesOf(7).map((rest) => [0x20, ...rest]),
    ),
    fc.oneof(fc.constantFrom(...TAILS, zeros(8), [7, 7, 7, 7, 7, 7, 7, 3]), bytesOf(8)),
  )
  .map(([prefix, tail]) => [...prefix, ...tail]);
const group = fc
  .tuple(fc.constantFrom(2, 5), bytesOf(1, 7))
  .map(([scope, tail]) => [0xff, scope, ...zeros(14 - tail.length), ...tail]);
const port = fc.tuple(fc.constantFrom(0xf0, 0x12), fc.constantFrom(0xb3, 0x07));

const packets = fc
  .tuple(
    fc.tuple(
      fc.constantFrom(0, 1, 0xb8, 0xff),
      fc.constantFrom(0, 0xa_bcde),
      fc.constantFrom(0, 1, 17, 64, 255),
    ),
    unicast,
    fc.oneof(unicast, group),
    fc.array(fc.tuple(fc.constantFrom(0, 43, 60), fc.constantFrom(0, 1, 9)), { maxLength: 2 }),
    fc.tuple(fc.constantFrom(17, 58), port, port, fc.constantFrom(0, 0, 0, 1)),
    bytesOf(0, 20),
  )
  .map(([[traffic, flow, hopLimit], source, destination, extensions, [protocol, from, to, slack], data]) => {
    let rest = [...from, ...to, 0, 8 + data.length - slack, 0xc5, 0x5c, ...data];
    let next = protocol;
    for (const [type, units] of extensions) {
      rest = [next, units, ...new Array(6 + units * 8).fill(type + 1), ...rest];
      next = type;
    }
    const first = [
      0x60 | (traffic >> 4),
      ((traffic << 4) & 0xf0) | (flow >> 16),
      (flow >> 8) & 0xff,
      flow & 0xff,
    ];
    return Uint8Array.from([...first, 0, rest.length, next, hopLimit, ...source, ...destination, ...rest]);
  });

function decompress(frame) {
  const packet = new Uint8Array(1500);
  const decompressor = new Decompressor(makeContexts(), frame, packet);
  if (decompressor.decompress(0, frame.length, FROM, TO) !== Verdict.ok) return undefined;
  packet.set(frame.subarray(decompressor.consumed), decompressor.produced);
  const length = decompressor.produced + frame.length - decompressor.consumed;
  new HeaderCompleter().complete(packet, length, decompressor.produced, decompressor.lacksChecksum);
  return packet.slice(0, length);
}

function compress(packet) {
  const out = new Uint8Array(125);
  const compressor = new Compressor(makeContexts(), out);
  const length = compressor.compress(packet, packet.length, FROM, TO, 78);
  return {
    length,
    frame: Uint8Array.from([...out.subarray(0, length), ...packet.subarray(compressor.covered)]),
  };
}

describe("header compression", () => {
  test("gives any packet back, from headers that fit the shortest first fragment", () => {
    check(
      fc.property(packets, (packet) => {
        const { length, frame } = compress(packet);
        expect(length).toBeLessThanOrEqual(78);
        expect(decompress(frame)).toEqual(packet);
      }),
      1000,
    );
  });

  test("takes the 48 bytes of IPv6 and UDP between neighbours down to 6", () => {
    const udp = [0xf0, 0xb1, 0xf0, 0xb2, 0, 8, 0xaa, 0xbb];
    const packet = Uint8Array.from([
      0x60,
      0,
      0,
      0,
      0,
      8,
      17,
      64,
      ...MESH,
      ...TAILS[0],
      ...MESH,
      ...TAILS[1],
      ...udp,
    ]);
    expect([...compress(packet).frame]).toEqual([0x7e, 0x77, 0xf3, 0x12, 0xaa, 0xbb]);
  });

  test.for([
    ["is under way", 2, 0xee, [0xaa, 0xaa, 0xbb, 0xbb, 0, 0, 0, 0], [0, 0, 0, 0xff, 0xfe, 0, 0xbb, 0xbb]],
    [
      "leaves less out of its last address",
      2,
      0xfc,
      [0xaa, 1, 2, 3, 4, 0, 0, 0],
      [0, 0, 0, 0xff, 1, 2, 3, 4],
    ],
    ["leaves more out of it", 2, 0xcf, [1, 2, 3, 4, 0xbb, 0, 0, 0], [0, 0, 0, 0xff, 1, 2, 3, 0xbb]],
    ["has ended", 0, 0xee, [0xaa, 0xaa, 0xbb, 0xbb, 0, 0, 0, 0], TAILS[1]],
  ])("restores a UDP checksum for the final destination, with a source route that %s", (row) => {
    const [, left, elided, addresses, finalTail] = row;
    const padding = addresses.length - addresses.indexOf(0);
    const udp = [0xf7, 0x12, 1, 2, 3];
    const route = [0xe3, 14, 3, left, elided, padding << 4, 0, 0, ...addresses];
    const direct = decompress(Uint8Array.from([0x7e, 0x75, ...finalTail, ...udp]));
    expect(decompress(Uint8Array.from([0x7e, 0x77, ...route, ...udp])).slice(56)).toEqual(direct.slice(40));
  });

  test("refuses headers that are cut short", () => {
    check(
      fc.property(packets, byte, (packet, cut) => {
        const { length, frame } = compress(packet);
        expect(decompress(frame.slice(0, cut % length))).toBeUndefined();
      }),
    );
  });

  test("unfolds arbitrary bytes to a packet whose length is right, or refuses them", () => {
    const piece = fc.oneof(byte, fc.constantFrom(0x7e, 0x33, 0x77, 0xee, 0xe1, 0xe3, 0xf7, 0, 6));
    check(
      fc.property(
        fc.integer({ min: 0x60, max: 0x7f }),
        fc.array(piece, { minLength: 20, maxLength: 120 }),
        (first, rest) => {
          const packet = decompress(Uint8Array.from([first, ...rest]));
          if (packet !== undefined) expect((packet[4] << 8) + packet[5] + 40).toBe(packet.length);
        },
      ),
      1000,
    );
  });
});

describe("extension headers", () => {
  const inBuffer = (packet) => Uint8Array.from([...packet, ...zeros(16)]);

  test("RPL's option leaves no trace when it is added and removed", () => {
    check(
      fc.property(packets, (packet) => {
        const [buffer, layout] = [inBuffer(packet), new Layout()];
        if (packet[6] === 0 || !layout.read(buffer, packet.length)) return;
        layout.addRplOption(buffer, RplOption.type);
        expect([layout.rplOptionAt, layout.length]).toEqual([42, packet.length + 8]);
        layout.removeRplOption(buffer);
        expect(buffer.slice(0, layout.length)).toEqual(packet);
      }),
    );
  });

  test("an arbitrary source route is refused, or changes only itself and the destination", () => {
    check(
      fc.property(
        fc.integer({ min: 1, max: 4 }),
        byte,
        fc.constantFrom(0, 0x10, 0x70, 0xf0),
        bytesOf(24),
        (left, elided, pad, rest) => {
          const header = [0x60, 0, 0, 0, 0, 32, 43, 64, ...zeros(16), ...MESH, ...TAILS[0]];
          const packet = Uint8Array.from([...header, 59, 2, 3, left, elided, pad, 0, 0, ...rest]);
          const before = packet.slice();
          if (advanceSourceRoute(packet, 40) !== 0) expect(packet).toEqual(before);
          else
            expect([packet[43], packet.slice(0, 24), packet.slice(64)]).toEqual([
              left - 1,
              before.slice(0, 24),
              before.slice(64),
            ]);
        },
      ),
      1000,
    );
  });

  test("a source route that comes back to the same router is refused", () => {
    const route = (...hops) =>
      Uint8Array.from([...zeros(39), 5, 59, 1, 3, 3, 0xff, 0x50, 0, 0, ...hops, ...zeros(5)]);
    expect([advanceSourceRoute(route(6, 7, 8), 40), advanceSourceRoute(route(6, 5, 8), 40)]).toEqual([0, 49]);
  });
});

describe("reassembly", () => {
  function senderOf(number) {
    const header = new MacHeader();
    header.source.setShort(number);
    return header;
  }

  test("is complete only when every part has come, in any order and with duplicates", () => {
    const data = Uint8Array.from({ length: 100 }, (_, index) => index + 1);
    check(
      fc.property(fc.array(fc.integer({ min: 0, max: 4 }), { maxLength: 20 }), (order) => {
        const packet = new Reassemblies(1).find(senderOf(1), 7, 100, true, 0);
        for (const part of order) packet.add(part * 24, data, part * 24, Math.min(24, 100 - part * 24), 0);
        expect(packet.missing === 0).toBe(new Set(order).size === 5);
        if (packet.missing === 0) expect(packet.bytes.slice(0, 100)).toEqual(data);
      }),
    );
  });

  test.for([
    ["in part", 40, 24],
    ["at its start", 0, 16],
    ["at its end", 8, 16],
    ["and the next", 0, 48],
  ])("starts again at a fragment that overlaps another %s", ([, offset, length]) => {
    const packet = new Reassemblies(1).find(senderOf(1), 7, 96, true, 0);
    for (const at of [0, 24, 72]) packet.add(at, new Uint8Array(24), 0, 24, 0);
    packet.add(offset, new Uint8Array(48), 0, length, 0);
    expect([packet.missing, packet.hasFirst]).toEqual([96 - length, offset === 0]);
  });

  test("keeps a packet that advances, and gives up one that has stalled", () => {
    const table = new Reassemblies(1);
    table.find(senderOf(1), 7, 100, true, 0).add(0, new Uint8Array(8), 0, 8, 0);
    expect(table.find(senderOf(2), 7, 100, true, 499)).toBeUndefined();
    expect(table.find(senderOf(2), 7, 100, true, 500).missing).toBe(100);
    expect([table.freeCount(10_499), table.freeCount(10_500)]).toEqual([0, 1]);
  });
});

describe("RPL's sequence counters", () => {
  test("compare as in the examples of RFC 6550", () => {
    expect([isNewer(240, 5), isNewer(5, 240), isNewer(250, 5), isNewer(5, 250)]).toEqual([
      true,
      false,
      false,
      true,
    ]);
  });

  test("each is newer than the last, and of two at most one is newer", () => {
    for (let value = 0; value < 256; value++) {
      expect(isNewer(nextSequence(value), value)).toBe(true);
      for (let other = 0; other < 256; other++)
        if (isNewer(value, other)) expect(isNewer(other, value)).toBe(false);
    }
  });
});
