export interface Reply {
  readonly bytes: Uint8Array;
  readonly receivedMs: number;
  /** In seconds. */
  readonly ttl: number;
}

/** Replies as they came, so no caller can change another's records. The least recently used go first. */
export class Cache {
  readonly #capacityBytes: number;
  readonly #replies = new Map<string, Reply>();
  #usedBytes = 0;

  constructor(capacityBytes: number) {
    this.#capacityBytes = capacityBytes;
  }

  get(key: string, nowMs: number): Reply | undefined {
    const reply = this.#replies.get(key);
    if (reply === undefined) return undefined;
    this.#remove(key);
    if (nowMs - reply.receivedMs >= reply.ttl * 1000) return undefined;
    this.put(key, reply);
    return reply;
  }

  put(key: string, reply: Reply): void {
    this.#remove(key);
    if (reply.ttl === 0 || reply.bytes.length > this.#capacityBytes) return;
    this.#replies.set(key, reply);
    this.#usedBytes += reply.bytes.length;
    if (this.#usedBytes <= this.#capacityBytes) return;
    for (const oldest of this.#replies.keys()) {
      this.#remove(oldest);
      if (this.#usedBytes <= this.#capacityBytes) break;
    }
  }

  clear(): void {
    this.#replies.clear();
    this.#usedBytes = 0;
  }

  #remove(key: string): void {
    this.#usedBytes -= this.#replies.get(key)?.bytes.length ?? 0;
    this.#replies.delete(key);
  }
}
