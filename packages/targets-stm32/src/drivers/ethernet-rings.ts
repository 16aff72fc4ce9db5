import { type Bus, type Processor, Status } from "@solder-os/hal";

// A descriptor is four words: a status, the sizes, its buffer's address, and the next descriptor's.
export const OWNED_BY_DMA = 1 << 31;
export const TDES0 = { TCH: 1 << 20, FS: 1 << 28, LS: 1 << 29, IC: 1 << 30 } as const;
export const RDES0 = { LS: 1 << 8, FS: 1 << 9, ES: 1 << 15, FL: 0x3fff << 16 } as const;
export const RDES1 = { RCH: 1 << 14 } as const;

const WORDS = 4;
const BUFFER_BYTES = 1520;
const LONGEST_FRAME = 1514;
const CHECKSUM_LENGTH = 4;

/** A chain of descriptors that leads back to its start, each with a buffer for one frame. */
export class DescriptorRing {
  readonly address: number;
  readonly #processor: Processor;
  readonly #words: Int32Array<ArrayBuffer>;
  readonly #bytes: Uint8Array<ArrayBuffer>;
  readonly #count: number;
  #next = 0;

  constructor(bus: Bus, processor: Processor, count: number) {
    this.#processor = processor;
    this.#count = count;
    this.#words = new Int32Array(count * WORDS);
    this.#bytes = new Uint8Array(count * BUFFER_BYTES);
    this.address = bus.addressOf(this.#words);
    for (let index = 0; index < count; index++) {
      this.#words[index * WORDS + 2] = bus.addressOf(this.#bytes) + index * BUFFER_BYTES;
      this.#words[index * WORDS + 3] = this.address + ((index + 1) % count) * WORDS * 4;
    }
  }

  /** The DMA must be stopped. */
  reset(direction: "send" | "receive"): void {
    this.#next = 0;
    for (let index = 0; index < this.#count; index++) {
      this.#words[index * WORDS + 1] = direction === "send" ? 0 : RDES1.RCH | BUFFER_BYTES;
      this.#handOver(direction === "send" ? TDES0.TCH : OWNED_BY_DMA);
    }
  }

  put(frame: Uint8Array, length: number): number {
    if ((this.#status() & OWNED_BY_DMA) !== 0) return Status.wouldBlock;
    const start = this.#next * BUFFER_BYTES;
    for (let index = 0; index < length; index++) this.#bytes[start + index] = frame[index];
    this.#words[this.#next * WORDS + 1] = length;
    this.#handOver(OWNED_BY_DMA | TDES0.IC | TDES0.FS | TDES0.LS | TDES0.TCH);
    return Status.ok;
  }

  take(buffer: Uint8Array): number {
    for (let status = this.#status(); (status & OWNED_BY_DMA) === 0; status = this.#status()) {
      const length = ((status & RDES0.FL) >> 16) - CHECKSUM_LENGTH;
      const isWhole = (status & (RDES0.FS | RDES0.LS | RDES0.ES)) === (RDES0.FS | RDES0.LS);
      const isSound = isWhole && length <= LONGEST_FRAME;
      const fits = length <= buffer.length;
      const start = this.#next * BUFFER_BYTES;
      if (isSound && fits)
        for (let index = 0; index < length; index++) buffer[index] = this.#bytes[start + index];
      this.#handOver(OWNED_BY_DMA);
      if (isSound) return fits ? length : Status.overrun;
    }
    return Status.wouldBlock;
  }

  // The barriers keep every access to a buffer between the reading of its status and the writing of it.
  #status(): number {
    const status = this.#words[this.#next * WORDS];
    this.#processor.synchronize();
    return status;
  }

  #handOver(status: number): void {
    this.#processor.synchronize();
    this.#words[this.#next * WORDS] = status;
    this.#processor.synchronize();
    this.#next = (this.#next + 1) % this.#count;
  }
}
