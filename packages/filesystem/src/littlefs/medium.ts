import { type BlockDevice, StorageStatus } from "@solder-os/kvstore-port";
import { alignUp, firstBytes, getUint32 } from "../bytes.js";
import { checkDevice, damaged, FileSystemError } from "../error.js";
import { CRC_START, updateCrc } from "./tags.js";

const BUFFER_SIZE = 256;
/** What a read of a name or a word fetches. */
const SHORT_READ = 32;

/** A block that did not take an erase or a program. Another one may. */
export class BadBlock extends FileSystemError {
  constructor(block: number) {
    super("EIO", `block ${block} cannot be written`);
  }
}

/** A device as blocks, with one line of cache. */
export class Medium {
  readonly device: BlockDevice;
  readonly blockSize: number;
  blockCount: number;
  readonly bufferSize: number;
  readonly #line: Uint8Array;
  /** The start of the line. */
  readonly #shortLine: Uint8Array;
  readonly #pointer: Uint8Array;
  #lineBlock = -1;
  #lineStart = 0;
  #lineEnd = 0;
  #needsSync = false;

  constructor(device: BlockDevice, blockSize: number) {
    this.device = device;
    this.blockSize = blockSize;
    this.blockCount = Math.min(Math.floor(device.size / blockSize), 0x7fff_ffff);
    this.bufferSize = Math.min(alignUp(BUFFER_SIZE, device.programSize), blockSize);
    this.#line = new Uint8Array(this.bufferSize);
    this.#shortLine = this.#line.subarray(0, alignUp(SHORT_READ, device.readSize));
    this.#pointer = new Uint8Array(device.readSize % 4 === 0 ? device.readSize : 4 * device.readSize);
  }

  checkBlock(block: number): number {
    if (block >= 0 && block < this.blockCount) return block;
    throw damaged(`block ${block >>> 0} is outside the volume's ${this.blockCount}`);
  }

  /** `wanted` is how many bytes from here on the caller expects to read. */
  byte(block: number, offset: number, wanted: number = this.bufferSize): number {
    this.#load(block, offset, wanted);
    return this.#line[offset - this.#lineStart];
  }

  /** Little-endian and signed. */
  word(block: number, offset: number): number {
    let word = 0;
    for (let index = 0; index < 4; index++)
      word |= this.byte(block, offset + index, 4 - index) << (8 * index);
    return word;
  }

  /** One of the words that a file's block starts with. It reads as little as the device allows. */
  pointer(block: number, index: number): number {
    const within = (4 * index) % this.#pointer.length;
    this.#fill(block, 4 * index - within, this.#pointer);
    return this.checkBlock(getUint32(this.#pointer, within));
  }

  read(block: number, offset: number, buffer: Uint8Array, at: number, count: number): void {
    for (let done = 0; done < count; ) {
      this.#load(block, offset + done, count - done);
      const length = Math.min(count - done, this.#lineEnd - offset - done);
      const from = offset + done - this.#lineStart;
      buffer.set(this.#line.subarray(from, from + length), at + done);
      done += length;
    }
  }

  crc(block: number, start: number, end: number, before: number = CRC_START): number {
    let crc = before;
    for (let offset = start; offset < end; ) {
      this.#load(block, offset, end - offset);
      const lineStart = this.#lineStart;
      const stop = Math.min(end, this.#lineEnd);
      for (; offset < stop; offset++) crc = updateCrc(crc, this.#line[offset - lineStart]);
    }
    return crc;
  }

  /** Whether the rest of the block may be programmed. `start` is on a unit of programming. */
  isBlank(block: number, start: number): boolean {
    const { erasedValue } = this.device;
    if (erasedValue === undefined) return true;
    for (let offset = start; offset < this.blockSize; offset += this.bufferSize) {
      const bytes = this.#loadLine(block, offset, this.#line);
      if (!bytes.every((byte) => byte === erasedValue)) return false;
    }
    return true;
  }

  /** Programs up to `bufferSize` bytes, and reads them back. */
  program(block: number, offset: number, bytes: Uint8Array): void {
    const address = this.#addressOf(block) + offset;
    this.#checkChange(this.device.program(address, bytes), "program", block);
    const stored = this.#loadLine(block, offset, firstBytes(this.#line, bytes.length));
    for (let index = 0; index < bytes.length; index++) {
      if (stored[index] !== bytes[index]) throw new BadBlock(block);
    }
  }

  erase(block: number): void {
    this.#checkChange(this.device.erase(this.#addressOf(block), this.blockSize), "erase", block);
  }

  sync(): void {
    if (this.#needsSync) checkDevice(this.device.sync(), "sync", 0);
    this.#needsSync = false;
  }

  #checkChange(status: number, call: string, block: number): void {
    this.#lineBlock = -1;
    this.#needsSync = true;
    if (status === StorageStatus.ioError || status === StorageStatus.corrupt) throw new BadBlock(block);
    checkDevice(status, call, this.#addressOf(block));
  }

  #addressOf(block: number): number {
    return this.checkBlock(block) * this.blockSize;
  }

  #load(block: number, offset: number, wanted: number): void {
    if (block === this.#lineBlock && offset >= this.#lineStart && offset < this.#lineEnd) return;
    const line = 2 * wanted < this.bufferSize ? this.#shortLine : this.#line;
    this.#loadLine(block, offset - (offset % this.device.readSize), line);
  }

  /** `line` is the cache, or its start. */
  #loadLine(block: number, offset: number, line: Uint8Array): Uint8Array {
    this.#lineBlock = -1;
    const bytes = this.#fill(block, offset, line);
    this.#lineBlock = block;
    this.#lineStart = offset;
    this.#lineEnd = offset + line.length;
    return bytes;
  }

  /** Returns the part of the buffer that lies within the block. */
  #fill(block: number, offset: number, buffer: Uint8Array): Uint8Array {
    const address = this.#addressOf(block) + offset;
    const bytes = firstBytes(buffer, this.blockSize - offset);
    checkDevice(this.device.read(address, bytes), "read", address);
    return bytes;
  }
}
