// The packets and options of RFC 1661, sections 5 and 6. PAP, CHAP and IPCP have the same header.

export const Protocol = {
  ip: 0x0021,
  ipv6: 0x0057,
  ipcp: 0x8021,
  ipv6cp: 0x8057,
  lcp: 0xc021,
  pap: 0xc023,
  chap: 0xc223,
} as const;

export const Code = {
  configureRequest: 1,
  configureAck: 2,
  configureNak: 3,
  configureReject: 4,
  terminateRequest: 5,
  terminateAck: 6,
  codeReject: 7,
  protocolReject: 8,
  echoRequest: 9,
  echoReply: 10,
  discardRequest: 11,
} as const;

export interface Packet {
  readonly code: number;
  readonly id: number;
  readonly data: Uint8Array;
}

export interface Option {
  readonly type: number;
  readonly value: Uint8Array;
}

export const NO_BYTES = new Uint8Array(0);
/** A rejection quotes this much of what it rejects, which fits any peer's MRU. */
export const LONGEST_QUOTE = 60;

const HEADER_BYTES = 4;
const MOST_OPTIONS = 32;

/** Reads up to four bytes, the most significant first, as a signed 32-bit number. */
export function toNumber(bytes: Uint8Array): number {
  let value = 0;
  for (const byte of bytes) value = (value << 8) | byte;
  return value;
}

export function toBytes(value: number, length: number): Uint8Array {
  const bytes = new Uint8Array(length);
  for (let index = 0; index < length; index++) bytes[index] = value >> (8 * (length - 1 - index));
  return bytes;
}

export function join(parts: readonly Uint8Array[]): Uint8Array {
  let length = 0;
  for (const part of parts) length += part.length;
  const bytes = new Uint8Array(length);
  let offset = 0;
  for (const part of parts) {
    bytes.set(part, offset);
    offset += part.length;
  }
  return bytes;
}

export function areEqual(first: Uint8Array, second: Uint8Array): boolean {
  return first.length === second.length && first.every((byte, index) => byte === second[index]);
}

/** The data is a view of the bytes, without any padding. */
export function decodePacket(bytes: Uint8Array): Packet | undefined {
  if (bytes.length < HEADER_BYTES) return undefined;
  const length = (bytes[2] << 8) | bytes[3];
  if (length < HEADER_BYTES || length > bytes.length) return undefined;
  return { code: bytes[0], id: bytes[1], data: bytes.subarray(HEADER_BYTES, length) };
}

export function encodePacket({ code, id, data }: Packet): Uint8Array {
  return join([toBytes((code << 24) | (id << 16) | (HEADER_BYTES + data.length), HEADER_BYTES), data]);
}

export function decodeOptions(bytes: Uint8Array): Option[] | undefined {
  const options: Option[] = [];
  for (let at = 0; at < bytes.length; ) {
    const length = at + 1 < bytes.length ? bytes[at + 1] : 0;
    if (length < 2 || at + length > bytes.length || options.length === MOST_OPTIONS) return undefined;
    options.push({ type: bytes[at], value: bytes.subarray(at + 2, at + length) });
    at += length;
  }
  return options;
}

export function encodeOptions(options: readonly Option[]): Uint8Array {
  return join(options.map(({ type, value }) => join([toBytes((type << 8) | (value.length + 2), 2), value])));
}
