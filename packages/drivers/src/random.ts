import type { RandomPort } from "@solder-os/hal";
import { checkBytes, checkInteger, MAX_UINT32 } from "./arguments.js";
import { checkStatus } from "./error.js";

const WORD_VALUES = MAX_UINT32 + 1;

/** Random values from a chip's generator. If the source fails, it throws. */
export class Random {
  readonly #port: RandomPort;
  readonly #word = new Uint8Array(4);

  constructor(port: RandomPort) {
    this.#port = port;
  }

  fill(buffer: Uint8Array): void {
    checkBytes(buffer);
    checkStatus(this.#port.fill(buffer), "make random bytes");
  }

  /** A whole number from 0 up to but not including the limit, each as likely as any other. */
  below(limit: number): number {
    checkInteger("limit", limit, 1, WORD_VALUES);
    const evenlyShared = WORD_VALUES - (WORD_VALUES % limit);
    const word = this.#word;
    for (;;) {
      this.fill(word);
      const value = (word[0] | (word[1] << 8) | (word[2] << 16) | (word[3] << 24)) >>> 0;
      if (value < evenlyShared) return value % limit;
    }
  }

  close(): void {
    this.#port.close();
  }

  [Symbol.dispose](): void {
    this.close();
  }
}
