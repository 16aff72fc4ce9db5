import { write8, write32 } from "@solder-os/netstack/link";
import { checkRange, refuse } from "../error.js";
import { type MacHeader, tagLengthOf } from "../wire/mac.js";
import { type CcmCipher, mbedTlsCipher } from "./cipher.js";
import { type CounterStore, FrameCounter } from "./frame-counter.js";

export interface SecurityOptions {
  /** The network's 16 bytes, or their 32 hexadecimal digits. */
  readonly key: Uint8Array | string;
  /** Where the frame counter outlasts a reset: `flashCounters` or `keyValueCounters`. */
  readonly counters: CounterStore;
  /** From 1 to 255. The default is 1. */
  readonly keyIndex?: number;
  /** Each encrypts. The tag of a frame has 4 bytes at level 5, which is the default, 8 at level 6, and 16 at level 7. */
  readonly level?: 5 | 6 | 7;
  /** The default is Mbed TLS's. */
  readonly cipher?: CcmCipher;
}

const KEY_BYTES = 16;
const Nonce = { source: 0, counter: 8, level: 12, length: 13 } as const;

function digitOf(code: number): number {
  if (code >= 0x30 && code <= 0x39) return code - 0x30;
  return (code | 0x20) >= 0x61 && (code | 0x20) <= 0x66 ? (code | 0x20) - 0x57 : -1;
}

/** The error never shows the key. */
function copyKey(key: Uint8Array | string): Uint8Array {
  const bytes = new Uint8Array(KEY_BYTES);
  if (key instanceof Uint8Array && key.length === KEY_BYTES) {
    bytes.set(key);
    return bytes;
  }
  const text = typeof key === "string" && key.length === 2 * KEY_BYTES ? key : "-";
  for (let index = 0; index < text.length; index++) {
    const digit = digitOf(text.charCodeAt(index));
    if (digit < 0) refuse("the mesh's key must be 16 bytes, or 32 hexadecimal digits");
    bytes[index >> 1] = (bytes[index >> 1] << 4) | digit;
  }
  return bytes;
}

/** Secures frames with one key for the whole network. Their source must be a long address, which the nonce needs. */
export class LinkSecurity {
  readonly level: number;
  readonly keyIndex: number;
  readonly counter: FrameCounter;
  readonly #key: Uint8Array;
  readonly #cipher: CcmCipher;
  readonly #nonce = new Uint8Array(Nonce.length);

  constructor(options: SecurityOptions) {
    this.#key = copyKey(options.key);
    if (typeof options.counters?.save !== "function")
      refuse("security needs counters, such as flashCounters or keyValueCounters give");
    this.level = checkRange("level", options.level ?? 5, 5, 7);
    this.keyIndex = checkRange("keyIndex", options.keyIndex ?? 1, 1, 255);
    this.counter = new FrameCounter(options.counters);
    this.#cipher = options.cipher ?? mbedTlsCipher();
  }

  /** Gives the frame's length with its tag. It throws sooner than leave the payload readable. */
  seal(frame: Uint8Array, header: MacHeader, payloadLength: number): number {
    const tag = tagLengthOf(this.level);
    if (!this.#cipher.seal(this.#key, this.#nonceOf(header), frame, header.length, payloadLength, tag))
      throw new RangeError("the cipher failed");
    return (header.length + payloadLength + tag) | 0;
  }

  /** Decrypts the frame, and gives whether it is genuine. */
  open(frame: Uint8Array, header: MacHeader, length: number): boolean {
    if (header.securityLevel !== this.level || header.keyIndex !== this.keyIndex || header.source.isShort)
      return false;
    const tag = tagLengthOf(this.level);
    return this.#cipher.open(
      this.#key,
      this.#nonceOf(header),
      frame,
      header.length,
      length - header.length - tag,
      tag,
    );
  }

  #nonceOf(header: MacHeader): Uint8Array {
    header.source.writeEui64(this.#nonce, Nonce.source);
    write32(this.#nonce, Nonce.counter, header.frameCounter | 0);
    write8(this.#nonce, Nonce.level, header.securityLevel);
    return this.#nonce;
  }
}
