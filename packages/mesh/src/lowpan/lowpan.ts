import { RadioLimits } from "@solder-os/hal";
import { Count, copyBytes, footprintOf, Ipv6, read8, read16, Verdict } from "@solder-os/netstack/link";
import { Envelope, Kind } from "../mac/transmitter.js";
import type { Node } from "../node.js";
import { Compressor } from "../wire/compress.js";
import { Decompressor, HeaderCompleter } from "../wire/decompress.js";
import { Dispatch, Fragment, writeFragmentHeader } from "../wire/fragment.js";
import type { LinkAddress } from "../wire/link-address.js";
import type { MacHeader } from "../wire/mac.js";
import { LONGEST_PACKET, Reassemblies } from "./reassembly.js";

/** Turns packets into the payloads of frames, and back. Each hop reassembles the whole packet. */
export class Lowpan {
  readonly reassemblies: Reassemblies;
  readonly #node: Node;
  readonly #payload = new Uint8Array(RadioLimits.longestFrame);
  readonly #compressor: Compressor;
  readonly #decompressor: Decompressor;
  readonly #completer = new HeaderCompleter();
  #tag: number;

  constructor(node: Node) {
    const { contexts, services } = node;
    this.#node = node;
    this.reassemblies = new Reassemblies(node.settings.reassemblies);
    this.#compressor = new Compressor(contexts, this.#payload);
    this.#decompressor = new Decompressor(contexts, node.receiver.frame, services.rx);
    this.#tag = services.randomBelow(0x1_0000);
  }

  /** Queues all of its frames, or else none if that would leave less than `spare` bytes of the queue. */
  send(packet: Uint8Array, length: number, to: LinkAddress, spare: number): boolean {
    const { transmitter } = this.#node;
    const payload = this.#payload;
    const room = transmitter.roomFor(to);
    const compressed = this.#compressor.compress(
      packet,
      length,
      transmitter.source,
      to,
      room - Fragment.firstLength,
    );
    const { covered } = this.#compressor;
    const whole = compressed + length - covered;
    const free = transmitter.pool.freeBytes - spare;
    if (whole <= room) {
      if (footprintOf(Envelope.length + whole) > free) return false;
      copyBytes(payload, compressed, packet, covered, length - covered);
      transmitter.enqueue(to, payload, whole, this.#compressor.suitsAnyHop ? Kind.anyRouter : Kind.plain);
      return true;
    }
    const firstEnd = covered + ((room - Fragment.firstLength - compressed) & ~7);
    const step = (room - Fragment.laterLength) & ~7;
    const frames = 1 + (((length - firstEnd + step - 1) / step) | 0);
    if (frames * footprintOf(Envelope.length + room) > free) return false;
    this.#tag = (this.#tag + 1) & 0xffff;
    copyBytes(payload, Fragment.firstLength, payload, 0, compressed);
    writeFragmentHeader(payload, length, this.#tag, 0);
    const restAt = Fragment.firstLength + compressed;
    copyBytes(payload, restAt, packet, covered, firstEnd - covered);
    transmitter.enqueue(to, payload, restAt + firstEnd - covered, Kind.plain);
    for (let offset = firstEnd | 0; offset < length; offset += step) {
      const count = Math.min(step, length - offset);
      copyBytes(payload, writeFragmentHeader(payload, length, this.#tag, offset), packet, offset, count);
      transmitter.enqueue(to, payload, Fragment.laterLength + count, Kind.laterFragment);
    }
    return true;
  }

  /** Takes the payload of the receiver's frame, which ends there. */
  receive(header: MacHeader, end: number): void {
    const node = this.#node;
    const kind = read8(node.receiver.frame, header.length) & Dispatch.fragmentMask;
    if (kind === Dispatch.firstFragment || kind === Dispatch.laterFragment) {
      this.#receiveFragment(header, end, kind === Dispatch.firstFragment);
      return;
    }
    const length = this.#unfold(header, header.length, end);
    if (length > 0) this.#pass(length, this.#decompressor.produced, this.#decompressor.lacksChecksum);
  }

  #receiveFragment(header: MacHeader, end: number, isFirst: boolean): void {
    const node = this.#node;
    const { frame } = node.receiver;
    const { rx, timers } = node.services;
    const size = read16(frame, header.length) & Fragment.sizeMask;
    const start = header.length + (isFirst ? Fragment.firstLength : Fragment.laterLength);
    const offset = isFirst ? 0 : read8(frame, header.length + Fragment.offset) << 3;
    const length = isFirst ? this.#unfold(header, start, end) : end - start;
    if (isFirst && length === 0) return;
    const endsWell = offset + length === size || (offset + length < size && (length & 7) === 0);
    if (length <= 0 || !endsWell || size > LONGEST_PACKET || (!isFirst && offset === 0)) {
      node.drop(Verdict.malformed);
      return;
    }
    const nowMs = timers.nowMs();
    const packet = this.reassemblies.find(
      header,
      read16(frame, header.length + Fragment.tag),
      size,
      isFirst,
      nowMs,
    );
    if (packet === undefined) node.services.count(Count.overflowed);
    if (!packet?.add(offset, isFirst ? rx : frame, isFirst ? 0 : start, length, nowMs)) return;
    if (isFirst) {
      packet.produced = this.#decompressor.produced;
      packet.lacksChecksum = this.#decompressor.lacksChecksum;
    }
    if (packet.missing > 0) return;
    packet.size = 0;
    copyBytes(rx, 0, packet.bytes, 0, size);
    this.#pass(size, packet.produced, packet.lacksChecksum);
  }

  /** Puts the start of a packet in `rx`, and gives its length, or 0 if it has dropped the frame. */
  #unfold(header: MacHeader, start: number, end: number): number {
    const node = this.#node;
    const { frame } = node.receiver;
    const decompressor = this.#decompressor;
    const dispatch = start < end ? read8(frame, start) : 0;
    let verdict: number = Verdict.unsupported;
    if ((dispatch & Dispatch.compressedMask) === Dispatch.compressed) {
      verdict = decompressor.decompress(start, end, header.source, header.destination);
    } else if (dispatch === Dispatch.uncompressed) {
      verdict = end - start > Ipv6.headerLength ? Verdict.ok : Verdict.malformed;
      decompressor.skipTo(start + 1);
    }
    // RFC 6282, section 4.3.2: only another check of integrity can stand in for the checksum.
    if (verdict === Verdict.ok && decompressor.lacksChecksum && node.security === undefined)
      verdict = Verdict.unsupported;
    if (verdict !== Verdict.ok) {
      node.drop(verdict);
      return 0;
    }
    const { consumed, produced } = decompressor;
    copyBytes(node.services.rx, produced, frame, consumed, end - consumed);
    return (produced + end - consumed) | 0;
  }

  #pass(length: number, produced: number, lacksChecksum: boolean): void {
    this.#completer.complete(this.#node.services.rx, length, produced, lacksChecksum);
    this.#node.forwarder.receive(length);
  }
}
