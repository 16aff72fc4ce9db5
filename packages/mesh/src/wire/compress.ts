import {
  copyBytes,
  IpAddress,
  Ipv6,
  Protocol,
  read8,
  read16,
  read32,
  Udp,
  write8,
  write16,
} from "@solder-os/netstack/link";
import { CONTEXT_COUNT, type Context, type Contexts } from "./contexts.js";
import { Extension, extensionLength } from "./extensions.js";
import {
  Form,
  GROUP_TAILS,
  HOP_LIMITS,
  Iphc,
  Nhc,
  PORT_BYTE_BASE,
  PORT_NIBBLE_BASE,
  Ports,
  Traffic,
} from "./iphc.js";
import { LinkAddress } from "./link-address.js";

/** The most that the IPv6 and UDP headers take together, compressed. */
const LONGEST_WITHOUT_EXTENSIONS = 48;
/** By the mode of a unicast address: how many of its last bytes are carried. */
const TAILS = [16, 8, 2, 0];
const CONTEXT_SHIFT = 4;

/** Compresses the headers of a packet (RFC 6282). */
export class Compressor {
  /** How much of the packet the last result stands for. It is a multiple of 8. */
  covered = 0;
  /** Whether the packet was for a node beyond the frame's destination, so that the result does not depend on that. */
  suitsAnyHop = false;
  readonly #contexts: Contexts;
  readonly #out: Uint8Array;
  readonly #address = new IpAddress();
  readonly #rebuilt = new IpAddress();
  readonly #tail = new LinkAddress();
  #at = 0;

  constructor(contexts: Contexts, out: Uint8Array) {
    this.#contexts = contexts;
    this.#out = out;
  }

