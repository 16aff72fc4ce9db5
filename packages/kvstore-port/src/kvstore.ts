/** A store that cannot give a protection records the flag, and reports it in `info`. */
export interface SetOptions {
  /** Only `reset` can change or remove the key from now on. */
  readonly writeOnce?: boolean;
  /** Encrypts the value. */
  readonly confidential?: boolean;
  /** Detects an older value that was put back. */
  readonly replayProtected?: boolean;
}

export interface KeyInfo {
  readonly size: number;
  readonly writeOnce: boolean;
  readonly confidential: boolean;
  readonly replayProtected: boolean;
}

export interface ValueRange {
  /** Past the end of the value, it is INVALID_SIZE. */
  readonly offset?: number;
  /** The most bytes to return. */
  readonly length?: number;
}

/** A value that is set in parts. The key keeps its old value until `commit` returns. */
export interface ValueWriter {
  /** More than the declared size is INVALID_SIZE, and leaves the writer open. */
  write(bytes: Uint8Array): void;
  /** Less than the declared size is INVALID_SIZE. Either way the writer is closed. */
  commit(): void;
  /** Gives the value up, unless it was committed. */
  close(): void;
  [Symbol.dispose](): void;
}

/**
 * Values by name, which outlast a power cut. Calls block, and throw `KVStoreError`.
 *
 * A change that has returned is on the medium. One that was cut short, or threw, left the old value or the new one.
 *
 * A key is 1 to 127 bytes of UTF-8, matched with regard to case. It has no NUL, no space and none of
 * `* / ? : ; " | < > \`, and is not "TDBS". Any other key is INVALID_ARGUMENT.
 */
export interface KVStore {
  /** Text is stored as UTF-8. */
  set(key: string, value: Uint8Array | string, options?: SetOptions): void;
  /** Starts to set a value of `size` bytes. Until the writer is closed, any other change is NOT_READY. */
  writer(key: string, size: number, options?: SetOptions): ValueWriter;
  /** Returns undefined if there is no such key. */
  get(key: string, range?: ValueRange): Uint8Array | undefined;
  /** Reads as much as the buffer holds, and returns the count. No such key is ITEM_NOT_FOUND. */
  getInto(key: string, buffer: Uint8Array, offset?: number): number;
  /** Returns undefined if there is no such key. */
  info(key: string): KeyInfo | undefined;
  /** Returns whether the key was there. */
  remove(key: string): boolean;
  /** In any order. The store may be changed meanwhile: a key that stays throughout is given exactly once. */
  keys(prefix?: string): IterableIterator<string>;
  /** Removes every key, write-once keys too. */
  reset(): void;
  /** Gives up an open writer. From now on every other call is NOT_READY. */
  close(): void;
  [Symbol.dispose](): void;
}
