import { invalid } from "../error.js";
import { checkText } from "../topic.js";

const MOST_FIELD_BYTES = 0xffff;
const MOST_VARIABLE = 0xfff_ffff;

/** Gathers the fields of a packet, so that a payload is copied only once. */
export class Writer {
  length = 0;
  readonly #parts: (number | Uint8Array)[] = [];

  byte(value: number): void {
    this.#parts.push(value & 0xff);
    this.length++;
  }

  uint16(value: number): void {
    this.byte(value >>> 8);
    this.byte(value);
  }

  uint32(value: number): void {
    this.uint16(value >>> 16);
    this.uint16(value);
  }

  /** Seven bits in each byte, the lowest first. */
  variable(value: number): void {
    if (value > MOST_VARIABLE) throw invalid("a packet has at most 256 MiB");
    let rest = value >>> 0;
    for (; rest > 0x7f; rest >>>= 7) this.byte(rest | 0x80);
    this.byte(rest);
  }

  raw(bytes: Uint8Array): void {
    this.#parts.push(bytes);
    this.length += bytes.length;
  }

  binary(what: string, bytes: Uint8Array): void {
    if (!(bytes instanceof Uint8Array) || bytes.length > MOST_FIELD_BYTES)
      throw invalid(`${what} must be at most 65535 bytes`);
    this.uint16(bytes.length);
    this.raw(bytes);
  }

  text(what: string, text: string): void {
    this.binary(what, new TextEncoder().encode(checkText(what, text)));
  }

  /** Another's fields, after their length. */
  counted(inner: Writer): void {
    this.variable(inner.length);
    for (const part of inner.#parts) this.#parts.push(part);
    this.length += inner.length;
  }

  /** These fields, as the body of a packet. */
  toPacket(type: number, flags = 0): Uint8Array {
    const whole = new Writer();
    whole.byte((type << 4) | flags);
    whole.counted(this);
    const bytes = new Uint8Array(whole.length);
    let at = 0;
    for (const part of whole.#parts) {
      if (typeof part === "number") {
        bytes[at++] = part;
      } else {
        bytes.set(part, at);
        at += part.length;
      }
    }
    return bytes;
  }
}
