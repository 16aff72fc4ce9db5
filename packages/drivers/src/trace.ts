import type { TracePort } from "@solder-os/hal";
import { checkBytes, checkInteger, MAX_UINT32 } from "./arguments.js";
import { checkStatus } from "./error.js";

function checkChannel(channel: number): number {
  return checkInteger("a trace channel", channel, 0, 31);
}

/** Output to a debugger, through the ITM's 32 channels and the SWO pin. Viewers show channel 0 as text. */
export class Trace {
  readonly #port: TracePort;

  constructor(port: TracePort) {
    this.#port = port;
  }

  /** Exactly these bytes, with no padding. */
  write(bytes: Uint8Array, channel = 0): void {
    checkBytes(bytes);
    checkStatus(this.#port.write(checkChannel(channel), bytes), "write a trace");
  }

  /** As UTF-8. */
  writeText(text: string, channel = 0): void {
    this.write(new TextEncoder().encode(text), channel);
  }

  /** One 32-bit packet. */
  writeWord(word: number, channel = 0): void {
    checkInteger("a trace word", word, 0, MAX_UINT32);
    checkStatus(this.#port.writeWord(checkChannel(channel), word), "write a trace");
  }

  close(): void {
    this.#port.close();
  }

  [Symbol.dispose](): void {
    this.close();
  }
}
