import {
  checksum,
  copyBytes,
  IpAddress,
  Ipv6,
  Protocol,
  pseudoHeaderSum,
  read8,
  Udp,
  Verdict,
  write8,
  write16,
  write32,
} from "@solder-os/netstack/link";
import type { Contexts } from "./contexts.js";
import { Extension, extensionLength, writePadding } from "./extensions.js";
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
import { skipToFinalDestination } from "./source-route.js";

/** By their IDs in section 4.2. Two of those are reserved. */
const EXTENSIONS = [
  Extension.hopByHop,
  Extension.routing,
  Extension.fragment,
  Extension.destination,
  Extension.mobility,
  -1,
  -1,
  Extension.ipv6,
];
/** With this, no frame can unfold to more than a packet. */
const MOST_HEADERS = 8;

/** Rebuilds the headers of a packet (RFC 6282). What only the whole packet can tell is left to a `HeaderCompleter`. */
export class Decompressor {
  /** Where the rest of the packet starts in the frame, and in the packet. */
  consumed = 0;
  produced = 0;
  lacksChecksum = false;
  readonly #contexts: Contexts;
  readonly #frame: Uint8Array;
  readonly #packet: Uint8Array;
  readonly #address = new IpAddress();
  /** What an elided address ends in: at first the frame's addresses, and in a tunnel the outer header's. */
  readonly #from = new LinkAddress();
  readonly #to = new LinkAddress();
  #verdict: number = Verdict.ok;
  /** The field that names the next header, if that is compressed. Otherwise it is -1. */
  #nextField = -1;

  constructor(contexts: Contexts, frame: Uint8Array, packet: Uint8Array) {
    this.#contexts = contexts;
    this.#frame = frame;
    this.#packet = packet;
  }

  /** For a packet that starts there, and is not compressed. */
  skipTo(start: number): void {
    this.consumed = start | 0;
    this.produced = 0;
    this.lacksChecksum = false;
  }

  /** Gives a `Verdict`. An unknown context is unsupported. */
  decompress(start: number, end: number, from: LinkAddress, to: LinkAddress): number {
    this.skipTo(start);
    this.#verdict = Verdict.ok;
    this.#from.copy(from);
    this.#to.copy(to);
    this.#takeIpv6();
    for (let headers = 1; this.#nextField >= 0 && this.#verdict === Verdict.ok; headers++) {
      if (headers === MOST_HEADERS || this.consumed >= end) return Verdict.malformed;
      this.#takeNextHeader();
    }
    return this.consumed > end ? Verdict.malformed : this.#verdict;
  }

