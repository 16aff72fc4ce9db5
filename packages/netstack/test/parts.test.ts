import { createCipheriv } from "node:crypto";
import { isIPv4, isIPv6, SocketAddress } from "node:net";
import { formatIpv4, parseIpv4 } from "@solder-os/netsocket-port";
import fc from "fast-check";
import { expect, test } from "vitest";
import { Secret } from "../src/secret.js";
import { Islands } from "../src/storage/islands.js";
import { BlockPool, PacketQueue } from "../src/storage/pool.js";
import { IpAddress } from "../src/wire/address.js";
import { formatIpv6, parseIpv6 } from "../src/wire/ipv6-text.js";
import { noise } from "./hosts.js";

const check = (...args) => fc.assert(fc.property(...args), { seed: 1, numRuns: 2000 });
const joined = (parts, glue, maxLength) =>
  fc.array(fc.constantFrom(...parts), { maxLength }).map((list) => list.join(glue));

test("the secret's numbers are OpenSSL's ChaCha20", () => {
  const key = noise(32);
  const secret = new Secret(key);
  for (let counter = 1; counter < 5; counter++) {
    const block = createCipheriv(
      "chacha20",
      Buffer.from(key).swap32(),
      Buffer.alloc(16).fill(counter, 0, 1),
    ).update(Buffer.alloc(64));
    expect(secret.draw()).toBe(block.readInt32LE(16));
  }
});

test("IPv4 addresses are read as Node reads them", () => {
  check(joined(["0", "1", "25", "255", "256", "01", "", "a"], ".", 5), (text) => {
    const word = parseIpv4(text);
    expect(word !== undefined && formatIpv4(word)).toBe(isIPv4(text) && text);
  });
});

test("IPv6 addresses are read and written as Node does", () => {
  const eight = fc
    .array(fc.constantFrom("0", "0", "1", "aB0"), { minLength: 8, maxLength: 8 })
    .map((groups) => groups.join(":"));
  check(fc.oneof(eight, joined(["0", "", "1", "0aBc", "12345", "g"], ":", 9)), (text) => {
    const address = new IpAddress().set(-1, -1, -1, -1);
    expect(parseIpv6(text, address), text).toBe(isIPv6(text));
    const expected = isIPv6(text) ? new SocketAddress({ address: text, family: "ipv6" }).address : ".";
    if (!expected.includes(".")) expect(formatIpv6(address)).toBe(expected);
  });
});

test("islands never count a byte that has not come, and lose none while they have room", () => {
  check(fc.array(fc.tuple(fc.nat(12), fc.integer({ min: 1, max: 6 })), { maxLength: 12 }), (runs) => {
    const islands = new Islands();
    const come = new Set();
    let inOrder = 0;
    for (const [index, [start, length]] of runs.entries()) {
      for (let at = 0; at < length; at++) come.add(inOrder + start + at);
      inOrder += islands.add(start, start + length);
      for (let at = 0; at < inOrder; at++) expect(come.has(at)).toBe(true);
      if (index < 5) expect(come.has(inOrder)).toBe(false);
    }
  });
});

test("queues that share a pool keep their records apart, and give all of it back", () => {
  check(fc.array(fc.tuple(fc.nat(1), fc.option(fc.nat(200), { freq: 2 })), { maxLength: 20 }), (steps) => {
    const pool = new BlockPool(512);
    const sides = [0, 1].map(() => ({ queue: new PacketQueue(pool), records: [] }));
    for (const [index, [side, length]] of steps.entries()) {
      const { queue, records } = sides[side];
      if (length !== null && queue.push(length, 0)) {
        records.push(noise(length, index));
        queue.write(records.at(-1), 0, length);
      } else if (records.length > 0) {
        const record = Buffer.alloc(queue.open());
        queue.read(record, record.length);
        queue.shift();
        expect(record.equals(records.shift())).toBe(true);
      }
    }
    for (const { queue } of sides) queue.clear();
    expect(pool.freeBytes).toBe(512);
  });
});
