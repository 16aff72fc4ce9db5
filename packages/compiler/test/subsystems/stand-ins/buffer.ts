// As much of Node's Buffer as the subsystems' tests use.

const unitOf = (character) => character.charCodeAt(0);

function bytesOf(text, encoding = "utf8") {
  if (encoding === "utf8") return new TextEncoder().encode(text);
  if (encoding === "latin1") return Uint8Array.from(text, unitOf);
  if (encoding === "utf16le") return new Uint8Array(Uint16Array.from(text.split(""), unitOf).buffer);
  if (encoding !== "hex") throw new Error(`the stand-in for Buffer lacks ${encoding}`);
  return new Uint8Array(text.length >> 1).map((_, at) => Number.parseInt(text.slice(2 * at, 2 * at + 2), 16));
}

export class Buffer extends Uint8Array {
  static from(source, encodingOrOffset?, length?) {
    if (typeof source === "string") return new Buffer(bytesOf(source, encodingOrOffset));
    return source instanceof ArrayBuffer ? new Buffer(source, encodingOrOffset, length) : new Buffer(source);
  }

  static alloc(length, byte = 0) {
    return new Buffer(length).fill(byte);
  }

  static concat(parts) {
    const whole = new Buffer(parts.reduce((length, part) => length + part.length, 0));
    let at = 0;
    for (const part of parts) {
      whole.set(part, at);
      at += part.length;
    }
    return whole;
  }

  #view() {
    return new DataView(this.buffer, this.byteOffset, this.length);
  }

  readUInt16BE(at = 0) {
    return this.#view().getUint16(at);
  }

  readUInt16LE(at = 0) {
    return this.#view().getUint16(at, true);
  }

  readUInt32BE(at = 0) {
    return this.#view().getUint32(at);
  }

  readUInt32LE(at = 0) {
    return this.#view().getUint32(at, true);
  }

  readInt32LE(at = 0) {
    return this.#view().getInt32(at, true);
  }

  writeUInt8(value, at = 0) {
    this.#view().setUint8(at, value);
  }

  writeUInt16LE(value, at = 0) {
    this.#view().setUint16(at, value, true);
  }

  writeUInt32LE(value, at = 0) {
    this.#view().setUint32(at, value, true);
  }

  equals(other) {
    return this.length === other.length && this.every((byte, at) => byte === other[at]);
  }

  write(text, at, encoding) {
    this.set(bytesOf(text, encoding), at);
  }

  lastIndexOf(wanted) {
    let last = -1;
    for (let at = this.indexOf(wanted); at >= 0; at = this.indexOf(wanted, at + 1)) last = at;
    return last;
  }

  indexOf(wanted, from = 0) {
    const bytes =
      typeof wanted === "string" ? bytesOf(wanted) : typeof wanted === "number" ? [wanted] : wanted;
    for (let start = from; start + bytes.length <= this.length; start++)
      if (bytes.every((byte, at) => byte === this[start + at])) return start;
    return -1;
  }

  includes(wanted) {
    return this.indexOf(wanted) >= 0;
  }

  copy(target) {
    target.set(this);
    return this.length;
  }

  swap32() {
    for (let at = 0; at < this.length; at += 4) this.subarray(at, at + 4).reverse();
    return this;
  }

  toString(encoding = "utf8", start = 0, end = this.length) {
    const part = this.subarray(start, end);
    if (encoding === "utf8") return new TextDecoder("utf-8", { ignoreBOM: true }).decode(part);
    const spell = (byte) =>
      encoding === "hex" ? byte.toString(16).padStart(2, "0") : String.fromCharCode(byte);
    return Array.from(part, spell).join("");
  }
}
