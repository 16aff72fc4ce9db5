import type { Clock } from "@solder-os/hal";
import { copyBytes, write32 } from "./wire/bytes.js";

export const LinkType = { ethernet: 1, ip: 101 } as const;

const MAGIC = 0xa1b2_c3d4 | 0;
const VERSION = (2 << 16) | 4;
const SNAPSHOT_LENGTH = 0xffff;
const FILE_HEADER_LENGTH = 24;
const RECORD_HEADER_LENGTH = 16;

/** Writes a big-endian pcap file: its header at once, and then an array of its own for each frame. */
export class PcapWriter {
  readonly #clock: Clock;
  readonly #write: (bytes: Uint8Array) => void;

  constructor(clock: Clock, linkType: number, write: (bytes: Uint8Array) => void) {
    this.#clock = clock;
    this.#write = write;
    const header = new Uint8Array(FILE_HEADER_LENGTH);
    write32(header, 0, MAGIC);
    write32(header, 4, VERSION);
    write32(header, 16, SNAPSHOT_LENGTH);
    write32(header, 20, linkType);
    write(header);
  }

  add(frame: Uint8Array, length: number): void {
    const nowUs = this.#clock.nowUs();
    const record = new Uint8Array(RECORD_HEADER_LENGTH + length);
    write32(record, 0, Math.floor(nowUs / 1_000_000));
    write32(record, 4, nowUs % 1_000_000);
    write32(record, 8, length);
    write32(record, 12, length);
    copyBytes(record, RECORD_HEADER_LENGTH, frame, 0, length);
    this.#write(record);
  }
}
