import fc from "fast-check";
import { formatIp, joinName, RecordType } from "../src/index.js";

const bytes = (minLength = 0, maxLength = 20) => fc.uint8Array({ minLength, maxLength });
const upTo = (bits) => fc.integer({ min: 0, max: 2 ** bits - 1 });
const [u8, u16, u32] = [upTo(8), upTo(16), upTo(32)];
const list = (item, minLength = 0) => fc.array(item, { minLength, maxLength: 4 });
const record = (fields, requiredKeys = Object.keys(fields)) =>
  fc.record(fields, { requiredKeys, noNullPrototype: true });

/** From few labels, so that names have ends in common. */
const label = fc.oneof({ weight: 4, arbitrary: fc.constantFrom("a", "example", "b.c", "c", "\\") }, bytes(1));
export const name = list(label).map(joinName);
export const ipv4 = bytes(4, 4).map(formatIp);
export const ipv6 = fc
  .array(fc.oneof(fc.constantFrom(0, 0, 0xffff), u16), { minLength: 8, maxLength: 8 })
  .map((groups) => formatIp(Uint8Array.from(groups.flatMap((group) => [group >> 8, group & 0xff]))));
const types = fc
  .uniqueArray(
    fc.oneof(
      fc.integer({ min: 1, max: 65 }),
      fc.integer({ min: 256, max: 257 }),
      fc.integer({ min: 1000, max: 9000 }),
    ),
    { maxLength: 6 },
  )
  .map((all) => all.sort((left, right) => left - right));

const svcb = record(
  {
    priority: fc.integer({ min: 1, max: 0xffff }),
    target: name,
    // dnspython 2.3 escapes a quote, or a byte that is not printable, twice here.
    alpn: list(
      fc.stringMatching(/^[h2,\\ ]{1,5}$/).map((id) => new TextEncoder().encode(id)),
      1,
    ),
    mandatory: fc.constant([1]),
    noDefaultAlpn: fc.constant(true),
    port: u16,
    ipv4Hints: list(ipv4, 1),
    ech: bytes(1),
    ipv6Hints: list(ipv6, 1),
    others: fc.tuple(
      record({ key: fc.constant(300), value: bytes() }),
      record({ key: fc.constant(65_280), value: bytes() }),
    ),
  },
  ["priority", "target", "alpn"],
);

const DATA = {
  A: ipv4,
  AAAA: ipv6,
  NS: name,
  CNAME: name,
  PTR: name,
  DNAME: name,
  SOA: record({
    primary: name,
    mailbox: name,
    serial: u32,
    refresh: u32,
    retry: u32,
    expire: u32,
    minimum: u32,
  }),
  HINFO: record({ cpu: bytes(), os: bytes() }),
  MX: record({ preference: u16, exchange: name }),
  TXT: list(bytes(0, 255), 1),
  SRV: record({ priority: u16, weight: u16, port: u16, target: name }),
  NAPTR: record({
    order: u16,
    preference: u16,
    flags: bytes(),
    services: bytes(),
    regexp: bytes(),
    replacement: name,
  }),
  CAA: record({ flags: u8, tag: fc.stringMatching(/^[a-zA-Z0-9]{1,9}$/), value: bytes() }),
  DS: record({ keyTag: u16, algorithm: u8, digestType: fc.constant(1), digest: bytes(20, 20) }),
  SSHFP: record({ algorithm: u8, fingerprintType: u8, fingerprint: bytes(1) }),
  TLSA: record({ usage: u8, selector: u8, matchingType: u8, certificate: bytes(1) }),
  DNSKEY: record({ flags: u16, protocol: u8, algorithm: u8, publicKey: bytes(1) }),
  RRSIG: record({
    typeCovered: fc.constantFrom(1, 23, 65, 257, 32_769, 65_280),
    algorithm: u8,
    labels: u8,
    originalTtl: u32,
    expiration: u32,
    inception: u32,
    keyTag: u16,
    signer: name,
    signature: bytes(1),
  }),
  NSEC: record({ next: name, types }),
  NSEC3: record({ algorithm: u8, flags: u8, iterations: u16, salt: bytes(), nextHash: bytes(20, 20), types }),
  SVCB: svcb,
  HTTPS: svcb,
};

const recordOf = (type, data) =>
  record({ name, type: fc.constant(type), class: fc.constant(1), ttl: upTo(31), data });
const anyRecord = fc.oneof(
  recordOf(65_280, bytes(1)),
  ...Object.entries(DATA).map(([type, data]) => recordOf(RecordType[type], data)),
);

const flag = fc.boolean();
export const message = record({
  id: u16,
  opcode: fc.constantFrom(0, 2, 4),
  rcode: upTo(4),
  flags: record({ qr: flag, aa: flag, tc: flag, rd: flag, ra: flag, ad: flag, cd: flag }),
  questions: list(record({ name, type: u16, class: u16 })),
  answers: list(anyRecord),
  authorities: list(anyRecord),
  additionals: list(anyRecord),
});
