export interface Packet {
  bytes: Uint8Array;
  readonly address: string;
  readonly port: number;
}

const MOST_PACKETS = 16;

/** Datagrams, or the pieces of a stream, bounded in both bytes and count. */
export class PacketQueue {
  readonly #capacity: number;
  #packets: Packet[] = [];
  #byteCount = 0;

  constructor(capacity: number) {
    this.#capacity = capacity;
  }

  get isEmpty(): boolean {
    return this.#packets.length === 0;
  }

  get byteCount(): number {
    return this.#byteCount;
  }

  /** The longest packet that it would take. */
  get room(): number {
    return this.#packets.length < MOST_PACKETS ? this.#capacity - this.#byteCount : -1;
  }

  /** Keeps the bytes, with no copy. It returns false if there is no room. */
  put(bytes: Uint8Array, address = "", port = 0): boolean {
    if (bytes.length > this.room) return false;
    this.#packets.push({ bytes, address, port });
    this.#byteCount += bytes.length;
    return true;
  }

  take(): Packet | undefined {
    const packet = this.#packets.shift();
    this.#byteCount -= packet?.bytes.length ?? 0;
    return packet;
  }

  /** Takes as many bytes as fit, across packets, and returns the count. */
  takeInto(buffer: Uint8Array): number {
    let count = 0;
    while (count < buffer.length && !this.isEmpty) {
      const packet = this.#packets[0];
      const part = packet.bytes.subarray(0, buffer.length - count);
      buffer.set(part, count);
      count += part.length;
      if (part.length === packet.bytes.length) this.#packets.shift();
      else packet.bytes = packet.bytes.subarray(part.length);
    }
    this.#byteCount -= count;
    return count;
  }

  clear(): void {
    this.#packets = [];
    this.#byteCount = 0;
  }
}
