// Frames built and read apart from the stack's own codecs, and a peer that a test scripts with them.
import { SimulatedNetwork } from "../src/sim/index.js";
import { addHost } from "./hosts.js";

export const [FIN, SYN, RST, PSH, ACK] = [1, 2, 4, 8, 16];
export const STACK_MAC = [2, 0, 0, 0, 0, 1];
export const PEER_MAC = [2, 0, 0, 0, 0, 0xfe];
export const be16 = (value) => [(value >> 8) & 255, value & 255];
export const be32 = (value) => [...be16(value >>> 16), ...be16(value)];
export const ip = (text) => text.split(".").map(Number);

function sum(bytes) {
  let total = 0;
  for (let at = 0; at < bytes.length; at += 2) total += bytes[at] * 256 + (bytes[at + 1] ?? 0);
  return 0xffff - (total % 0xffff || 0xffff);
}

const CHECKSUM_AT = { 1: 2, 2: 2, 6: 16, 17: 6, 58: 2 };

function sealed(protocol, addresses, payload) {
  const bytes = [...payload];
  const at = CHECKSUM_AT[protocol];
  if (!(at + 2 <= bytes.length)) return bytes;
  bytes.splice(at, 2, 0, 0);
  const pseudo = protocol <= 2 ? [] : [...addresses, 0, protocol, ...be16(bytes.length)];
  bytes.splice(at, 2, ...be16(sum([...pseudo, ...bytes])));
  return bytes;
}

export const frameOf = (type, payload) => Buffer.from([...STACK_MAC, ...PEER_MAC, ...be16(type), ...payload]);

export function ipv4(protocol, payload, { from = "10.0.0.254", to = "10.0.0.1", fragment = 0 } = {}) {
  const addresses = [...ip(from), ...ip(to)];
  const header = [
    0x45,
    0,
    ...be16(20 + payload.length),
    0,
    0,
    ...be16(fragment),
    64,
    protocol,
    0,
    0,
    ...addresses,
  ];
  header.splice(10, 2, ...be16(sum(header)));
  return frameOf(0x0800, [...header, ...sealed(protocol, addresses, payload)]);
}

/** Takes all eight groups. */
export const ip6 = (text) => text.split(":").flatMap((group) => be16(Number.parseInt(group, 16)));
export const STACK_LINK_LOCAL = "fe80:0:0:0:0:ff:fe00:1";

export function ipv6(
  protocol,
  payload,
  { from = "fe80:0:0:0:0:0:0:fe", to = STACK_LINK_LOCAL, hops = 255 } = {},
) {
  const addresses = [...ip6(from), ...ip6(to)];
  const header = [0x60, 0, 0, 0, ...be16(payload.length), protocol, hops, ...addresses];
  return frameOf(0x86dd, [...header, ...sealed(protocol, addresses, payload)]);
}

export const arp = (operation, from, to) =>
  frameOf(0x0806, [0, 1, 8, 0, 6, 4, 0, operation, ...PEER_MAC, ...ip(from), ...STACK_MAC, ...ip(to)]);

export const udp = (from, to, data) => [...be16(from), ...be16(to), ...be16(8 + data.length), 0, 0, ...data];

export function tcp({ from = 4000, to = 7, seq, ack = 0, flags = ACK, window = 60_000, mss, data = "" }) {
  const options = mss ? [2, 4, ...be16(mss)] : [];
  const fixed = [
    ...be16(from),
    ...be16(to),
    ...be32(seq),
    ...be32(ack),
    (5 + options.length / 4) << 4,
    flags,
  ];
  return [...fixed, ...be16(window), 0, 0, 0, 0, ...options, ...Buffer.from(data)];
}

export function decode(bytes) {
  const frame = Buffer.from(bytes);
  const type = frame.readUInt16BE(12);
  if (type === 0x0806)
    return { kind: "arp", from: frame.subarray(28, 32).join("."), to: frame.subarray(38, 42).join(".") };
  if (type === 0x86dd) {
    const body = frame.subarray(frame[20] === 0 ? 62 : 54, 54 + frame.readUInt16BE(18));
    return { kind: "ipv6", body, toMac: [...frame.subarray(0, 6)] };
  }
  const body = frame.subarray(14 + (frame[14] & 15) * 4, 14 + frame.readUInt16BE(16));
  const kind = { 1: "icmp", 2: "igmp", 6: "tcp", 17: "udp" }[frame[23]];
  const packet = { kind, body, from: frame.subarray(26, 30).join("."), to: frame.subarray(30, 34).join(".") };
  if (kind !== "tcp") return packet;
  const data = body.subarray((body[12] >> 4) * 4);
  const [port, seq, ack, window] = [
    body.readUInt16BE(0),
    body.readUInt32BE(4),
    body.readUInt32BE(8),
    body.readUInt16BE(14),
  ];
  return { ...packet, port, seq, ack, window, flags: body[13], length: data.length };
}

/** A stack alone on a network. `exchange` gives it frames, passes time, and gives what it has sent since the last. */
export function scripted(number, options = {}, seed = 1) {
  const network = new SimulatedNetwork({ seed });
  const host = addHost(network, number, options);
  const sent = [];
  network.filter = (frame) => sent.push({ ...decode(frame), atMs: network.clock.nowUs() / 1000 });
  async function exchange(frames, waitMs = 1) {
    for (const frame of frames) host.emac.inject(frame);
    await network.advance(waitMs);
    return sent.splice(0);
  }
  return { network, ...host, exchange };
}

/** The stack is 10.0.0.1, and has met its peer, 10.0.0.254, which answers ARP. */
export async function scriptedAndUp(options = {}, seed = 1) {
  const rig = scripted(1, options, seed);
  const record = rig.network.filter;
  rig.network.filter = (frame) => {
    const { kind, to } = decode(frame);
    if (kind === "arp" && to === "10.0.0.254") rig.emac.inject(arp(2, to, "10.0.0.1"));
    else record(frame);
  };
  await rig.network.run(rig.ethernet.connect());
  await rig.exchange([arp(1, "10.0.0.254", "10.0.0.1")], 3000);
  return rig;
}
