import type { OnReadOpts } from "node:net";
import { BULK_BYTES, returnBlock, takeBlock } from "./blocks.js";

interface Chunk {
  bytes: Uint8Array;
  /** The block that the bytes lie in, if it is ours to give back. */
  readonly block?: Buffer;
}

/** Quiet connections all read into this, and copy out at once, so that none of them holds a block. */
let sharedBlock: Buffer | undefined;

/** The bytes that have come on a connection, until the user takes them. */
export class Inbox {
  byteCount = 0;
  onArrival: (() => void) | undefined;
  readonly #chunks: Chunk[] = [];

  /** For `net.connect`, which then reads into our blocks in place of allocating for each read. */
  reader(): OnReadOpts {
    let ownBlock: Buffer | undefined;
    return {
      buffer: () => {
        sharedBlock ??= takeBlock();
        return ownBlock ?? sharedBlock;
      },
      callback: (count, buffer) => {
        const bytes = buffer.subarray(0, count);
        const isBulk = count >= BULK_BYTES;
        const block = ownBlock;
        const chunk = isBulk && block !== undefined ? { bytes, block } : { bytes: Buffer.from(bytes) };
        if (!isBulk && block !== undefined) returnBlock(block);
        ownBlock = isBulk ? takeBlock() : undefined;
        this.#add(chunk);
        return true;
      },
    };
  }

  /** Keeps the bytes, with no copy. */
  put(bytes: Uint8Array): void {
    this.#add({ bytes });
  }

  /** Moves as many bytes as fit, and returns the count. */
  takeInto(buffer: Uint8Array): number {
    let count = 0;
    while (count < buffer.length && this.#chunks.length > 0) {
      const chunk = this.#chunks[0];
      const { bytes } = chunk;
      const taken = Math.min(bytes.length, buffer.length - count);
      buffer.set(taken < bytes.length ? bytes.subarray(0, taken) : bytes, count);
      count += taken;
      if (taken < bytes.length) {
        chunk.bytes = bytes.subarray(taken);
        break;
      }
      this.#chunks.shift();
      if (chunk.block !== undefined) returnBlock(chunk.block);
    }
    this.byteCount -= count;
    return count;
  }

  clear(): void {
    this.#chunks.length = 0;
    this.byteCount = 0;
  }

  #add(chunk: Chunk): void {
    this.#chunks.push(chunk);
    this.byteCount += chunk.bytes.length;
    this.onArrival?.();
  }
}