  #takeIpv6(): void {
    const packet = this.#packet;
    const at = this.produced;
    const iphc = this.#take(2);
    if ((iphc & Iphc.dispatchMask) !== Iphc.dispatch) this.#verdict = Verdict.malformed;
    const contextIds = iphc & Iphc.hasContextIds ? this.#take(1) : 0;
    write32(packet, at, (6 << 28) | this.#takeTraffic((iphc >> Iphc.trafficShift) & 3));
    this.#takeNextField(at + Ipv6.nextHeader, (iphc & Iphc.nextIsCompressed) !== 0);
    write8(packet, at + Ipv6.hopLimit, HOP_LIMITS[(iphc >> Iphc.hopLimitShift) & 3] || this.#take(1));
    this.#takeUnicast(at + Ipv6.source, (iphc >> Iphc.sourceShift) & 7, contextIds >> 4, this.#from);
    if (iphc & Iphc.isMulticast) this.#takeGroup(at + Ipv6.destination, iphc & 7, contextIds & 15);
    else if ((iphc & 7) === Form.usesContext) this.#verdict = Verdict.malformed;
    else this.#takeUnicast(at + Ipv6.destination, iphc & 7, contextIds & 15, this.#to);
    this.produced = (at + Ipv6.headerLength) | 0;
  }

  #takeTraffic(traffic: number): number {
    if (traffic === Traffic.elided) return 0;
    const first = this.#take(1);
    const ecn = (first & 0xc0) << 14;
    if (traffic === Traffic.withoutDscp) return ecn | ((first & 15) << 16) | this.#take(2);
    return ecn | ((first & 0x3f) << 22) | (traffic === Traffic.whole ? this.#take(3) & 0xf_ffff : 0);
  }

  /** Leaves the address's last half in `tail`. */
  #takeUnicast(at: number, form: number, contextId: number, tail: LinkAddress): void {
    const address = this.#address.set(0, 0, 0, 0);
    const mode = form & Form.modeMask;
    if (form === Form.whole) address.set(this.#take(4), this.#take(4), this.#take(4), this.#take(4));
    if (mode === Form.last64) tail.set(this.#take(4), this.#take(4));
    if (mode === Form.last16) tail.setShort(this.#take(2));
    if (mode !== Form.whole) {
      const context = form & Form.usesContext ? this.#contexts.all[contextId] : this.#contexts.linkLocal;
      if (context === undefined) this.#verdict = Verdict.unsupported;
      else context.applyTo(tail.putIn(address, 0, 0));
    }
    address.write(this.#packet, at);
    tail.takeFrom(address);
  }

  #takeGroup(at: number, form: number, contextId: number): void {
    const packet = this.#packet;
    const address = this.#address.set(0, 0, 0, 0);
    if (form < Form.usesContext) {
      address.write(packet, at);
      write16(packet, at, 0xff00 | (form === 1 || form === 2 ? this.#take(1) : 2));
      this.#takeBytes(at + 16 - GROUP_TAILS[form], GROUP_TAILS[form]);
      return;
    }
    // The group of a unicast prefix (RFC 3306).
    const context = this.#contexts.all[contextId];
    if (form !== Form.usesContext) this.#verdict = Verdict.malformed;
    else if (context === undefined) this.#verdict = Verdict.unsupported;
    else {
      const { word0, word1 } = context.applyTo(address);
      address.set((0xff << 24) | (this.#take(2) << 8) | context.bits, word0, word1, this.#take(4));
      address.write(packet, at);
    }
  }

  #takeNextHeader(): void {
    const nhc = this.#take(1);
    let type = -1;
    if ((nhc & Nhc.udpMask) === Nhc.udp) type = Protocol.udp;
    if ((nhc & Nhc.extensionMask) === Nhc.extension) type = EXTENSIONS[(nhc >> 1) & 7];
    write8(this.#packet, this.#nextField, type);
    if (type < 0) this.#verdict = Verdict.unsupported;
    else if (type === Protocol.udp) this.#takeUdp(nhc);
    else if (type === Extension.ipv6) this.#takeIpv6();
    else this.#takeExtension(type, (nhc & Nhc.nextIsCompressed) !== 0);
  }

  #takeExtension(type: number, isNextCompressed: boolean): void {
    const at = this.produced;
    this.#takeNextField(at, isNextCompressed);
    const carried = this.#take(1) + 2;
    const size = (carried + 7) & ~7;
    const hasOptions = type === Extension.hopByHop || type === Extension.destination;
    if (size !== carried && !hasOptions) this.#verdict = Verdict.malformed;
    write8(this.#packet, at + 1, (size >> 3) - 1);
    this.#takeBytes(at + 2, carried - 2);
    writePadding(this.#packet, at + carried, size - carried);
    this.produced = (at + size) | 0;
  }

  #takeUdp(nhc: number): void {
    const packet = this.#packet;
    const at = this.produced;
    const ports = nhc & 3;
    if (ports === Ports.nibbles) {
      const nibbles = this.#take(1);
      write16(packet, at + Udp.sourcePort, PORT_NIBBLE_BASE | (nibbles >> 4));
      write16(packet, at + Udp.destinationPort, PORT_NIBBLE_BASE | (nibbles & 15));
    } else {
      write16(packet, at + Udp.sourcePort, this.#takePort(ports === Ports.shortSource));
      write16(packet, at + Udp.destinationPort, this.#takePort(ports === Ports.shortDestination));
    }
    this.lacksChecksum = (nhc & Nhc.lacksChecksum) !== 0;
    write16(packet, at + Udp.checksum, this.lacksChecksum ? 0 : this.#take(2));
    this.#nextField = -1;
    this.produced = (at + Udp.headerLength) | 0;
  }

  #takePort(isShort: boolean): number {
    return isShort ? PORT_BYTE_BASE | this.#take(1) : this.#take(2);
  }

  #takeNextField(field: number, isCompressed: boolean): void {
    this.#nextField = isCompressed ? field | 0 : -1;
    if (!isCompressed) this.#takeBytes(field, 1);
  }

  #takeBytes(at: number, count: number): void {
    for (let index = 0; index < count; index++) write8(this.#packet, at + index, this.#take(1));
  }

  /** It may read beyond the frame's end, which `decompress` then notices. */
  #take(count: number): number {
    let value = 0;
    for (let index = 0; index < count; index++)
      value = (value << 8) | read8(this.#frame, this.consumed + index);
    this.consumed = (this.consumed + count) | 0;
    return value;
  }
}

/** Fills in the lengths of the headers that were rebuilt, and a UDP checksum that was left out. */
export class HeaderCompleter {
  readonly #source = new IpAddress();
  readonly #destination = new IpAddress();
  /** The checksum covers the final destination, not the next hop of a source route (RFC 8200, section 8.1). */
  readonly #final = new Uint8Array(16);

  complete(packet: Uint8Array, length: number, produced: number, lacksChecksum: boolean): void {
    let type: number = Extension.ipv6;
    for (let at = 0; at < produced; ) {
      if (type === Protocol.udp) {
        write16(packet, at + Udp.length, length - at);
        if (lacksChecksum) this.#addChecksum(packet, at, length - at);
        return;
      }
      const isIpv6 = type === Extension.ipv6;
      if (isIpv6) {
        write16(packet, at + Ipv6.payloadLength, length - at - Ipv6.headerLength);
        this.#source.read(packet, at + Ipv6.source);
        copyBytes(this.#final, 0, packet, at + Ipv6.destination, 16);
      }
      if (type === Extension.routing) skipToFinalDestination(packet, at, this.#final, 0);
      type = read8(packet, isIpv6 ? at + Ipv6.nextHeader : at);
      at = (at + (isIpv6 ? Ipv6.headerLength : extensionLength(packet, at))) | 0;
    }
  }

  #addChecksum(packet: Uint8Array, at: number, length: number): void {
    const seed = pseudoHeaderSum(this.#source, this.#destination.read(this.#final, 0), Protocol.udp, length);
    write16(packet, at + Udp.checksum, checksum(packet, at, length, seed) || 0xffff);
  }
}
