import { ByteRing } from "@solder-os/drivers";
import { NetStatus } from "@solder-os/netsocket-port";
import type { PppCounters } from "./config.js";
import { DEFAULT_FORMAT, type FrameFormat, FrameReader, FrameWriter, MRU } from "./framing.js";
import type { Line } from "./line.js";
import { encodePacket, type Packet, Protocol } from "./packet.js";

const LENGTH_BYTES = 2;
/** IP packets leave this much of the output free, so that a busy link still answers an echo. */
const CONTROL_BYTES = 128;

/** Frames on a line, and the IP packets that wait for the stack. */
export class Wire {
  readonly counters: PppCounters = {
    received: 0,
    sent: 0,
    badChecksums: 0,
    tooLong: 0,
    malformed: 0,
    dropped: 0,
  };
  readonly reader = new FrameReader(this.counters);
  format: FrameFormat = DEFAULT_FORMAT;
  readonly #line: Line;
  readonly #writer: FrameWriter;
  readonly #packets = new ByteRing(2 * (LENGTH_BYTES + MRU));

  constructor(line: Line) {
    this.#line = line;
    this.#writer = new FrameWriter(line.output);
  }

  get hasPacket(): boolean {
    return this.#packets.size > 0;
  }

  /** One that finds no room is lost, and repeated like any other. LCP must be readable whatever was agreed. */
  sendControl(protocol: number, packet: Packet): void {
    const bytes = encodePacket(packet);
    this.#send(protocol === Protocol.lcp ? DEFAULT_FORMAT : this.format, protocol, bytes, bytes.length, 0);
  }

  sendPacket(packet: Uint8Array, length: number, protocol: number): number {
    return this.#send(this.format, protocol, packet, length, CONTROL_BYTES)
      ? NetStatus.ok
      : NetStatus.wouldBlock;
  }

  /** Queues the reader's frame, or returns false. */
  keepPacket(): boolean {
    const { bytes, start, end } = this.reader;
    const packets = this.#packets;
    const length = end - start;
    if (packets.room < LENGTH_BYTES + length) return false;
    packets.put(length >> 8);
    packets.put(length & 0xff);
    for (let index = start; index < end; index++) packets.put(bytes[index]);
    return true;
  }

  takePacket(buffer: Uint8Array): number {
    const packets = this.#packets;
    while (packets.size > 0) {
      const length = (packets.at(0) << 8) | packets.at(1);
      const fits = length <= buffer.length;
      for (let index = 0; fits && index < length; index++) buffer[index] = packets.at(LENGTH_BYTES + index);
      packets.dropMany(LENGTH_BYTES + length);
      if (fits) return length;
      this.counters.dropped++;
    }
    return NetStatus.wouldBlock;
  }

  dropPackets(): void {
    this.#packets.dropMany(this.#packets.size);
  }

  #send(format: FrameFormat, protocol: number, bytes: Uint8Array, length: number, spare: number): boolean {
    if (!this.#writer.write(format, protocol, bytes, length, spare)) return false;
    this.counters.sent++;
    this.#line.flush();
    return true;
  }
}
