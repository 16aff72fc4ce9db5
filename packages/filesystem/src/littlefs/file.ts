import type { FileSystemError } from "../error.js";
import type { OpenFile } from "../tree.js";
import type { Allocator, BlockHolder } from "./allocator.js";
import { bytesItem, type Item, wordsItem } from "./items.js";
import { ListWriter } from "./list-writer.js";
import type { Medium } from "./medium.js";
import { Content, indexAt, inlineContent } from "./skip-list.js";
import { Type } from "./tags.js";

/** Checking a file's pointers costs a few small reads a block, so it waits until this part of a large file is read. */
const UNCHECKED_SHARE = 16;
const SMALL_FILE_BLOCKS = 4;

export interface FileHost {
  readonly medium: Medium;
  readonly allocator: Allocator;
  readonly spareBuffer: Uint8Array;
  readonly maxInlineSize: number;
  /** Write buffers that no file is using. */
  readonly idleBuffers: Uint8Array[];
  /** Commits a file's new struct. */
  save(path: string, struct: Item): void;
}

/** Changes go to free blocks, and become the file's only when it is synced. */
export class LittlefsFile implements OpenFile, BlockHolder {
  path: string | undefined;
  readonly #host: FileHost;
  #saved: Content;
  /** While `#isWriting`, the writer's bytes stand in for the first of these. */
  #content: Content;
  #writer: ListWriter | undefined;
  #buffer: Uint8Array | undefined;
  #isWriting = false;
  #isVerified = false;
  #unverifiedBytes = 0;
  /** What stopped a read from completing earlier writes. Those are lost, which the next change must report. */
  #failure: FileSystemError | undefined;

  constructor(host: FileHost, path: string, content: Content) {
    this.#host = host;
    this.path = path;
    this.#saved = content;
    this.#content = content;
    host.allocator.holders.add(this);
  }

  get size(): number {
    return Math.max(this.#content.size, this.#isWriting ? (this.#writer?.position ?? 0) : 0);
  }

  read(position: number, buffer: Uint8Array, count: number): void {
    if (!this.#isVerified) this.#verifyIfDue(count);
    try {
      this.#settle();
    } catch (error) {
      this.recover();
      this.#failure = error as FileSystemError;
      throw error;
    }
    this.#content.read(position, buffer, count);
  }

  write(position: number, bytes: Uint8Array): void {
    this.#reportFailure();
    if (position < this.size) this.#verify();
    const size = Math.max(this.size, position + bytes.length);
    if (size <= this.#host.maxInlineSize) this.#makeInline(size).set(bytes, position);
    else this.#writerAt(position).write(bytes, bytes.length);
  }

  truncate(size: number): void {
    this.#reportFailure();
    if (size === this.size) return;
    if (size > 0 && size < this.size) this.#verify();
    if (size <= this.#host.maxInlineSize) {
      this.#makeInline(size);
    } else if (size > this.size) {
      this.#writerAt(size);
    } else {
      this.#settle(size);
      const { medium } = this.#host;
      const { inline } = this.#content;
      this.#content =
        inline === undefined
          ? new Content(medium, size, this.#content.blockAt(indexAt(medium.blockSize, size - 1)))
          : inlineContent(medium, inline.slice(0, size));
    }
  }

  sync(): void {
    this.#reportFailure();
    if (this.path === undefined) return;
    this.#settle();
    if (this.#content === this.#saved) return;
    const { inline, head, size } = this.#content;
    const struct = inline ? bytesItem(Type.inlineStruct, inline) : wordsItem(Type.listStruct, [head, size]);
    this.#host.save(this.path, struct);
    this.#saved = this.#content;
  }

  recover(): boolean {
    this.#content = this.#saved;
    this.#isWriting = false;
    this.#writer = undefined;
    this.#failure = undefined;
    return true;
  }

  release(): void {
    this.#host.allocator.holders.delete(this);
    if (this.#buffer !== undefined) this.#host.idleBuffers.push(this.#buffer);
  }

  visitBlocks(visit: (block: number) => void): void {
    this.#saved.visitBlocks(visit);
    if (this.#content !== this.#saved) this.#content.visitBlocks(visit);
    if (this.#isWriting) this.#writer?.visitBlocks(visit);
  }

  #verifyIfDue(count: number): void {
    const { size } = this.#saved;
    this.#unverifiedBytes += count;
    const isSmall = size <= SMALL_FILE_BLOCKS * this.#host.medium.blockSize;
    if (isSmall || UNCHECKED_SHARE * this.#unverifiedBytes >= size) this.#verify();
  }

  /** Appending does without this, since it would then cost more as the file grows. */
  #verify(): void {
    if (!this.#isVerified) this.#saved.verify();
    this.#isVerified = true;
  }

  #reportFailure(): void {
    if (this.#failure !== undefined) throw this.#failure;
  }

  #makeInline(size: number): Uint8Array {
    const kept = Math.min(size, this.size);
    if (kept > 0) this.#settle(kept);
    this.#isWriting = false;
    const bytes = new Uint8Array(size);
    this.#content.read(0, bytes, kept);
    this.#content = inlineContent(this.#host.medium, bytes);
    return bytes;
  }

  #writerAt(position: number): ListWriter {
    const host = this.#host;
    this.#buffer ??= host.idleBuffers.pop() ?? new Uint8Array(host.medium.bufferSize);
    this.#writer ??= new ListWriter(host.medium, host.allocator, host.spareBuffer, this.#buffer);
    const writer = this.#writer;
    if (position < writer.position) this.#settle();
    const kept = Math.min(position, this.#content.size);
    if (this.#isWriting) {
      writer.copy(this.#content, kept);
    } else {
      this.#isWriting = true;
      writer.start(this.#content, kept);
    }
    writer.write(undefined, position - writer.position);
    return writer;
  }

  /** Completes the version that is being written, as far as `size` at least. */
  #settle(size: number = this.size): void {
    const writer = this.#writer;
    if (!this.#isWriting || writer === undefined) return;
    writer.copy(this.#content, size);
    this.#content = writer.finish();
    this.#isWriting = false;
  }
}