  /** Writes to the start of `out`, and gives the length. Extension headers are left alone if it might exceed `room`. */
  compress(packet: Uint8Array, length: number, from: LinkAddress, to: LinkAddress, room: number): number {
    const isMulticast = read8(packet, Ipv6.destination) === 0xff;
    const source = this.#formOf(packet, Ipv6.source, from);
    const destination = isMulticast ? groupModeOf(packet) : this.#formOf(packet, Ipv6.destination, to);
    const contextIds = (source & 0xf0) | (destination >> CONTEXT_SHIFT);
    const limit = Ipv6.headerLength + room - LONGEST_WITHOUT_EXTENSIONS;
    const next = read8(packet, Ipv6.nextHeader);
    const isNextCompressed = isCompressible(packet, length, next, Ipv6.headerLength, limit);
    const hopLimit = Math.max(HOP_LIMITS.indexOf(read8(packet, Ipv6.hopLimit)), 0);

    this.suitsAnyHop = !isMulticast && !to.isIn(this.#address);
    this.#at = 2;
    if (contextIds !== 0) this.#put(contextIds);
    const traffic = this.#putTraffic(read32(packet, 0));
    if (!isNextCompressed) this.#put(next);
    if (hopLimit === 0) this.#put(read8(packet, Ipv6.hopLimit));
    this.#putTail(packet, Ipv6.source, source === Form.usesContext ? 0 : TAILS[source & Form.modeMask]);
    if (isMulticast && (destination === 1 || destination === 2))
      this.#put(read8(packet, Ipv6.destination + 1));
    this.#putTail(packet, Ipv6.destination, (isMulticast ? GROUP_TAILS : TAILS)[destination & Form.modeMask]);

    const flags =
      (isNextCompressed ? Iphc.nextIsCompressed : 0) |
      (contextIds !== 0 ? Iphc.hasContextIds : 0) |
      (isMulticast ? Iphc.isMulticast : 0);
    const codes = (traffic << Iphc.trafficShift) | (hopLimit << Iphc.hopLimitShift);
    write16(
      this.#out,
      0,
      Iphc.dispatch | flags | codes | ((source & 7) << Iphc.sourceShift) | (destination & 7),
    );
    this.covered = Ipv6.headerLength;
    if (isNextCompressed) this.#putNextHeaders(packet, length, next, limit);
    return this.#at;
  }

  /** The shortest `Form` of the unicast address at that place, with the number of its context above it. */
  #formOf(packet: Uint8Array, at: number, link: LinkAddress): number {
    const address = this.#address.read(packet, at);
    if (at === Ipv6.source && address.equals(this.#rebuilt.set(0, 0, 0, 0))) return Form.usesContext;
    let best = this.#modeWith(this.#contexts.linkLocal, link);
    for (let id = 0; id < CONTEXT_COUNT; id++) {
      const context = this.#contexts.all[id];
      const mode = context?.compresses ? this.#modeWith(context, link) : Form.whole;
      if (mode > (best & Form.modeMask)) best = (id << CONTEXT_SHIFT) | Form.usesContext | mode;
    }
    return best;
  }

  #modeWith(context: Context, link: LinkAddress): number {
    if (this.#isRebuilt(context, link)) return Form.elided;
    if (this.#isRebuilt(context, this.#tail.setShort(this.#address.word3 & 0xffff))) return Form.last16;
    return this.#isRebuilt(context, this.#tail.takeFrom(this.#address)) ? Form.last64 : Form.whole;
  }

  #isRebuilt(context: Context, tail: LinkAddress): boolean {
    return context.applyTo(tail.putIn(this.#rebuilt, 0, 0)).equals(this.#address);
  }

  /** Section 3.2.1: the two bits of ECN move to the front. */
  #putTraffic(word: number): number {
    const dscp = (word >> 22) & 0x3f;
    const ecn = (word >> 14) & 0xc0;
    const flow = word & 0xf_ffff;
    if (flow === 0 && (dscp | ecn) === 0) return Traffic.elided;
    if (flow === 0 || dscp !== 0) this.#put(ecn | dscp);
    if (flow === 0) return Traffic.withoutFlow;
    this.#put((dscp === 0 ? ecn : 0) | (flow >> 16));
    this.#put16(flow);
    return dscp === 0 ? Traffic.withoutDscp : Traffic.whole;
  }

  #putNextHeaders(packet: Uint8Array, length: number, first: number, limit: number): void {
    for (let type = first; type !== Protocol.udp; ) {
      const at = this.covered;
      const size = extensionLength(packet, at);
      const next = read8(packet, at);
      const goesOn = isCompressible(packet, length, next, at + size, limit);
      this.#put(Nhc.extension | (type === Extension.routing ? 2 : 0) | (goesOn ? Nhc.nextIsCompressed : 0));
      if (!goesOn) this.#put(next);
      this.#put(size - 2);
      this.#putBytes(packet, at + 2, size - 2);
      this.covered = (at + size) | 0;
      if (!goesOn) return;
      type = next;
    }
    this.#putUdp(packet, this.covered);
    this.covered = (this.covered + Udp.headerLength) | 0;
  }

  #putUdp(packet: Uint8Array, at: number): void {
    const from = read16(packet, at + Udp.sourcePort);
    const to = read16(packet, at + Udp.destinationPort);
    if ((from & ~15) === PORT_NIBBLE_BASE && (to & ~15) === PORT_NIBBLE_BASE) {
      this.#put(Nhc.udp | Ports.nibbles);
      this.#put((from << 4) | (to & 15));
    } else {
      let ports: number = Ports.whole;
      if ((from & ~0xff) === PORT_BYTE_BASE) ports = Ports.shortSource;
      else if ((to & ~0xff) === PORT_BYTE_BASE) ports = Ports.shortDestination;
      this.#put(Nhc.udp | ports);
      if (ports !== Ports.shortSource) this.#put(from >> 8);
      this.#put(from);
      if (ports !== Ports.shortDestination) this.#put(to >> 8);
      this.#put(to);
    }
    this.#putBytes(packet, at + Udp.checksum, 2);
  }

  #putTail(packet: Uint8Array, address: number, count: number): void {
    this.#putBytes(packet, address + 16 - count, count);
  }

  #putBytes(packet: Uint8Array, from: number, count: number): void {
    copyBytes(this.#out, this.#at, packet, from, count);
    this.#at = (this.#at + count) | 0;
  }

  #put16(value: number): void {
    this.#put(value >> 8);
    this.#put(value);
  }

  #put(byte: number): void {
    write8(this.#out, this.#at, byte);
    this.#at = (this.#at + 1) | 0;
  }
}

/** A UDP header loses its length, so that must be what is left of the packet. */
function isCompressible(
  packet: Uint8Array,
  length: number,
  type: number,
  at: number,
  limit: number,
): boolean {
  if (at + Udp.headerLength > length) return false;
  if (type === Protocol.udp) return read16(packet, at + Udp.length) === length - at;
  const isKnown = type === Extension.hopByHop || type === Extension.routing;
  return isKnown && at + extensionLength(packet, at) <= Math.min(length, limit);
}

function groupModeOf(packet: Uint8Array): number {
  let tail = 14;
  while (tail > 0 && read8(packet, Ipv6.destination + 16 - tail) === 0) tail--;
  if (tail <= 1 && read8(packet, Ipv6.destination + 1) === 2) return 3;
  if (tail <= 3) return 2;
  return tail <= 5 ? 1 : 0;
}
